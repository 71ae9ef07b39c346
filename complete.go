package spellrank

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spellrank/spellrank/internal/model/postings"
	"github.com/spellrank/spellrank/internal/query/complete"
	"github.com/spellrank/spellrank/internal/query/decode"
	"github.com/spellrank/spellrank/internal/query/hits"
)

// DefaultMinCount is the number of searches from which a log's words and queries are offered to other people.
const DefaultMinCount = 3

// CompleteOptions adjust one call of Complete. The zero value asks for the defaults.
type CompleteOptions struct {
	// Top is the most completions to return. Zero means DefaultTop.
	Top int
	// Language and Model pick the model, as in Options.
	Language, Model string
	// MinCount keeps rare searches private: a query, a pair of words or a word that fewer searches hold is offered
	// only if the catalog or general text has it too. Zero means DefaultMinCount. The model's own minimum, which
	// training set, holds in any case.
	MinCount int
	// RequireHits leaves out the completions that find nothing. A model without a catalog cannot tell, and says
	// so in CompleteResult.Warnings.
	RequireHits bool
	// SkipHits leaves Completion.Hits out, and saves counting them.
	SkipHits bool
}

// CompleteResult is the answer to an unfinished query. Its JSON form is the reply of /complete.
type CompleteResult struct {
	Query string `json:"query"`
	// Completions are best first.
	Completions []Completion `json:"completions"`
	Language    string       `json:"language"`
	// Model names the model that answered, and ModelID tells its versions apart.
	Model   string `json:"model"`
	ModelID string `json:"model_id"`
	// Warnings names each option that the model could not follow, and why.
	Warnings []string `json:"warnings,omitempty"`
}

// Completion is a whole query: the earlier words corrected, the last one finished, and perhaps words after it.
type Completion struct {
	Text string `json:"text"`
	// Probability is the completion's share among all that were weighed.
	Probability float64 `json:"probability"`
	// Hits counts the catalog's items that hold all its words. It is nil if the model does not know the items.
	Hits *int `json:"hits,omitempty"`
}

// completer is the scratch memory of Complete.
type completer struct {
	complete.Completer
	counter hits.Counter
}

// Complete returns the queries that someone who has typed this much may mean. After a space it offers next words.
func (c *Corrector) Complete(query string, o CompleteOptions) (CompleteResult, error) {
	var result CompleteResult
	if o.MinCount < 0 {
		return result, fmt.Errorf("%w: the minimum count must be at least 1", ErrInvalidOption)
	}
	options := Options{Top: o.Top, Language: o.Language, Model: o.Model, RequireHits: o.RequireHits}
	err := c.run(query, &options, func(engine *decode.Engine, r *decode.Request) {
		completers := &scratch.Load().completers
		work := completers.Get().(*completer)
		model, found := work.Complete(engine, r, query, cmp.Or(o.MinCount, DefaultMinCount))
		info := &c.infos[slices.Index(c.models, model)]
		result = CompleteResult{
			Query: query, Completions: make([]Completion, len(found)),
			Language: info.Language, Model: info.Name, ModelID: info.ID,
		}
		if o.RequireHits && model.Dictionary.Postings.Items() == 0 {
			result.Warnings = hitsIgnored(info.Name)
		}
		for i, entry := range found {
			result.Completions[i] = Completion{Text: entry.Text, Probability: entry.Probability}
			if dict := model.Dictionary; !o.SkipHits && dict.Postings.Items() > 0 {
				result.Completions[i].Hits = new(work.counter.Text(dict, entry.Text, false, postings.All))
			}
		}
		completers.Put(work)
	})
	return result, err
}
