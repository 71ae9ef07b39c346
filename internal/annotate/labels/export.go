package labels

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io"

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

// Pairs visits one pair for each labelled query, in the order in which the store first met them.
func (s *Store) Pairs(ctx context.Context, which Selection, visit func(input.Pair) error) error {
	return s.pairs(ctx, which, &ExportReport{}, visit)
}

func (s *Store) pairs(ctx context.Context, which Selection, report *ExportReport, visit func(input.Pair) error) error {
	if err := which.Part.Check(); err != nil {
		return err
	}
	where := partConditions[which.Part]
	if which.Undisputed {
		where += ` AND state <> 3`
	}
	heldOut, err := s.heldOutOf(ctx, which.Part)
	if err != nil {
		return err
	}
	return eachRow(ctx, s, func(rows *sql.Rows) error {
		var p input.Pair
		var accepted string
		var state State
		if err := rows.Scan(&p.Query, &accepted, &p.Kind, &state, &p.Confirmed); err != nil {
			return err
		}
		if len(heldOut) > 0 && heldOut[Normalize(p.Query)] {
			report.Variants++
			return nil
		}
		report.Written++
		report.Disputed += int(bit(state == Disputed))
		p.Accepted, p.Line = splitAnswers(accepted), report.Written
		return visit(p)
	}, `SELECT query, accepted, kind, state, page_voters > 0 FROM label_queries WHERE `+where+` ORDER BY id`)
}

// heldOutOf returns the normalized queries that a part must not hold. Training on a sampled query in another case
// would give its answer away.
func (s *Store) heldOutOf(ctx context.Context, part Part) (map[string]bool, error) {
	if part == Sample || part == All {
		return nil, nil
	}
	keys := map[string]bool{}
	err := eachRow(ctx, s, func(rows *sql.Rows) error {
		var query string
		err := rows.Scan(&query)
		keys[Normalize(query)] = true
		return err
	}, `SELECT query FROM label_queries WHERE sample = 1`)
	return keys, err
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
	oneAnswer := format == "four-field"
	noKind := oneAnswer || format == "tsv" || format == "sheet-tsv"
	stopped := errors.New("the writer stopped")
	var readErr error
	err = input.WritePairs(w, format, func(yield func(input.Pair) bool) {
		readErr = s.pairs(ctx, which, &report, func(p input.Pair) error {
			report.LostKinds += int(bit(noKind && p.Kind != ""))
			report.LostAnswers += int(bit(oneAnswer && len(p.Accepted) > 1))
			if !yield(p) {
				return stopped
			}
			return nil
		})
	})
	return report, cmp.Or(err, readErr)
}

// ReadPairs visits the training pairs of the store at address. A store without any is an error.
func ReadPairs(ctx context.Context, address string, visit func(input.Pair) error) error {
	s, err := OpenToRead(ctx, address)
	if err != nil {
		return err
	}
	defer s.Close()
	found := false
	err = s.Pairs(ctx, Selection{}, func(p input.Pair) error {
		found = true
		return visit(p)
	})
	if err == nil && !found {
		return fmt.Errorf("%s: the store has no labelled pairs outside its evaluation sample", s.name)
	}
	return err
}
