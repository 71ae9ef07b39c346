package labels

import (
	"fmt"
	"slices"
)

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
