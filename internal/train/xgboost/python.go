package xgboost

import (
	"bytes"
	"cmp"
	"context"
	_ "embed"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"time"
)

//go:embed fit.py
var script string

const installHint = `LambdaMART needs Python 3.10 or later with XGBoost 2.1 or later. Install it with one of
  python3 -m pip install xgboost
  conda install -c conda-forge py-xgboost
If it is in another Python than python3, set SPELLRANK_PYTHON to that program's path`

const (
	// stderrLimit is how much of the end of Python's stderr an error quotes.
	stderrLimit = 2000
	// exitGrace is how long a process that Python left behind may hold its output open.
	exitGrace = 2 * time.Second
)

func interpreter() string { return cmp.Or(os.Getenv("SPELLRANK_PYTHON"), "python3") }

// Check reports whether [Fit] can run. If not, its error says what to install.
func Check(ctx context.Context) error {
	err := runScript(ctx, nil, "check")
	if err != nil && ctx.Err() == nil {
		return fmt.Errorf("%w\n%s", err, installHint)
	}
	return err
}

// runScript runs fit.py and passes on the rounds that it reports. All calls of progress end before it returns.
func runScript(ctx context.Context, progress func(round int), args ...string) error {
	command := exec.CommandContext(ctx, interpreter(), append([]string{"-c", script}, args...)...)
	// OpenMP's idle threads spin by default, which nearly doubles a round's time when the cores
	// are shared. The caller's own setting comes later in the list, and wins.
	command.Env = append([]string{"OMP_WAIT_POLICY=PASSIVE"}, os.Environ()...)
	var stderr tail
	command.Stdout, command.Stderr = &roundReader{progress: progress}, &stderr
	command.WaitDelay = exitGrace
	err := command.Run()
	switch {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	}
	if said := strings.TrimSpace(strings.ToValidUTF8(string(stderr), "")); said != "" {
		return fmt.Errorf("XGBoost in %s: %w: %s", interpreter(), err, said)
	}
	return fmt.Errorf("XGBoost in %s: %w", interpreter(), err)
}

// tail keeps the last bytes written to it.
type tail []byte

func (t *tail) Write(p []byte) (int, error) {
	*t = append(*t, p...)
	*t = (*t)[max(0, len(*t)-stderrLimit):]
	return len(p), nil
}

// roundReader picks the lines "round N" out of the script's stdout, where XGBoost may write too.
type roundReader struct {
	progress func(round int)
	pending  []byte
}

func (r *roundReader) Write(p []byte) (int, error) {
	r.pending = append(r.pending, p...)
	for {
		line, rest, found := bytes.Cut(r.pending, []byte("\n"))
		if !found {
			return len(p), nil
		}
		r.pending = rest
		number, found := strings.CutPrefix(strings.TrimSpace(string(line)), "round ")
		if round, err := strconv.Atoi(number); found && err == nil && r.progress != nil {
			r.progress(round)
		}
	}
}
