package input

import (
	"errors"
	"os"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

var matAndMop = []string{"Mat", "Mop"}

func TestJSONDocuments(t *testing.T) {
	const two = `[{"title":"Mat"},{"title":"Mop"}]`
	var examples []example
	for name, content := range map[string]string{
		"array":    two,
		"indented": "[\n  {\n    \"title\": \"Mat\"\n  },\n  {\n    \"title\": \"Mop\"\n  }\n]\n",
		"a crawl": `{"url":"https://a.example/?p=1","status":200,"title":"Mat"}` + "\n" +
			`{"title":"Mop","url":"/","status":200}`,
		"texts":            `["Mat", "Mop"]`,
		"joined arrays":    "[{\"title\":\"Mat\"}]\n[{\"title\":\"Mop\"}]",
		"indented objects": "{\n\"title\": \"Mat\"\n}\n{\n\"title\": \"Mop\"\n}",
		"wrapped":          `{"title":"Our feed","total":2,"data":{"facets":[{"name":"Size"}],"products":` + two + `}}`,
		"unusual key":      "{\n\"wares\":\n" + two + "}",
		"search hits":      `{"hits":{"total":{"value":2},"hits":[{"_source":{"title":"Mat"}},{"_source":{"title":"Mop"}}]}}`,
		"one product":      "{\n\"title\":\"Mat\",\"variants\":[{\"title\":\"Mop\",\"sku\":\"1234567890 1234567890\"}]}",
		"UTF-16":           encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), two),
		"gzip":             gzipped(two),
		"bulk": `{"index":{"_index":"name"}}` + "\n" + `{"title":"Mat"}` + "\n" + `{"delete":{"_id":"2"}}` + "\n" +
			`{"update":{"_id":"3"}}` + "\n" + `{"script":{"name":"x"}}` + "\n" +
			`{"update":{"_id":"4"}}` + "\n" + `{"doc":{"title":"Mop"}}` + "\n",
	} {
		examples = append(examples, example{name: name, file: "a", content: content, want: matAndMop})
	}
	many := 3 * MaxLineBytes / 200
	item := strings.Repeat("стол ", 20) + "é"
	check(t, readCatalogText, append(examples,
		example{name: "one long line", file: "a", want: slices.Repeat([]string{item}, many),
			content: `{"items":[` + strings.Repeat(`{"title":"`+item+`"},`, many) + "{}]}"},
		example{name: "a code page", file: "a", content: encoded(charmap.Windows1251, `[{"name":"красный стол"}]`),
			options: Options{Encoding: "1251"}, want: []string{"красный стол"}},
		example{name: "named array", file: "a", content: `{"products":[{"name":"x"}],"b":{"c":` + two + "}}",
			options: Options{Items: "b.c", Columns: []string{"b.c.title"}}, want: matAndMop},
		example{name: "a stray quote", file: "a", err: "a:4: not valid JSON",
			content: "[\n{\"title\":\"Mat\"},\n{\n\"title\":\"12\" pipe\"\n}]"},
		example{name: "NaN", file: "a", content: `{"title":"Mat"}` + "\n" + `{"price":NaN}`, err: "a:2: not valid JSON"},
		example{name: "a trailing comma", file: "a", content: `[{"title":"Mat"},]`, err: "a:1: not valid JSON"},
		example{name: "a stray bracket", file: "a", content: two + "\n]\n" + two, err: "a:2: not valid JSON"},
		example{name: "a huge item", file: "a", err: "longer than 4 MiB",
			content: `[{"title":[` + strings.Repeat("{},", maxItemBytes) + "{}]}]"},
		example{name: "an item of another form", file: "a", content: `[{"title":"Mat"},7,{"title":"Mop"}]`,
			want: matAndMop, warnings: []string{"not of the same form"}},
		example{name: "cut short", file: "a.json", content: "[\n{\"title\":\"Mat\"},\n{\"ti",
			err: "a.json:3: not valid JSON"},
	))
	check(t, readPairs, []example{
		{name: "objects", file: "a",
			content: `[{"query":"teh mat","correction":"the mat"},{"query":"007","correction":"007"}]`,
			want:    twoPairs},
		{name: "arrays", file: "a", content: `[["teh mat","the mat"],["007","007"]]`, want: twoPairs},
		{name: "feedback", file: "a", content: "[" + undone + "]", err: "--feedback"},
	})
	check(t, readLog, []example{
		{name: "counts", file: "a", content: `{"queries":[["mat",3],["mop",2]]}`, want: []string{"mat | 3", "mop | 2"}},
		{name: "a search with its results", file: "a", content: `{"query":"mat","results":[{"text":"Red mat"}]}`,
			want: []string{"mat | 1"}},
		{name: "UBI", file: "a", want: []string{"mat | 1", "mat | 1"}, content: `{"index":{"_index":"ubi_queries"}}
{"query_id":"1","user_query":"mat","query":"{\"match\":{}}"}
{"query_id":"2","user_query":"mat"}
{"query_id":"2","user_query":"mat","action_name":"click"}
{"query_id":"2","action_name":"click"}`},
	})
}

func TestProductFeeds(t *testing.T) {
	rss := func(items string) string {
		return "<?xml version=\"1.0\"?>\n<rss xmlns:g=\"http://base.google.com/ns/1.0\"><channel><title>Shop</title>\n" +
			items + "\n</channel></rss>\n"
	}
	check(t, readCatalogText, []example{
		{name: "RSS", file: "a", want: []string{"Mat & mop", "Warm and soft", "Home > Mats", "Sale", "teal"},
			content: rss(`<item><g:id>1</g:id><g:title>Mat &amp; mop</g:title>
				<description><![CDATA[<p>Warm</p><p>and&nbsp;soft</p>]]></description><g:price>5 USD</g:price>
				<g:product_type>Home &gt; Mats</g:product_type><g:product_type>Sale</g:product_type>
				<g:shipping><g:service>Standard</g:service></g:shipping><g:color>teal</g:color></item>`)},
		{name: "Atom", file: "a", want: matAndMop, content: `<feed xmlns="http://www.w3.org/2005/Atom">
			<title>Shop</title><entry><title>Mat</title><author><name>Ann</name></author><summary>Mop</summary></entry>
			</feed>`},
		{name: "markup in a description", file: "a", want: []string{"Warm and soft café"},
			content: rss("<item><description><b>W</b>arm<br/>and<p>soft caf&eacute;</p></description></item>")},
		{name: "not well formed", file: "a", content: rss("<item><title>B&Q</title></item>"), err: "a:3: not valid XML"},
		{name: "declared code page", file: "a", want: []string{"Śruba"},
			content: encoded(charmap.ISO8859_2,
				`<?xml version="1.0" encoding="ISO-8859-2"?><a><item><name>Śruba</name></item></a>`)},
		{name: "named element", file: "a.xml", content: "<shop><ware><a>Mat</a></ware><ware><a>Mop</a></ware></shop>",
			options: Options{Items: "ware"}, want: matAndMop},
		{name: "a comment first", file: "a.xml", content: "<!-- feed -->\n<a><item><name>Mat</name></item></a>",
			want: matAndMop[:1]},
		{name: "a web page", file: "a.csv", content: "<!DOCTYPE html>\n<html>\n<p>Sign in</p></html>", err: "or HTML"},
		{name: "no items", file: "a", content: rss(""), err: "--items"},
		{name: "cut short", file: "a", content: "<?xml version=\"1.0\"?>\n<rss>\n<item><title>Mat</title></item>",
			err: "a:3: not valid XML: the file is cut short"},
		{name: "too deep", file: "a", content: rss("<item>" + strings.Repeat("<x>", 200)), err: "elements nest"},
		{name: "a long item", file: "a", err: "a:3: not valid XML: a row or item is longer",
			content: rss("<item><title>" + strings.Repeat("x", 2*maxItemBytes) + "</title></item>")},
		{name: "TSV", file: "a.txt", content: "g:id\tg:title\tlink\tcolor\n1\tMat\thttp://a.example\tMop\n",
			want: matAndMop},
	})
}

// The files in testdata were written by pyarrow.
func TestParquet(t *testing.T) {
	catalog, err := os.ReadFile("testdata/catalog.parquet")
	pairs, err2 := os.ReadFile("testdata/pairs.parquet")
	if err := errors.Join(err, err2); err != nil {
		t.Fatal(err)
	}
	all := []string{"Red mat", "Acme", "soft", "warm", "Café table", "oak"}
	check(t, readCatalogText, []example{
		{name: "nested", file: "a", content: string(catalog), want: all},
		{name: "gzip", file: "a", content: gzipped(string(catalog)), want: all},
		{name: "a named column", file: "a", content: string(catalog), options: Options{Columns: []string{"id"}},
			want: []string{"1", "2", "3"}},
		{name: "no text", file: "a", content: string(pairs), err: `the columns are 1 "query"`},
		{name: "cut short", file: "a", content: string(catalog[:len(catalog)/2]), err: "cut short"},
	})
	check(t, readPairs, []example{{name: "pairs", file: "a", content: string(pairs), want: twoPairs},
		{name: "past the limit", file: "a", content: string(pairs), options: Options{MaxBytes: 10}, err: "too large"}})
	check(t, readLog, []example{{name: "log", file: "a", content: string(pairs),
		want: []string{"teh mat | 1200000", "007 | 3"}}})
	check(t, readLines, []example{{name: "reference", file: "a", content: string(pairs), err: "--catalog"}})
}

func TestHeadersOfOtherLanguages(t *testing.T) {
	for _, header := range []string{"Artikelnummer;Bezeichnung", "Réf;Désignation", "Codice;Descrizione", "SKU;Descricao",
		"Nr;Omschrijving", "Kod;Tytuł", "KOD;ÜRÜN ADI", "Код;Назва товару"} {
		check(t, readCatalogText, []example{{name: header, file: "a.csv", content: header + "\n1;Mat\n2;Mop\n",
			want: matAndMop}})
	}
	for _, header := range []string{"Anzahl;Suchbegriff", "Nombre;Requête", "Liczba;Zapytanie", "Sayı;Arama terimi"} {
		check(t, readLog,
			[]example{{name: header, file: "a.csv", content: header + "\n3;mat\n", want: []string{"mat | 3"}}})
	}
}

func TestMarkdownFence(t *testing.T) {
	check(t, readLog, []example{
		{name: "around a table", file: "a.csv", content: "```csv\nquery,count\nmat,3\n```\n", want: []string{"mat | 3"}},
		{name: "around JSON", file: "a", content: "```json\n[\"mat\"]\n```", want: []string{"mat | 1"}},
		{name: "a query", file: "a", content: "mat\n```\n", want: []string{"mat | 1", "``` | 1"}},
	})
}
