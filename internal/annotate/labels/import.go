package labels

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/sys/interrupt"
)

// FileError is the failure of an import that lies in its file, not in the store.
type FileError struct{ error }

func (e FileError) Unwrap() error { return e.error }

// ImportOptions adjust an import.
type ImportOptions struct {
	// Input.Name, if set, is kept as the labels' source in place of the path.
	Input input.Options
	// Annotator is credited with the rows that name none.
	Annotator string
	// Independent counts the files as Annotator's own opinion: a row is then added even if someone else gave the same
	// label.
	Independent bool
	// DryRun reports what would happen, and keeps nothing.
	DryRun bool
	// Seen, if set, receives each usable row.
	Seen func(input.Pair)
}

// ImportReport counts the rows of an import.
type ImportReport struct {
	// ID undoes the import. It is 0 for a dry run, and for an import that changes nothing.
	ID       int64 `json:"id"`
	Added    int   `json:"added"`
	Repeated int   `json:"repeated"`
	Skipped  int   `json:"skipped"`
	// SetAside counts the rows that were not added because a later label or decision has replaced their answer.
	SetAside int `json:"set_aside"`
	// Disputed counts the queries that the import put in dispute.
	Disputed int `json:"disputed"`
}

// Import adds the pairs of all the files in one transaction, except those that the store has or has set aside.
// Files that add nothing are recorded too, unless these very files already are.
func (s *Store) Import(ctx context.Context, paths []string, o ImportOptions) (ImportReport, error) {
	if err := CheckAnnotator(o.Annotator); err != nil {
		return ImportReport{}, err
	}
	staged, err := interrupt.Run(ctx, func() (*staging, error) { return stage(ctx, paths, o) })
	if err != nil {
		return ImportReport{}, err
	}
	defer staged.batches.Close()
	im := &importer{ImportOptions: o, report: ImportReport{Skipped: staged.skipped}}
	err = s.write(ctx, func(t *transaction) error {
		im.transaction, im.id = t, t.newID("label_imports")
		if err := staged.eachBatch(im.add); err != nil {
			return err
		}
		again := t.number(`SELECT COUNT(*) FROM label_imports WHERE digest = ? AND undone = 0`, staged.digest)
		if o.DryRun || im.report.Added == 0 && (im.shared == 0 || again > 0) {
			return errRollBack
		}
		im.report.ID = im.id
		t.exec(`INSERT INTO label_imports VALUES (?, ?, ?, ?, ?, 0, ?, ?, ?)`,
			im.id, storable(cmp.Or(o.Input.Name, strings.Join(paths, ", "))), o.Annotator, t.now,
			im.report.Added, im.report.Repeated, staged.digest, im.agreed)
		return nil
	})
	if err != nil {
		return ImportReport{}, err
	}
	return im.report, nil
}

func storable(fileName string) string {
	return strings.ToValidUTF8(strings.ReplaceAll(fileName, "\x00", ""), "?")
}

func (o *ImportOptions) label(p input.Pair) Label {
	return Label{Accepted: p.Accepted, Kind: p.Kind, Annotator: cmp.Or(p.Annotator, o.Annotator),
		Source: storable(p.File), Line: p.Line}
}

type importer struct {
	ImportOptions
	*transaction
	id     int64
	report ImportReport
	// shared counts the labels of earlier imports that this one repeats. Each stays until both are undone.
	shared int
	// agreed counts the rows that were left out because another annotator had said the same.
	agreed int64
}

// maxHistory bounds the labels that imports give one query. More are a sign of a wrong column.
const maxHistory = 200

// saysSame reports whether a row tells nothing more than these answers and this kind.
func saysSame(p input.Pair, accepted []string, kind string) bool {
	return len(accepted) == len(p.Accepted) && containsAll(accepted, p.Accepted) && (p.Kind == "" || p.Kind == kind)
}

func (im *importer) add(batch []input.Pair) error {
	entries := entriesFor(im.transaction, batch, func(p input.Pair) string { return p.Query })
	var added, repeats [][]any
	for i, p := range batch {
		e, label := entries[i], im.label(p)
		label.Import = im.id
		anyone := p.Annotator == "" && !im.Independent
		live := slices.DeleteFunc(slices.Clone(e.History), func(old Label) bool { return old.Undone })
		same := slices.DeleteFunc(slices.Clone(live), func(old Label) bool {
			return !saysSame(p, old.Accepted, old.Kind) || !anyone && old.Annotator != label.Annotator
		})
		if len(same) == 0 && anyone && saysSame(p, e.Accepted, e.Kind) {
			// The store's own export has one row for all the standing labels of a query.
			same = slices.DeleteFunc(live, func(old Label) bool { return !old.Standing })
		}
		for _, old := range same {
			if old.Import != 0 && old.Import != im.id {
				repeats = append(repeats, []any{old.ID, im.id})
			}
		}
		switch {
		case len(same) > 0 && !containsAll(e.Accepted, p.Accepted):
			// Adding it would let every old file reopen the disputes that were decided.
			im.report.SetAside++
			im.warn(p, "%q for %q was set aside in favour of %q; to bring it back, edit the query under Find",
				strings.Join(p.Accepted, ", "), p.Query, e.Accepted[0])
		case len(same) > 0:
			im.report.Repeated++
			im.agreed += bit(!slices.ContainsFunc(same, func(old Label) bool { return old.Annotator == label.Annotator }))
		case len(live) >= maxHistory:
			im.report.Skipped++
			im.warn(p, "the query already has %d labels", maxHistory)
		default:
			before := e.State
			added = append(added, im.addLabel(e, label))
			im.report.Added++
			if e.State == Disputed && before != Disputed {
				im.report.Disputed++
			}
		}
	}
	im.shared += len(repeats)
	im.insertLabels(added...)
	im.insert("label_repeats", repeats, "ON CONFLICT DO NOTHING")
	im.save(entries...)
	return im.err
}

// ImportRecord is a past import.
type ImportRecord struct {
	ID        int64     `json:"id"`
	Source    string    `json:"source"`
	Annotator string    `json:"annotator"`
	Time      time.Time `json:"time"`
	Added     int64     `json:"added"`
	Repeated  int64     `json:"repeated"`
	Undone    bool      `json:"undone"`
}

// Imports lists the imports, newest first.
func (s *Store) Imports(ctx context.Context) ([]ImportRecord, error) {
	c, records := s.read(ctx), []ImportRecord{}
	var r ImportRecord
	var created, undone int64
	for range c.rows([]any{&r.ID, &r.Source, &r.Annotator, &created, &r.Added, &r.Repeated, &undone},
		`SELECT id, source, annotator, created, added, repeated, undone FROM label_imports ORDER BY id DESC`) {
		r.Time, r.Undone = time.UnixMilli(created).UTC(), undone != 0
		records = append(records, r)
	}
	return records, c.err
}

// UndoReport counts the labels of an import that was undone.
type UndoReport struct {
	Undone int `json:"undone"`
	// Kept were repeated by a later import, and now belong to that one.
	Kept int64 `json:"kept"`
}

// UndoImport marks an import's labels as undone, except those that a later import repeated.
func (s *Store) UndoImport(ctx context.Context, id int64) (report UndoReport, err error) {
	err = s.write(ctx, func(t *transaction) error {
		if t.number(`SELECT COUNT(*) FROM label_imports WHERE id = ?`, id) == 0 {
			return fmt.Errorf("import %d: %w", id, ErrNotFound)
		}
		if t.number(`SELECT undone FROM label_imports WHERE id = ?`, id) != 0 {
			return fmt.Errorf("%w undo: import %d is already undone", ErrInvalid, id)
		}
		t.exec(`DELETE FROM label_repeats WHERE import_id = ?`, id)
		const isRepeated = ` WHERE import_id = ? AND EXISTS (SELECT 1 FROM label_repeats WHERE label_id = label_history.id)`
		report.Kept = t.number(`SELECT COUNT(*) FROM label_history`+isRepeated, id)
		t.exec(`UPDATE label_history SET import_id =
			(SELECT MIN(import_id) FROM label_repeats WHERE label_id = label_history.id)`+isRepeated, id)
		t.exec(`UPDATE label_imports SET undone = ? WHERE id = ?`, t.now, id)
		t.exec(`UPDATE label_history SET undone = ? WHERE import_id = ?`, t.now, id)
		report.Undone = t.settleImport(id)
		return nil
	})
	return report, err
}

// settleImport brings up to date the queries and totals of an import that was just undone.
func (t *transaction) settleImport(id int64) (labels int) {
	var queryIDs []any
	var queryID int64
	var annotator string
	for range t.rows([]any{&queryID, &annotator},
		`SELECT query_id, annotator FROM label_history WHERE import_id = ? ORDER BY id`, id) {
		queryIDs = append(queryIDs, queryID)
		t.totals[annotatorTotal+annotator]--
	}
	for batch := range slices.Chunk(queryIDs, batchSize) {
		entries := t.entries(`id IN `+marks(len(batch)), batch...)
		for _, e := range entries {
			e.changed = true
		}
		t.save(entries...)
	}
	return len(queryIDs)
}
