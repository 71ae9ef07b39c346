package main

import (
	"embed"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spellrank/spellrank/internal/sys/layout"
)

//go:embed text
var textFiles embed.FS

// print writes a result for people, by its template in the folder text, with so many items of each list.
func (s *session) print(template string, result any, shown int) error {
	return layout.Write(s.stdout, textFiles, template, result, shown)
}

// printOrJSON is print for a command with the flag --json.
func (s *session) printOrJSON(asJSON bool, template string, result any, shown int) error {
	if asJSON {
		return json.NewEncoder(s.stdout).Encode(result)
	}
	return s.print(template, result, shown)
}

// checkDestination finds out before the long work that its result cannot be written, or would replace a source.
// An empty path is an output that was not asked for.
func checkDestination(path string, sources []string) error {
	if path == "" {
		return nil
	}
	if existing, err := os.Stat(path); err == nil {
		if existing.IsDir() {
			return fmt.Errorf("%s: is a folder; give the name of a file", path)
		}
		for _, source := range sources {
			if info, err := os.Stat(source); err == nil && os.SameFile(info, existing) {
				return usageError{fmt.Errorf("%s: the output would replace one of the sources", path)}
			}
		}
	}
	// The name is fixed, so that a run that is killed here leaves nothing that the next does not remove.
	probe, err := os.Create(filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+".probe"))
	if err != nil {
		return fmt.Errorf("%s: cannot be written: %w", path, err)
	}
	probe.Close()
	return os.Remove(probe.Name())
}
