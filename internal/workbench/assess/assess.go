// Package assess runs labelled pairs through models, and sums up how they did.
package assess

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/internal/query/decode"
	"github.com/spellrank/spellrank/internal/query/rules"
	"github.com/spellrank/spellrank/internal/sys/parallel"
	"github.com/spellrank/spellrank/internal/train/eval"
	"github.com/spellrank/spellrank/models"
)

// Depth is how many whole candidates are searched for the answer: all that a request can ask for.
const Depth = 100

// Case is how one pair fared.
type Case struct {
	eval.Row
	Tally  eval.Tally
	Action decode.Action
	// Kind is the pair's own, or else is worked out from its two sides.
	Kind string
	// Rank is the place of the answer among the candidates, from 1, or 0 if it is not there.
	Rank int
	// Best is the best candidate, and Confidence the belief in it.
	Best       string
	Confidence float64
	// Unstable is true if the output changes again when it is sent back.
	Unstable bool
}

// Request returns the request that a server with these models and rules makes. liveRules may be nil.
func Request(liveRules *rules.Set, list ...*models.Model) decode.Request {
	return decode.Request{Models: list, Rules: liveRules,
		Overlay: candidates.NewOverlay(liveRules.Words(), liveRules.Blocked())}
}

// Output returns the text that is searched for in place of a query.
func Output(engine *decode.Engine, request *decode.Request, query string) string {
	if out := engine.Decode(request, query); out.Action == decode.Correct {
		return out.Change.Text
	}
	return query
}

// Rank returns the place, from 1, of the first candidate that is accepted, or 0 if none is.
func Rank(accepted []string, list []decode.Candidate) int {
	texts := make([]string, len(list))
	for i, candidate := range list {
		texts[i] = candidate.Text
	}
	return eval.Rank(accepted, texts)
}

// Run decodes the query of each pair. liveRules may be nil.
func Run(list []*models.Model, liveRules *rules.Set, pairs []input.Pair) []Case {
	full := Request(liveRules, list...)
	again := full
	full.Top = Depth
	cases := make([]Case, len(pairs))
	parallel.For(len(pairs), func(engine *decode.Engine, i int) {
		pair := pairs[i]
		out := engine.Decode(&full, pair.Query)
		c := Case{Row: eval.Row{Query: pair.Query, Accepted: pair.Accepted, Output: pair.Query}, Action: out.Action,
			Kind: pair.Kind, Confidence: out.Confidence}
		if out.Action == decode.Correct {
			c.Output = out.Change.Text
			c.Unstable = engine.Decode(&again, c.Output).Action == decode.Correct
		}
		c.Tally, c.Rank, c.Best = eval.Judge(c.Row), Rank(pair.Accepted, out.Candidates), out.Candidates[0].Text
		if !c.Tally.NeedsChange() {
			c.Kind = eval.KindCorrect
		} else if c.Kind == "" {
			c.Kind = eval.Kind(pair.Query, pair.Accepted[0], vocabulary{out.Model.Dictionary})
		}
		cases[i] = c
	})
	return cases
}

// Report sums up cases. Shares are in percent.
type Report struct {
	Pairs int `json:"pairs"`
	eval.Scores
	// CandidateRecall and MRR are over the queries that need a change.
	CandidateRecall float64 `json:"candidate_recall"`
	MRR             float64 `json:"mrr"`
	// Unstable counts the corrections that change again when sent back.
	Unstable int `json:"unstable"`
	// OtherAnswers counts the queries that were right as typed, and became another accepted answer. They are no false
	// alarms, so Confusion has them among the corrections that were wanted.
	OtherAnswers int                  `json:"other_answers"`
	Confusion    eval.ConfusionMatrix `json:"confusion"`
	Kinds        []KindAccuracy       `json:"kinds"`
}

// KindAccuracy is the share of one kind of query that came out right.
type KindAccuracy struct {
	Kind     string  `json:"kind"`
	Pairs    int     `json:"pairs"`
	Accuracy float64 `json:"accuracy"`
}

// Summarise returns the report of cases.
func Summarise(cases []Case) Report {
	r := Report{Pairs: len(cases)}
	var total eval.Tally
	wanted, taken := make([]string, len(cases)), make([]string, len(cases))
	for i, c := range cases {
		total.Add(c.Tally)
		wanted[i], taken[i] = string(decode.Keep), string(c.Action)
		if c.Tally.NeedsChange() {
			wanted[i] = string(decode.Correct)
		} else if c.Action == decode.Correct && c.Tally.Right() {
			wanted[i] = string(decode.Correct)
			r.OtherAnswers++
		}
		if c.Tally.NeedsChange() && c.Rank > 0 {
			r.CandidateRecall, r.MRR = r.CandidateRecall+100, r.MRR+1/float64(c.Rank)
		}
		if c.Unstable {
			r.Unstable++
		}
		at := slices.IndexFunc(r.Kinds, func(k KindAccuracy) bool { return k.Kind == c.Kind })
		if at < 0 {
			at, r.Kinds = len(r.Kinds), append(r.Kinds, KindAccuracy{Kind: c.Kind})
		}
		r.Kinds[at].Pairs++
		if c.Tally.Right() {
			r.Kinds[at].Accuracy += 100
		}
	}
	needed := float64(max(total.Needed, 1))
	r.Scores, r.CandidateRecall, r.MRR, r.Confusion = total.Scores(), r.CandidateRecall/needed, r.MRR/needed,
		eval.Confusion(wanted, taken)
	for i := range r.Kinds {
		r.Kinds[i].Accuracy /= float64(r.Kinds[i].Pairs)
	}
	slices.SortStableFunc(r.Kinds, func(a, b KindAccuracy) int { return b.Pairs - a.Pairs })
	return r
}

// Rounded has the headline shares to one decimal, as they are printed for programs.
func (r Report) Rounded() Report {
	for _, share := range []*float64{
		&r.F1, &r.Precision, &r.Recall, &r.FalseAlarms, &r.Accuracy, &r.DoNothing,
		&r.WordF1, &r.WordPrecision, &r.WordRecall, &r.CandidateRecall,
	} {
		*share = math.RoundToEven(*share*10) / 10
	}
	return r
}

// WriteErrors prints the cases that came out wrong, as TSV for a spreadsheet.
func WriteErrors(w io.Writer, cases []Case) error {
	rows := [][]string{{"query", "expected", "best", "action", "confidence", "rank", "kind"}}
	for _, c := range cases {
		if !c.Tally.Right() {
			rows = append(rows, []string{c.Query, c.Accepted[0], c.Best, string(c.Action), fmt.Sprintf("%.2f", c.Confidence),
				strconv.Itoa(c.Rank), c.Kind})
		}
	}
	return input.WriteSheet(w, "tsv", rows)
}
