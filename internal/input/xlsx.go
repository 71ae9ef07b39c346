package input

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/spellrank/spellrank/internal/sys/charset"
)

func (s *source) isWorkbook() bool { return s.startsWith("PK\x03\x04") }

// workbookRows reads one sheet, with each cell as the spreadsheet shows it. It reads the sheet whole, or fails.
func (t *table) workbookRows(kind tableKind, emit func(row) error) error {
	content, err := t.randomAccess()
	if err != nil {
		return err
	}
	allowance := t.allowance(maxExpansion)
	if err := t.checkWorkbook(content, allowance); err != nil {
		return err
	}
	// With both limits alike, excelize uses no temporary file, whose failures it would not report.
	book, err := excelize.OpenReader(io.NewSectionReader(content, 0, content.Size()),
		excelize.Options{UnzipSizeLimit: allowance, UnzipXMLSizeLimit: allowance})
	if err != nil {
		return t.errorf("not a readable xlsx workbook: %w", err)
	}
	defer book.Close()
	sheet, err := t.chooseSheet(book, kind)
	if sheet == "" {
		return err
	}
	return t.sheetRows(book, sheet, emit)
}

func (s *source) sheetRows(book *excelize.File, sheet string, emit func(row) error) error {
	rows, err := book.Rows(sheet)
	number := 0
	for err == nil && rows.Next() {
		number++
		var cells []string
		if cells, err = rows.Columns(); err == nil {
			if err := emit(row{line: number, cells: cells}); err != nil {
				return err
			}
		}
	}
	if err == nil {
		err = rows.Close()
	}
	if err != nil {
		return s.errorAt(number, "sheet %q cannot be read: %w", shorten(sheet), err)
	}
	return nil
}

// chooseSheet takes the one visible sheet with a header or, when none has, the one with any rows.
// It returns nothing if all are empty.
func (s *source) chooseSheet(book *excelize.File, kind tableKind) (string, error) {
	sheets := book.GetSheetList()
	if i := slices.IndexFunc(sheets, func(name string) bool { return strings.EqualFold(name, s.Sheet) }); i >= 0 {
		return sheets[i], nil
	}
	switch i, isNumber := columnNumber(s.Sheet); {
	case len(sheets) == 0:
		return "", s.errorf("a zip archive with no xlsx sheets: unpack it, or save it as xlsx or CSV")
	case len(sheets) > maxSheets:
		return "", s.errorf("it has more than %d sheets", maxSheets)
	case isNumber && i < len(sheets):
		return sheets[i], nil
	case s.Sheet != "":
		return "", s.errorf("no sheet %q for --sheet; the sheets are %s", s.Sheet, listed(sheets))
	case len(sheets) == 1:
		return sheets[0], nil
	}
	var filled, headed []string
	for _, sheet := range sheets {
		if visible, _ := book.GetSheetVisible(sheet); !visible {
			continue
		}
		var top [][]string
		err := s.sheetRows(book, sheet, func(r row) error {
			if cells := tidy(r.cells); len(cells) > 0 {
				top = append(top, cells)
			}
			if len(top) == titleRows {
				return errStopped
			}
			return nil
		})
		if err != nil && len(top) < titleRows {
			return "", fmt.Errorf("%w%s", err, s.worded("; or choose another sheet with --sheet"))
		}
		if len(top) > 0 {
			filled = append(filled, sheet)
		}
		if slices.ContainsFunc(top, kind.isHeader) {
			headed = append(headed, sheet)
		}
	}
	if len(headed) > 0 {
		filled = headed
	}
	if len(filled) > 1 {
		return "", s.errorf("the sheets %s all hold rows: choose one with --sheet", listed(filled))
	}
	return strings.Join(filled, ""), nil
}

const (
	// maxSheets is far more than a spreadsheet program works with.
	maxSheets = 1000
	// elementBytes is about the memory that excelize takes for an element outside a sheet, such as a shared text.
	elementBytes = 128
)

// workbookCheck finds what excelize would pass over in silence, ending the sheet there, or would hold without bound.
type workbookCheck struct {
	// left is what remains of the allowance.
	left int64
	// shared has the length of each shared text.
	shared []int
	// row is the number of the last whole row of the part in hand.
	row int
}

// checkWorkbook refuses a workbook unless its XML is well formed, and of a bounded size.
func (s *source) checkWorkbook(content *io.SectionReader, allowance int64) error {
	archive, err := zip.NewReader(content, content.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // no part is written anywhere
		return s.errorf("not a readable xlsx workbook; it may be cut short: %w", err)
	}
	c := workbookCheck{left: allowance}
	for _, part := range archive.File {
		// The zip reader holds each part to its stated size.
		if c.left -= int64(min(part.UncompressedSize64, uint64(allowance)+1)); c.left < 0 {
			return s.errorf("%w", tooLarge(allowance))
		}
	}
	isShared := func(part *zip.File) bool { return strings.HasSuffix(strings.ToLower(part.Name), "sharedstrings.xml") }
	if i := slices.IndexFunc(archive.File, isShared); i >= 0 { // the sheets refer to it, so it comes first
		archive.File[0], archive.File[i] = archive.File[i], archive.File[0]
	}
	for _, part := range archive.File {
		if ext := strings.ToLower(path.Ext(part.Name)); ext != ".xml" && ext != ".rels" ||
			strings.HasPrefix(part.Name, "customXml") {
			continue
		}
		switch err := c.checkPart(part); {
		case c.left < 0:
			return s.errorf("%w", tooLarge(allowance))
		case err != nil && strings.Contains(part.Name, "worksheets"):
			return s.errorAt(c.row+1, "the sheet %q cannot be read from this row on: %w; export it again",
				shorten(path.Base(part.Name)), withoutXMLLine(err))
		case err != nil:
			return s.errorf("the workbook's part %q is damaged: %w; export it again", shorten(part.Name), withoutXMLLine(err))
		}
	}
	return nil
}

// checkPart reads to the end, where the zip reader compares the checksum.
func (c *workbookCheck) checkPart(part *zip.File) error {
	content, err := part.Open()
	if err != nil {
		return err
	}
	defer content.Close()
	window := &io.LimitedReader{R: content}
	decoder := xml.NewDecoder(window)
	decoder.CharsetReader = func(name string, from io.Reader) (io.Reader, error) { return charset.NewReader(from, name) }
	inSheet := false
	for c.row = 0; err == nil && c.left >= 0; {
		window.N = maxItemBytes
		var token xml.Token
		token, err = decoder.Token()
		switch start, ok := token.(xml.StartElement); {
		case !ok:
		case start.Name.Local == "row" && inSheet:
			err = c.checkRow(decoder, &start)
		case start.Name.Local == "si":
			var text struct {
				XML string `xml:",innerxml"`
			}
			err = decoder.DecodeElement(&text, &start)
			c.shared = append(c.shared, len(text.XML))
			c.left -= int64(elementBytes * (1 + strings.Count(text.XML, "<r")))
		default:
			inSheet = inSheet || start.Name.Local == "sheetData"
			c.left -= elementBytes
		}
		if window.N == 0 {
			return errLongItem
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// checkRow also bounds the row as it will be read: cells can share one long text, and a cell far to the right stands
// for thousands of empty ones.
func (c *workbookCheck) checkRow(decoder *xml.Decoder, start *xml.StartElement) error {
	var r struct {
		Number int `xml:"r,attr"`
		Cells  []struct {
			Address string `xml:"r,attr"`
			Style   int    `xml:"s,attr"`
			Type    string `xml:"t,attr"`
			Value   string `xml:"v"`
		} `xml:"c"`
	}
	if err := decoder.DecodeElement(&r, start); err != nil {
		return err
	}
	if r.Number != 0 && (r.Number <= c.row || r.Number > excelize.TotalRows) {
		return fmt.Errorf("the row number %d is out of order, or past %d", r.Number, excelize.TotalRows)
	}
	size, column := 0, 0
	for _, cell := range r.Cells {
		var err error
		if column++; cell.Address != "" {
			if column, _, err = excelize.CellNameToCoordinates(cell.Address); err != nil {
				return fmt.Errorf("%q is not the address of a cell", shorten(cell.Address))
			}
		}
		if cell.Type == "s" && cell.Value != "" {
			i, err := strconv.Atoi(strings.TrimSpace(cell.Value))
			if err != nil || i < 0 || i >= len(c.shared) {
				return fmt.Errorf("a cell refers to the text %q, which the workbook lacks", shorten(cell.Value))
			}
			size += c.shared[i]
		}
	}
	if size > maxItemBytes {
		return errLongItem
	}
	// Rows are streamed, so their size costs time rather than memory, and counts for less.
	const discount = 10
	c.row, c.left = max(r.Number, c.row+1), c.left-int64(size+column*cellOverhead)/discount
	return nil
}
