package input

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"iter"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// Formats lists what WritePairs writes. "tsv" is for programs and holds each text as it is;
// "sheet-tsv" is the same with formulas guarded, as they are in the other formats that a spreadsheet opens.
var Formats = []string{"tsv", "sheet-tsv", "csv", "jsonl", "xlsx", "four-field"}

// FormatOf returns the format for a file of this name, or nothing for an unknown extension.
func FormatOf(path string) string {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".tsv", ".txt", ".tab":
		return "sheet-tsv"
	case ".csv":
		return "csv"
	case ".jsonl", ".ndjson":
		return "jsonl"
	case ".xlsx":
		return "xlsx"
	}
	return ""
}

// WritePairs writes pairs so that Pairs reads them back. TSV has no place for the kind,
// and the four-field CSV none for the kind or for answers after the first.
func WritePairs(w io.Writer, format string, pairs iter.Seq[Pair]) error {
	rows := func(header []string, cellsOf func(Pair) []string) iter.Seq[[]string] {
		return func(yield func([]string) bool) {
			if header == nil || yield(header) {
				pairs(func(p Pair) bool { return yield(cellsOf(p)) })
			}
		}
	}
	sheetHeader := []string{"query", "correction", "kind", "alternatives"}
	switch format {
	case "tsv":
		return dialect{"", "\t", keepApostrophe}.write(w, rows(sheetHeader[:2], tsvCells))
	case "sheet-tsv":
		return dialect{"", "\t", guard}.write(w, rows(sheetHeader[:2], tsvCells))
	case "csv":
		return sheetCSV.write(w, rows(sheetHeader, sheetCells))
	case "four-field":
		return dialect{"", ",", csvCell}.write(w, rows(nil, fourFields))
	case "jsonl":
		return writeJSON(w, pairs)
	case "xlsx":
		return writeWorkbook(w, rows(sheetHeader, sheetCells))
	}
	return fmt.Errorf("unknown format %q: choose from %s", format, strings.Join(Formats, ", "))
}

// WriteSheet writes rows as "csv", or else as TSV, so that a spreadsheet shows each cell as it is.
func WriteSheet(w io.Writer, format string, rows [][]string) error {
	if format == "csv" {
		return sheetCSV.write(w, slices.Values(rows))
	}
	// An open quote would make a spreadsheet run the rows together.
	return dialect{"", "\t", func(text string) string { return wrapped(guard(text), `"`) }}.write(w, slices.Values(rows))
}

// dialect is a way to write delimited text.
type dialect struct {
	start, separator string
	protect          func(cell string) string
}

// sheetCSV has a byte-order mark, without which Excel reads UTF-8 in the system's code page.
var sheetCSV = dialect{byteOrderMark, ",", csvCell}

func (d dialect) write(w io.Writer, rows iter.Seq[[]string]) error {
	out := bufio.NewWriterSize(w, bufferSize)
	_, _ = out.WriteString(d.start) // a failure comes again
	for cells := range rows {
		for i, cell := range cells {
			cells[i] = d.protect(oneLine(cell))
		}
		if _, err := out.WriteString(strings.Join(cells, d.separator) + "\n"); err != nil {
			return err
		}
	}
	return out.Flush()
}

// isFormula also holds for a guarded formula, which so gains a second apostrophe and reads back unchanged.
func isFormula(text string) bool {
	text = strings.TrimLeft(text, `'" `)
	return text != "" && strings.IndexByte("=+-@", text[0]) >= 0
}

// guard puts an apostrophe before text that a spreadsheet would run.
func guard(text string) string {
	if isFormula(text) {
		return "'" + text
	}
	return text
}

// keptDigits is how exports make Excel keep the zeros of 007.
var keptDigits = regexp.MustCompile(`^="\d+"$`)

func unguard(text string) string {
	if strings.HasPrefix(text, "=") && keptDigits.MatchString(text) {
		return text[2 : len(text)-1]
	}
	if strings.HasPrefix(text, "'") && isFormula(text) {
		return text[1:]
	}
	return text
}

// keepApostrophe guards only text that unguard would change.
func keepApostrophe(text string) string {
	if unguard(text) != text {
		return "'" + text
	}
	return text
}

func tsvCells(p Pair) []string { return append([]string{p.Query}, p.Accepted...) }

func sheetCells(p Pair) []string {
	if len(p.Accepted) == 1 {
		return []string{p.Query, p.Accepted[0], p.Kind, ""}
	}
	return append([]string{p.Query, p.Accepted[0], p.Kind}, p.Accepted[1:]...)
}

func fourFields(p Pair) []string {
	preprocessed := strings.Join(strings.Fields(strings.ToLower(p.Query)), " ")
	if slices.Contains(p.Accepted, p.Query) {
		return []string{p.Query, preprocessed, p.Query, "0"}
	}
	return []string{p.Query, preprocessed, p.Accepted[0], "1"}
}

// csvCell also wraps a cell with a semicolon, where a spreadsheet in many locales would start a new, unguarded cell.
// encoding/csv would not.
func csvCell(text string) string { return wrapped(guard(text), `",;|`) }

// wrapped puts quotes around a text that holds any of the signs.
func wrapped(text, signs string) string {
	if strings.ContainsAny(text, signs) {
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}

func writeJSON(w io.Writer, pairs iter.Seq[Pair]) error {
	type record struct {
		Query        string   `json:"query"`
		Correction   string   `json:"correction"`
		Alternatives []string `json:"alternatives,omitempty"`
		Kind         string   `json:"kind,omitempty"`
	}
	out := bufio.NewWriterSize(w, bufferSize)
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	for p := range pairs {
		if err := encoder.Encode(record{p.Query, p.Accepted[0], p.Accepted[1:], p.Kind}); err != nil {
			return err
		}
	}
	return out.Flush()
}

// writeWorkbook gives every cell the text format, so that editing one does not turn it into a number or a formula.
func writeWorkbook(w io.Writer, rows iter.Seq[[]string]) error {
	const textFormat, queryWidth = 49, 45 // a built-in format, and the characters in which nearly every query fits
	book := excelize.NewFile()
	defer book.Close()
	style, styleErr := book.NewStyle(&excelize.Style{NumFmt: textFormat})
	sheet, err := book.NewStreamWriter(book.GetSheetName(0))
	if err != nil {
		return err
	}
	number := 0
	err = cmp.Or(styleErr, sheet.SetColWidth(1, 2, queryWidth))
	for texts := range rows {
		if number++; number > excelize.TotalRows {
			return fmt.Errorf("a sheet holds at most %d rows: choose another format", excelize.TotalRows)
		}
		cells := make([]any, len(texts))
		for i, text := range texts {
			cells[i] = excelize.Cell{StyleID: style, Value: text}
		}
		err = cmp.Or(err, sheet.SetRow(fmt.Sprint("A", number), cells))
	}
	if err := cmp.Or(err, sheet.Flush()); err != nil {
		return err
	}
	return book.Write(w)
}

// WriteMined writes pairs with their weights and evidence, so that Pairs reads them back as mined.
// The format is as for WriteSheet.
func WriteMined(w io.Writer, format string, pairs []Pair) error {
	rows := [][]string{append([]string{"query", "correction", "weight"}, evidenceNames...)}
	for _, p := range pairs {
		cells := []string{p.Query, p.Accepted[0], strconv.FormatFloat(p.Weight, 'f', 2, 64)}
		for _, count := range p.Evidence.fields() {
			cells = append(cells, strconv.Itoa(*count))
		}
		rows = append(rows, cells)
	}
	return WriteSheet(w, format, rows)
}
