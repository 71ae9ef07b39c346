package input

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

const (
	// noSeparator makes a whole line one cell. It is a character that no text has, so that encoding/csv takes it.
	noSeparator = "\uffff"
	// countFirst stands for the separator of `uniq -c`, whose rows are read as text and count.
	countFirst = "\ufffe"
)

var (
	usualSeparators = []string{"\t", ",", ";", "|"}
	separatorNames  = map[string]string{
		"tab": "\t", `\t`: "\t", "comma": ",", "semicolon": ";", "pipe": "|", "space": " ",
	}
	// rareSeparator is any other sign that does not stand in the names of columns or of products.
	rareSeparator = regexp.MustCompile(`[^\pL\pM\pN\pZ\t,;|_.:/()&+'"?=%@\x00-]`)
)

func (o Options) namedSeparator() (string, error) {
	name := o.Separator
	if separator, ok := separatorNames[strings.ToLower(name)]; ok {
		return separator, nil
	}
	if utf8.RuneCountInString(name) > 1 || name == `"` {
		return "", o.newError("--separator must be tab, comma, semicolon, pipe, space or one character, not %q", name)
	}
	return name, nil
}

// chooseSeparator asks, in turn, the flag, Excel's "sep=" line, a header, and the shape of the rows.
func chooseSeparator(lines *lineReader, kind tableKind) (string, error) {
	s := lines.source
	given, _ := s.namedSeparator() // Validate has passed it
	if first := lines.peek(1); len(first) == 1 {
		if declared, ok := strings.CutPrefix(strings.ToLower(first[0].text), "sep="); ok && len(declared) == 1 {
			lines.next()
			given = cmp.Or(given, declared)
		}
	}
	sample := lines.peek(sampleSize)
	// A separator that the file hardly holds was meant for another file of the run.
	holds := func(l line) bool { return strings.Contains(l.text, given) }
	if !mostlyHold(sample, given) && (!s.hasExtension(".csv") || !slices.ContainsFunc(sample, holds)) {
		given = ""
	}
	if separator := s.headerSeparator(sample, given, kind.isHeader); separator != "" {
		return separator, nil
	}
	switch {
	case s.role == asCatalog && !s.isNamedTable():
		if len(s.Columns) > 0 && !slices.ContainsFunc(s.Columns, isColumnName) && mostlyHold(sample, cmp.Or(given, "\t")) {
			return cmp.Or(given, "\t"), nil
		}
		return noSeparator, nil
	case given != "":
		return given, nil
	case s.Header != no && s.hasExtension(".csv") && isOneColumn(sample, kind):
		return noSeparator, nil
	}
	return kind.separator(s, sample)
}

func (s *source) isNamedTable() bool { return s.hasExtension(".csv", ".tsv", ".tab", ".xlsx") }

// headerSeparator returns the separator that gives a header, or nothing.
func (s *source) headerSeparator(sample []line, given string, isHeader func([]string) bool) string {
	candidates := []string{given}
	if given == "" {
		candidates = slices.Clone(usualSeparators)
		for _, l := range sample[:min(len(sample), titleLines)] {
			candidates = append(candidates, rareSeparator.FindAllString(l.text, 2)...)
		}
	}
	for _, separator := range candidates {
		rows := splitSample(sample, separator)
		at := slices.IndexFunc(rows[:min(titleRows, len(rows))], func(r row) bool {
			return len(r.cells) > 1 && isHeader(r.cells)
		})
		if at < 0 || s.Header == no {
			continue
		}
		// The rows below must be split as well, so that a comma in a title or a query makes no header.
		isTable := share(rows[at:], func(r row) bool { return r.fields != 1 }) >= 0.5
		if s.role == asCatalog && !s.isNamedTable() && separator != "\t" || !slices.Contains(usualSeparators, separator) {
			// Plain lines are full of commas and other signs, so nearly every row must have the header's width.
			const nearlyAll = 0.9
			fits := func(r row) bool { return r.fields == rows[at].fields || r.problem != "" }
			isSure := given != "" && len(s.Columns) > 0 || s.hasNamedColumns(rows[at].cells)
			isTable = isTable && (isSure || len(rows) > at+1 && share(rows[at:], fits) >= nearlyAll)
		}
		if isTable {
			return separator
		}
	}
	return ""
}

var tightSeparator = regexp.MustCompile(`\t|[,;|]\S`)

// isOneColumn finds a list under a lone header, whose commas are punctuation: a space follows them.
func isOneColumn(sample []line, kind tableKind) bool {
	if len(sample) == 0 || strings.ContainsAny(sample[0].text, "\t,;|") || !kind.isHeader([]string{sample[0].text}) {
		return false
	}
	return lineShare(sample[1:], tightSeparator.MatchString) < 0.5 && countedShare(sample[1:], ",") < 0.5
}

// filledLines returns the trimmed text of the lines that have some.
func filledLines(sample []line) (texts []string) {
	for i, l := range sample {
		if text := strings.TrimSpace(l.text); text != "" && (i == 0 || !sample[i-1].cut) {
			texts = append(texts, text)
		}
	}
	return texts
}

func lineShare(sample []line, test func(text string) bool) float64 {
	return share(filledLines(sample), test)
}

func mostlyHold(sample []line, text string) bool {
	return lineShare(sample, func(l string) bool { return strings.Contains(l, text) }) >= 0.5
}

// countedShare is the part of the rows whose last cell is a count.
func countedShare(sample []line, separator string) float64 {
	return share(splitSample(sample, separator), func(r row) bool {
		// In "word, 12" the space is only padding.
		return endsInCount(r.cells) && (separator != " " || !strings.HasSuffix(r.cells[len(r.cells)-2], ","))
	})
}

var leadingCount = regexp.MustCompile(`^ *\d+(?: |$)`)

// countSeparator returns the first of the separators that leaves a count at the end of the most rows, or nothing when
// none does so for the least share of them. It also knows `uniq -c`, which pads a leading count to 4 or 7 places.
func countSeparator(sample []line, separators []string, least float64) (best string) {
	if lineShare(sample, leadingCount.MatchString) == 1 && slices.ContainsFunc(sample, func(l line) bool {
		width := len(strings.TrimRight(leadingCount.FindString(l.text), " "))
		return (width == 4 || width == 7) && l.text[0] == ' '
	}) {
		return countFirst
	}
	for _, separator := range slices.Backward(separators) {
		if counted := countedShare(sample, separator); counted >= least {
			best, least = separator, counted
		}
	}
	return best
}

// regularSeparator picks the separator that gives the most rows one same width, and then leaves the fewest quotes.
// A tab wins when most rows have one.
func regularSeparator(s *source, sample []line) (string, error) {
	hasTab := func(l line) bool { return strings.Contains(l.text, "\t") }
	if mostlyHold(sample, "\t") || s.hasExtension(".tsv", ".tab") && slices.ContainsFunc(sample, hasTab) {
		return "\t", nil
	}
	best, bestRows, bestQuotes, tied := noSeparator, 0, 0, ""
	for _, separator := range usualSeparators[1:] {
		rows, widths, regular, quotes := splitSample(sample, separator), map[int]int{}, 0, 0
		for _, r := range rows {
			quotes += strings.Count(strings.Join(r.cells, ""), `"`)
			if widths[r.fields]++; r.fields > 1 {
				regular = max(regular, widths[r.fields])
			}
		}
		switch order := cmp.Or(regular-bestRows, bestQuotes-quotes); {
		case 2*widths[1] > len(rows) || regular == 0:
		case order > 0:
			best, bestRows, bestQuotes, tied = separator, regular, quotes, ""
		case order == 0:
			tied = separator
		}
	}
	if tied != "" {
		return "", s.errorf("both %q and %q split the rows evenly: choose with --separator", best, tied)
	}
	return best, nil
}
