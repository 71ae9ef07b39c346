package input

import "testing"

func TestCatalog(t *testing.T) {
	const table = "sku,Product Title,price,brand\n01,\"Table, round\",9.50,Acme\n02,Door mat,3,\n"
	all := []string{"Table, round", "Acme", "Door mat"}
	check(t, readCatalogText, []example{
		{name: "lines", file: "a.txt", content: "Title\n\"Big\" table, 12\"\n",
			want: []string{"Title", `"Big" table, 12"`}},
		{name: "usual columns", file: "a.csv", content: table, want: all},
		{name: "gzipped", file: "A.CSV.GZ", content: gzipped(table), want: all},
		{name: "title above", file: "a.csv", content: "Product,,,\n,,,\nDetails,,Sales,x\n" + table, want: all},
		{name: "named columns", file: "a.csv", content: table, options: Options{Columns: []string{"BRAND", "1"}},
			want: []string{"Acme", "01", "02"}},
		{name: "numbered, no header", file: "a.csv", content: "1,Mat,2\n2,Body,3\n",
			options: Options{Columns: []string{"2"}}, want: []string{"Mat", "Body"}},
		{name: "missing column", file: "a.csv", content: table, options: Options{Columns: []string{"colour"}},
			err: `no column "colour" for --columns; line 1 has 1 "sku"`},
		{name: "no usual column", file: "a.csv", content: "a,b\n1,2\n",
			err: `name it with --columns; line 1 has 1 "a", 2 "b"`},
		{name: "one column", file: "a.csv", content: "name\n\"Mat, red\"\nDoor\nLamp\n",
			want: []string{"Mat, red", "Door", "Lamp"}},
		{name: "feed as txt", file: "a.txt", content: "id\ttitle\n1\t12\" pipe\n", want: []string{`12" pipe`}},
		{name: "CSV under any name", file: "a.gz", content: gzipped(table), want: all},
		{name: "named columns of a txt", file: "a.txt", content: "Feed\nid|text\n1|Mat\n",
			options: Options{Columns: []string{"text"}}, want: []string{"Mat"}},
		{name: "numbered columns of a txt", file: "a.txt", content: "1\tMat\t3\n", options: Options{Columns: []string{"2"}},
			want: []string{"Mat"}},
		{name: "a title like a header", file: "a.txt", content: "Body, white\nMat, red\nLamp\n",
			want: []string{"Body, white", "Mat, red", "Lamp"}},
		{name: "one column with commas", file: "a.csv", content: "title\nTable, oak\nMat, red\n\"Lamp, tall\"\n",
			want: []string{"Table, oak", "Mat, red", "Lamp, tall"}},
		{name: "unquoted comma", file: "a.csv", content: "id,title,price\n1,Table, oak,3\n2,Mat,4\n",
			want: []string{"Mat"}, warnings: []string{"a.csv:2: 4 cells under a header of 3"}},
		{name: "escaped line break", file: "a.csv", content: "id,Item Description\n" + `1,Soft\nwarm\r\ndry`,
			want: []string{"Soft warm dry"}},
		{name: "columns leave lines alone", file: "a.txt", content: "Door, red\n",
			options: Options{Columns: []string{"title"}}, want: []string{"Door, red"},
			warnings: []string{`a.txt: no table with --columns "title"`}},
		{name: "cell of several lines", file: "a.csv", content: "id,description\n1,\"Soft, warm\r\nand dry\"\n2,Red\n",
			want: []string{"Soft, warm and dry", "Red"}},
		{name: "JSON Lines", file: "a.jsonl", content: `{"id":1,"title":"Mat","categories":["Home","Floor"]}` +
			"\n\n" + `{"brand":{"name":"Acme"}}`,
			want: []string{"Home", "Floor", "Mat", "Acme"}},
		{name: "JSON array", file: "a.json", content: `[{"title":"Mat"}]`, want: []string{"Mat"}},
		{name: "workbook", file: "a.xlsx", content: workbook(t, sheet{"S", [][]any{{"Название", "Цена"}, {"Стол", 5}}}),
			want: []string{"Стол"}},
	})
}

func TestStripMarkup(t *testing.T) {
	for text, want := range map[string]string{
		"Black &amp; Decker&#39;s&nbsp;saw":               "Black & Decker's saw",
		"<p>One</p><p>two<br/>three</p>":                  "One two three",
		`<a href="x?a>b" class=c>Link</a> <b>W</b>ide`:    "Link Wide",
		"&lt;li&gt;Salt &amp;amp; pepper&lt;/li&gt;":      "Salt & pepper",
		"<style>p{color:red}</style>Mat<!-- internal -->": "Mat",
		"cut&copy, R&D, <5 kg and >2 kg, a <b and c> d":   "cut&copy, R&D, <5 kg and >2 kg, a <b and c> d",
	} {
		if got := stripMarkup(text); got != want {
			t.Errorf("stripMarkup(%q) = %q, want %q", text, got, want)
		}
	}
}

func TestLog(t *testing.T) {
	counted := []string{"red mat | 1200", "007 | 3"}
	check(t, readLog, []example{
		{name: "lines", file: "a.txt", content: "query\n\"red mat\"\nmat, 2\n\"open\n007\n",
			want: []string{"query | 1", `"red mat" | 1`, "mat, 2 | 1", `"open | 1`, "007 | 1"}},
		{name: "only phrases", file: "a.txt", content: "\"red mat\"\nlamp\n", want: []string{`"red mat" | 1`, "lamp | 1"}},
		{name: "counts", file: "a.txt", content: "red mat\t1,200\n007\t3\nnever\t0\n", want: counted},
		{name: "some counts", file: "a.txt", content: "a\nb\nred mat\t5\n",
			want: []string{"a | 1", "b | 1", "red mat | 5"}},
		{name: "a query like a header", file: "a.txt", content: "search\t120\ncount\t3\n",
			want: []string{"search | 120", "count | 3"}},
		{name: "header", file: "a.txt", content: "query\tcount\nred mat\t1200\n007\t3\n", want: counted},
		{name: "report", file: "a.csv",
			content: "Site search\n\nRank;Search Term;Total Searches\n1;red mat;1.200\n2;007;3\n;Total;1203\n",
			want:    counted},
		{name: "CSV without header", file: "a.csv", content: "red mat,1200\n007,3\n", want: counted},
		{name: "CSV under any name", file: "a", content: "red mat,1200\n007,3\nnever,0\n", want: counted},
		{name: "uniq -c", file: "a.txt", content: "   1200 red mat\n      3 007\n", want: counted},
		{name: "queries that start with numbers", file: "a.txt", content: "12 volt\n 2 inch\n",
			want: []string{"12 volt | 1", "2 inch | 1"}},
		{name: "comments above", file: "a.csv",
			content: "# --\n# Site\n# 2026\n# --\n\nSearch term,Event count,Users\nred mat,1200,9\n007,3,1\n", want: counted},
		{name: "unquoted comma", file: "a.csv", content: "query,count\nmat,1,200\n007,3\n", want: counted[1:],
			warnings: []string{"a.csv:2: 3 cells under a header of 2"}},
		{name: "unnamed last column", file: "a.csv", content: "query,count,\nred mat,1200,new\n007,3,\n", want: counted},
		{name: "events", file: "a.csv", content: "query,user\nred mat,17\n", want: []string{"red mat | 1"}},
		{name: "events with hits", file: "a.csv", content: "visit,query,hits\nv1,red mta,0\nv2,lamp,54\n",
			want: []string{"red mta | 1", "lamp | 1"}},
		{name: "a report with hits", file: "a.csv", content: "query,hits,visits\nred mat,1200,9\n007,3,1\n", want: counted},
		{name: "the search log of serve", file: "a.jsonl",
			content: `{"version":1,"event":"search","query":"red mta","hits":0,"hits_from":"engine"}` + "\n" +
				`{"version":1,"event":"search","query":"lamp","hits":54,"hits_from":"engine"}` + "\n",
			want: []string{"red mta | 1", "lamp | 1"}},
		{name: "named columns", file: "a.csv", content: "Anzahl,Suche\n1200,red mat\n3,007\n",
			options: Options{QueryColumn: "suche", CountColumn: "anzahl"}, want: counted},
		{name: "flag meant for another file", file: "a.txt", content: "red mat\t1200\n007\t3\n",
			options: Options{QueryColumn: "typo"}, want: counted},
		{name: "JSON Lines", file: "a.jsonl", content: `{"q":"red mat","count":1200}` + "\n" + `{"q":"007","count":"3"}`,
			want: counted},
		{name: "bad count", file: "a.txt", content: "a\t1\nb\t-2\nc\t3\n", want: []string{"a | 1", "c | 3"},
			warnings: []string{`a.txt:2: the count "-2"`}},
		{name: "unknown columns", file: "a.txt", content: "2026-01-01\tred mat\t17\n", err: "--query-column"},
		{name: "pairs", file: "a.txt", content: "teh\tthe\n", err: "--query-column"},
	})
}

func TestCounts(t *testing.T) {
	want := []string{"the | 23135851162", "new+york | 1200"}
	check(t, readCounts, []example{
		{name: "spaces", file: "a", content: "the 23135851162\n new  york 1,200\n", want: want},
		{name: "tabs", file: "a", content: "the\t23135851162\nnew york\t1 200\n", want: want},
		{name: "commas", file: "a", content: "the, 23135851162\nnew, york, 1200.0\n", want: want},
		{name: "semicolons", file: "a", content: "Word;Frequency\nthe;23135851162\nnew;york;1,2E+3\n", want: want},
		{name: "header of spaces", file: "a", content: "word count\nthe 23135851162\nnew york 1200\n", want: want},
		{name: "more columns", file: "a.csv",
			content: "rank,count,word\n1,23135851162,the\n2,\"1,200\",new york\n", want: want},
		{name: "uniq -c", file: "a", content: "23135851162 the\n   1200 new york\n", want: want},
		{name: "two decimals", file: "a", content: "the\t23,135,851,162.00\nnew york\t1.200,00\n", want: want},
		{name: "words as keys", file: "a.json", content: `{"the":12,"mat":3}`, err: `expected the keys "word" and "count"`},
		{name: "words like names", file: "a", content: "word 5\ncount 4\nword count 3\n\" 2\n",
			want: []string{"word | 5", "count | 4", "word+count | 3", `" | 2`}},
		{name: "bad rows", file: "a", content: "a 1\nb\nc 0.5\nd e f 2\ng 99999999999999999999\nh 2\ni 3\n",
			want:     []string{"a | 1", "h | 2", "i | 3"},
			warnings: []string{"a:2:", "a:3:", "a:4: 3 words", "a:5:"}},
		{name: "no counts", file: "a", content: "just words\n", err: "no usable row, expected `word count`"},
	})
}

// The trainer gives all its sources the same options.
func TestFlagsForOneFileLeavePlainOnesAlone(t *testing.T) {
	o := Options{Columns: []string{"title"}, QueryColumn: "2", CorrectionColumn: "3", Header: yes, Separator: ";"}
	check(t, readCounts, []example{{name: "counts", file: "a.txt", content: "и 9\nстол 2\n", options: o,
		want: []string{"и | 9", "стол | 2"}}})
	check(t, readCatalogText,
		[]example{{name: "catalog", file: "a.txt", content: "стол; стул\n", options: o, want: []string{"стол; стул"},
			warnings: []string{"each whole line is read as text"}}})
	check(t, readLog, []example{
		{name: "log with counts", file: "a.txt", content: "стол\t9\nстул\t2\n", options: o,
			want: []string{"стол | 9", "стул | 2"}},
		{name: "log", file: "a.txt", content: "стол\na;b\nстул\n", options: o,
			want: []string{"стол | 1", "a;b | 1", "стул | 1"}},
	})
}
