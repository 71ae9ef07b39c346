package input

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

const sheetPart, stringsPart = "xl/worksheets/sheet1.xml", "xl/sharedStrings.xml"

// packed returns a workbook of one sheet. A part's text is written so many times as its count says.
func packed(t *testing.T, parts map[string][]repeated) string {
	t.Helper()
	parts["xl/workbook.xml"] = once(`<workbook xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" ` +
		`xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships"><sheets><sheet name="S" r:id="1"/></sheets></workbook>`)
	parts["xl/_rels/workbook.xml.rels"] = links("worksheet", "worksheets/sheet1.xml")
	parts["_rels/.rels"] = links("officeDocument", "xl/workbook.xml")
	var content bytes.Buffer
	archive := zip.NewWriter(&content)
	for name, pieces := range parts {
		w, err := archive.Create(name)
		for _, piece := range pieces {
			for i := 0; err == nil && i < piece.times; i++ {
				_, err = io.WriteString(w, piece.text)
			}
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return content.String()
}

func links(kind, target string) []repeated {
	return once(`<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship ` +
		`Id="1" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/` + kind + `" Target="` + target +
		`"/></Relationships>`)
}

type repeated struct {
	text  string
	times int
}

func once(text string) []repeated { return []repeated{{text, 1}} }

const (
	sheetStart, sheetEnd = "<worksheet><sheetData>", "</sheetData></worksheet>"
	sharedStart          = `<sst xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">`
	goodRow              = `<row><c t="str"><v>dor</v></c><c t="inlineStr"><is><t>door</t></is></c></row>`
	sharedRow            = `<row><c t="s"><v>0</v></c><c t="s"><v>1</v></c></row>`
)

func TestADamagedWorkbookIsRefusedWithItsRow(t *testing.T) {
	afterTwoRows := func(rest string) string {
		return packed(t, map[string][]repeated{sheetPart: once(sheetStart + goodRow + goodRow + rest)})
	}
	sharing := func(second string) string {
		return packed(t, map[string][]repeated{sheetPart: once(sheetStart + goodRow + goodRow + sharedRow + sheetEnd),
			stringsPart: once("<sst><si><t>a</t></si>" + second)})
	}
	var examples []example
	for name, content := range map[string]string{
		"a bare ampersand":       afterTwoRows(`<row><c t="str"><v>b & q</v></c></row>` + goodRow + sheetEnd),
		"a control character":    afterTwoRows("<row><c t=\"str\"><v>a\vb</v></c></row>" + goodRow + sheetEnd),
		"not UTF-8":              afterTwoRows("<row><c t=\"str\"><v>a\xffb</v></c></row>" + sheetEnd),
		"cut between rows":       afterTwoRows(""),
		"cut in a row":           afterTwoRows("<row><c><v>1"),
		"a huge row number":      afterTwoRows(`<row r="2000000000"></row>` + sheetEnd),
		"a huge column":          afterTwoRows(`<row><c r="ZZZZZZZZZZZZZZZ3"><v>1</v></c></row>` + sheetEnd),
		"deep nesting":           afterTwoRows(strings.Repeat("<a>", 1000)),
		"no shared strings":      afterTwoRows(sharedRow + sheetEnd),
		"too few shared strings": sharing("</sst>"),
	} {
		examples = append(examples, example{name: name, file: "a.xlsx", content: content, err: "a.xlsx:3: "})
	}
	check(t, readPairs, append(examples,
		example{name: "a bad shared string", file: "a.xlsx", content: sharing("<si><t>b & q</t></si></sst>"), err: "damaged"},
		example{name: "shared strings cut off", file: "a.xlsx", content: sharing(""), err: "cut short"}))
}

func TestAWorkbookWithAWrongChecksumIsRefused(t *testing.T) {
	for _, name := range []string{sheetPart, stringsPart} {
		content := []byte(packed(t, map[string][]repeated{sheetPart: once(sheetStart + sharedRow + sheetEnd),
			stringsPart: once("<sst><si><t>dor</t></si><si><t>door</t></si></sst>")}))
		const checksumBeforeName = 30 // in the zip's directory
		content[bytes.LastIndex(content, []byte(name))-checksumBeforeName]++
		check(t, readPairs, []example{{name: name, file: "a.xlsx", content: string(content), err: "checksum"}})
	}
}

func TestASmallWorkbookCannotTakeMuchMemory(t *testing.T) {
	megabyte := strings.Repeat("x", 1<<20)
	for name, bomb := range map[string]struct {
		parts map[string][]repeated
		cause error
	}{
		"a huge cell": {map[string][]repeated{
			sheetPart: {{sheetStart + `<row><c t="str"><v>`, 1}, {megabyte, 40}}}, errLongItem},
		"a huge attribute": {map[string][]repeated{sheetPart: {{sheetStart + `<row r="`, 1}, {megabyte, 40}}}, errLongItem},
		"a shared string of many runs": {map[string][]repeated{sheetPart: once(sheetStart + sharedRow + sheetEnd),
			stringsPart: {{"<sst><si>", 1}, {"<r><t>" + megabyte[:1000] + "</t></r>", 40_000}}}, errLongItem},
		"many shared strings": {map[string][]repeated{sheetPart: once(sheetStart + sheetEnd),
			stringsPart: {{"<sst>", 1}, {"<si><t>" + megabyte[:1000] + "</t></si>", 60_000}}}, ErrTooLarge},
		"empty shared strings": {map[string][]repeated{sheetPart: once(sheetStart + sheetEnd),
			stringsPart: {{"<sst>", 1}, {strings.Repeat("<si/>", 1000), 9000}}}, ErrTooLarge},
		"a text shared by many cells": {map[string][]repeated{
			stringsPart: once("<sst><si><t>" + megabyte + "</t></si></sst>"),
			sheetPart:   {{sheetStart + "<row>", 1}, {`<c t="s"><v>0</v></c>`, 1000}, {"</row>", 1}}}, errLongItem},
		"padding": {map[string][]repeated{
			sheetPart: {{sheetStart, 1}, {"<!--" + megabyte[:1000] + "-->", 60_000}}}, ErrTooLarge},
		"cells far to the right": {map[string][]repeated{
			sheetPart: {{sheetStart, 1}, {`<row><c r="XFD1"><v>1</v></c></row>`, 5000}}}, ErrTooLarge},
	} {
		path := save(t, t.TempDir(), "a.xlsx", packed(t, bomb.parts))
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		err := Pairs(path, Options{MaxBytes: 48 << 20}, func(Pair) error { return nil })
		runtime.ReadMemStats(&after)
		if taken := (after.TotalAlloc - before.TotalAlloc) >> 20; !errors.Is(err, bomb.cause) || taken > 64 {
			t.Errorf("%s: %v, after allocating %d MiB", name, err, taken)
		}
	}
}

func TestAWorkbookNeedsNoTemporaryFolder(t *testing.T) {
	// 20 MiB of shared strings, which a reader might spill to disk.
	padded := "<si><t>dor</t></si><si><t>door</t></si>" + strings.Repeat(" ", 1<<16)
	path := save(t, t.TempDir(), "a.xlsx", gzipped(packed(t, map[string][]repeated{
		sheetPart: once(sheetStart + sharedRow + sheetEnd), stringsPart: {{sharedStart, 1}, {padded, 320}, {"</sst>", 1}}})))
	t.Setenv("TMPDIR", filepath.Join(t.TempDir(), "absent"))
	example{want: []string{"dor | door"}}.check(t, readPairs, path)
}
