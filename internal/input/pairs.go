package input

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/spellrank/spellrank/internal/input/searchlog"
)

// Pairs reads labelled pairs from CSV, TSV, JSON Lines, xlsx or the four-field CSV.
func Pairs(path string, o Options, visit func(Pair) error) error {
	kind := tableKind{isHeader: o.isPairHeader, separator: regularSeparator}
	return readTables(path, o, asPairs, "a query and its correction in each row", kind, func(t *table) error {
		if takePairHeader(t); len(t.sample) == 0 {
			return nil
		}
		layout, err := newPairLayout(t)
		if err != nil {
			return err
		}
		return t.each(func() { layout.findOptional(t) }, func(r row) error {
			// Feedback has the columns of pairs, but its "correction" may be the very one that a searcher undid.
			if slices.Contains(feedbackEvents, strings.ToLower(r.cell(layout.event))) {
				return t.refuse(fmt.Sprint("line ", r.line), "searchers' feedback", t.feedbackAdvice())
			}
			pair, problem := layout.pair(r, t)
			if problem != "" {
				t.skip(r.line, "%s", problem)
				return nil
			}
			t.tally.used++
			pair.File = t.name
			return visit(pair)
		})
	})
}

var feedbackEvents = []string{searchlog.CorrectionUndone, searchlog.SuggestionTaken, searchlog.Click}

func (o Options) feedbackAdvice() string {
	if o.SettingNames != nil {
		return "a click is no label, so have its queries put in the labelling queue"
	}
	return "a click is no label, so give it to `trainer train --events`, or queue it for labelling with " +
		"`annotations queue --feedback`"
}

func (l *pairLayout) pair(r row, t *table) (p Pair, problem string) {
	text := t.text
	p = Pair{Query: text(r.cell(l.query)), Kind: text(r.cell(l.kind)), Annotator: text(r.cell(l.annotator)), Line: r.line}
	accept := func(cell string) {
		for value := range strings.SplitSeq(cell, valueSeparator) {
			value = text(value)
			if value != "" && len(p.Accepted) <= MaxAccepted && !slices.Contains(p.Accepted, value) {
				p.Accepted = append(p.Accepted, value)
			}
		}
	}
	accept(r.cell(l.correction))
	for column, cell := range r.cells {
		if l.isAlternative(column) {
			accept(cell)
		}
	}
	weight, isWeight := parseWeight(r.cell(l.weight))
	p.Weight = weight
	if l.evidence != nil {
		p.Origin = Mined
		if p.Evidence, problem = readEvidence(r, l.evidence); problem != "" {
			return p, problem
		}
	}
	unusable := textProblem(append([]string{p.Query}, p.Accepted...)...)
	switch stray := l.strayCell(r); {
	case p.Query == "":
		return p, "the query is empty"
	case stray >= 0:
		return p, fmt.Sprintf("%q in column %d is unlike the query %q: put quotes around a cell that holds the "+
			"separator, or name the column in a header",
			shorten(r.cells[stray]), stray+1, shorten(p.Query))
	case unusable != "":
		return p, unusable
	case isCount(r.cell(l.correction)) && isTotalName(p.Query):
		return p, fmt.Sprintf("%q with a number is a spreadsheet's sum, not a pair", shorten(p.Query))
	case !isWeight:
		return p, fmt.Sprintf("the weight %q is not a number above 0", shorten(r.cell(l.weight)))
	case l.hasTypo >= 0:
		if problem := applyTypoFlag(&p, r.cell(l.hasTypo), text(r.cell(l.preprocessed))); problem != "" {
			return p, problem
		}
	case len(p.Accepted) == 0 && t.EmptyIsCorrect:
		p.Accepted = []string{p.Query}
	}
	switch {
	case len(p.Accepted) == 0:
		return p, t.sprintf("%q has no correction (--empty-is-correct reads that as correct as typed)", shorten(p.Query))
	case len(p.Accepted) > MaxAccepted:
		return p, fmt.Sprintf("more than %d corrections", MaxAccepted)
	case hasNUL(p.Kind + p.Annotator):
		return p, "a text holds a NUL character"
	}
	return p, ""
}

// sheetErrors are what is left of a query such as -red once a spreadsheet has run it, or of a failed lookup.
var sheetErrors = strings.Fields(
	`#NAME? #N/A #REF! #VALUE! #DIV/0! #NUM! #NULL! #ERROR! #ИМЯ? #Н/Д #ССЫЛКА! #ЗНАЧ! #¿NOMBRE? #N/D #¡REF! #¡VALOR!`)

// textProblem says why one of the texts can be no query or correction, or nothing.
func textProblem(texts ...string) string {
	for _, text := range texts {
		switch {
		case tooLong(text):
			return fmt.Sprintf("a text is longer than %d characters", MaxPairLength)
		case hasNUL(text):
			return "a text holds a NUL character"
		case strings.HasPrefix(text, "#") && slices.Contains(sheetErrors, text):
			return "a spreadsheet's error, such as #NAME?, stands in place of the text"
		}
	}
	return ""
}

func hasNUL(text string) bool { return strings.IndexByte(text, 0) >= 0 }

func tooLong(text string) bool {
	return len(text) > MaxPairLength && utf8.RuneCountInString(text) > MaxPairLength
}

func parseFlag(cell string) (value, ok bool) {
	cell = foldName(strings.TrimSuffix(cell, ".0"))
	value = cell == "1" || slices.Contains(trueValues, cell)
	return value, value || cell == "0" || slices.Contains(falseValues, cell)
}

// applyTypoFlag makes a four-field row with flag 0 correct as typed, though its correction be preprocessed or empty.
func applyTypoFlag(p *Pair, cell, preprocessed string) (problem string) {
	hasTypo, ok := parseFlag(cell)
	switch {
	case !ok:
		return fmt.Sprintf("the has-typo field is %q, not 0 or 1", shorten(cell))
	case hasTypo && len(p.Accepted) == 0:
		return "has-typo is 1, but there is no correction"
	case hasTypo && p.Accepted[0] == p.Query:
		return "has-typo is 1, but the correction is the query"
	case hasTypo:
	case len(p.Accepted) > 0 && fold(p.Accepted[0]) != fold(p.Query) && fold(p.Accepted[0]) != fold(preprocessed):
		return fmt.Sprintf("has-typo is 0, but the correction %q differs from the query", shorten(p.Accepted[0]))
	default:
		p.Accepted = []string{p.Query}
	}
	return ""
}

// parseWeight returns 0, which stands for no weight, for an empty cell.
func parseWeight(cell string) (weight float64, ok bool) {
	if cell == "" {
		return 0, true
	}
	weight, ok = parseNumber(cell)
	return weight, ok && weight > 0 && !math.IsInf(weight, 1)
}

func readEvidence(r row, columns []int) (e *Evidence, problem string) {
	e = new(Evidence)
	for i, field := range e.fields() {
		cell := r.cell(columns[i])
		count, ok := parseCount(cell)
		if !ok && cell != "" {
			return nil, fmt.Sprintf("%q under %q is not a whole number", shorten(cell), evidenceNames[i])
		}
		*field = int(count)
	}
	return e, ""
}
