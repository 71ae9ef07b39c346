package labels

import (
	"context"
	"fmt"
	"io"
	"iter"
	"slices"

	"github.com/spellrank/spellrank/internal/input"
)

// Part chooses between the labels to train on and the evaluation sample.
type Part string

// The parts of a store.
const (
	Training Part = "training"
	Sample   Part = "sample"
	All      Part = "all"
)

var partConditions = map[Part]string{
	"": `state <> 0 AND sample = 0`, Training: `state <> 0 AND sample = 0`, Sample: `state <> 0 AND sample = 1`,
	All: `state <> 0`,
}

// Check reports an unknown part.
func (p Part) Check() error {
	if partConditions[p] == "" {
		return fmt.Errorf("%w part %q: choose training, sample or all", ErrInvalid, p)
	}
	return nil
}

// Selection chooses the pairs to read. The zero value is the training part.
type Selection struct {
	Part Part
	// Undisputed leaves out queries in dispute. Otherwise every answer of a dispute is accepted.
	Undisputed bool
}

// ExportReport says what an export holds, and what it leaves out.
type ExportReport struct {
	Written int `json:"written"`
	// Disputed counts the written queries that are in dispute.
	Disputed int `json:"disputed"`
	// OtherPart counts the labelled queries of the part that was not asked for, and Variants those left out of the
	// training part for differing from a sampled query only in case or spacing.
	OtherPart int `json:"other_part"`
	Variants  int `json:"variants"`
	// LostKinds and LostAnswers count the pairs whose kind, or further answers, the format has no place for.
	LostKinds   int `json:"lost_kinds"`
	LostAnswers int `json:"lost_answers"`
}

// Pairs returns one pair for each labelled query, in the order in which the store first met them.
func (s *Store) Pairs(ctx context.Context, which Selection) ([]input.Pair, error) {
	c := s.read(ctx)
	pairs := slices.Collect(c.pairs(which, &ExportReport{}))
	return pairs, c.err
}

func (c *session) pairs(which Selection, report *ExportReport) iter.Seq[input.Pair] {
	c.ok(which.Part.Check())
	where := partConditions[which.Part]
	if which.Undisputed {
		where += ` AND state <> 3`
	}
	// Training on a sampled query in another case would give its answer away.
	heldOut := map[string]bool{}
	var p input.Pair
	if which.Part != Sample && which.Part != All {
		for range c.rows([]any{&p.Query}, `SELECT query FROM label_queries WHERE sample = 1`) {
			heldOut[Normalize(p.Query)] = true
		}
	}
	return func(yield func(input.Pair) bool) {
		var accepted string
		var state State
		for range c.rows([]any{&p.Query, &accepted, &p.Kind, &state, &p.Confirmed},
			`SELECT query, accepted, kind, state, page_voters > 0 FROM label_queries WHERE `+where+` ORDER BY id`) {
			if len(heldOut) > 0 && heldOut[Normalize(p.Query)] {
				report.Variants++
				continue
			}
			p.Accepted, p.Line = splitAnswers(accepted), report.Written+1
			report.Written++
			report.Disputed += int(bit(state == Disputed))
			report.LostKinds += int(bit(p.Kind != ""))
			report.LostAnswers += int(bit(len(p.Accepted) > 1))
			if !yield(p) {
				return
			}
		}
	}
}

// Export writes the pairs in one of input.Formats. It holds a connection to the database for as long as w takes.
func (s *Store) Export(ctx context.Context, w io.Writer, format string, which Selection) (ExportReport, error) {
	var report ExportReport
	progress, err := s.Progress(ctx)
	if err != nil {
		return report, err
	}
	if which.Part == Sample {
		report.OtherPart = int(progress.Labelled - progress.SampleLabelled)
	} else if which.Part != All {
		report.OtherPart = int(progress.SampleLabelled)
	}
	c := s.read(ctx)
	c.ok(input.WritePairs(w, format, c.pairs(which, &report)))
	switch format {
	case "csv", "jsonl", "xlsx":
		report.LostKinds, report.LostAnswers = 0, 0
	case "tsv", "sheet-tsv":
		report.LostAnswers = 0
	}
	return report, c.err
}

// ReadPairs returns a part of the store at address. It is an error if there is nothing to train on.
func ReadPairs(ctx context.Context, address string, part Part) ([]input.Pair, error) {
	s, err := OpenToRead(ctx, address)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	pairs, err := s.Pairs(ctx, Selection{Part: part})
	if err == nil && len(pairs) == 0 && part == Training {
		err = fmt.Errorf("%s: the store has no labelled pairs outside its evaluation sample", s.name)
	}
	return pairs, err
}
