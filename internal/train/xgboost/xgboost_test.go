package xgboost

import (
	"bytes"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/spellrank/spellrank/internal/testenv"
	"github.com/spellrank/spellrank/internal/train/fit"
	"github.com/spellrank/spellrank/models/trees"
)

var installed = sync.OnceValue(func() error { return Check(context.Background()) })

// needXGBoost also fails the test if it leaves a temporary file behind.
func needXGBoost(t *testing.T) {
	t.Helper()
	if err := installed(); err != nil {
		testenv.Missing(t, err.Error())
	}
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	t.Cleanup(func() {
		if left, _ := filepath.Glob(filepath.Join(folder, "spellrank-*")); len(left) > 0 {
			t.Errorf("left behind: %v", left)
		}
	})
}

var names = []string{"a", "b[0]", "c <1", "noise"}

func noneHeld(int) bool         { return false }
func fourthHeld(group int) bool { return group%4 == 0 }

// sample draws groups whose right edit, if any, follows a softmax of merit.
func sample(count int, seed uint64) []fit.Group {
	random, groups := rand.New(rand.NewPCG(seed, 0)), make([]fit.Group, count)
	for i := range groups {
		g, best := &groups[i], -math.Log(random.ExpFloat64())
		g.Weight, g.Right = 1, make([]bool, 1+random.IntN(8))
		for k := range g.Right {
			row := []float32{float32(random.NormFloat64()), float32(random.NormFloat64()), float32(random.IntN(2)),
				random.Float32()}
			if random.IntN(5) == 0 {
				row[1] = float32(math.NaN())
			}
			if draw := merit(row) - math.Log(random.ExpFloat64()); draw > best {
				clear(g.Right)
				g.Right[k], best = true, draw
			}
			g.Rows = append(g.Rows, row)
		}
	}
	return groups
}

func merit(row []float32) float64 {
	if math.IsNaN(float64(row[1])) {
		return -6
	}
	return float64(2*row[0]+row[2]) - 3*math.Abs(float64(row[1]))
}

// logLoss is the mean loss of a softmax over each group's scores.
func logLoss(groups []fit.Group, score func(row []float32) float64) (loss float64) {
	for _, g := range groups {
		all := math.Exp(score(make([]float32, len(names))))
		right := all
		for i, row := range g.Rows {
			if all += math.Exp(score(row)); g.Right[i] {
				right = math.Exp(score(row))
			}
		}
		loss -= math.Log(right / all)
	}
	return loss / float64(len(groups))
}

func scoreRow(e *trees.Ensemble, row []float32) float64 {
	var score [1]float32
	e.Score(row, score[:])
	return float64(score[0])
}

func fitted(t *testing.T, groups []fit.Group, isHeld func(int) bool, rounds int, seed uint64) (*trees.Ensemble, []byte) {
	t.Helper()
	e, err := Fit(t.Context(), names[:len(groups[0].Rows[0])], groups, isHeld, rounds, seed)
	if err != nil {
		t.Fatal(err)
	}
	stored, err := e.MarshalBinary()
	if err != nil {
		t.Fatal(err)
	}
	return e, stored
}

func TestFitApproachesTheTrueLogOdds(t *testing.T) {
	needXGBoost(t)
	fresh := sample(2000, 2)
	ideal, blind := logLoss(fresh, merit), logLoss(fresh, func([]float32) float64 { return 0 })
	e, _ := fitted(t, sample(3000, 1), fourthHeld, MostRounds, 0)
	loss := math.Inf(1)
	for temperature := 0.5; temperature < 2; temperature += 0.1 {
		loss = min(loss, logLoss(fresh, func(row []float32) float64 { return scoreRow(e, row) / temperature }))
	}
	if loss > ideal+0.1*(blind-ideal) {
		t.Errorf("log-loss %.3f; the ideal is %.3f and a blind guess has %.3f", loss, ideal, blind)
	}
}

func TestEarlyStoppingKeepsTheBestRound(t *testing.T) {
	needXGBoost(t)
	groups := sample(400, 1)
	e, stopped := fitted(t, groups, fourthHeld, 1000, 0)
	// Held-out groups must not shape the trees: without them, as many rounds give the same model.
	for i := 0; i < len(groups); i += 4 {
		groups[i].Weight = 0
	}
	if _, plain := fitted(t, groups, noneHeld, e.Trees(), 0); !bytes.Equal(plain, stopped) || e.Trees() > 900 {
		t.Errorf("the model that stopped after %d rounds differs from one fitted for as many", e.Trees())
	}
}

func TestFitDependsOnTheSeedAlone(t *testing.T) {
	needXGBoost(t)
	groups := sample(2000, 1)
	t.Setenv("OMP_NUM_THREADS", "2")
	_, first := fitted(t, groups, fourthHeld, 15, math.MaxUint64)
	_, other := fitted(t, groups, fourthHeld, 15, 2)
	t.Setenv("OMP_NUM_THREADS", "1")
	_, again := fitted(t, groups, fourthHeld, 15, math.MaxUint64)
	if !bytes.Equal(first, again) || bytes.Equal(first, other) {
		t.Errorf("same seed, same trees: %v; other seed, same trees: %v", bytes.Equal(first, again),
			bytes.Equal(first, other))
	}
}

func TestWeightsOutvoteNumbers(t *testing.T) {
	needXGBoost(t)
	wrong := fit.Group{Rows: [][]float32{{1}}, Right: []bool{false}, Weight: 1}
	right := fit.Group{Rows: [][]float32{{1}}, Right: []bool{true}, Weight: 9}
	e, _ := fitted(t, slices.Repeat([]fit.Group{right, wrong, wrong, wrong}, 100), noneHeld, 100, 0)
	if lead := scoreRow(e, []float32{1}) - scoreRow(e, []float32{0}); e.Trees() != 100 || lead < 0.5 || lead > 2 {
		t.Errorf("%d trees give the edit log-odds of %.3f, want 100 trees and about log(3)", e.Trees(), lead)
	}
}

func TestXGBoostsComplaintIsInTheError(t *testing.T) {
	needXGBoost(t)
	groups := sample(20, 1)
	groups[0].Rows[0][0] = float32(math.Inf(1))
	_, err := Fit(t.Context(), names, groups, noneHeld, 1, 0)
	if err == nil || !strings.Contains(err.Error(), "inf") || strings.Contains(err.Error(), "pip install") {
		t.Errorf("error = %v", err)
	}
}

func TestCancelStopsTheFit(t *testing.T) {
	needXGBoost(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer time.AfterFunc(time.Second, cancel).Stop()
	if _, err := Fit(ctx, names, sample(200, 1), noneHeld, math.MaxInt32, 0); !errors.Is(err, context.Canceled) {
		t.Errorf("error = %v", err)
	}
}

func TestWorkingDirectoryCannotShadowXGBoost(t *testing.T) {
	needXGBoost(t)
	t.Chdir(t.TempDir())
	for _, name := range []string{"xgboost.py", "json.py"} {
		if err := os.WriteFile(name, []byte("raise SystemExit('the wrong module')"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if err := Check(t.Context()); err != nil {
		t.Error(err)
	}
}

func wantInstallHint(t *testing.T, cause string) {
	t.Helper()
	_, fitErr := Fit(t.Context(), names, sample(20, 1), noneHeld, 1, 0)
	for _, err := range []error{Check(t.Context()), fitErr} {
		for _, want := range []string{cause, "pip install xgboost", "conda-forge", "SPELLRANK_PYTHON"} {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("error = %v\nwant %q in it", err, want)
			}
		}
	}
}

func TestMissingPython(t *testing.T) {
	t.Setenv("SPELLRANK_PYTHON", filepath.Join(t.TempDir(), "no-such-python"))
	wantInstallHint(t, "no-such-python")
}

func TestUnusableXGBoost(t *testing.T) {
	needXGBoost(t)
	for cause, module := range map[string]string{
		"No module named":  "import a_module_that_is_absent",
		"1.7.6 is too old": "__version__ = '1.7.6'",
	} {
		folder := t.TempDir()
		if err := os.WriteFile(filepath.Join(folder, "xgboost.py"), []byte(module), 0o600); err != nil {
			t.Fatal(err)
		}
		t.Setenv("PYTHONPATH", folder)
		wantInstallHint(t, cause)
	}
}

func TestAFitNeedsGroupsThatAreNotHeldOut(t *testing.T) {
	_, err := Fit(t.Context(), names, sample(8, 1), func(int) bool { return true }, 1, 0)
	if err == nil || !strings.Contains(err.Error(), "no edits") {
		t.Errorf("error = %v", err)
	}
}
