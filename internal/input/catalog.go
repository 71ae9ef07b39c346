package input

import (
	"html"
	"regexp"
	"slices"
	"strings"
)

// Catalog reads trusted text: a line an item or, from a table, each cell of its text columns.
// HTML tags are removed and entities decoded.
func Catalog(path string, o Options, visit func(text string) error) error {
	return eachSource(path, o, "a line or row of text for each item", func(s *source) error {
		emit := func(text string) error {
			if text = stripMarkup(text); text == "" {
				return nil
			}
			s.tally.used++
			return visit(text)
		}
		kind := tableKind{isHeader: s.isCatalogHeader, separator: regularSeparator}
		read := func(t *table) error { return readCatalog(t, emit) }
		if s.isWorkbook() {
			return readWorkbook(s, kind, read)
		}
		lines, err := newLineReader(s)
		if err != nil {
			return err
		}
		// Product feeds are often TSV under the name .txt.
		if s.hasExtension(".csv", ".tsv", ".tab", ".xlsx") || isJSON(lines) || hasHeader(lines.peek(sampleSize), "\t", kind) ||
			s.Separator != "" && len(s.Columns) > 0 && !s.hasExtension(".txt") {
			return readTextTable(lines, kind, read)
		}
		return lines.each(emit)
	})
}

func (s *source) isCatalogHeader(cells []string) bool {
	if slices.ContainsFunc(s.Columns, isColumnName) {
		return !slices.ContainsFunc(s.Columns, func(name string) bool { return findColumn(cells, name, nil) < 0 })
	}
	return findUsual(cells, textNames) >= 0
}

func readCatalog(t *table, emit func(string) error) error {
	wide := t.width() > 1
	t.takeHeader(
		func(cells []string) bool {
			// A title such as "Product" names no column of a wider table.
			return t.isCatalogHeader(cells) && (len(cells) > 1 || !wide || t.share(func(r row) bool { return len(r.cells) == 1 }) > 0.3)
		},
		func(r row) bool {
			// Further down a table without a header, a product may well be called "Name" or "Body".
			full := len(r.cells) >= t.width() && !slices.Contains(r.cells, "")
			return full && (len(r.cells) > 2 || r.line > 3) && !slices.ContainsFunc(t.Columns, isColumnName)
		})
	columns, err := textColumns(t)
	if err != nil {
		return err
	}
	known := len(t.names)
	return t.each(func(r row) error {
		if len(t.names) > known {
			known = len(t.names)
			if columns, err = textColumns(t); err != nil {
				return err
			}
		}
		for _, column := range columns {
			for value := range strings.SplitSeq(r.cell(column), valueSeparator) {
				if err := emit(value); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

func textColumns(t *table) ([]int, error) {
	var columns []int
	for _, wanted := range t.Columns {
		column := findColumn(t.names, wanted, nil)
		if !t.hasColumn(column) {
			return nil, t.columnError("", "--columns", wanted)
		}
		if !slices.Contains(columns, column) {
			columns = append(columns, column)
		}
	}
	if len(columns) > 0 {
		return columns, nil
	}
	for column, name := range t.names {
		if isNamed(name, textNames) {
			columns = append(columns, column)
		}
	}
	if len(columns) > 0 {
		return columns, nil
	}
	if !t.hasColumn(1) {
		return []int{0}, nil
	}
	return nil, t.columnError("the text", "--columns", "")
}

var (
	hiddenMarkup = regexp.MustCompile(`(?is)<!--.*?-->|<script\b.*?</script\s*>|<style\b.*?</style\s*>|<!\[CDATA\[|\]\]>`)
	// These stand inside words, as in <b>W</b>ireless, so they leave no space.
	inlineTag = regexp.MustCompile(`(?i)</?(?:b|i|u|em|strong|wbr)>`)
	// Attributes need a value, so that "a <b and c> d" stays text.
	tag = regexp.MustCompile(`(?i)<!doctype[^<>]*>|</?[a-z][a-z0-9:-]*(?:\s[^<>=]*=(?:"[^"]*"|[^<>])*)?\s*/?>`)
	// Browsers also decode names with no semicolon, which would spoil "cut&copy".
	entity = regexp.MustCompile(`&(?:[a-zA-Z][a-zA-Z0-9]*;|#[0-9]+;?|#[xX][0-9a-fA-F]+;?)`)
)

// stripMarkup decodes first, and twice, as feeds often hold escaped HTML.
func stripMarkup(text string) string {
	if !strings.ContainsAny(text, "<&\n\t\u00a0") {
		return text
	}
	for range 2 {
		if strings.Contains(text, "&") {
			text = entity.ReplaceAllStringFunc(text, html.UnescapeString)
		}
	}
	if strings.Contains(text, "<") {
		text = hiddenMarkup.ReplaceAllString(text, " ")
		text = tag.ReplaceAllString(inlineTag.ReplaceAllString(text, ""), " ")
	}
	return strings.Join(strings.Fields(strings.ReplaceAll(text, "\u00ad", "")), " ")
}
