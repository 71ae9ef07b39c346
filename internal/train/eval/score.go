// Package eval measures corrections against labelled pairs. It knows nothing of models:
// texts go in, and figures come out. Texts are compared in their text.Plain form.
package eval

import (
	"slices"

	"github.com/spellrank/spellrank/internal/query/text"
)

// Row is a labelled query and a corrector's output for it.
type Row struct {
	Query string
	// Accepted lists the right answers. The measures by word use the first. With none, the query is right.
	Accepted []string
	Output   string
}

// Scores are percentages, unrounded. A share of nothing is 0.
type Scores struct {
	F1 float64 `json:"f1"`
	// Precision is the right changes among all changes.
	Precision float64 `json:"precision"`
	// Recall is the right changes among the queries that need one.
	Recall float64 `json:"recall"`
	// FalseAlarms is the share of correct queries that were changed into something not accepted.
	FalseAlarms float64 `json:"false_alarms"`
	Accuracy    float64 `json:"accuracy"`
	// DoNothing is the accuracy of leaving every query as typed.
	DoNothing float64 `json:"do_nothing"`
	// WordF1, WordPrecision and WordRecall are the SpellRuEval measures, over edits of words or word groups.
	WordF1        float64 `json:"word_f1"`
	WordPrecision float64 `json:"word_precision"`
	WordRecall    float64 `json:"word_recall"`
}

// Tally holds the counts behind Scores. Tallies add up, so a tuner can judge each row once.
type Tally struct {
	// Rows counts queries, and Needed those that are not accepted as typed.
	Rows, Needed int
	// Changes counts the outputs that differ from their query, except where both are accepted.
	// RightChanges are the accepted ones, and FalseAlarms those of a correct query.
	Changes, RightChanges, FalseAlarms int
	// WordsNeeded counts the word edits of the label, WordsChanged those of the output, WordsRight those of both.
	WordsNeeded, WordsChanged, WordsRight int
}

// Score measures the outputs of rows.
func Score(rows []Row) Scores {
	var total Tally
	for _, row := range rows {
		total.Add(Judge(row))
	}
	return total.Scores()
}

// Judge returns the counts of one row.
func Judge(row Row) Tally {
	if len(row.Accepted) == 0 {
		row.Accepted = []string{row.Query}
	}
	accepted, query, output := plainAll(row.Accepted), text.Plain(row.Query), text.Plain(row.Output)
	needed, right := !slices.Contains(accepted, query), slices.Contains(accepted, output)
	tally := Tally{
		Rows:         1,
		Needed:       count(needed),
		Changes:      count(output != query && (needed || !right)),
		RightChanges: count(needed && right),
		FalseAlarms:  count(!needed && !right),
	}
	tally.WordsNeeded, tally.WordsChanged, tally.WordsRight = judgeWords(row.Query, row.Accepted[0], row.Output)
	return tally
}

// Add adds the counts of other to t.
func (t *Tally) Add(other Tally) {
	t.Rows += other.Rows
	t.Needed += other.Needed
	t.Changes += other.Changes
	t.RightChanges += other.RightChanges
	t.FalseAlarms += other.FalseAlarms
	t.WordsNeeded += other.WordsNeeded
	t.WordsChanged += other.WordsChanged
	t.WordsRight += other.WordsRight
}

// NeedsChange reports whether the row's query is not accepted as typed.
func (t Tally) NeedsChange() bool { return t.Needed > 0 }

// Right reports whether the row's output is accepted, changed or not.
func (t Tally) Right() bool { return t.RightChanges == t.Needed && t.FalseAlarms == 0 }

// Scores turns the counts into percentages.
func (t Tally) Scores() Scores {
	clean := t.Rows - t.Needed
	precision, recall := share(t.RightChanges, t.Changes), share(t.RightChanges, t.Needed)
	wordPrecision, wordRecall := share(t.WordsRight, t.WordsChanged), share(t.WordsRight, t.WordsNeeded)
	return Scores{
		F1:            100 * harmonicMean(precision, recall),
		Precision:     100 * precision,
		Recall:        100 * recall,
		FalseAlarms:   100 * share(t.FalseAlarms, clean),
		Accuracy:      100 * share(t.RightChanges+clean-t.FalseAlarms, t.Rows),
		DoNothing:     100 * share(clean, t.Rows),
		WordF1:        100 * harmonicMean(wordPrecision, wordRecall),
		WordPrecision: 100 * wordPrecision,
		WordRecall:    100 * wordRecall,
	}
}

// Rank returns the place, from 1, of the first candidate that is accepted, or 0 if none is.
func Rank(accepted []string, candidates []string) int {
	answers := plainAll(accepted)
	return 1 + slices.IndexFunc(candidates, func(candidate string) bool {
		return slices.Contains(answers, text.Plain(candidate))
	})
}

func plainAll(texts []string) []string {
	plain := make([]string, len(texts))
	for i, s := range texts {
		plain[i] = text.Plain(s)
	}
	return plain
}

func count(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

func share(part, whole int) float64 { return float64(part) / float64(max(whole, 1)) }

func harmonicMean(a, b float64) float64 {
	if a+b == 0 {
		return 0
	}
	return 2 * a * b / (a + b)
}
