// Package recipes runs the real trainer, as a user would, on the recipes of the data folder.
package recipes

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/models"
)

// Trainer is the program, with the flags of train for each set.
type Trainer struct {
	program, data string
	recipes       map[string][]string
}

// NewTrainer builds the program in the scratch folder.
func NewTrainer(data, scratch string) (*Trainer, error) {
	t := &Trainer{program: filepath.Join(scratch, "trainer.exe"), data: data, recipes: map[string][]string{
		"zh": strings.Fields("--lang zh --catalog zh/catalog.txt --log zh/log.txt --pairs zh/train.tsv"),
	}}
	for _, file := range []string{"recipes.tsv", "more-recipes.tsv", "sites/recipes.tsv"} {
		content, err := os.ReadFile(filepath.Join(data, file))
		if err != nil {
			return nil, err
		}
		for line := range strings.Lines(string(content)) {
			name, flags, _ := strings.Cut(line, "\t")
			t.recipes[name] = strings.Fields(flags)
		}
	}
	build := exec.Command("go", "build", "-o", t.program, "github.com/spellrank/spellrank/trainer")
	if output, err := build.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("building the trainer: %w\n%s", err, output)
	}
	return t, nil
}

// Flags returns those of a set's recipe, or only some of them. Each has one value.
func (t *Trainer) Flags(set string, only ...string) (args []string, err error) {
	if t.recipes[set] == nil {
		return nil, fmt.Errorf("no recipe is called %q", set)
	}
	for flag := range slices.Chunk(t.recipes[set], 2) {
		if only == nil || slices.Contains(only, flag[0]) {
			args = append(args, flag...)
		}
	}
	return args, nil
}

// Model opens the model at a path. If none is there, it first trains one with the flags that it then asks for.
func (t *Trainer) Model(path string, flags func() ([]string, error)) (*models.Model, error) {
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		args, err := flags()
		if err == nil {
			_, err = t.Call(append([]string{"train", "--out", path}, args...)...)
		}
		if err != nil {
			return nil, err
		}
	}
	return models.Open(path)
}

// Call runs the program in the data folder, and returns its results.
func (t *Trainer) Call(args ...string) ([]byte, error) {
	var stderr bytes.Buffer
	command := exec.Command(t.program, args...)
	command.Dir, command.Stderr = t.data, &stderr
	// XGBoost's threads would spin while another run has the cores.
	command.Env = append(os.Environ(), "OMP_WAIT_POLICY=passive")
	stdout, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("trainer %s: %w\n%s", strings.Join(args, " "), err, &stderr)
	}
	return stdout, nil
}

// ReadPairs returns the labelled pairs of a file.
func ReadPairs(path string) (pairs []input.Pair, err error) {
	err = input.Pairs(path, input.Options{}, func(pair input.Pair) error {
		pairs = append(pairs, pair)
		return nil
	})
	return pairs, err
}
