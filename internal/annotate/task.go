package annotate

import (
	"slices"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/annotate/labels"
)

const (
	// maxCandidates is how many choices the model's candidates fill up; more are slower to read than to type.
	maxCandidates = 5
	// maxChoices is the number of digit keys.
	maxChoices = 9
)

// task is a query as its annotator sees it: without other annotators' labels, unless they are to get a second look.
type task struct {
	ID           int64    `json:"id"`
	Query        string   `json:"query"`
	Sample       bool     `json:"sample"`
	Frequency    int64    `json:"frequency"`
	Feedback     string   `json:"feedback"`
	FeedbackText string   `json:"feedback_text"`
	Choices      []choice `json:"choices"`
	// Revision goes back with the label, together with "blind", or after a second look with "decision".
	Revision   int         `json:"revision"`
	SecondLook *secondLook `json:"second_look,omitempty"`
}

// secondLook is the label that an audit doubts, and what its model expected.
type secondLook struct {
	Accepted []string `json:"accepted"`
	Kind     string   `json:"kind"`
	Expected string   `json:"expected"`
	Disputed bool     `json:"disputed"`
}

// choice is all that one key saves.
type choice struct {
	Text string `json:"text"`
	// Also and Kind are the further answers and the kind of an old label, which picking it keeps.
	Also []string `json:"also,omitempty"`
	Kind string   `json:"kind,omitempty"`
	// Probability is left out for the evaluation sample, where the model should sway the annotator least, and for a
	// second look, since the page's model has likely learnt the doubted label.
	Probability *float64 `json:"probability,omitempty"`
}

// taskOf returns nil for a query that has been decided, which is not to be labelled from the queue.
func (s *server) taskOf(entry *labels.Entry, annotator string) *task {
	if entry == nil || entry.Decided() {
		return nil
	}
	t := &task{ID: entry.ID, Query: entry.Query, Sample: entry.Sample, Frequency: entry.Frequency, Choices: []choice{},
		Feedback: entry.Feedback, FeedbackText: entry.FeedbackText, Revision: entry.BlindRevision(annotator)}
	if entry.Expected != "" {
		t.addSecondLook(entry)
	}
	result, err := s.Ranker.Rank(entry.Query, spellrank.Options{Top: maxCandidates + 1})
	if err != nil {
		// The annotator can still type an answer.
		s.Log.Warn("no candidates", "query", entry.Query, "error", err)
	}
	for _, candidate := range result.Candidates {
		offer := choice{Text: candidate.Text}
		if !t.Sample && t.SecondLook == nil {
			offer.Probability = &candidate.Probability
		}
		if candidate.Text != t.Query && len(t.Choices) < maxCandidates {
			t.add(offer)
		}
	}
	for _, text := range []string{result.Correction, entry.FeedbackText} {
		if text != "" && text != t.Query {
			t.add(choice{Text: text})
		}
	}
	return t
}

// addSecondLook puts the audit's answer on key 1 and the old label on key 2, even where one is the query as typed.
// The answers of a dispute exclude each other, so each has a key of its own.
func (t *task) addSecondLook(entry *labels.Entry) {
	t.Revision = entry.Revision
	t.SecondLook = &secondLook{entry.Accepted, entry.Kind, entry.Expected, entry.State == labels.Disputed}
	t.add(choice{Text: entry.Expected})
	if !t.SecondLook.Disputed {
		t.add(choice{Text: entry.Accepted[0], Also: entry.Accepted[1:], Kind: entry.Kind})
		return
	}
	for _, answer := range entry.Accepted {
		offer := choice{Text: answer}
		for _, label := range entry.History {
			if label.Standing && label.Kind != "" && label.Accepted[0] == answer {
				offer.Kind = label.Kind
			}
		}
		t.add(offer)
	}
}

func (t *task) add(offer choice) {
	offered := slices.ContainsFunc(t.Choices, func(c choice) bool { return c.Text == offer.Text })
	if !offered && len(t.Choices) < maxChoices {
		t.Choices = append(t.Choices, offer)
	}
}
