package input

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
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
