package input

import (
	"fmt"
	"html"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/input/index"
)

// Items reads trusted text: a line an item or, from a table, a row, with a text for each cell of its text columns.
// path may be the URL of an index, whose documents are then the items, or a database, whose items Options.SQL selects.
// HTML tags are removed and entities decoded. No text is empty, and the slice is valid only during the call.
// The popularity is the number in Options.PopularityColumn, or NaN if the catalog has no such column.
func Items(path string, o Options, visit func(texts []string, popularity float64) error) error {
	read := func(t *table) error { return readCatalog(t, index.IsURL(path), visit) }
	if index.IsURL(path) {
		return readIndex(path, o, read)
	}
	if IsDatabase(path) {
		return readDatabase(path, o, read)
	}
	kind := tableKind{isHeader: o.isCatalogHeader, separator: regularSeparator}
	return readTables(path, o, asCatalog, "a line or row of text for each item", kind, read)
}

func readCatalog(t *table, isIndex bool, visit func(texts []string, popularity float64) error) error {
	emit := func(popularity float64, texts ...string) error {
		for i, text := range texts {
			texts[i] = stripMarkup(text)
		}
		clean := slices.DeleteFunc(texts, func(text string) bool { return text == "" })
		if isIndex && len(t.Columns) == 0 {
			// A catch-all field repeats the others, and would make each typo look like a word that is used twice.
			slices.Sort(clean)
			clean = slices.Compact(clean)
		}
		if len(clean) == 0 {
			return nil
		}
		t.tally.used++
		return visit(clean, popularity)
	}
	if t.separator == noSeparator && !t.isNamedTable() {
		// No error, since the flag may be meant for another catalog of the run.
		if len(t.Columns) > 0 {
			t.warnf("no table with --columns %q was found, so each whole line is read as text", strings.Join(t.Columns, ","))
		}
		if t.PopularityColumn != "" {
			t.warnf("it is no table with --popularity-column %q, so its lines are of usual popularity", t.PopularityColumn)
		}
		return t.each(nil, func(r row) error { return emit(math.NaN(), r.cells[0]) })
	}
	takeCatalogHeader(t)
	columns, missing := t.textColumns()
	// A key may yet come in a later item, but an engine that gives none of them at first keeps none.
	if len(missing) == 0 && len(columns) == 0 {
		return t.columnError("the text", "--columns", "")
	} else if len(missing) > 0 && (!t.keyed || len(columns) == 0) {
		return t.columnError("", "--columns", missing[0])
	}
	popular := findColumn(t.names, t.PopularityColumn, nil)
	if t.PopularityColumn != "" && !t.keyed && !t.hasColumn(popular) {
		return t.columnError("", "--popularity-column", t.PopularityColumn)
	}
	hasFractions := slices.ContainsFunc(t.sample, func(r row) bool {
		value, _ := parseNumber(r.cell(popular))
		return value > 0 && !isCount(r.cell(popular))
	})
	t.reportColumns(columns)
	err := t.each(func() {
		popular = findColumn(t.names, t.PopularityColumn, nil)
		before := len(columns)
		if columns, missing = t.textColumns(); len(columns) != before {
			t.reportColumns(columns)
		}
	}, func(r row) error {
		var texts []string
		for _, column := range columns {
			texts = slices.AppendSeq(texts, strings.SplitSeq(unescapeBreaks(r.cell(column)), valueSeparator))
		}
		return emit(t.popularity(r, popular, hasFractions), texts...)
	})
	if err == nil && len(missing) > 0 {
		return t.columnError("", "--columns", missing[0])
	}
	if err == nil && t.PopularityColumn != "" && popular < 0 {
		return t.columnError("", "--popularity-column", t.PopularityColumn)
	}
	return err
}

// popularity reads an item's. One that is empty, negative or no number is 0, since the item is still the site's.
func (t *table) popularity(r row, column int, hasFractions bool) float64 {
	cell := r.cell(column)
	if t.PopularityColumn == "" {
		return math.NaN()
	}
	// A sheet may show a count as 1.234, but among fractions that is one too.
	if count, ok := parseCount(cell); ok && !hasFractions {
		return float64(count)
	}
	value, ok := parseNumber(cell)
	if cell != "" && (!ok || math.IsNaN(value) || math.IsInf(value, 0)) {
		t.warn(fmt.Sprintf("%s:%d: the popularity %q is no number, and is read as 0", t.name, r.line, shorten(cell)))
		return 0
	}
	return max(value, 0)
}

func takeCatalogHeader(t *table) {
	width, isHeader := t.width(), t.isCatalogHeader
	if slices.ContainsFunc(t.Columns, isColumnName) {
		isHeader = t.hasNamedColumns
	}
	t.takeHeader(
		func(cells []string) bool {
			// A title such as "Product" names no column of a wider table.
			const manyRows = 0.3 // with one cell: the table is a list, whose other rows hold commas
			isSingle := func(r row) bool { return len(r.cells) == 1 }
			return isHeader(cells) && (len(cells) > 1 || width == 1 || share(t.sample, isSingle) > manyRows)
		},
		func(r row) bool {
			// Further down a table without a header, a product may well be called "Name" or "Body".
			full := len(r.cells) >= width && !slices.Contains(r.cells, "")
			return full && (len(r.cells) > 2 || r.line > titleLines) && !slices.ContainsFunc(t.Columns, isColumnName)
		})
}

// unescapeBreaks keeps the \n of shop and database exports from making "nwarm" a word.
func unescapeBreaks(cell string) string {
	return strings.ReplaceAll(strings.ReplaceAll(cell, `\r\n`, "\n"), `\n`, "\n")
}

var (
	hiddenMarkup = regexp.MustCompile(`(?is)<!--.*?-->|<script\b.*?</script\s*>|<style\b.*?</style\s*>|<!\[CDATA\[|\]\]>`)
	// These stand inside words, as in <b>W</b>ireless, so they leave no space.
	inlineTag = regexp.MustCompile(`(?i)</?(?:b|i|u|em|strong|wbr)>`)
	// Attributes need a value, so that "a <b and c> d" stays text.
	tag       = regexp.MustCompile(`(?i)<!doctype[^<>]*>|</?[a-z][a-z0-9:-]*(?:\s[^<>=]*=(?:"[^"]*"|[^<>])*)?\s*/?>`)
	invisible = strings.NewReplacer("\u00ad", "", "\x00", " ")
	// Browsers also decode names with no semicolon, which would spoil "cut&copy".
	entity = regexp.MustCompile(`&(?:[a-zA-Z][a-zA-Z0-9]*;|#[0-9]+;?|#[xX][0-9a-fA-F]+;?)`)
)

// stripMarkup decodes first, and twice, as feeds often hold escaped HTML.
func stripMarkup(text string) string {
	if !strings.ContainsAny(text, "<&\n\t\u00a0\x00") {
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
	return strings.Join(strings.Fields(invisible.Replace(text)), " ")
}
