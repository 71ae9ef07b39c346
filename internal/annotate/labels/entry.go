package labels

import (
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/spellrank/spellrank/internal/input"
)

// State is what the labels of a query amount to. The numbers are stored.
type State int

// The states of a query.
const (
	Unlabelled State = iota
	AsTyped
	Corrected
	// Disputed means that no answer is accepted by all standing labels.
	Disputed
)

var stateNames = [...]string{"unlabelled", "as-typed", "corrected", "disputed"}

func (s State) String() string {
	if s < 0 || int(s) >= len(stateNames) {
		return fmt.Sprintf("state %d", int(s))
	}
	return stateNames[s]
}

// MarshalText writes a state by its name.
func (s State) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// Label is one judgement of a query.
type Label struct {
	ID int64 `json:"id"`
	// Accepted is the query itself when that is correct as typed.
	Accepted  []string  `json:"accepted"`
	Kind      string    `json:"kind"`
	Annotator string    `json:"annotator"`
	Time      time.Time `json:"time"`
	// Source is a file's name, with Line, or "page".
	Source string `json:"source"`
	Line   int    `json:"line"`
	// Import is 0 for a label that no import brought.
	Import int64 `json:"import"`
	// Decision is true for a label that sets aside all earlier ones.
	Decision bool `json:"decision"`
	Undone   bool `json:"undone"`
	// Standing is true for a label that counts: it is neither undone nor set aside by a later one.
	Standing bool `json:"standing"`
}

// Entry is a query with all that the store knows of it.
type Entry struct {
	ID    int64  `json:"id"`
	Query string `json:"query"`
	State State  `json:"state"`
	// Accepted holds the answers of all standing labels, those with the most support first.
	Accepted []string `json:"accepted"`
	Kind     string   `json:"kind"`
	// Sample is true for a query of the evaluation sample.
	Sample    bool  `json:"sample"`
	Frequency int64 `json:"frequency"`
	// Feedback is what searchers did with the correction FeedbackText.
	Feedback     string `json:"feedback"`
	FeedbackText string `json:"feedback_text"`
	// Expected is a model's answer, if an audit has queued the labels for a second look. Only the queue fills it in.
	Expected string `json:"expected,omitempty"`
	// History is oldest first.
	History []Label `json:"history"`
	// Revision grows with every label that is added or undone.
	Revision int `json:"revision"`

	queued             bool
	priority           float64
	voters, pageVoters int
	// counted is the total that counts this entry in the store; empty for a new one.
	counted string
	changed bool
}

// settle works out the entry's state from its history. A decision sets aside every earlier label, and a label
// from the page its annotator's earlier ones from the page. An import sets nothing aside.
func (e *Entry) settle() {
	var voters, pageVoters []string
	decided := false
	for i := len(e.History) - 1; i >= 0; i-- {
		label := &e.History[i]
		label.Standing = false
		if label.Undone {
			continue
		}
		fromPage := label.Import == 0
		label.Standing = !decided && (!fromPage || !slices.Contains(pageVoters, label.Annotator))
		decided = decided || label.Decision
		if !label.Decision {
			voters = appendNew(voters, label.Annotator)
		}
		if fromPage {
			pageVoters = appendNew(pageVoters, label.Annotator)
		}
	}
	e.voters, e.pageVoters = len(voters), len(pageVoters)
	e.Revision = e.revisionOf(func(Label) bool { return true })

	e.Accepted, e.Kind, e.changed = nil, "", true
	standing, support := 0, map[string]int{}
	for _, label := range e.History {
		if !label.Standing {
			continue
		}
		standing++
		for _, answer := range label.Accepted {
			support[answer]++
			if support[answer] == 1 {
				e.Accepted = append(e.Accepted, answer)
			}
		}
		if label.Kind != "" {
			e.Kind = label.Kind
		}
	}
	slices.SortStableFunc(e.Accepted, func(a, b string) int { return support[b] - support[a] })
	switch {
	case standing == 0:
		e.State = Unlabelled
	case support[e.Accepted[0]] < standing:
		e.State = Disputed
	case support[e.Query] == standing:
		e.State = AsTyped
	default:
		e.State = Corrected
	}
}

// appendNew appends the items that the list lacks.
func appendNew(list []string, items ...string) []string {
	for _, item := range items {
		if !slices.Contains(list, item) {
			list = append(list, item)
		}
	}
	return list
}

func containsAll(list, items []string) bool {
	return !slices.ContainsFunc(items, func(item string) bool { return !slices.Contains(list, item) })
}

// MaxNameLength is the longest name of an annotator or a kind, in code points.
const MaxNameLength = 100

func checkText(what, text string, most int) error {
	switch {
	case strings.TrimSpace(text) == "":
		return fmt.Errorf("%w %s: it is empty", ErrInvalid, what)
	case !utf8.ValidString(text) || strings.ContainsAny(text, "\x00\t\r\n\x1f"):
		return fmt.Errorf("%w %s: it must be one line of UTF-8 text without tabs", ErrInvalid, what)
	case utf8.RuneCountInString(text) > most:
		return fmt.Errorf("%w %s: it is longer than %d characters", ErrInvalid, what, most)
	}
	return nil
}

// CheckAnnotator reports a name that the store cannot keep.
func CheckAnnotator(name string) error { return checkText("annotator name", name, MaxNameLength) }

// CheckQuery reports a query that the store cannot keep.
func CheckQuery(query string) error { return checkText("query", query, input.MaxPairLength) }

func (l *Label) check() error {
	if len(l.Accepted) == 0 || len(l.Accepted) > input.MaxAccepted {
		return fmt.Errorf("%w label: it needs from 1 to %d answers", ErrInvalid, input.MaxAccepted)
	}
	for _, answer := range l.Accepted {
		if err := checkText("correction", answer, input.MaxPairLength); err != nil {
			return err
		}
	}
	if l.Kind != "" {
		if err := checkText("kind", l.Kind, MaxNameLength); err != nil {
			return err
		}
	}
	return CheckAnnotator(l.Annotator)
}
