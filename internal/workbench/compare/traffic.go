package compare

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/query/decode"
	"github.com/spellrank/spellrank/internal/query/rules"
	"github.com/spellrank/spellrank/internal/sys/parallel"
	"github.com/spellrank/spellrank/internal/workbench/assess"
	"github.com/spellrank/spellrank/internal/workbench/traffic"
	"github.com/spellrank/spellrank/models"
)

// TrafficLimits says how much of its traffic a new model may answer otherwise than the old one.
// The tags let a program embed it in its kong flags.
type TrafficLimits struct {
	MaxChanged  float64 `default:"5" range:"0,100" placeholder:"PERCENT" help:"Fail if more of the traffic gets another answer, unasked. Default: 5."`
	MaxEmptied  float64 `default:"10" range:"0,100" placeholder:"PERCENT" help:"Fail if more of the traffic, or of the typos of catalog words, had hits and now has none. Default: 10."`
	MaxSpoiled  int     `range:"0" placeholder:"N" help:"Fail if more queries that searchers accepted are now corrected. Default: 0."`
	MaxSwapped  int     `range:"0" placeholder:"N" help:"Fail if more queries and typos lead to a newly learnt word with no hits, in place of text with hits. Default: 0."`
	MinVisitors int64   `default:"3" range:"1" placeholder:"N" help:"Visitors who must agree to count as accepting a query. Default: 3."`
}

// Verdict says what visitors and labels make of a change.
type Verdict string

// The verdicts.
const (
	// Spoiled is a query that searchers accepted as typed, and that only the new model corrects.
	Spoiled Verdict = "spoiled"
	// Asked is a change that visitors or labels asked for.
	Asked   Verdict = "asked"
	Unasked Verdict = "unasked"
)

// Change is a query that the two models search for differently.
type Change struct {
	Query string `json:"query"`
	Old   string `json:"old"`
	New   string `json:"new"`
	// OldHits and NewHits are each counted in that model's catalog, if it has one.
	OldHits *int `json:"old_hits,omitempty"`
	NewHits *int `json:"new_hits,omitempty"`
	// Visitors searched for the query, and Accepted of them showed that they meant it as typed.
	Visitors int64 `json:"visitors"`
	Accepted int64 `json:"accepted"`
	// Share is the percent of the traffic that it stands for.
	Share   float64 `json:"share"`
	Verdict Verdict `json:"verdict"`
}

// Shares are percents of the traffic under each model.
type Shares struct {
	Old float64 `json:"old"`
	New float64 `json:"new"`
}

// TrafficResult is the comparison of two models on traffic. Its shares are in percent.
type TrafficResult struct {
	Searches int64 `json:"searches"`
	Queries  int   `json:"queries"`
	// Sampled is true if the rare queries were too many to keep, so that the shares are estimates.
	Sampled   bool   `json:"sampled"`
	Corrected Shares `json:"corrected"`
	// NoHits is nil unless both models have a catalog. Emptied is the share that has hits only under the old one.
	NoHits  *Shares `json:"no_hits,omitempty"`
	Emptied float64 `json:"emptied"`
	// Changed is the share that gets another answer, and Asked the part of it that was asked for. Unasked is what the
	// rest counts for against the limit. In it and in Emptied, repeats of a typo count for little.
	Changed float64 `json:"changed"`
	Asked   float64 `json:"asked"`
	Unasked float64 `json:"unasked"`
	Spoiled int     `json:"spoiled"`
	// Probes counts the typos of catalog words that were tried, and ProbesFound is the share that then has hits.
	Probes      int    `json:"probes"`
	ProbesFound Shares `json:"probes_found"`
	// Swapped lists the queries and typos that lead to a newly taught word with no hits, in place of text with hits.
	Swapped []Flip `json:"swapped"`
	Check
	// Changes has the busiest first.
	Changes []Change `json:"changes"`
}

type answer struct {
	text string
	hits *int
}

func (a answer) finds() bool { return a.hits != nil && *a.hits > 0 }

func answers(m *models.Model, liveRules *rules.Set, queries []string) []answer {
	request, list := assess.Request(liveRules, m), make([]answer, len(queries))
	parallel.For(len(queries), func(engine *decode.Engine, i int) {
		text := assess.Output(engine, &request, queries[i])
		list[i] = answer{text, engine.Hits(&request, m, text)}
	})
	return list
}

// Traffic compares what two models search for, given the traffic's queries and typos of their catalogs' words.
// A change to the answer of one of the labels counts as asked for. liveRules may be nil.
func Traffic(older, newer *models.Model, liveRules *rules.Set, t *traffic.Traffic, labels []input.Pair,
	limits TrafficLimits) TrafficResult {
	var queries []string
	for _, entry := range t.Queries() {
		queries = append(queries, entry.Value.Text)
	}
	searched := len(queries)
	if older.Dictionary.Postings.Items() > 0 && newer.Dictionary.Postings.Items() > 0 {
		queries = append(queries, catalogTypos(older, newer, t)...)
	}
	before, after := answers(older, liveRules, queries), answers(newer, liveRules, queries)
	r, asked := TrafficResult{Probes: len(queries) - searched}, newRequests(t, labels, limits.MinVisitors)
	changes := []Flip{}
	for i, query := range queries {
		if i >= searched {
			r.ProbesFound.add(100/float64(r.Probes), before[i].finds(), after[i].finds())
		}
		// Only a label can ask for a swap, since visitors' ids may be forged.
		if was, is := before[i].text, after[i].text; was != is && !asked.byLabel(query, is) {
			changes = append(changes, Flip{Query: query, Expected: was, Old: was, New: is, Kind: "swapped"})
		}
	}
	r.Swapped = swaps(older, newer, changes)
	return limits.judge(r, t, before, after, asked)
}

// judge adds the traffic's figures to r, and gives the verdict.
func (l TrafficLimits) judge(r TrafficResult, t *traffic.Traffic, before, after []answer,
	asked requests) TrafficResult {
	queries := t.Queries()
	r.Searches, r.Queries, r.Sampled, r.Changes = t.Searches, len(queries), t.Sampled(), []Change{}
	total := 0.0
	for _, q := range queries {
		total += q.Weight
	}
	for i, entry := range queries {
		q, was, is, share := &entry.Value, before[i], after[i], 100*entry.Weight/max(total, 1)
		r.Corrected.add(share, was.text != q.Text, is.text != q.Text)
		if was.hits != nil && is.hits != nil {
			r.NoHits = cmp.Or(r.NoHits, &Shares{})
			r.NoHits.add(share, !was.finds(), !is.finds())
		}
		verdict, counted := Unasked, share*l.countedPart(q, was, is, r.Probes > 0)
		if was.text != is.text {
			verdict = asked.verdict(q, was.text, is.text)
			r.add(Change{q.Text, was.text, is.text, was.hits, is.hits, q.Visitors, q.Accepted(), share, verdict}, counted)
		}
		if verdict != Asked && was.finds() && is.hits != nil && !is.finds() {
			r.Emptied += counted
		}
	}
	slices.SortStableFunc(r.Changes, func(a, b Change) int { return cmp.Compare(b.Share, a.Share) })
	r.Check = newCheck()
	limit := func(figure, limit float64, format string) {
		const rounding = 1e-9
		r.failIf(figure > limit+rounding, format, figure, limit)
	}
	limit(float64(r.Spoiled), float64(l.MaxSpoiled),
		"it corrects %g of the queries that searchers accepted, and --max-spoiled is %g")
	limit(float64(len(r.Swapped)), float64(l.MaxSwapped),
		"it swaps text with hits for a newly learnt word with none in %g queries, and --max-swapped is %g")
	limit(r.Unasked, l.MaxChanged, "%.2f%% of the traffic changes unasked, and --max-changed is %g")
	limit(r.Emptied, l.MaxEmptied, "%.2f%% of the traffic loses all its hits, and --max-emptied is %g")
	limit(r.ProbesFound.Old-r.ProbesFound.New, l.MaxEmptied,
		"%.2f%% of the typos of catalog words lose all their hits, and --max-emptied is %g")
	return r
}

// countedPart is the part of a query's visitors that counts against the limits. A client can change the answer to a
// typo by repeating it, under any number of ids, and must not stop a roll-out that way.
func (l TrafficLimits) countedPart(q *traffic.Query, was, is answer, probed bool) float64 {
	switch {
	case was.text == q.Text && (was.hits == nil || was.finds()): // no typo
		return 1
	case probed && is.text == q.Text && q.Visitors >= l.MinVisitors:
		return 0 // its own searchers taught that; the probes tell if typos go unmended at large
	}
	return 1 / float64(max(q.Visitors, 1))
}

func (s *Shares) add(share float64, underOld, underNew bool) {
	if underOld {
		s.Old += share
	}
	if underNew {
		s.New += share
	}
}

func (r *TrafficResult) add(c Change, counted float64) {
	r.Changes, r.Changed = append(r.Changes, c), r.Changed+c.Share
	switch c.Verdict {
	case Asked:
		r.Asked += c.Share
	case Spoiled:
		r.Spoiled, r.Unasked = r.Spoiled+1, r.Unasked+counted
	default:
		r.Unasked += counted
	}
}

// Judged lists the changes that have one of the verdicts.
func (r TrafficResult) Judged(verdicts ...Verdict) []Change {
	isOther := func(c Change) bool { return !slices.Contains(verdicts, c.Verdict) }
	return slices.DeleteFunc(slices.Clone(r.Changes), isOther)
}

func (c Change) String() string {
	side := func(text string, hits *int) string {
		shown := fmt.Sprintf("%q", text)
		if text == c.Query {
			shown = "as typed"
		}
		if hits != nil {
			shown += fmt.Sprintf(" (hits: %d)", *hits)
		}
		return shown
	}
	accepted := ""
	if c.Accepted > 0 {
		accepted = fmt.Sprintf(", accepted by %d", c.Accepted)
	}
	return fmt.Sprintf("%q × %d%s: was %s, now %s", c.Query, c.Visitors, accepted, side(c.Old, c.OldHits),
		side(c.New, c.NewHits))
}
