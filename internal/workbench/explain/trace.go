package explain

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/query/decode"
)

// Trace is the whole way from a query to its correction.
type Trace struct {
	Query      string        `json:"query"`
	Correction string        `json:"correction"`
	Suggestion string        `json:"suggestion,omitempty"`
	Action     decode.Action `json:"action"`
	Confidence float64       `json:"confidence"`
	Language   string        `json:"language"`
	Decoder    string        `json:"decoder"`
	Converged  bool          `json:"converged"`
	// Hits is that of the query, and nil if the model has no postings.
	Hits *int `json:"hits,omitempty"`
	// RequireHits says that the verdict passed over the candidates that find nothing.
	RequireHits bool `json:"require_hits,omitempty"`
	// Warnings names each option that the model could not follow.
	Warnings []string `json:"warnings,omitempty"`
	// SuggestionConfidence is that of Suggestion. Confidence may be that of the query as typed.
	SuggestionConfidence float64 `json:"suggestion_confidence,omitempty"`
	// CorrectThreshold and SuggestThreshold are the model's, for a single edit.
	CorrectThreshold float64 `json:"correct_threshold"`
	SuggestThreshold float64 `json:"suggest_threshold"`
	// Iterations rank the query, and then each text that it was changed to.
	Iterations []Iteration `json:"iterations"`
	// Meant is the answer that was asked about, if any.
	Meant *Candidate `json:"meant,omitempty"`
}

// Iteration is one ranking of one text.
type Iteration struct {
	Text       string  `json:"text"`
	Confidence float64 `json:"confidence"`
	// ByRule is true if a live rule rewrote the text, so that nothing was ranked.
	ByRule     bool        `json:"by_rule,omitempty"`
	Candidates []Candidate `json:"candidates"`
}

// Trace decodes a query, keeping the top candidates of each iteration. Unless meant is empty, it is explained too.
func (e Explainer) Trace(query, meant string, top int) Trace {
	var engine decode.Engine
	e.request.Top = top
	out := engine.Decode(&e.request, query)
	t := Trace{
		Query: query, Correction: query, Action: out.Action, Confidence: out.Confidence, Converged: out.Converged,
		Language: out.Model.Language, Decoder: out.Model.Decoder.Kind,
		CorrectThreshold: out.Model.Policy.Correct, SuggestThreshold: out.Model.Policy.Suggest,
	}
	switch out.Action {
	case decode.Correct:
		t.Correction = out.Change.Text
	case decode.Suggest:
		t.Suggestion, t.SuggestionConfidence = out.Change.Text, out.ChangeConfidence
	}
	hits := func(text string) *int { return engine.Hits(&e.request, out.Model, text) }
	for _, text := range slices.Concat([]string{query}, out.Iterations) {
		step := engine.Step(&e.request, text)
		iteration := Iteration{text, step.Confidence, step.Candidates[0].Values == nil, describeAll(step)}
		for i, c := range iteration.Candidates {
			iteration.Candidates[i].Hits = hits(c.Text)
		}
		t.Iterations = append(t.Iterations, iteration)
	}
	if meant != "" {
		t.Meant = new(e.Answer(&engine, query, []string{meant}))
		t.Meant.Hits = hits(t.Meant.Text)
	}
	t.Hits = hits(query)
	t.RequireHits = t.Hits != nil && e.request.RequireHits
	if t.Hits == nil && e.request.RequireHits {
		t.Warnings = []string{"--require-hits was ignored: the model has " + decode.NoPostings}
	}
	return t
}

// WriteText prints the trace for people, with so many features of each candidate.
func (t Trace) WriteText(w io.Writer, parts int) error {
	var b strings.Builder
	fmt.Fprintf(&b, "%q: %s", t.Query, t.Action)
	confidence := t.Confidence
	switch t.Action {
	case decode.Correct:
		fmt.Fprintf(&b, " to %q", t.Correction)
	case decode.Suggest:
		fmt.Fprintf(&b, " %q", t.Suggestion)
		confidence = t.SuggestionConfidence
	}
	fmt.Fprintf(&b, "\nconfidence %.2f; the %s model corrects from %.2f and suggests from %.2f; decoder %s\n",
		confidence, t.Language, t.CorrectThreshold, t.SuggestThreshold, t.Decoder)
	if t.Hits != nil {
		fmt.Fprintf(&b, "hits as typed: %d\n", *t.Hits)
	}
	if t.RequireHits {
		b.WriteString("Hits are required, so no candidate without any is offered.\n")
	}
	for _, warning := range t.Warnings {
		b.WriteString(warning + "\n")
	}
	if !t.Converged {
		b.WriteString("The iterations met a cycle or the step limit, so the query stays as typed.\n")
	}
	for i, iteration := range t.Iterations {
		fmt.Fprintf(&b, "\niteration %d: %q\n", i+1, iteration.Text)
		if iteration.ByRule {
			fmt.Fprintf(&b, "  a rule rewrites it to %q\n", iteration.Candidates[0].Text)
			continue
		}
		for _, c := range iteration.Candidates {
			t.writeCandidate(&b, c, iteration.Text, parts)
		}
	}
	if t.Meant != nil {
		b.WriteString("\nmeant")
		if t.Meant.Rank == 0 {
			b.WriteString(", which is not among the candidates. If it were")
		}
		b.WriteString(":\n")
		t.writeCandidate(&b, *t.Meant, t.Query, parts)
	}
	_, err := io.WriteString(w, b.String())
	return err
}

func (t Trace) writeCandidate(b *strings.Builder, c Candidate, typed string, parts int) {
	if c.Rank == 0 {
		fmt.Fprintf(b, "      %q  score %+.2f", c.Text, c.Score)
	} else {
		fmt.Fprintf(b, "%4d. %q  score %+.2f, probability %.3f", c.Rank, c.Text, c.Score, c.Probability)
	}
	if c.Hits != nil {
		fmt.Fprintf(b, ", hits %d", *c.Hits)
	}
	if c.Text == typed {
		b.WriteString(", as typed")
	} else if len(c.Generators) > 0 {
		b.WriteString(", by " + strings.Join(c.Generators, ", "))
	}
	b.WriteString("\n")
	rest := 0.0
	for i, part := range c.Parts {
		if i < parts {
			fmt.Fprintf(b, "      %+7.2f  %-32s %s\n", part.Contribution, fmt.Sprintf("%s = %.3g", part.Name, part.Value),
				About(part.Name))
		} else {
			rest += part.Contribution
		}
	}
	if parts > 0 && len(c.Parts) > parts {
		fmt.Fprintf(b, "      %+7.2f  %d more\n", rest, len(c.Parts)-parts)
	}
}
