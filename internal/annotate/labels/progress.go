package labels

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// A row of label_totals counts one annotator's labels, or the queries of one state and part.
const (
	annotatorTotal = "annotator:"
	sampleSuffix   = ":sample"
	waitingTotal   = "waiting"
)

func (e *Entry) total() string {
	name := e.State.String()
	if e.State == Unlabelled && e.queued {
		name = waitingTotal
	}
	if e.Sample {
		name += sampleSuffix
	}
	return name
}

// Progress counts queries. Labelled is the sum of AsTyped, Corrected and Disputed.
// All counts include the evaluation sample, which is also counted alone.
type Progress struct {
	Labelled       int64 `json:"labelled"`
	AsTyped        int64 `json:"as_typed"`
	Corrected      int64 `json:"corrected"`
	Disputed       int64 `json:"disputed"`
	Waiting        int64 `json:"waiting"`
	SampleLabelled int64 `json:"sample_labelled"`
	SampleWaiting  int64 `json:"sample_waiting"`
	// Doubted counts the labelled queries that wait for a second look.
	Doubted int64 `json:"doubted"`
	// Annotators is ordered by labels, most first.
	Annotators []AnnotatorTotal `json:"annotators"`
}

// AnnotatorTotal counts the labels of one annotator that are not undone.
type AnnotatorTotal struct {
	Name   string `json:"name"`
	Labels int64  `json:"labels"`
}

// Progress reads the running totals.
func (s *Store) Progress(ctx context.Context) (Progress, error) {
	p := Progress{Annotators: []AnnotatorTotal{}}
	byState := map[string]*int64{AsTyped.String(): &p.AsTyped, Corrected.String(): &p.Corrected,
		Disputed.String(): &p.Disputed}
	c := s.read(ctx)
	var name string
	var n int64
	for range c.rows([]any{&name, &n}, `SELECT name, total FROM label_totals WHERE total > 0`) {
		if annotator, ok := strings.CutPrefix(name, annotatorTotal); ok {
			p.Annotators = append(p.Annotators, AnnotatorTotal{annotator, n})
			continue
		}
		name, sample := strings.CutSuffix(name, sampleSuffix)
		if name == waitingTotal {
			p.Waiting += n
			p.SampleWaiting += n * bit(sample)
		} else if total := byState[name]; total != nil {
			*total += n
			p.Labelled += n
			p.SampleLabelled += n * bit(sample)
		}
	}
	p.Doubted = c.number(`SELECT COUNT(*)` + fromDoubted)
	slices.SortFunc(p.Annotators, func(a, b AnnotatorTotal) int {
		return cmp.Or(cmp.Compare(b.Labels, a.Labels), cmp.Compare(a.Name, b.Name))
	})
	return p, c.err
}

// Agreement compares two annotators on the queries that both labelled.
type Agreement struct {
	First  string `json:"first"`
	Second string `json:"second"`
	Shared int    `json:"shared"`
	// Agreed counts the shared queries for which both accept some answer.
	Agreed int `json:"agreed"`
	// Kappa is Cohen's kappa on whether a query is correct as typed; nil when both always said the same one thing.
	Kappa *float64 `json:"kappa"`

	asTyped [2][2]int // by what First and Second said
}

// AgreementWindow is how many of the newest queries with several annotators Agreements looks at.
const AgreementWindow = 5000

// Agreements compares each annotator's last label of a query. Decisions are left out: they are made seeing the others.
// So are imports that dropped the rows on which they agreed with others, and added only their disagreements.
func (s *Store) Agreements(ctx context.Context) ([]Agreement, error) {
	c, oneSided := s.read(ctx), map[int64]bool{}
	var id int64
	for range c.rows([]any{&id}, `SELECT id FROM label_imports WHERE agreed > 0`) {
		oneSided[id] = true
	}
	byNames := map[[2]string]*Agreement{}
	for _, e := range c.entries(fmt.Sprint(`voters > 1 ORDER BY id DESC LIMIT `, AgreementWindow)) {
		last := map[string][]string{}
		for _, label := range e.History {
			if !label.Undone && !label.Decision && !oneSided[label.Import] {
				last[label.Annotator] = label.Accepted
			}
		}
		names := slices.Sorted(maps.Keys(last))
		for i, first := range names {
			for _, second := range names[i+1:] {
				key := [2]string{first, second}
				if byNames[key] == nil {
					byNames[key] = &Agreement{First: first, Second: second}
				}
				byNames[key].add(e.Query, last[first], last[second])
			}
		}
	}
	agreements := make([]Agreement, 0, len(byNames))
	for _, a := range byNames {
		a.Kappa = kappa(a.asTyped)
		agreements = append(agreements, *a)
	}
	slices.SortFunc(agreements, func(a, b Agreement) int {
		return cmp.Or(b.Shared-a.Shared, cmp.Compare(a.First, b.First), cmp.Compare(a.Second, b.Second))
	})
	return agreements, c.err
}

func (a *Agreement) add(query string, first, second []string) {
	a.Shared++
	if slices.ContainsFunc(first, func(answer string) bool { return slices.Contains(second, answer) }) {
		a.Agreed++
	}
	a.asTyped[bit(slices.Contains(first, query))][bit(slices.Contains(second, query))]++
}

func kappa(table [2][2]int) *float64 {
	n := table[0][0] + table[0][1] + table[1][0] + table[1][1]
	first, second := table[1][0]+table[1][1], table[0][1]+table[1][1]
	byChance := first*second + (n-first)*(n-second) // times n²
	if byChance == n*n {
		return nil
	}
	k := float64(n*(table[0][0]+table[1][1])-byChance) / float64(n*n-byChance)
	return &k
}
