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
	out := bufio.NewWriterSize(w, bufferSize)
	var err error
	switch format {
	case "tsv":
		err = writeRows(out, "\t", pairs, tsvHeader, tsvCells, keepApostrophe)
	case "sheet-tsv":
		err = writeRows(out, "\t", pairs, tsvHeader, tsvCells, guard)
	case "csv":
		// Without the mark, Excel reads UTF-8 in the system's code page.
		_, _ = out.WriteString(byteOrderMark) // a failure shows at Flush
		err = writeRows(out, ",", pairs, sheetHeader, sheetCells, csvCell)
	case "four-field":
		err = writeRows(out, ",", pairs, nil, fourFields, csvCell)
	case "jsonl":
		err = writeJSON(out, pairs)
	case "xlsx":
		err = writeWorkbook(out, pairs)
	default:
		err = fmt.Errorf("unknown format %q: choose from %s", format, strings.Join(Formats, ", "))
	}
	return cmp.Or(err, out.Flush())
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

var (
	tsvHeader   = []string{"query", "correction"}
	sheetHeader = []string{"query", "correction", "kind", "alternatives"}
)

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

func writeRows(out *bufio.Writer, separator string, pairs iter.Seq[Pair], header []string,
	cellsOf func(Pair) []string, protect func(string) string) error {
	if header != nil {
		_, _ = out.WriteString(strings.Join(header, separator) + "\n") // a failure comes again
	}
	for p := range pairs {
		cells := cellsOf(p)
		for i, cell := range cells {
			cells[i] = protect(oneLine(cell))
		}
		if _, err := out.WriteString(strings.Join(cells, separator) + "\n"); err != nil {
			return err
		}
	}
	return nil
}

func writeJSON(out io.Writer, pairs iter.Seq[Pair]) error {
	type record struct {
		Query        string   `json:"query"`
		Correction   string   `json:"correction"`
		Alternatives []string `json:"alternatives,omitempty"`
		Kind         string   `json:"kind,omitempty"`
	}
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	for p := range pairs {
		if err := encoder.Encode(record{p.Query, p.Accepted[0], p.Accepted[1:], p.Kind}); err != nil {
			return err
		}
	}
	return nil
}

// writeWorkbook gives every cell the text format, so that editing one does not turn it into a number or a formula.
func writeWorkbook(out io.Writer, pairs iter.Seq[Pair]) error {
	book := excelize.NewFile()
	defer book.Close()
	const textFormat = 49 // built in
	style, err := book.NewStyle(&excelize.Style{NumFmt: textFormat})
	if err != nil {
		return err
	}
	sheet, err := book.NewStreamWriter(book.GetSheetName(0))
	if err != nil {
		return err
	}
	const queryWidth = 45 // characters, in which nearly every query fits
	if err := sheet.SetColWidth(1, 2, queryWidth); err != nil {
		return err
	}
	number := 0
	write := func(texts []string) error {
		number++
		if number > excelize.TotalRows {
			return fmt.Errorf("a sheet holds at most %d rows: choose another format", excelize.TotalRows)
		}
		cells := make([]any, len(texts))
		for i, text := range texts {
			cells[i] = excelize.Cell{StyleID: style, Value: text}
		}
		return sheet.SetRow(fmt.Sprint("A", number), cells)
	}
	if err := write(sheetHeader); err != nil {
		return err
	}
	for p := range pairs {
		if err := write(sheetCells(p)); err != nil {
			return err
		}
	}
	if err := sheet.Flush(); err != nil {
		return err
	}
	return book.Write(out)
}
