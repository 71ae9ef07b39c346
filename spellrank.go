// Package spellrank corrects the spelling of search queries.
//
// Open a model, correct queries from any number of goroutines, and close it:
//
//	corrector, err := spellrank.Open("shop.spellrank") // no path: the embedded English model
//	...
//	defer corrector.Close()
//	text, err := corrector.Correct("wirless mouse")
//
// Rank also returns the action to take, the confidence, the edits and the other candidates.
package spellrank

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/spellrank/spellrank/features"
	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/internal/query/decode"
	"github.com/spellrank/spellrank/internal/query/rules"
	"github.com/spellrank/spellrank/models"
	"github.com/spellrank/spellrank/models/starter"
)

// Corrector corrects queries with one model or more. It is safe for concurrent use.
type Corrector struct {
	*loaded
	rules   *Rules
	overlay *candidates.Overlay
}

// loaded is what a Corrector shares with those that WithRules makes of it.
type loaded struct {
	// inUse is held for reading by each call, so that Close never unmaps a model under one.
	inUse  sync.RWMutex
	closed bool
	models []*models.Model
	infos  []ModelInfo
	owned  bool
}

// Open maps model files into memory. With no path it uses the embedded English starter model.
// With several, each query goes to the first model of its language.
//
// Replace an open file by renaming another onto it, as `trainer train` does. Where files may be written over in place,
// use Read.
func Open(paths ...string) (*Corrector, error) { return open(paths, models.Open) }

// Read is Open, but copies the files into memory.
func Read(paths ...string) (*Corrector, error) { return open(paths, models.Read) }

func open(paths []string, load func(string) (*models.Model, error)) (*Corrector, error) {
	if len(paths) == 0 {
		model, err := starter.Model()
		if err != nil {
			return nil, err
		}
		c := &Corrector{loaded: &loaded{}}
		c.add(starter.Name, model)
		return c, nil
	}
	c := &Corrector{loaded: &loaded{owned: true}}
	for _, path := range paths {
		model, err := load(path)
		if err != nil {
			return nil, errors.Join(err, c.Close())
		}
		c.add(strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)), model)
	}
	given := c.Models()
	for i, info := range given {
		// en/shop.spellrank and ru/shop.spellrank must each have a name that picks it.
		if slices.ContainsFunc(given, func(other ModelInfo) bool {
			return other.Name == info.Name && other.Language != info.Language
		}) {
			c.infos[i].Name += "-" + info.Language
		}
	}
	return c, nil
}

func (l *loaded) add(name string, m *models.Model) {
	l.models = append(l.models, m)
	l.infos = append(l.infos, ModelInfo{
		Name: name, ID: m.ID, Language: m.Language, Ranker: m.RankerKind,
		Words: m.VocabularySize(), Items: m.Dictionary.Postings.Items(),
		CorrectThreshold: m.Policy.Correct, SuggestThreshold: m.Policy.Suggest, Recipe: string(m.Recipe),
	})
}

// Models describes the models, in the order in which they were given.
func (c *Corrector) Models() []ModelInfo { return slices.Clone(c.infos) }

// Features describes, once each, all that Options.Explain can name: the models' features and the decoder's charges.
func (c *Corrector) Features() []features.Feature {
	var list []features.Feature
	listed := map[string]bool{}
	for _, m := range c.models {
		for _, feature := range slices.Concat(m.KnownFeatures(), decode.ChargeGlossary) {
			if !listed[feature.Name] {
				list, listed[feature.Name] = append(list, feature), true
			}
		}
	}
	return list
}

// Close waits for the calls in flight, and releases the models. Later calls return ErrClosed.
func (c *Corrector) Close() error {
	c.inUse.Lock()
	defer c.inUse.Unlock()
	var errs []error
	for i := 0; c.owned && !c.closed && i < len(c.models); i++ {
		errs = append(errs, c.models[i].Close())
	}
	c.closed = true
	dropScratch()
	return errors.Join(errs...)
}

// choose returns the models that may answer a request.
func (l *loaded) choose(o *Options) ([]*models.Model, error) {
	if o.Model != "" {
		return l.first(o.Model, ErrUnknownModel, func(i int) []string { return []string{l.infos[i].Name} })
	}
	wanted := baseLanguage(o.Language)
	if wanted == "" {
		return l.models, nil
	}
	// A model that is mainly of the language goes before one that only mixes it in.
	if at := slices.IndexFunc(l.infos, func(info ModelInfo) bool { return info.Language == wanted }); at >= 0 {
		return l.models[at : at+1], nil
	}
	return l.first(wanted, ErrUnknownLanguage, func(i int) []string { return l.models[i].Dictionary.Pack.Codes })
}

// first returns the first model that goes by the wanted name.
func (l *loaded) first(wanted string, failure error, namesOf func(model int) []string) ([]*models.Model, error) {
	for i := range l.models {
		if slices.Contains(namesOf(i), wanted) {
			return l.models[i : i+1], nil
		}
	}
	var have []string
	for i := range l.models {
		have = append(have, namesOf(i)...)
	}
	return nil, fmt.Errorf("%w: %.40q; loaded: %s", failure, wanted, strings.Join(have, ", "))
}

// baseLanguage reads a locale such as en-US or ru_RU as its language.
func baseLanguage(tag string) string {
	if end := strings.IndexAny(tag, "-_"); end > 0 {
		tag = tag[:end]
	}
	return strings.ToLower(tag)
}

// Rules are live rules: words to add, protect, rewrite or block, with no retraining.
type Rules = rules.Set

// LoadRules reads a rules file.
func LoadRules(path string) (*Rules, error) { return rules.Load(path) }

// ParseRules reads the content of a rules file. name is for errors.
func ParseRules(name string, data []byte) (*Rules, error) { return rules.Parse(name, data) }

// WithRules returns a Corrector that follows r in place of any earlier rules.
// It shares the models of c: closing either closes both.
func (c *Corrector) WithRules(r *Rules) *Corrector {
	overlay := candidates.NewOverlay(r.Words(), r.Blocked())
	for _, m := range c.models {
		overlay.Prepare(m.Dictionary.Pack.Alphabet)
	}
	return &Corrector{loaded: c.loaded, rules: r, overlay: overlay}
}
