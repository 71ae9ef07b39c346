package input

import (
	"fmt"
	"strings"
	"testing"
)

const (
	undone    = `{"version":1,"query":"tenex","correction":"tenet","event":"correction_undone"}` + "\n"
	nginxLine = `203.0.113.9 - - [10/Oct/2025:13:55:36 +0000] "GET /s?q=mat HTTP/1.1" 200 12 "-" "Mozilla (X11, like)"` +
		"\n"
	solrLine = "2025-10-10 13:55:36.120 INFO  (qtp1-19) [x:shop] o.a.s.c.S.Request webapp=/solr path=/select " +
		"params={q=mat&fl=id,name} hits=3 status=0 QTime=2\n"
	commitLine = "2025-10-10 13:55:37.001 INFO  (commitScheduler) [x:shop] o.a.s.u.DirectUpdateHandler2 start commit\n"
)

func countList() (text string) {
	for i := range 30 {
		text += fmt.Sprintf("word%c %d\n", 'A'+i, 900-i)
	}
	return text
}

func TestEveryReaderRefusesOtherKinds(t *testing.T) {
	readers := map[role]reader{asReference: readLines, asCatalog: readCatalogText, asLog: readLog, asCounts: readCounts,
		asPairs: readPairs}
	readAs := map[string]role{"access log": asLog, "Solr request log": asLog, "XML": asCatalog,
		"JSON": ^asReference}
	for name, file := range map[string][2]string{
		"nginx":          {"access log", strings.Repeat(nginxLine, 3)},
		"nginx, gzipped": {"access log", gzipped(nginxLine)},
		"IIS": {"access log", "#Version: 1.0\n#Fields: date time cs-method\n" +
			"2025-10-10 13:55:36 203.0.113.9 GET /search q=mat 80 200\n"},
		"Solr":            {"Solr request log", commitLine + commitLine + solrLine},
		"slow log":        {"server's log", "[2025-10-10T13:55:36,120][WARN ][i.s.s.query] took[2s], source[{}]\n"},
		"URLs":            {"list of URLs", "/search?q=mat\nhttps://shop.example/s?q=mop&page=2\n"},
		"XML":             {"XML", "<?xml version=\"1.0\"?>\n<rss>\n<title>Mat</title>\n</rss>\n"},
		"undeclared XML":  {"XML", "<add>\n<doc>\n<field name=\"title\">Mat</field>\n</doc>\n</add>\n"},
		"one line of XML": {"XML", "<?xml version=\"1.0\"?><a>" + strings.Repeat("<b>red mat</b>", MaxLineBytes/10)},
		"HTML":            {"HTML", "<!DOCTYPE html>\n<html>\n<body>\nSign in\n"},
		"JSON array":      {"JSON", "[\n {\"query\": \"mat\"},\n {\"query\": \"mop\"}\n]\n"},
		"JSON strings":    {"JSON", `["mat", "mop"]`},
		"indented JSON":   {"JSON", "{\n \"query\": \"mat\"\n}\n"},
		"RTF":             {"save it as plain", "{\\rtf1\\ansi\nmat\\par\n}"},
		"SQL":             {"SQL dump", "--\n-- PostgreSQL database dump\n--\nSET x = 0;\n"},
	} {
		for _, path := range []string{"a.txt", "a.csv"} {
			for as, read := range readers {
				if readAs[file[0]]&as == 0 {
					check(t, read, []example{{name: name, file: path, content: file[1], err: file[0]}})
				}
			}
		}
	}
}

func TestOneSourceGivenAsAnother(t *testing.T) {
	const pair = `{"query":"teh mat","correction":"the mat"}` + "\n"
	check(t, readPairs, []example{
		{name: "feedback", file: "a.jsonl", content: undone, err: "annotations queue --feedback"},
		{name: "feedback after pairs", file: "a", content: strings.Repeat(pair, 2000) + undone,
			err: "line 2001 is searchers'"},
		{name: "feedback as CSV", file: "a.csv", content: "query,correction,Event\ntenex,tenet,correction_undone\n",
			err: "--feedback"},
		{name: "feedback on a page", file: "a", content: undone, options: Options{SettingNames: map[string]string{}},
			err: "put in the labelling queue"},
		{name: "another event", file: "a.csv", content: "query,correction,event\ndor,door,sale\n",
			want: []string{"dor | door"}},
		{name: "a log", file: "a.txt", content: "mat\nmop\n", err: "only one column"},
	})
	check(t, readLines, []example{
		{name: "JSON Lines", file: "a", content: pair, err: "--catalog"},
		{name: "pairs", file: "a", content: "query\tcorrection\ndor\tdoor\nmta\tmat\n", err: "give it to --pairs"},
	})
	check(t, readLog, []example{
		{name: "counts", file: "a", content: countList(), err: "--counts"},
		{name: "feedback", file: "a", content: undone, want: []string{"tenex | 1"}},
		{name: "requests in a column", file: "a.jsonl", content: fmt.Sprintf(`{"line":%q}`, nginxLine),
			options: Options{QueryColumn: "line"}, err: "lines of a server's log"},
		{name: "times before queries", file: "a", content: "2025-10-10 13:55:36 red mat\n", err: "start with a time"},
		{name: "joined to queries", file: "a", content: "a\nb\nc\n" + nginxLine + solrLine,
			want: []string{"a | 1", "b | 1", "c | 1"}, warnings: []string{":4: a line of a server's log", ":5:"}},
	})
}

func TestGoodFilesThatResembleOtherKinds(t *testing.T) {
	for _, odd := range []string{`<?xml version="1.0"?>`, "<html>", "<script>alert(1)</script>", `["a","b"]`, `{"a":1}`,
		"[solved] mat", "{", "GET /index.html HTTP/1.1", "192.168.0.1 admin", "https://shop.example/s?q=1"} {
		check(t, readLog, []example{{name: odd, file: "a.txt", content: odd + "\nred mat\niphone 15\n",
			want: []string{odd + " | 1", "red mat | 1", "iphone 15 | 1"}}})
	}
	check(t, readLog, []example{{name: "a table with requests beside the queries", file: "a.tsv",
		content: "request\tquery\n" + strings.TrimSpace(nginxLine) + "\tmat\n", want: []string{"mat | 1"}}})
	check(t, readCatalogText, []example{
		{name: "capitals", file: "a", content: "SHOWER HEAD /CHROME 3\n", want: []string{"SHOWER HEAD /CHROME 3"}},
		{name: "marked-up items", file: "a", content: "<p>Mat</p>\n<p>Mop</p>\n", want: []string{"Mat", "Mop"}},
		{name: "a page for each item", file: "a", content: strings.Repeat("<html>Mat</html>\n", 3),
			want: []string{"Mat", "Mat", "Mat"}},
	})
}

func TestUnfamiliarHeaders(t *testing.T) {
	var examples []example
	for _, header := range []string{"What they typed;What they meant", "Incorrect spelling;Correct spelling",
		"Search query;Search query (fixed)", "Что ввели;Что имели в виду", "Column A;Column B", "col1;col2",
		"Falsche Schreibweise;Richtige Schreibweise", "Typos of May\nas the user typed it;as the user meant it"} {
		examples = append(examples, example{name: header, file: "a.csv", content: header + "\nteh mat;the mat\n007;007\n",
			err: "may be a header or a pair"}, example{name: header, file: "a.csv",
			content: header + "\nteh mat;the mat\n007;007\n", want: twoPairs,
			options: Options{Header: yes, QueryColumn: "1", CorrectionColumn: "2"}})
	}
	for _, pair := range []string{"fone;phone", "Teh Mat;The Mat", "vitamin s;vitamin c", "rite angle;right angle",
		"search lite;search light", "ps 4;ps4", "Garge Door;Garage Door", "howto fix;how to fix"} {
		examples = append(examples, example{name: pair, file: "a.csv", content: pair + "\ndor;door\n",
			want: []string{strings.Replace(pair, ";", " | ", 1), "dor | door"}})
	}
	check(t, readPairs, append(examples,
		example{name: "backwards, among other columns", file: "a.csv",
			content: "No.;Search date;What they meant;What they typed\n1;May;the mat;teh mat\n2;May;007;007\n",
			err:     "--query-column"},
		example{name: "doubtful", file: "a.csv", content: "mots du client;mots du vendeur\ndor;door\n",
			want: []string{"mots du client | mots du vendeur", "dor | door"}, warnings: []string{"if it is a header"}},
	))
}
