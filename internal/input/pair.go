package input

import "strings"

// MaxPairLength is the longest query or correction of a pair, in code points: the corrector's own limit.
const MaxPairLength = 1000

// MaxAccepted is the most answers that a pair can have.
const MaxAccepted = 100

// Pair is a query with what was meant.
type Pair struct {
	Query string
	// Accepted has at least one answer, the preferred one first. It is Query when that is correct as typed.
	Accepted []string
	// Kind and Annotator come from columns of those names, if there are any.
	Kind, Annotator string
	// Weight is how many checked labels the pair counts for. 0 means that none was given: see EffectiveWeight.
	Weight float64
	Origin Origin
	// Evidence is set for a mined pair.
	Evidence *Evidence
	// Confirmed answers were given by someone who saw what a model would answer.
	Confirmed bool
	// File and Line, from 1, are where the pair stands.
	File string
	Line int
}

// Fallible reports whether training may doubt the pair's label.
func (p Pair) Fallible() bool {
	return p.Origin != Synthetic && p.Origin != Augmented && !p.Confirmed && p.Weight <= 1
}

// Origin says how a pair came to be, and so how far it can be believed.
type Origin uint8

// The origins of pairs.
const (
	// Labelled pairs were given by the user, in a file or a label store.
	Labelled Origin = iota
	// Mined pairs were inferred from what searchers did.
	Mined
	// Synthetic pairs are text of the sources, with or without a synthetic typo.
	Synthetic
	// Augmented pairs are a labelled answer with a synthetic typo.
	Augmented
)

func (o Origin) String() string { return [...]string{"labelled", "mined", "made-up", "augmented"}[o] }

// MaxWeight is the most that one pair counts for, so that a column of search counts cannot drown all other pairs.
const MaxWeight = 100

// EffectiveWeight is the number of checked labels that the pair counts for: 1 unless it has a weight.
func (p Pair) EffectiveWeight() float64 {
	if p.Weight == 0 {
		return 1
	}
	return min(p.Weight, MaxWeight)
}

// Evidence counts the visitors behind a mined pair.
type Evidence struct {
	// Visitors made the query. Retyped went on to type the correction, and Taken chose it when it was suggested.
	Visitors, Retyped, Taken int
	// Clicked chose a result of the query as typed, and Undone refused a correction of it.
	Clicked, Undone int
}

// evidenceNames are the columns that mark a file's pairs as mined, in the order of Evidence.fields.
var evidenceNames = []string{"visitors", "retyped", "taken", "clicked", "undone"}

func (e *Evidence) fields() []*int {
	return []*int{&e.Visitors, &e.Retyped, &e.Taken, &e.Clicked, &e.Undone}
}

// Distinct returns each pair once, in order, with the greatest weight of its repeats. Case and spacing do not count.
func Distinct(pairs []Pair) []Pair {
	var distinct []Pair
	index := make(map[string]int, len(pairs))
	plain := func(text string) string { return strings.Join(strings.Fields(strings.ToLower(text)), " ") }
	for _, pair := range pairs {
		key := plain(pair.Query)
		for _, answer := range pair.Accepted {
			key += "\t" + plain(answer)
		}
		i, seen := index[key]
		if !seen {
			index[key], distinct = len(distinct), append(distinct, pair)
			continue
		}
		distinct[i].Confirmed = distinct[i].Confirmed || pair.Confirmed
		if pair.EffectiveWeight() > distinct[i].EffectiveWeight() {
			distinct[i].Weight = pair.Weight
		}
	}
	return distinct
}
