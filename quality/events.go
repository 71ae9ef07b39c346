package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/spellrank/spellrank/internal/input"
)

// simulation holds simulated visits to the shop, by the flag that reads them: as events, and as a plain log.
type simulation map[string]string

// simulate runs the event maker, a Python script that takes the data folder and a seed, and prints CSV.
func simulate(maker, data, scratch string, seed int) (simulation, error) {
	command := exec.Command("python3", "-B", maker, data, fmt.Sprint(seed))
	command.Stderr = os.Stderr
	events, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w; --event-maker names the script that simulates visits", maker, err)
	}
	files := simulation{"--events": filepath.Join(scratch, "events.csv"), "--log": filepath.Join(scratch, "log.txt")}
	if err := os.WriteFile(files["--events"], events, 0o644); err != nil {
		return nil, err
	}
	var log bytes.Buffer
	err = input.Events([]string{files["--events"]}, input.Options{}, func(e input.Event) error {
		log.WriteString(e.Query + "\n")
		return nil
	})
	if err != nil {
		return nil, err
	}
	return files, os.WriteFile(files["--log"], log.Bytes(), 0o644)
}

// checkMining asks only that events are no worse than the same searches as a plain log. The general ranker has seen the
// shop's dev set, which leaves them little to add here.
func checkMining(events, plain outcome) error {
	if events.f1 < plain.f1 {
		return fmt.Errorf("shop-events: F1 %.1f is under the %.1f of the same searches as a plain log", events.f1, plain.f1)
	}
	return nil
}
