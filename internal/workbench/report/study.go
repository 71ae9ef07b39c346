// Package report studies how a model does on labelled pairs, and draws that as one self-contained HTML page.
package report

import (
	"cmp"
	"encoding/json"
	"io"
	"maps"
	"math"
	"slices"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/query/decode"
	"github.com/spellrank/spellrank/internal/query/rules"
	"github.com/spellrank/spellrank/internal/sys/parallel"
	"github.com/spellrank/spellrank/internal/train/eval"
	"github.com/spellrank/spellrank/internal/workbench/assess"
	"github.com/spellrank/spellrank/internal/workbench/explain"
	"github.com/spellrank/spellrank/internal/workbench/inspect"
	"github.com/spellrank/spellrank/models"
)

// Cause is the stage at which a pair went wrong.
type Cause string

// The causes.
const (
	FalseAlarm  Cause = "false alarm"
	NoCandidate Cause = "no candidate"
	Outranked   Cause = "outranked"
	Unsure      Cause = "unsure"
)

// Finding is how one pair fared, and why.
type Finding struct {
	Query      string        `json:"query"`
	Expected   string        `json:"expected"`
	Output     string        `json:"output"`
	Best       string        `json:"best"`
	Action     decode.Action `json:"action"`
	Confidence float64       `json:"confidence"`
	Kind       string        `json:"kind"`
	// Needed is true if the query is not accepted as typed, and Right if the output is accepted.
	Needed bool `json:"needed"`
	Right  bool `json:"right"`
	// Rank is the place of the answer among the candidates, from 1, or 0 if it is not there.
	Rank       int      `json:"rank"`
	Generators []string `json:"generators"`
	// Cause is empty if the output is right.
	Cause Cause `json:"cause"`
	// ByRule is true if the output would be another without the live rules.
	ByRule bool `json:"by_rule,omitempty"`
	// Rival is the best candidate but the answer, Lead the answer's score minus the rival's,
	// and Reasons each feature's part in that, the largest first.
	Rival   string   `json:"rival"`
	Lead    float64  `json:"lead"`
	Reasons []Reason `json:"reasons"`

	// offered is the tally if a suggestion is taken as a correction.
	offered eval.Tally
}

// Reason is what a feature adds to the lead of the answer.
type Reason struct {
	Feature string  `json:"feature"`
	Lead    float64 `json:"lead"`
}

// Study is all that a report shows.
type Study struct {
	Model    inspect.Description
	Summary  assess.Report
	Findings []Finding
	// Frontier is drawn, and Thresholds is the table.
	Frontier, Thresholds []Point
	// Rules counts the live rules that were on, and ByRule the findings that they decided.
	Rules, ByRule int
}

// Run studies a model on pairs. liveRules may be nil.
func Run(model *models.Model, liveRules *rules.Set, pairs []input.Pair) (*Study, error) {
	description, err := inspect.Describe(model)
	if err != nil {
		return nil, err
	}
	cases := assess.Run([]*models.Model{model}, liveRules, pairs)
	s := &Study{Model: description, Summary: assess.Summarise(cases), Findings: make([]Finding, len(cases)),
		Frontier: frontier(model, liveRules, pairs), Thresholds: thresholdTable(model, liveRules, pairs),
		Rules: liveRules.Len()}
	explainer, withoutRules := explain.New(assess.Request(liveRules, model)), assess.Request(nil, model)
	parallel.For(len(cases), func(engine *decode.Engine, i int) {
		s.Findings[i] = examine(explainer, engine, cases[i])
		s.Findings[i].ByRule = s.Rules > 0 && cases[i].Output != assess.Output(engine, &withoutRules, cases[i].Query)
	})
	for _, f := range s.Findings {
		if f.ByRule {
			s.ByRule++
		}
	}
	return s, nil
}

func examine(explainer explain.Explainer, engine *decode.Engine, c assess.Case) Finding {
	f := Finding{
		Query: c.Query, Expected: c.Accepted[0], Output: c.Output, Best: c.Best, Action: c.Action,
		Confidence: c.Confidence, Kind: c.Kind,
		Needed: c.Tally.NeedsChange(), Right: c.Tally.Right(), Rank: c.Rank, Cause: causeOf(c), Reasons: []Reason{},
		offered: c.Tally,
	}
	// Explaining is costly, and the answer and its rival are nearly always among the first few.
	const few = 3
	out, top := explainer.Decode(engine, c.Query, few)
	if out.Action == decode.Suggest {
		f.offered = eval.Judge(eval.Row{Query: c.Query, Accepted: c.Accepted, Output: out.Change.Text})
	}
	var answer, rival *explain.Candidate
	for i := len(top) - 1; i >= 0; i-- {
		if eval.Rank(c.Accepted, []string{top[i].Text}) > 0 {
			answer = &top[i]
		} else {
			rival = &top[i]
		}
	}
	if answer == nil {
		answer = new(explainer.Answer(engine, c.Query, c.Accepted))
	}
	f.Generators = answer.Generators
	if rival != nil {
		f.Rival, f.Lead, f.Reasons = rival.Text, answer.Score-rival.Score, reasons(answer, rival)
	}
	return f
}

// reasons splits the lead of the answer over its rival among the features.
func reasons(answer, rival *explain.Candidate) []Reason {
	leads, list := map[string]float64{}, []Reason{}
	for _, part := range answer.Parts {
		leads[part.Name] += part.Contribution
	}
	for _, part := range rival.Parts {
		leads[part.Name] -= part.Contribution
	}
	for _, name := range slices.Sorted(maps.Keys(leads)) {
		if leads[name] != 0 {
			list = append(list, Reason{name, leads[name]})
		}
	}
	slices.SortStableFunc(list, func(a, b Reason) int { return cmp.Compare(math.Abs(b.Lead), math.Abs(a.Lead)) })
	return list
}

func causeOf(c assess.Case) Cause {
	switch {
	case c.Tally.Right():
		return ""
	case !c.Tally.NeedsChange():
		return FalseAlarm
	case c.Rank == 0:
		return NoCandidate
	case c.Rank == 1 && c.Action != decode.Correct:
		return Unsure
	}
	return Outranked
}

// WriteFindings prints each finding as a line of JSON.
func (s *Study) WriteFindings(w io.Writer) error {
	encoder := json.NewEncoder(w)
	for _, finding := range s.Findings {
		if err := encoder.Encode(finding); err != nil {
			return err
		}
	}
	return nil
}
