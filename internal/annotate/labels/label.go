package labels

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
)

// Judgement is a label as an annotator gives it on the page.
type Judgement struct {
	Query     string
	Accepted  []string
	Kind      string
	Annotator string
	// Decision sets aside all earlier labels of the query, which ends a dispute.
	Decision bool
	Seen     Seen
}

// Add keeps a judgement, and returns its label's id and its query's entry. It is on disk when Add returns.
// A judgement that the store already has is not added twice. One about an outdated state fails with a *StaleError.
func (s *Store) Add(ctx context.Context, j Judgement) (labelID int64, entry *Entry, err error) {
	query := strings.TrimSpace(j.Query)
	label := Label{Kind: strings.TrimSpace(j.Kind), Annotator: j.Annotator, Source: "page", Decision: j.Decision}
	for _, answer := range j.Accepted {
		label.Accepted = append(label.Accepted, strings.TrimSpace(answer))
	}
	if err := cmp.Or(CheckQuery(query), label.check()); err != nil {
		return 0, nil, err
	}
	label.Accepted = appendNew(nil, label.Accepted...)
	err = s.write(ctx, func(t *transaction) error {
		entries, err := t.entriesFor(ctx, []string{query})
		if err != nil {
			return err
		}
		entry = entries[0]
		labelID = entry.repeated(label, j.Seen)
		if labelID != 0 {
			return t.release(ctx, j.Annotator, entry.ID)
		}
		if err := t.checkCurrent(ctx, entry, j); err != nil {
			return err
		}
		row, err := t.addLabel(ctx, entry, label)
		if err != nil {
			return err
		}
		labelID = entry.History[len(entry.History)-1].ID
		if err := t.insertLabels(ctx, row); err != nil {
			return err
		}
		if err := t.release(ctx, j.Annotator, entry.ID); err != nil {
			return err
		}
		return t.save(ctx, entry)
	})
	return labelID, entry, err
}

// checkCurrent refuses a judgement that its author made without knowing of a change that bears on it.
func (t *transaction) checkCurrent(ctx context.Context, e *Entry, j Judgement) error {
	if j.Seen.Revision != nil || j.Decision || !e.Decided() {
		return j.Seen.check(e, j.Annotator)
	}
	// No decided query is handed out, so whoever holds one has not seen the decision.
	held, err := number(ctx, t, `SELECT COUNT(*) FROM label_leases WHERE query_id = ? AND annotator = ?`,
		e.ID, j.Annotator)
	if err == nil && held > 0 {
		return &StaleError{e}
	}
	return err
}

// Undo marks one of the annotator's own labels from the page as undone. A queued query becomes their next one.
// Only with a revision in seen is it no error to undo a label again.
func (s *Store) Undo(ctx context.Context, annotator string, labelID int64, seen Seen) (entry *Entry, err error) {
	notFound := fmt.Errorf("label %d by %q: %w, or already undone", labelID, annotator, ErrNotFound)
	err = s.writeAs(ctx, annotator, func(t *transaction) error {
		id, err := number(ctx, t, `SELECT query_id FROM label_history WHERE id = ? AND annotator = ? AND import_id = 0`,
			labelID, annotator)
		if err != nil || id == 0 {
			return cmp.Or(err, notFound)
		}
		if entry, err = loadEntry(ctx, t, id); err != nil {
			return err
		}
		label := &entry.History[slices.IndexFunc(entry.History, func(l Label) bool { return l.ID == labelID })]
		if label.Undone && seen.Revision == nil {
			return notFound
		}
		if label.Undone {
			return entry.loadDoubt(ctx, t)
		}
		// From the queue, a label can always be taken back: it is no decision, so that overrides nobody.
		if err := seen.check(entry, annotator); err != nil && (!seen.Blind || label.Decision) {
			return err
		}
		if err := t.exec(ctx, `UPDATE label_history SET undone = ? WHERE id = ?`, t.now, labelID); err != nil {
			return err
		}
		label.Undone = true
		entry.settle()
		t.totals[annotatorTotal+annotator]--
		if err := t.save(ctx, entry); err != nil {
			return err
		}
		if err := entry.loadDoubt(ctx, t); err != nil || entry.Decided() || !entry.queued && entry.Expected == "" {
			return err
		}
		return t.lease(ctx, annotator, id)
	})
	return entry, err
}
