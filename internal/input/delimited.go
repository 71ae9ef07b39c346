package input

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// encoding/csv is not used: it cannot go back to the next line after a stray quote, and it cannot read
// TSV in which quotes are text.

// maxCellLines is how many lines a quoted cell may span.
const maxCellLines = 500

var separatorNames = map[string]string{"tab": "\t", `\t`: "\t", "comma": ",", "semicolon": ";", "pipe": "|", "space": " "}

var usualSeparators = []string{"\t", ",", ";", "|"}

// noSeparator makes a whole line one cell.
const noSeparator = "\n"

func namedSeparator(name string) (string, error) {
	if separator, ok := separatorNames[strings.ToLower(name)]; ok {
		return separator, nil
	}
	if utf8.RuneCountInString(name) > 1 || name == `"` {
		return "", fmt.Errorf("--separator must be tab, comma, semicolon, pipe, space or one character, not %q", name)
	}
	return name, nil
}

func (t *table) useDelimited(lines *lineReader, kind tableKind) error {
	separator, err := chooseSeparator(lines, kind)
	if err != nil {
		return err
	}
	t.separator = separator
	quotes := t.Quotes
	switch {
	case quotes != "":
	case separator == " ", separator == noSeparator && !t.hasExtension(".csv"):
		quotes = no
	case separator != "\t":
		quotes = yes
	}
	first := true
	t.more = func() (row, bool, error) {
		next := lines.peek(1)
		if len(next) == 0 {
			return row{}, false, lines.err
		}
		if quotes == "" && (first || strings.Contains(next[0].text, `"`)) {
			quotes = tabsAreQuoted(lines.peek(sampleSize), first, lines.sawCR)
		}
		first = false
		l, _ := lines.next()
		if quotes != yes || !strings.Contains(l.text, `"`) {
			return row{line: l.number, cells: splitPlain(l.text, separator), problem: l.problem}, true, nil
		}
		r, extra := splitQuoted(l, func() []line { return lines.peek(maxCellLines) }, separator)
		for range extra {
			lines.next()
		}
		return r.row, true, nil
	}
	return nil
}

func splitPlain(text, separator string) []string {
	if separator == " " {
		return strings.Fields(text)
	}
	return tidy(strings.Split(text, separator))
}

// quotedRow is a row with what its quoting showed.
type quotedRow struct {
	row
	raw     []string // the cells, untrimmed
	wrapped []bool   // for each of raw
	stray   bool     // a quote that wraps nothing
}

// splitQuoted reads a record as RFC 4180 does, except that a quote which wraps no cell is text.
// It returns the number of following lines that the record took.
func splitQuoted(l line, following func() []line, separator string) (r quotedRow, extra int) {
	r.line = l.number
	for rest, more := l.text, true; more; {
		var cell string
		wrapped := false
		if start := strings.TrimLeft(rest, " "); strings.HasPrefix(start, `"`) {
			text, after, taken, closed := unwrap(start[1:], func() []line { return following()[extra:] })
			after = strings.TrimLeft(after, " ")
			if wrapped = closed && (after == "" || strings.HasPrefix(after, separator)); wrapped {
				cell, extra = text, extra+taken
				r.runOn = r.runOn || taken > 0 && strings.Contains(text, separator)
				rest, more = strings.CutPrefix(after, separator)
			} else if !closed || taken > 0 {
				r.stray, r.problem = true, "a quoted cell is never closed (--quotes no reads quotes as text)"
				return r, extra
			}
		}
		if !wrapped {
			cell, rest, more = strings.Cut(rest, separator)
			r.stray = r.stray || strings.Contains(cell, `"`)
		}
		r.raw, r.wrapped = append(r.raw, cell), append(r.wrapped, wrapped)
	}
	r.cells = tidy(slices.Clone(r.raw))
	return r, extra
}

// unwrap reads up to the closing quote, which may stand some lines further down.
func unwrap(rest string, following func() []line) (text, after string, taken int, closed bool) {
	var cell strings.Builder
	var below []line
	for {
		before, after, found := strings.Cut(rest, `"`)
		cell.WriteString(before)
		switch {
		case found && strings.HasPrefix(after, `"`):
			cell.WriteByte('"')
			rest = after[1:]
		case found:
			return cell.String(), after, taken, true
		default:
			if taken == 0 {
				below = following()
			}
			if taken == len(below) || below[taken].problem != "" || cell.Len() > MaxLineBytes {
				return "", "", 0, false
			}
			cell.WriteByte('\n')
			rest = below[taken].text
			taken++
		}
	}
}

func splitSample(sample []line, separator string) []quotedRow {
	var rows []quotedRow
	for i := 0; i < len(sample); i++ {
		r, extra := splitQuoted(sample[i], func() []line { return sample[i+1:] }, separator)
		if i += extra; len(r.cells) > 0 || r.stray {
			rows = append(rows, r)
		}
	}
	return rows
}
