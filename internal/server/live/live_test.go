package live_test

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/query/rules"
	"github.com/spellrank/spellrank/internal/server/live"
	"github.com/spellrank/spellrank/internal/testenv/fake"
)

func servedID(l *live.Live) string {
	snapshot := l.Acquire()
	defer snapshot.Release()
	return snapshot.Corrector.Models()[0].ID
}

func TestModelsInUseOutliveAReload(t *testing.T) {
	old := fake.New()
	next := old
	l, err := live.New(live.Config{Load: func() (live.Models, error) { return next, nil }})
	if err != nil {
		t.Fatal(err)
	}
	held := l.Acquire()
	next = &fake.Models{Names: []string{"main"}, ID: "new"}
	reloaded := make(chan error)
	go func() { reloaded <- l.Reload() }()
	for servedID(l) != "new" {
		runtime.Gosched()
	}
	if result, err := held.Corrector.Rank("hoze", spellrank.Options{}); err != nil || result.ModelID != old.ID {
		t.Errorf("the held snapshot gave %+v, %v", result, err)
	}
	held.Release()
	if err := <-reloaded; err != nil || !old.Closed.Load() || next.Closed.Load() {
		t.Errorf("error %v, old closed %v, new closed %v", err, old.Closed.Load(), next.Closed.Load())
	}
}

func TestRulesThatCannotBeKeptAreNotServed(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "gone")
	config := live.Config{Load: fake.New().Load, RulesPath: filepath.Join(folder, "rules")}
	if _, err := live.New(config); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("a missing rules file gave %v", err)
	}
	if err := errors.Join(os.Mkdir(folder, 0o755), os.WriteFile(config.RulesPath, nil, 0o644)); err != nil {
		t.Fatal(err)
	}
	l, err := live.New(config)
	if err := errors.Join(err, os.RemoveAll(folder)); err != nil {
		t.Fatal(err)
	}
	_, err = l.ChangeRules("", rules.Change{Add: []rules.Rule{{Kind: rules.KindWord, Text: "ryobi"}}})
	snapshot := l.Acquire()
	defer snapshot.Release()
	if err == nil || snapshot.Rules.Len() != 0 {
		t.Errorf("error %v, %d rules", err, snapshot.Rules.Len())
	}
}
