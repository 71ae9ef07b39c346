package live

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/query/rules"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// tenant is one load of models with the rules that they follow. It never changes once it is served.
type tenant struct {
	models Models
	infos  []spellrank.ModelInfo
	// rules are its own.
	rules          *rules.Set
	ruled, unruled wire.Corrector
	// clash says why it follows its own rules alone, without the shared ones.
	clash error
	// modelFile and rulesFile are the stamps of the files before they were read.
	modelFile, rulesFile string
}

func newTenant(models Models, own, shared *rules.Set) *tenant {
	unruled := models.WithRules(nil)
	return tenant{models: models, infos: unruled.Models(), unruled: unruled}.withRules(own, shared)
}

func (t tenant) withRules(own, shared *rules.Set) *tenant {
	t.rules, t.clash = own, nil
	set, err := rules.Merge("both lists together", own, shared)
	if err != nil {
		set = own
		t.clash = fmt.Errorf("%s follows its own rules alone, since they clash with --rules: %w", t.infos[0].Name, err)
	}
	t.ruled = t.models.WithRules(set)
	return &t
}

func (t *tenant) has(name string) bool {
	return t != nil && slices.ContainsFunc(t.infos, func(m spellrank.ModelInfo) bool { return m.Name == name })
}

// Files gives a Config.Load for model files, or for the starter model if there are none.
// It copies them into memory: a mapped file that is overwritten in place would crash the process.
func Files(paths ...string) func() (Models, error) {
	return func() (Models, error) {
		corrector, err := spellrank.Read(paths...)
		if err != nil {
			return nil, err
		}
		pathOf := map[string]string{}
		for i, model := range corrector.Models()[:len(paths)] {
			if other, taken := pathOf[model.Name]; taken {
				err := fmt.Errorf("%s and %s would both be the model %q; rename one", other, paths[i], model.Name)
				return nil, errors.Join(err, corrector.Close())
			}
			pathOf[model.Name] = paths[i]
		}
		return library{corrector}, nil
	}
}

type library struct{ *spellrank.Corrector }

func (l library) WithRules(set *rules.Set) wire.Corrector { return l.Corrector.WithRules(set) }
