// Package xgboost fits LambdaMART by running XGBoost in a child process: the Python that
// SPELLRANK_PYTHON names, else python3.
package xgboost

import (
	"bufio"
	"cmp"
	"context"
	_ "embed"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spellrank/spellrank/internal/train/fit"
	"github.com/spellrank/spellrank/models/trees"
)

//go:embed fit.py
var script string

const installHint = `LambdaMART needs Python 3.10 or later with XGBoost 2.1 or later. Install it with one of
  python3 -m pip install xgboost
  conda install -c conda-forge py-xgboost
If it is in another Python than python3, set SPELLRANK_PYTHON to that program's path`

// MostRounds is how many trees to allow a fit that stops early.
const MostRounds = 300

// Check reports whether [Fit] can run. If not, its error says what to install.
func Check(ctx context.Context) error {
	err := runScript(ctx, "check")
	if err != nil && ctx.Err() == nil {
		return fmt.Errorf("%w\n%s", err, installHint)
	}
	return err
}

// Fit grows so many trees that rank each group's right edits first. If some groups are held out, it keeps the trees up
// to the round that gave those the lowest loss. The same groups, seed and XGBoost version give the same trees.
func Fit(ctx context.Context, features []string, groups []fit.Group, isHeld func(group int) bool, rounds int,
	seed uint64) (*trees.Ensemble, error) {
	parts := map[bool][]fit.Group{}
	for i, g := range groups {
		// The others say nothing about order.
		if g.Weight > 0 && len(g.Rows) > 0 {
			parts[isHeld(i)] = append(parts[isHeld(i)], g)
		}
	}
	if len(parts[false]) == 0 {
		return nil, errors.New("XGBoost has no edits to learn from")
	}
	folder, err := os.MkdirTemp("", "spellrank-xgboost-")
	if err == nil {
		defer os.RemoveAll(folder)
		err = errors.Join(write(filepath.Join(folder, "train"), parts[false]),
			write(filepath.Join(folder, "held"), parts[true]))
	}
	if err != nil {
		return nil, fmt.Errorf("writing XGBoost's data (TMPDIR chooses where): %w", err)
	}
	shortSeed := uint32(seed ^ seed>>32) // XGBoost's generator takes 32 bits
	err = runScript(ctx, "fit", folder, fmt.Sprint(len(features)), fmt.Sprint(rounds), fmt.Sprint(shortSeed))
	if err != nil {
		return nil, cmp.Or(Check(ctx), err)
	}
	model, err := os.ReadFile(filepath.Join(folder, "model.ubj"))
	if err != nil {
		return nil, err
	}
	return trees.Parse(model, features)
}

// write saves groups as the four arrays of 32-bit numbers that the script reads. Each group starts with a row of zeros,
// for leaving the word.
func write(prefix string, groups []fit.Group) error {
	file, err := os.Create(prefix + ".rows")
	if err != nil {
		return err
	}
	rows := bufio.NewWriter(file)
	var labels, sizes []int32
	var weights []float32
	for _, g := range groups {
		_ = binary.Write(rows, binary.LittleEndian, append(make([]float32, len(g.Rows[0])), slices.Concat(g.Rows...)...))
		for _, right := range append([]bool{!slices.Contains(g.Right, true)}, g.Right...) {
			labels = append(labels, 0)
			if right {
				labels[len(labels)-1] = 1
			}
		}
		sizes, weights = append(sizes, int32(1+len(g.Rows))), append(weights, g.Weight)
	}
	err = errors.Join(rows.Flush(), file.Close()) // Flush reports a failure of any write
	for suffix, numbers := range map[string]any{".labels": labels, ".sizes": sizes, ".weights": weights} {
		data, _ := binary.Append(nil, binary.LittleEndian, numbers) // numbers always encode
		err = errors.Join(err, os.WriteFile(prefix+suffix, data, 0o600))
	}
	return err
}

func runScript(ctx context.Context, args ...string) error {
	python := cmp.Or(os.Getenv("SPELLRANK_PYTHON"), "python3")
	command := exec.CommandContext(ctx, python, append([]string{"-c", script}, args...)...)
	// OpenMP's idle threads spin by default, which nearly doubles a round's time when the cores
	// are shared. The caller's own setting comes later in the list, and wins.
	command.Env = append([]string{"OMP_WAIT_POLICY=PASSIVE"}, os.Environ()...)
	command.WaitDelay = 2 * time.Second // for a process that Python left behind, and that holds its output open
	output, err := command.CombinedOutput()
	if err == nil {
		return nil
	}
	const quoted = 2000 // bytes at the end of the output
	said := strings.ToValidUTF8(string(output[max(0, len(output)-quoted):]), "")
	return cmp.Or(ctx.Err(), fmt.Errorf("XGBoost in %s: %w: %s", python, err, strings.TrimSpace(said)))
}
