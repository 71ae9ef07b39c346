package assess

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strings"
)

// WriteText prints the report for people.
func (r Report) WriteText(w io.Writer) error {
	var b strings.Builder
	fmt.Fprintf(&b, "pairs             %d\n", r.Pairs)
	fmt.Fprintf(&b, "F1                %.1f  (precision %.1f, recall %.1f)\n", r.F1, r.Precision, r.Recall)
	fmt.Fprintf(&b, "F1 by word        %.1f  (precision %.1f, recall %.1f)\n", r.WordF1, r.WordPrecision, r.WordRecall)
	fmt.Fprintf(&b, "false alarms      %.1f%% of correct queries\n", r.FalseAlarms)
	fmt.Fprintf(&b, "accuracy          %.1f%%  (doing nothing: %.1f%%)\n", r.Accuracy, r.DoNothing)
	fmt.Fprintf(&b, "candidate recall  %.1f%%  (MRR %.3f)\n", r.CandidateRecall, r.MRR)
	fmt.Fprintf(&b, "changed again     %d\n\n%s\n", r.Unstable, strings.TrimRight(r.Confusion.String(), "\n"))
	if r.OtherAnswers > 0 {
		fmt.Fprintf(&b, "The first row has %d that were right as typed, and became another accepted answer.\n",
			r.OtherAnswers)
	}
	fmt.Fprintf(&b, "\n%-16s %7s %9s\n", "kind of query", "pairs", "accuracy")
	for _, kind := range r.Kinds {
		fmt.Fprintf(&b, "%-16s %7d %8.1f%%\n", strings.ToValidUTF8(strings.Join(strings.Fields(kind.Kind), " "), "?"),
			kind.Pairs, kind.Accuracy)
	}
	_, err := io.WriteString(w, b.String())
	return err
}

// WriteJSON prints the report for programs, with the headline shares to one decimal.
func (r Report) WriteJSON(w io.Writer) error {
	for _, share := range []*float64{
		&r.F1, &r.Precision, &r.Recall, &r.FalseAlarms, &r.Accuracy, &r.DoNothing,
		&r.WordF1, &r.WordPrecision, &r.WordRecall, &r.CandidateRecall,
	} {
		*share = math.RoundToEven(*share*10) / 10
	}
	return json.NewEncoder(w).Encode(r)
}

// WriteErrors prints the cases that came out wrong, as TSV.
func WriteErrors(w io.Writer, cases []Case) error {
	// A leading quote keeps a spreadsheet from running a query as a formula.
	cell := func(s string) string {
		if s = strings.Join(strings.Fields(s), " "); s != "" && strings.ContainsRune(`=+-@"`, rune(s[0])) {
			return "'" + s
		}
		return s
	}
	var b strings.Builder
	b.WriteString("query\texpected\tbest\taction\tconfidence\trank\tkind\n")
	for _, c := range cases {
		if !c.Tally.Right() {
			fmt.Fprintf(&b, "%s\t%s\t%s\t%s\t%.2f\t%d\t%s\n", cell(c.Query), cell(c.Accepted[0]), cell(c.Best), c.Action,
				c.Confidence, c.Rank, cell(c.Kind))
		}
	}
	_, err := io.WriteString(w, b.String())
	return err
}
