package live

import (
	"fmt"
	"maps"
	"slices"
	"unicode/utf8"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/features"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// router is one corrector for all tenants. It hands each query to that of its model.
type router struct {
	indexes *wire.Indexes
	infos   []spellrank.ModelInfo
	byName  map[string]wire.Corrector
	// defaults answers a query that names no model. If it is nil, the query's language picks one of the tenants.
	defaults wire.Corrector
	tenants  []*spellrank.Corrector
}

func newRouter(defaults *tenant, tenants map[string]*tenant, indexes *wire.Indexes,
	correctorOf func(*tenant) wire.Corrector) *router {
	r := &router{indexes: indexes, infos: []spellrank.ModelInfo{},
		byName: map[string]wire.Corrector{wire.NoModel: none{}}}
	add := func(t *tenant) {
		r.infos = append(r.infos, t.infos...)
		for _, info := range t.infos {
			r.byName[info.Name] = correctorOf(t)
		}
	}
	if defaults != nil {
		add(defaults)
		r.defaults = correctorOf(defaults)
	}
	for _, name := range slices.Sorted(maps.Keys(tenants)) {
		add(tenants[name])
		r.tenants = append(r.tenants, correctorOf(tenants[name]).(*spellrank.Corrector)) // Files made it
	}
	return r
}

// route gives the corrector for a query, and changes model to the name to ask it for.
func (r *router) route(query string, model *string, language string) (wire.Corrector, error) {
	if *model == "" && r.defaults != nil {
		return r.defaults, nil
	}
	if *model == "" {
		*model = r.indexes.ModelFor("", r.infos)
	}
	switch corrector, found := r.byName[*model]; {
	case *model == "" && len(r.tenants) > 0:
		return spellrank.Choose(r.tenants, query, spellrank.Options{Language: language})
	case *model == "":
		return none{}, nil
	case found:
		return corrector, nil
	case slices.Contains(r.indexes.Failed, *model):
		return nil, fmt.Errorf("%w: the files of %q were refused; the server's log has the cause",
			spellrank.ErrUnknownModel, *model)
	case len(r.tenants) == 0 && r.defaults != nil:
		return r.defaults, nil // its refusal lists the models
	}
	return nil, fmt.Errorf("%w: %.40q; /models lists those that are loaded", spellrank.ErrUnknownModel, *model)
}

func (r *router) Rank(query string, o spellrank.Options) (spellrank.Result, error) {
	corrector, err := r.route(query, &o.Model, o.Language)
	if err != nil {
		return spellrank.Result{}, err
	}
	return corrector.Rank(query, o)
}

func (r *router) Words(query string, o spellrank.Options) ([]spellrank.Word, error) {
	corrector, err := r.route(query, &o.Model, o.Language)
	if err != nil {
		return nil, err
	}
	return corrector.Words(query, o)
}

func (r *router) Complete(query string, o spellrank.CompleteOptions) (spellrank.CompleteResult, error) {
	corrector, err := r.route(query, &o.Model, o.Language)
	if err != nil {
		return spellrank.CompleteResult{}, err
	}
	return corrector.Complete(query, o)
}

// Models gives a shared slice, since each search of an engine's protocol asks for it.
func (r *router) Models() []spellrank.ModelInfo { return r.infos }

func (r *router) Features() []features.Feature {
	var list []features.Feature
	listed := map[string]bool{}
	for _, info := range r.infos {
		for _, feature := range r.byName[info.Name].Features() {
			if !listed[feature.Name] {
				list, listed[feature.Name] = append(list, feature), true
			}
		}
	}
	return list
}

// none is the corrector of wire.NoModel. It keeps every query.
type none struct{}

func (none) Rank(query string, o spellrank.Options) (spellrank.Result, error) {
	result := spellrank.Result{
		Query: query, Correction: query, Action: spellrank.ActionKeep, Model: wire.NoModel, Converged: true,
		Edits: []spellrank.Edit{}, Iterations: []string{}, Candidates: make([]spellrank.Candidate, len(o.Candidates)),
		Warnings: []string{"no model answered: name one that /models lists"},
	}
	for i, given := range o.Candidates {
		result.Candidates[i].Text = given
	}
	return result, nil
}

// Words lists the words all the same, since clients expect an entry for each.
func (none) Words(query string, _ spellrank.Options) ([]spellrank.Word, error) {
	var words []spellrank.Word
	for _, token := range new(text.Tokenizer).Split(query) {
		start, word := utf8.RuneCountInString(query[:token.Start]), query[token.Start:token.End]
		words = append(words, spellrank.Word{Start: start, End: start + utf8.RuneCountInString(word), Text: word})
	}
	return words, nil
}

func (none) Complete(query string, _ spellrank.CompleteOptions) (spellrank.CompleteResult, error) {
	return spellrank.CompleteResult{Query: query, Completions: []spellrank.Completion{}, Model: wire.NoModel}, nil
}

func (none) Models() []spellrank.ModelInfo { return nil }

func (none) Features() []features.Feature { return nil }
