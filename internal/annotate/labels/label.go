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
	j.Query = strings.TrimSpace(j.Query)
	label := Label{Kind: strings.TrimSpace(j.Kind), Annotator: j.Annotator, Source: "page", Decision: j.Decision}
	for _, answer := range j.Accepted {
		label.Accepted = append(label.Accepted, strings.TrimSpace(answer))
	}
	if err := cmp.Or(CheckQuery(j.Query), label.check()); err != nil {
		return 0, nil, err
	}
	label.Accepted = appendNew(nil, label.Accepted...)
	err = s.write(ctx, func(t *transaction) error {
		entry = entriesFor(t, []Judgement{j}, func(j Judgement) string { return j.Query })[0]
		if labelID = entry.repeated(label, j.Seen); labelID == 0 {
			if err := t.checkCurrent(entry, j); err != nil {
				return err
			}
			t.insertLabels(t.addLabel(entry, label))
			t.save(entry)
			labelID = entry.History[len(entry.History)-1].ID
		}
		t.release(j.Annotator, entry.ID)
		return nil
	})
	return labelID, entry, err
}

// checkCurrent refuses a judgement that its author made without knowing of a change that bears on it.
func (t *transaction) checkCurrent(e *Entry, j Judgement) error {
	if j.Seen.Revision != nil || j.Decision || !e.Decided() {
		return j.Seen.check(e, j.Annotator)
	}
	// No decided query is handed out, so whoever holds one has not seen the decision.
	if t.number(`SELECT COUNT(*) FROM label_leases WHERE query_id = ? AND annotator = ?`, e.ID, j.Annotator) > 0 {
		return &StaleError{e}
	}
	return nil
}

// Undo marks one of the annotator's own labels from the page as undone. A queued query becomes their next one.
// Only with a revision in seen is it no error to undo a label again.
func (s *Store) Undo(ctx context.Context, annotator string, labelID int64, seen Seen) (entry *Entry, err error) {
	notFound := fmt.Errorf("label %d by %q: %w, or already undone", labelID, annotator, ErrNotFound)
	err = s.writeAs(ctx, annotator, func(t *transaction) error {
		id := t.number(`SELECT query_id FROM label_history WHERE id = ? AND annotator = ? AND import_id = 0`,
			labelID, annotator)
		if id == 0 {
			return notFound
		}
		if entry = t.entry(id); entry == nil {
			return t.err
		}
		label := &entry.History[slices.IndexFunc(entry.History, func(l Label) bool { return l.ID == labelID })]
		if label.Undone && seen.Revision == nil {
			return notFound
		}
		if label.Undone {
			t.loadDoubt(entry)
			return nil
		}
		// From the queue, a label can always be taken back: it is no decision, so that overrides nobody.
		if err := seen.check(entry, annotator); err != nil && (!seen.Blind || label.Decision) {
			return err
		}
		t.exec(`UPDATE label_history SET undone = ? WHERE id = ?`, t.now, labelID)
		label.Undone = true
		entry.settle()
		t.totals[annotatorTotal+annotator]--
		t.save(entry)
		t.loadDoubt(entry)
		if !entry.Decided() && (entry.queued || entry.Expected != "") {
			t.lease(annotator, id)
		}
		return nil
	})
	return entry, err
}

// Seen is the state of a query that the author of a change saw. The zero value claims nothing.
type Seen struct {
	// Revision is Entry.Revision, or with Blind the author's Entry.BlindRevision.
	Revision *int `json:"revision"`
	// Blind is true in the queue, where other annotators' labels are hidden and so cannot outdate a change.
	Blind bool `json:"blind"`
}

// StaleError refuses a change to a query that is no longer as the change's author saw it.
type StaleError struct {
	// Entry is the query as it is now.
	Entry *Entry
}

func (e *StaleError) Error() string {
	return fmt.Sprintf("the labels of %q have changed since it was shown, so nothing was saved", e.Entry.Query)
}

// revisionOf counts the events among some of the labels. As a label is only added and then perhaps undone,
// the count never repeats.
func (e *Entry) revisionOf(counts func(Label) bool) (revision int) {
	for _, label := range e.History {
		if counts(label) {
			revision += 1 + int(bit(label.Undone))
		}
	}
	return revision
}

// BlindRevision is like Revision, but counts only decisions and the annotator's own labels from the page.
func (e *Entry) BlindRevision(annotator string) int {
	return e.revisionOf(func(l Label) bool { return l.Decision || l.isFromPageBy(annotator) })
}

func (l *Label) isFromPageBy(annotator string) bool { return l.Import == 0 && l.Annotator == annotator }

// Decided reports whether a decision stands. Such a query is not handed out.
func (e *Entry) Decided() bool {
	return slices.ContainsFunc(e.History, func(l Label) bool { return l.Decision && l.Standing })
}

func (s Seen) check(e *Entry, annotator string) error {
	current := e.Revision
	if s.Blind {
		current = e.BlindRevision(annotator)
	}
	if s.Revision != nil && *s.Revision != current {
		return &StaleError{e}
	}
	return nil
}

// repeated returns the id of the label that an earlier sending of the same judgement added, or 0.
func (e *Entry) repeated(sent Label, seen Seen) int64 {
	for i, old := range slices.Backward(e.History) {
		if old.Undone || !old.isFromPageBy(sent.Annotator) {
			continue
		}
		same := slices.Equal(old.Accepted, sent.Accepted) && old.Kind == sent.Kind && old.Decision == sent.Decision
		// A decision is a new one if there are later labels for it to set aside.
		overtaken := sent.Decision && slices.ContainsFunc(e.History[i+1:], func(l Label) bool { return !l.Undone })
		// So is a label given in sight of the decision that set the old one aside. A blind one is still a repeat.
		if same && !overtaken && (old.Standing || seen.Blind || seen.Revision == nil) {
			return old.ID
		}
		return 0
	}
	return 0
}
