package input

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// A reader gives each row of a file as one string, with " | " between its parts.
type reader func(path string, o Options, row func(parts ...string)) error

func readLines(path string, o Options, row func(...string)) error {
	return Lines(path, o, func(text string) error { row(text); return nil })
}

func readCatalogText(path string, o Options, row func(...string)) error {
	return Items(path, o, func(texts []string, _ float64) error {
		for _, text := range texts {
			row(text)
		}
		return nil
	})
}

func readLog(path string, o Options, row func(...string)) error {
	return Log(path, o, func(query string, count int64) error { row(query, fmt.Sprint(count)); return nil })
}

func readCounts(path string, o Options, row func(...string)) error {
	return Counts(path, o, func(words []string, count int64) error {
		row(strings.Join(words, "+"), fmt.Sprint(count))
		return nil
	})
}

func readPairs(path string, o Options, row func(...string)) error {
	return Pairs(path, o, func(p Pair) error {
		parts := append([]string{p.Query}, p.Accepted...)
		if p.Kind != "" {
			parts = append(parts, "#"+p.Kind)
		}
		if p.Weight != 0 {
			parts = append(parts, fmt.Sprint("×", p.EffectiveWeight()))
		}
		row(parts...)
		return nil
	})
}

type example struct {
	name, file, content string
	options             Options
	want                []string
	// warnings and err are parts of the expected messages.
	warnings []string
	err      string
}

func save(t testing.TB, folder, name, content string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755),
		os.WriteFile(path, []byte(content), 0o644)); err != nil {
		t.Fatal(err)
	}
	return path
}

func check(t *testing.T, read reader, examples []example) {
	t.Helper()
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) { e.check(t, read, save(t, t.TempDir(), e.file, e.content)) })
	}
}

func (e example) check(t *testing.T, read reader, path string) {
	t.Helper()
	var got, warnings []string
	e.options.Warn = func(message string) { warnings = append(warnings, message) }
	err := read(path, e.options, func(parts ...string) { got = append(got, strings.Join(parts, " | ")) })
	if e.err != "" {
		if err == nil || !strings.Contains(err.Error(), e.err) {
			t.Fatalf("error %v after %.200q, want one with %q", err, got, e.err)
		}
		return
	}
	if err != nil || !slices.Equal(got, e.want) {
		t.Errorf("got %.200q, %v\nwant %.200q", got, err, e.want)
	}
	if !slices.EqualFunc(warnings, e.warnings, strings.Contains) {
		t.Errorf("warnings %q, want %q", warnings, e.warnings)
	}
}

func encoded(e encoding.Encoding, text string) string {
	result, err := e.NewEncoder().String(text)
	if err != nil {
		panic(err)
	}
	return result
}

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := w.Write([]byte(text)); err != nil || w.Close() != nil {
		panic(err)
	}
	return packed.String()
}

func TestEncodingsAndLineEnds(t *testing.T) {
	const russian, western = "красный стол\r\nЁлка и шар\r\n", "café table\r\nmen’s piñata\r\n"
	ru, west := []string{"красный стол", "Ёлка и шар"}, []string{"café table", "men’s piñata"}
	filler := strings.Repeat("x", MaxLineBytes/2)
	check(t, readLines, []example{
		{name: "line ends", file: "a", content: "a\nb\r\nc\rd\r\r\n \ne\x1a", want: []string{"a", "b", "c", "d", "e"}},
		{name: "marks of joined files", file: "a", content: "\ufeffa\n\ufeffb", want: []string{"a", "b"}},
		{name: "UTF-16 LE", file: "a",
			content: encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), russian), want: ru},
		{name: "UTF-16 BE", file: "a",
			content: encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), russian), want: ru},
		{name: "UTF-16 unmarked", file: "a", err: "a:1: the text is not UTF-8",
			content: encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), russian)},
		{name: "UTF-16 named", file: "a", options: Options{Encoding: "utf-16be"}, want: west,
			content: encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), western)},
		{name: "a code page is not guessed", file: "a", content: encoded(charmap.Windows1255, "mat\nשולחן\n"),
			err: "a:2: the text is not UTF-8: save it as UTF-8, or name its encoding with --encoding"},
		{name: "code page shows late", file: "a", err: "a:13: the text is not UTF-8",
			content: strings.Repeat(filler+"\n", 12) + encoded(charmap.Windows1251, russian)},
		{name: "UTF-8 under another name", file: "a", content: russian, options: Options{Encoding: "1251"},
			err: "the text is UTF-8, but 1251 is named"},
		{name: "a mark outranks the name", file: "a", content: "\ufeff" + russian, options: Options{Encoding: "1251"},
			want: ru},
		{name: "named code page", file: "a", content: "x \xe0 y\n", options: Options{Encoding: "cp1251"},
			want: []string{"x а y"}},
		{name: "unknown encoding", file: "a", content: "a", options: Options{Encoding: "klingon"},
			err: "unknown --encoding"},
		{name: "NUL", file: "a", content: "first line\nb\x00\n", want: []string{"first line"},
			warnings: []string{"a:2: the line holds a NUL"}},
		{name: "gzip", file: "a.txt.gz", content: gzipped(russian), want: ru},
		{name: "gzip cut short", file: "a.gz", content: gzipped(russian)[:30], err: "a.gz: damaged gzip file"},
		{name: "gzip too large", file: "a.gz", content: gzipped(filler), options: Options{MaxBytes: 1000},
			err: "too large once unpacked"},
		{name: "binary", file: "a", content: "\x7fELF\x02\x01\x01\x00\x00\x00\x00\x00\x00\x00\x00\x00", err: "not UTF-8"},
		{name: "old workbook", file: "a.xls", content: "\xd0\xcf\x11\xe0\xa1\xb1", err: "save it as plain xlsx"},
		{name: "empty", file: "a", content: "", err: "a: empty"},
		{name: "blank", file: "a", content: "\n \n", err: "a: empty"},
	})
}

func TestLongLines(t *testing.T) {
	check(t, readLog, []example{
		{name: "skipped", file: "a", content: "a\n" + strings.Repeat("x ", MaxLineBytes) + "\r\nb\tno\nc",
			want: []string{"a | 1", "c | 1"}, warnings: []string{"a:2: the line is longer", "a:3: the count"}},
		{name: "CRLF across two reads", file: "a", content: "a\n" + strings.Repeat("\n", MaxLineBytes-3) + "\r\nb\tno\nc",
			want: []string{"a | 1", "c | 1"}, warnings: []string{fmt.Sprintf("a:%d: the count", MaxLineBytes)}},
	})
	words := 0
	err := Lines(save(t, t.TempDir(), "a", strings.Repeat("word ", MaxLineBytes)), Options{}, func(text string) error {
		words += strings.Count(text, "word")
		return nil
	})
	if err != nil || words != MaxLineBytes {
		t.Errorf("reference text on one line gave %d words, %v; want %d", words, err, MaxLineBytes)
	}
}

func TestFolders(t *testing.T) {
	folder := t.TempDir()
	example{err: "no files to read"}.check(t, readLog, folder)
	example{err: "gone: no such file"}.check(t, readLog, filepath.Join(folder, "gone"))
	for name, content := range map[string]string{
		"part-00002.csv.gz": gzipped("b\t2\n"), "part-00000": "a\t1\n", "part-00001": "", "z=1/part-0": "c\n",
		"_SUCCESS": "x", ".part.crc": "x",
	} {
		save(t, folder, name, content)
	}
	example{want: []string{"a | 1", "b | 2", "c | 1"}}.check(t, readLog, folder)
}

func TestVisitErrorIsReturnedAsItIs(t *testing.T) {
	stop := errors.New("stop")
	visits := 0
	err := Pairs(save(t, t.TempDir(), "a.tsv", "a\ta\nb\tb\n"), Options{}, func(Pair) error { visits++; return stop })
	if !errors.Is(err, stop) || err.Error() != "stop" || visits != 1 {
		t.Errorf("got %v after %d visits", err, visits)
	}
}

func FuzzReaders(f *testing.F) {
	for _, seed := range []string{"query,correction\n\"a\n,b\n", "a\t1\n", `{"query":["a"],"title":{"x":1}}`,
		"\xff\xfea\x00", "a,a,a,0", "sep=;\na;b", "PK\x03\x04"} {
		f.Add(seed, uint8(0))
		f.Add(seed, uint8(37))
	}
	folder := f.TempDir()
	f.Fuzz(func(t *testing.T, content string, choice uint8) {
		path := save(t, folder, "a"+[]string{".csv", ".tsv", ".jsonl", ".txt"}[choice%4], content)
		o := Options{Header: []string{"", yes, no}[choice/4%3], QueryColumn: []string{"", "2", "a"}[choice/12%3],
			CorrectionColumn: []string{"", "1", "b"}[choice/36%3]}
		for _, read := range []reader{readLines, readCatalogText, readLog, readCounts, readPairs} {
			rows := 0
			err := read(path, o, func(parts ...string) {
				rows++
				if slices.Contains(parts, "") || strings.ToValidUTF8(parts[0], "") != parts[0] {
					t.Errorf("visited %q", parts)
				}
			})
			if err == nil && rows == 0 || err != nil && !strings.Contains(err.Error(), path) {
				t.Errorf("%d rows and error %v", rows, err)
			}
		}
	})
}

func BenchmarkLines(b *testing.B) {
	content := strings.Repeat("Съешь же ещё этих мягких французских булок, да выпей чаю\n", 100_000)
	path := save(b, b.TempDir(), "reference.txt", content)
	b.SetBytes(int64(len(content)))
	for b.Loop() {
		lines := 0
		if err := Lines(path, Options{}, func(string) error { lines++; return nil }); err != nil || lines != 100_000 {
			b.Fatal(lines, err)
		}
	}
}
