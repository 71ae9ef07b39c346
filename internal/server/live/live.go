// Package live holds the models and rules that are being served, and swaps them under traffic.
package live

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/query/rules"
	"github.com/spellrank/spellrank/internal/server/cache"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// ErrNoRulesFile refuses a change to the rules that could not be kept.
var ErrNoRulesFile = errors.New("there is no rules file to change; start the server with --rules FILE, " +
	"or name a model of --models")

// Models is one load of the model files.
type Models interface {
	WithRules(*rules.Set) wire.Corrector
	Close() error
}

// Config says what to serve. It needs Load, Folder or both.
type Config struct {
	// Load reads the default models afresh.
	Load func() (Models, error)
	// Folder holds the tenants: each NAME.spellrank, with NAME.rules if that is there.
	Folder string
	// RulesPath names the rules that all models share. It may be empty.
	RulesPath string
	Indexes   wire.Indexes
	// CacheBytes of 0 turns the result cache off.
	CacheBytes int
}

// Live is the present Snapshot. It is safe for concurrent use.
type Live struct {
	config  Config
	current atomic.Pointer[Snapshot]
	// CacheStats counts across snapshots.
	CacheStats cache.Stats

	// changing makes reloads and rule changes take turns, and guards the rest. Queries never take it.
	changing sync.Mutex
	shared   *rules.Set
	// defaults is what Config.Load gave. It may be nil.
	defaults *tenant
	tenants  map[string]*tenant
	// refused says why the files of a tenant, as they were last seen, are not being served.
	refused  map[string]error
	loadedAt time.Time
}

// New loads the models and rules. A tenant with a fault is left out, and listed in Snapshot.Faults.
func New(config Config) (*Live, error) {
	l := &Live{config: config, tenants: map[string]*tenant{}, refused: map[string]error{}}
	err := l.Reload()
	if _, partial := errors.AsType[Faults](err); err != nil && (!partial || l.defaults == nil && len(l.tenants) == 0) {
		return nil, err
	}
	if l.defaults == nil && len(l.tenants) == 0 {
		return nil, fmt.Errorf("%s holds no file named NAME%s", config.Folder, modelExtension)
	}
	return l, nil
}

// Acquire returns the present Snapshot, whose models stay open until its Release.
func (l *Live) Acquire() *Snapshot {
	for {
		// This fails only if a model of it has been replaced, so the next turn finds its successor.
		if s := l.current.Load(); s.inUse.TryRLock() {
			return s
		}
	}
}

// Reload reads the default models and the shared rules again, and serves both or neither. It then reads what has
// changed in the folder. If only tenants have faults, the error is a Faults, and all else is being served.
// It closes old models once their last request has ended, so the caller must not hold a Snapshot.
func (l *Live) Reload() error {
	l.changing.Lock()
	defer l.changing.Unlock()
	names, err := l.tenantNames()
	if err != nil {
		return err
	}
	if err := l.reloadDefaults(); err != nil {
		return err
	}
	for _, name := range names {
		l.reloadTenant(name)
	}
	return l.current.Load().Faults.orNil()
}

// ReloadModel is Reload for one model, which other tenants' faults do not fail. The default models go together.
func (l *Live) ReloadModel(name string) error {
	l.changing.Lock()
	defer l.changing.Unlock()
	names, err := l.tenantNames()
	switch {
	case err != nil:
		return err
	case slices.Contains(names, name):
		l.reloadTenant(name)
		return l.current.Load().Faults[name]
	case l.defaults.has(name):
		return l.reloadDefaults()
	}
	return fmt.Errorf("%w: %.40q", spellrank.ErrUnknownModel, name)
}

func (l *Live) reloadDefaults() error {
	set, err := l.loadRules()
	if err != nil {
		return err
	}
	var retired Models
	if l.config.Load != nil {
		models, err := l.config.Load()
		if err != nil {
			return err
		}
		if l.defaults != nil {
			retired = l.defaults.models
		}
		l.defaults, l.loadedAt = newTenant(models, nil, set), time.Now()
	}
	l.share(set)
	l.publish(retired)
	return nil
}

func (l *Live) loadRules() (*rules.Set, error) {
	if l.config.RulesPath == "" {
		return nil, nil
	}
	set, err := rules.Load(l.config.RulesPath)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%w (an empty file will do for a start)", err)
	}
	return set, err
}

// share makes set the rules of all models.
func (l *Live) share(set *rules.Set) {
	if slices.Equal(set.Rules(), l.shared.Rules()) {
		return
	}
	l.shared = set
	if l.defaults != nil {
		l.defaults = l.defaults.withRules(nil, set)
	}
	for name, t := range l.tenants {
		l.tenants[name] = t.withRules(t.rules, set)
	}
}

// ChangeRules edits the rules file of a tenant, or with no name the shared one.
// When it returns, the change is on disk and is being served.
func (l *Live) ChangeRules(name string, change rules.Change) (outcome rules.Outcome, err error) {
	l.changing.Lock()
	defer l.changing.Unlock()
	switch {
	case name != "":
		outcome, err = l.changeTenantRules(name, change)
	case l.config.RulesPath == "":
		err = ErrNoRulesFile
	default:
		outcome, err = rules.Update(l.config.RulesPath, change)
		if err == nil {
			l.share(outcome.Set)
		}
	}
	if err == nil {
		l.publish(nil)
	}
	return outcome, err
}

// publish serves the present state, and then frees the models that have left it, if any.
func (l *Live) publish(retired Models) {
	next := l.newSnapshot()
	old := l.current.Load()
	if old != nil && retired == nil {
		next.inUse = old.inUse
	}
	l.current.Store(next)
	if retired == nil {
		return
	}
	old.inUse.Lock()
	// The new models are serving, so a failure to free the old ones is no failure of the reload.
	_ = retired.Close()
}
