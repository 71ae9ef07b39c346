package input

import (
	"bytes"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"pgregory.net/rapid"
)

var twoPairs = []string{"teh mat | the mat", "007 | 007"}

func TestPairHeaders(t *testing.T) {
	check(t, readPairs, []example{
		{name: "plain", file: "a.tsv", content: "query\tcorrection\nteh mat\tthe mat\n007\t007\n", want: twoPairs},
		{name: "none", file: "a.csv", content: "teh mat,the mat\n007,007", want: twoPairs},
		{name: "usual names", file: "a.csv", content: "id; EXPECTED ;note;Typo\n1;the mat;x;teh mat\n;;;\n2;007;;007\n",
			want: twoPairs},
		{name: "Russian", file: "a.csv", content: "Запрос;Исправление\r\nстул белыи;стул белый\r\n",
			want: []string{"стул белыи | стул белый"}},
		{name: "title", file: "a.csv", content: "Typos, spring\nBy,Kim\n\nquery,correction\nteh mat,the mat\n007,007\n",
			want: twoPairs},
		{name: "title and no header", file: "a.csv", content: "Typos\nteh mat,the mat\n007,007\n", want: twoPairs,
			warnings: []string{"a.csv:1:"}},
		{name: "joined files", file: "a.csv",
			content: "query,correction\nteh mat,the mat\n\ufeffquery,correction\n007,007\n", want: twoPairs},
		{name: "joined files in another case", file: "a.csv",
			content: "query,correction\nteh mat,the mat\nQuery,Correction\n007,007\n", want: twoPairs},
		{name: "typo second", file: "a.csv", content: "query,typo\nthe mat,teh mat\n", err: "--correction-column"},
		{name: "verdicts", file: "a.csv", content: "query,suggestion,accepted\ndor,door,yes\nmat,map,no\n",
			err: `as "accepted" holds yes or no: name it with --correction-column`},
		{name: "classes", file: "a.jsonl", content: `{"query":"dor","label":1}`, err: "--correction-column"},
		{name: "a word like a verdict", file: "a.csv", content: "typo,correct\nyse,yes\n", want: []string{"yse | yes"}},
		{name: "one known name", file: "a.csv", content: "query,what was meant\nteh mat,the mat\n007,007\n",
			err: "which column holds the correction"},
		{name: "pair like a header", file: "a.tsv", content: "querry\tquery\ncorrect\tcorrect\n",
			want: []string{"querry | query", "correct | correct"}},
		{name: "other layout first", file: "a.tsv", content: "cnjk\tстол\na\ta\nb\tb\n",
			want: []string{"cnjk | стол", "a | a", "b | b"}},
		{name: "unknown names", file: "a.csv", content: "Syöte,Korjaus\nteh mat,the mat\n007,007\n",
			err: "a.csv:1: \"Syöte\", \"Korjaus\" may be a header or a pair: say which with --header"},
		{name: "header flag", file: "a.csv", content: "Syöte,Korjaus\nteh mat,the mat\n007,007\n",
			options: Options{Header: yes}, want: twoPairs},
		{name: "no-header flag", file: "a.csv", content: "wrong,right\n", options: Options{Header: no},
			want: []string{"wrong | right"}},
		{name: "named", file: "a.csv", content: "B,A\nthe mat,teh mat\n007,007\n",
			options: Options{QueryColumn: "a", CorrectionColumn: "b"}, want: twoPairs},
		{name: "numbered", file: "a.csv", content: "1,teh mat,the mat,x\n2,007,007,y\n",
			options: Options{QueryColumn: "2", CorrectionColumn: "3"}, want: twoPairs},
		{name: "numbered under a header", file: "a.csv", content: "query,correction\nteh mat,the mat\n007,007\n",
			options: Options{QueryColumn: "1", CorrectionColumn: "2"}, want: twoPairs},
		{name: "ids first", file: "a.csv", content: "1,teh mat,the mat\n2,dor,door\n3,a,a\n", err: "--query-column"},
		{name: "missing name", file: "a.csv", content: "query,correction\na,a\n", options: Options{QueryColumn: "x"},
			err: `no column "x" for --query-column; the columns are 1 "query"`},
		{name: "a log", file: "a.csv", content: "query,count\nteh mat,5\n", err: "which column holds the correction"},
		{name: "a log without header", file: "a.tsv", content: "teh mat\t5\ndoor\t2\n",
			err: "column 2 has no name, and does not look like corrections"},
		{name: "no queries", file: "a.csv", content: "correction,kind\nthe mat,non-word\n",
			err: "which column holds the query"},
		{name: "two query columns", file: "a.csv", content: "query,query,correction\na,b,a\n", err: "--query-column"},
		{name: "one column", file: "a.csv", content: "teh mat\ndoor\n", err: "only one column"},
		{name: "header alone", file: "a.csv", content: "query,correction\n", err: "a.csv: empty"},
	})
}

func TestPairRows(t *testing.T) {
	const header = "query,correction\n"
	check(t, readPairs, []example{
		{name: "more answers", file: "a.tsv", content: "query\tcorrection\nwebsite\twebsite\tweb site\na\ta\n",
			want: []string{"website | website | web site", "a | a"}},
		{name: "named answers and kind", file: "a.csv",
			content: "query,correction,note,Kind,correction 2\ndor,door,hm,non-word,dot\n",
			want:    []string{"dor | door | dot | #non-word"}},
		{name: "skipped rows", file: "a.csv", content: header + ",a\nb,\n\n" + strings.Repeat("я", 1001) + ",c\nd,d\n",
			want: []string{"d | d"},
			warnings: []string{"a.csv:2: the query is empty", "a.csv:3: \"b\" has no correction (--empty-is-correct",
				"a.csv:5: a text is longer than 1000"}},
		{name: "unquoted comma", file: "a.csv", content: header + "mat, rde,mat, red\ndor,door,dot\n",
			want:     []string{"dor | door | dot"},
			warnings: []string{`a.csv:2: "red" in column 4 is unlike the query "mat"`}},
		{name: "sum row", file: "a.csv", content: header + "total,total\nl00,100\nTotal:,2\n",
			want:     []string{"total | total", "l00 | 100"},
			warnings: []string{`a.csv:4: "Total:" with a number`}},
		{name: "note in an unnamed column", file: "a.csv", content: "query;correction;\ndor;door;ask Kim\nd;d;\n",
			want: []string{"d | d"}, warnings: []string{`a.csv:2: "ask Kim"`}},
		{name: "unnamed ids first", file: "a.csv", content: header + "1,dor,door\n2,mta,mat\n", err: "no usable row"},
		{name: "unnamed dates in TSV", file: "a.tsv", content: "query\tcorrection\n" +
			strings.Repeat("dor\tdoor\t2026-01-02\n", titleRows), err: "column 3 has no name"},
		{name: "any alternatives", file: "a.csv", content: "query,correction,alternatives\ntv,tv,screen,monitor\n",
			want: []string{"tv | tv | screen | monitor"}},
		{name: "spreadsheet errors", file: "a.csv", content: header + "#NAME?,red\ndor,#N/A\n#8 screw,#8 screw\n",
			want:     []string{"#8 screw | #8 screw"},
			warnings: []string{"a.csv:2: a spreadsheet's error", "a.csv:3: a spreadsheet's error"}},
		{name: "zeros kept by a formula", file: "a.csv", content: header + `teh mat,the mat` + "\n" + `="007",="007"`,
			want: twoPairs},
		{name: "empty is correct", file: "a.csv", content: header + "b,\nc\n", options: Options{EmptyIsCorrect: true},
			want: []string{"b | b", "c | c"}},
		{name: "nothing usable", file: "a.csv", content: header + "b,\n", err: "no usable row"},
		{name: "four fields", file: "a.csv",
			content:  "Teh Mat!,teh mat,the mat,1\nDoor!,door,door,0\nLamp,lamp,,0\nx,x,y,0\nz,z,z,1\n",
			want:     []string{"Teh Mat! | the mat", "Door! | Door!", "Lamp | Lamp"},
			warnings: []string{"a.csv:4: has-typo is 0", "a.csv:5: has-typo is 1"}},
		{name: "four named fields", file: "a.csv",
			content: "raw_query,query,correction,has_typo\nDor,dor,door,1\nMat,mat,mat,0\n",
			want:    []string{"Dor | door", "Mat | Mat"}},
		{name: "four other names", file: "a.csv", content: "query,clean,correction,typo\nDor,dor,door,1\nMat,mat,mat,0\n",
			want: []string{"Dor | door", "Mat | Mat"}},
		{name: "JSON Lines", file: "a.jsonl", content: `{"Typo":1.50,"expected":["1.5","1,5"]}` + "\n\n\n" +
			`{"Typo":"a\u0000","expected":"a"}`,
			want:     []string{"1.50 | 1.5 | 1,5"},
			warnings: []string{"a.jsonl:4: a text holds a NUL"}},
		{name: "late key", file: "a.jsonl", content: strings.Repeat(`{"query":"a","correction":"a"}`+"\n", sampleSize) +
			`{"query":"b","correction":"c","kind":"k"}`,
			want: append(slices.Repeat([]string{"a | a"}, sampleSize), "b | c | #k")},
	})
}

func TestPairDialects(t *testing.T) {
	const tabs, commas = "query\tcorrection\n", "query,correction\n"
	check(t, readPairs, []example{
		{name: "quotes in TSV are text", file: "a.tsv",
			content: tabs + "\"red mat\"\t\"red mat\"\n\"open\t\"open\n12\" pip\t12\" pipe\n",
			want:    []string{`"red mat" | "red mat"`, `"open | "open`, `12" pip | 12" pipe`}},
		{name: "a phrase alone in TSV", file: "a.tsv", content: tabs + "\"mat, red\"\t\"mat, red\"\n",
			want: []string{`"mat, red" | "mat, red"`}},
		{name: "TSV from Excel", file: "a.txt", content: "query\tcorrection\r\n\"mat, rde\"\t\"mat, red\"\r\n",
			want: []string{"mat, rde | mat, red"}},
		{name: "late doubled quote", file: "a.tsv",
			content: tabs + strings.Repeat("a\ta\n", sampleSize) + "\"12\"\" pip\"\t\"12\"\" pipe\"\n",
			want:    append(slices.Repeat([]string{"a | a"}, sampleSize), `12" pip | 12" pipe`)},
		{name: "all wrapped", file: "a.tsv",
			content: "\"query\"\t\"correction\"\n\"teh mat\"\t\"the mat\"\n\"007\"\t\"007\"\n", want: twoPairs},
		{name: "quotes flag", file: "a.tsv", content: tabs + "\"a\"\t\"a\"\n", options: Options{Quotes: yes},
			want: []string{"a | a"}},
		{name: "inch marks in CSV", file: "a.csv", content: commas + "12\" pip, 12\" pipe\n\"a, b\", \"a, b\"\n",
			want: []string{`12" pip | 12" pipe`, "a, b | a, b"}},
		{name: "text after a quote", file: "a.csv", content: commas + "\"big\" mta,\"big\" mat\n",
			err: "a.csv:2: not valid CSV"},
		{name: "quotes as text", file: "a.csv", content: commas + "\"big\" mta,\"big\" mat\n",
			options: Options{Quotes: no}, want: []string{`"big" mta | "big" mat`}},
		{name: "backslashes", file: "a.csv", content: commas + `"12\" pip","12\" pipe"`, err: "a.csv:2: not valid CSV"},
		{name: "unclosed quote", file: "a.csv", content: commas + "\"open,open\nteh mat,the mat\n",
			err: "a.csv:2: not valid CSV"},
		{name: "swallowed rows", file: "a.csv", content: commas + "\"a,a\nb,b\n3\",3\nc,c\n",
			err: "a.csv:2: not valid CSV: a quoted cell runs on"},
		{name: "line break in a cell", file: "a.csv", content: commas + "\"teh\nmat\",the mat\nx,\n", want: twoPairs[:1],
			warnings: []string{"a.csv:4:"}},
		{name: "commas in semicolon rows", file: "a.csv", content: "mat, rde;mat, red\ndor;door\n",
			want: []string{"mat, rde | mat, red", "dor | door"}},
		{name: "either separator", file: "a.csv", content: "mat, rde;mat, red\n", err: "choose with --separator"},
		{name: "separator flag", file: "a.csv", content: "mat, rde;mat, red\n", options: Options{Separator: "semicolon"},
			want: []string{"mat, rde | mat, red"}},
		{name: "sep line", file: "a.csv", content: "sep=:\nteh mat:the mat\n007:007\n", want: twoPairs},
		{name: "bad separator", file: "a.csv", content: "a,a", options: Options{Separator: "two"},
			err: "--separator must be"},
	})
}

type sheet struct {
	name string
	rows [][]any
}

// workbook shows every number with three digits, as 007.
func workbook(t *testing.T, sheets ...sheet) string {
	t.Helper()
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	book := excelize.NewFile()
	defer book.Close()
	digits := "000"
	style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &digits})
	must(err)
	for _, s := range sheets {
		_, err := book.NewSheet(s.name)
		must(err)
		for i, row := range s.rows {
			must(book.SetSheetRow(s.name, fmt.Sprint("B", i+1), &row))
		}
		must(book.SetCellStyle(s.name, "B1", "C9", style))
	}
	content, err := book.WriteToBuffer()
	must(err)
	return content.String()
}

func TestWorkbooks(t *testing.T) {
	pairs := sheet{"Pairs",
		[][]any{{"Spring typos"}, {}, {"Misspelling", "Expected"}, {"teh mat", "the mat"}, {"x"}, {7, "007"}}}
	notes, more := sheet{"Notes", [][]any{{"Read me"}}}, sheet{"More", [][]any{{"query", "correction"}, {"a", "a"}}}
	check(t, readPairs, []example{
		{name: "the sheet with a header", file: "a.xlsx", content: workbook(t, notes, pairs), want: twoPairs,
			warnings: []string{"a.xlsx:5:"}},
		{name: "no header, from column B", file: "a.xlsx",
			content: workbook(t, sheet{"S", [][]any{{"teh mat", "the mat"}, {7, 7}}}), want: twoPairs},
		{name: "two sheets", file: "a.xlsx", content: workbook(t, pairs, more), err: "choose one with --sheet"},
		{name: "sheet flag", file: "a.xlsx", content: workbook(t, pairs, more), options: Options{Sheet: "more"},
			want: []string{"a | a"}},
		{name: "missing sheet", file: "a.xlsx", content: workbook(t, pairs), options: Options{Sheet: "9"},
			err: `no sheet "9"`},
		{name: "cut short", file: "a.xlsx", content: workbook(t, pairs)[:900], err: "not a readable xlsx"},
		{name: "CSV under the name", file: "a.xlsx", content: "teh mat,the mat\n007,007\n", want: twoPairs},
	})
}

func written(t rapid.TB, format string, pairs []Pair) string {
	var out bytes.Buffer
	if err := WritePairs(&out, format, slices.Values(pairs)); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestWrittenForms(t *testing.T) {
	pairs := []Pair{{Query: "=1+1", Accepted: []string{"=1+1"}},
		{Query: `Dor;12"`, Accepted: []string{"door", "-dot"}, Kind: "k"}}
	for format, want := range map[string]string{
		"tsv":        "query\tcorrection\n=1+1\t=1+1\nDor;12\"\tdoor\t-dot\n",
		"sheet-tsv":  "query\tcorrection\n'=1+1\t'=1+1\nDor;12\"\tdoor\t'-dot\n",
		"csv":        "\ufeffquery,correction,kind,alternatives\n'=1+1,'=1+1,,\n\"Dor;12\"\"\",door,k,'-dot\n",
		"four-field": "'=1+1,'=1+1,'=1+1,0\n\"Dor;12\"\"\",\"dor;12\"\"\",door,1\n",
		"jsonl": `{"query":"=1+1","correction":"=1+1"}` + "\n" +
			`{"query":"Dor;12\"","correction":"door","alternatives":["-dot"],"kind":"k"}` + "\n",
	} {
		if got := written(t, format, pairs); got != want {
			t.Errorf("%s: got %q, want %q", format, got, want)
		}
	}
	book, err := excelize.OpenReader(strings.NewReader(written(t, "xlsx", pairs)))
	if err != nil {
		t.Fatal(err)
	}
	defer book.Close()
	formula, _ := book.GetCellFormula("Sheet1", "A2")
	if text, _ := book.GetCellValue("Sheet1", "A2"); text != "=1+1" || formula != "" {
		t.Errorf("the cell has text %q and formula %q", text, formula)
	}
}

// mimicsWrapping matches plain TSV that a spreadsheet could have written too, with a quote or a tab in a wrapped cell.
var mimicsWrapping = regexp.MustCompile(`\s"([^\t\n]*""[^\t\n]*|[^"]*[\t\n][^"]*)"\s|\s".*["\\]"`)

func TestWrittenPairsReadBack(t *testing.T) {
	pieces := []string{"a", "b c", "007", "1e5", "=", "-", "@", "'", `"`, ",", ";", "|", "я", "😀", "<b>", "&amp;", `\`,
		"_x0041_", `="07"`, "query", "1"}
	text := rapid.Map(rapid.SliceOfN(rapid.SampledFrom(pieces), 1, 4), func(parts []string) string {
		return strings.Join(parts, "")
	})
	for _, format := range Formats {
		t.Run(format, func(t *testing.T) {
			folder := t.TempDir()
			rapid.Check(t, func(r *rapid.T) {
				pairs := make([]Pair, rapid.IntRange(1, 4).Draw(r, "rows"))
				for i := range pairs {
					most := 3
					if format == "four-field" {
						most = 1
					}
					pairs[i] = Pair{Query: text.Draw(r, "query"),
						Accepted: rapid.SliceOfNDistinct(text, 1, most, rapid.ID).Draw(r, "accepted")}
				}
				var got []Pair
				var o Options
				content := written(r, format, pairs)
				if strings.HasSuffix(format, "tsv") && mimicsWrapping.MatchString(content) {
					o.Quotes = no
				}
				err := Pairs(save(t, folder, "pairs", content), o, func(p Pair) error {
					got = append(got, Pair{Query: p.Query, Accepted: p.Accepted})
					return nil
				})
				if err != nil || !reflect.DeepEqual(got, pairs) {
					r.Fatalf("read back %#v, %v\nwrote %#v", got, err, pairs)
				}
			})
		})
	}
}
