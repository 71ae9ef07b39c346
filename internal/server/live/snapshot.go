package live

import (
	"errors"
	"fmt"
	"maps"
	"net/url"
	"path"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/tidwall/gjson"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/input/index"
	"github.com/spellrank/spellrank/internal/query/rules"
	"github.com/spellrank/spellrank/internal/server/cache"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// Snapshot is one state of the models and rules. A request sees one Snapshot from start to end.
type Snapshot struct {
	Corrector wire.Corrector
	Indexes   wire.Indexes
	// Rules are those that all models share. RuleCount counts them and the tenants' own.
	Rules     *rules.Set
	RuleCount int
	// WithoutRules has the same models, to tell what the rules changed. It is nil if there are no rules.
	WithoutRules wire.Corrector
	Faults       Faults
	// LoadedAt is when a model was last read.
	LoadedAt time.Time

	tenants map[string]*tenant
	// inUse is read-locked by each request, and locked for good before a model is closed.
	// Snapshots share it until then.
	inUse *sync.RWMutex
}

// Faults says, by name, why tenants are not served as their files stand.
type Faults map[string]error

// Names lists the tenants in order.
func (f Faults) Names() []string { return slices.Sorted(maps.Keys(f)) }

func (f Faults) Error() string {
	var causes []error
	for _, name := range f.Names() {
		causes = append(causes, f[name])
	}
	return fmt.Sprint(errors.Join(causes...))
}

func (f Faults) orNil() error {
	if len(f) == 0 {
		return nil
	}
	return f
}

func (l *Live) newSnapshot() *Snapshot {
	s := &Snapshot{
		Indexes: l.config.Indexes, Rules: l.shared, RuleCount: l.shared.Len(), Faults: Faults{}, LoadedAt: l.loadedAt,
		tenants: maps.Clone(l.tenants), inUse: new(sync.RWMutex),
	}
	for name, t := range l.tenants {
		s.RuleCount += t.rules.Len()
		if t.clash != nil {
			s.Faults[name] = t.clash
		}
	}
	maps.Copy(s.Faults, l.refused)
	s.Indexes.Failed = s.Faults.Names()
	s.Corrector = newRouter(l.defaults, l.tenants, &s.Indexes, func(t *tenant) wire.Corrector { return t.ruled })
	s.Indexes.Trained = trainedIndexes(s.Corrector.Models(), len(l.tenants) > 0)
	if l.config.CacheBytes > 0 {
		s.Corrector = cache.New(s.Corrector, l.config.CacheBytes, &l.CacheStats)
	}
	if s.RuleCount > 0 {
		s.WithoutRules = newRouter(l.defaults, l.tenants, &s.Indexes, func(t *tenant) wire.Corrector { return t.unruled })
	}
	return s
}

// Release ends the use of a Snapshot.
func (s *Snapshot) Release() { s.inUse.RUnlock() }

// RulesOf gives a tenant's own rules, or with no name the shared ones.
func (s *Snapshot) RulesOf(name string) (*rules.Set, error) {
	if name == "" {
		return s.Rules, nil
	}
	if t := s.tenants[name]; t != nil {
		return t.rules, nil
	}
	return nil, noTenant(name)
}

func noTenant(name string) error {
	return fmt.Errorf("%w: %.40q is not being served from --models, so it has no rules of its own",
		spellrank.ErrUnknownModel, name)
}

// trainedIndexes gives the models by the indexes that their catalogs were read from. An index of several models is
// for the one of the query's language, but among tenants it is nobody's.
func trainedIndexes(models []spellrank.ModelInfo, areTenants bool) map[string]string {
	shared, trained := wire.DefaultModel, map[string]string{}
	if areTenants {
		shared = wire.NoModel
	}
	for _, model := range models {
		for _, catalog := range gjson.Get(model.Recipe, "flags.catalog").Array() {
			names, err := url.PathUnescape(path.Base(index.Name(catalog.Str)))
			if err != nil || !index.IsURL(catalog.Str) {
				continue
			}
			for name := range strings.SplitSeq(names, ",") {
				if other, taken := trained[name]; taken && other != model.Name {
					trained[name] = shared
				} else {
					trained[name] = model.Name
				}
			}
		}
	}
	return trained
}
