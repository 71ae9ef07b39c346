package fake

import (
	"cmp"
	"strings"

	"github.com/spellrank/spellrank"
)

// popular holds the queries that are completed, best first. searches says how often each was searched for.
var (
	popular  = []string{"garden hose", "garden lamp", "solar lamp", "garden <b>gnome</b>"}
	searches = []int{9, 5, 4, 3}
)

// Complete corrects the query, and offers the popular ones that start so.
func (c corrector) Complete(query string, o spellrank.CompleteOptions) (spellrank.CompleteResult, error) {
	ranked, err := c.Rank(query, spellrank.Options{Model: o.Model, Language: o.Language})
	result := spellrank.CompleteResult{
		Query: query, Completions: []spellrank.Completion{},
		Language: ranked.Language, Model: ranked.Model, ModelID: ranked.ModelID,
	}
	for i, text := range popular {
		if query == "" || !strings.HasPrefix(text, strings.ToLower(ranked.Correction)) || searches[i] < o.MinCount ||
			len(result.Completions) == cmp.Or(o.Top, spellrank.DefaultTop) {
			continue
		}
		completion := spellrank.Completion{Text: text, Probability: 0.5 / float64(int(1)<<len(result.Completions))}
		if !o.SkipHits {
			completion.Hits = new(10 - i)
		}
		result.Completions = append(result.Completions, completion)
	}
	return result, err
}
