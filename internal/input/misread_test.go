package input

import (
	"bytes"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"
)

func TestColumnsOfTitlesAndNames(t *testing.T) {
	for name, isRead := range map[string]bool{
		"authors": true, "Brands": true, "manufacturer_value": true, "color_value": true, "authorName": true,
		"title_txt_en": true, "variants.name": true, "Verlag": true, "Автор": true, "Yayınevi": true, "book_title": true,
		"brand_id": false, "customer_name": false, "customer.name": false, "reviews.body": false, "author_email": false,
		"url_key": false, "status_value": false, "value": false, "internal_notes": false,
	} {
		want := []string{"Mat", "Ann"}
		if !isRead {
			want = want[:1]
		}
		var report string
		check(t, readCatalogText, []example{{name: name, file: "a.csv", content: "title," + name + "\nMat,Ann\n",
			options: Options{Report: func(message string) { report += message }}, want: want}})
		if !strings.Contains(report, `reading the columns "title"`) || strings.Contains(report, "; not") == isRead {
			t.Errorf("%s: the report is %q", name, report)
		}
	}
	manyKeys := ""
	for i := range maxKeys + 1 {
		manyKeys += fmt.Sprintf(`"price_%d":1,`, i)
	}
	check(t, readCatalogText, []example{
		{name: "an id beside its label", file: "a.csv", content: "name,color,color_value\nMat,49,Mop\n", want: matAndMop},
		{name: "a title after too many keys", file: "a", content: "{" + manyKeys + `"title":"Mat"}`, want: matAndMop[:1],
			warnings: []string{"more than 2000"}},
		{name: "an object and a star", file: "a", content: `{"a":{"b":"Mat"},"c_1":"Mop","d":"no"}`,
			options: Options{Columns: []string{"a", "c_*"}}, want: matAndMop},
		{name: "a key that never comes", file: "a", content: `{"title":"Mat"}`,
			options: Options{Columns: []string{"title", "brnad"}}, err: `no column "brnad"`},
		{name: "a misspelt column of a feed", file: "a.txt", content: "id\ttitle\n1\tMat\n",
			options: Options{Columns: []string{"titl"}}, err: `no column "titl"`},
	})
}

func TestAFeedWithARareSeparator(t *testing.T) {
	for _, sign := range []string{"~", "^", "¦", "\x01"} {
		check(t, readCatalogText, []example{{name: sign, file: "a.txt", want: matAndMop,
			content: strings.ReplaceAll("id~title~link\n1~Mat~http://a.example/1\n2~Mop~http://a.example/2\n", "~", sign)}})
	}
}

func TestWhichJSONItemsAreRead(t *testing.T) {
	const two = `[{"title":"Mat"},{"title":"Mop"}]`
	reviews := `[` + strings.Repeat(`{"name":"Ann","body":"`+strings.Repeat("x", 1000)+`"},`, 5000) + `{}]`
	page := func(title string) string { return `{"response":{"numFound":2,"docs":[{"title":"` + title + `"}]}}` }
	check(t, readCatalogText, []example{
		{name: "after long reviews", file: "a", content: `{"reviews":` + reviews + `,"products":` + two + `}`,
			want: matAndMop},
		{name: "two unusual keys", file: "a", content: `{"reviews":` + two + `,"wares":` + two + `}`, err: "--items"},
		{name: "one page", file: "a", content: page("Mat"), want: matAndMop[:1], warnings: []string{"only 1 of the 2"}},
		{name: "all pages", file: "a", content: page("Mat") + "\n" + page("Mop"), want: matAndMop},
		{name: "a bulk file is replayed", file: "a", want: matAndMop, content: `{"index":{"_id":1}}
{"title":"replaced"}
{"index":{"_id":2}}
{"title":"deleted"}
{"delete":{"_id":"2"}}
{"index":{"_id":1}}
{"title":"Mat"}
{"create":{"_id":3}}
{"title":"updated"}
{"update":{"_id":3}}
{"doc":{"title":"Mop"}}`},
	})
}

func TestAnIndexAsACatalog(t *testing.T) {
	for _, c := range []struct {
		source, fields string
		example
	}{
		{`{"name":"Mat","manufacturer":7,"manufacturer_value":"Mop","url_key":"mat"}`, `{"x":{}}`,
			example{want: matAndMop}},
		{`{"title":"Mat"}`, `{}`, example{options: Options{Columns: []string{"brnad"}}, err: `no field "brnad"`}},
		{`{"id":"a1"}`, `{"x":{}}`, example{err: "indexed but not stored"}},
		// This engine's pages never end, so the refusal has to come with the first.
		{`{}`, `{"name":{}}`, example{options: Options{Columns: []string{"name"}}, err: "indexed but not stored"}},
	} {
		requests := 0
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			hit := ""
			if strings.HasSuffix(r.URL.Path, "/_search") {
				requests++
			}
			if requests <= 2 || c.err != "" {
				hit = fmt.Sprintf(`{"_id":"%d","sort":[%[1]d],"_source":%s}`, requests, c.source)
			}
			fmt.Fprintf(w, `{"fields":%s,"hits":{"hits":[%s]}}`, c.fields, hit)
		}))
		c.check(t, readCatalogText, server.URL+"/shop")
		server.Close()
	}
}

func TestParquetTypes(t *testing.T) {
	for name, want := range map[string]string{
		"decimal": "gardn hose | 2026-03-01 10:00:00 | 0 hits", "uuid": "gardn hose | 2026-03-01 10:00:00 | 0 hits",
		"datetime": "gardn hose | 2026-03-01 10:00:00 | 0 hits", "days": "gardn hose | 2026-03-01 00:00:00 | 0 hits",
		"logdecimal": "garden hose | ×12",
	} {
		var rows []string
		o := Options{Warn: func(message string) { t.Error(message) }}
		err := readEventRows("testdata/"+name+".parquet", o, func(parts ...string) {
			rows = append(rows, strings.Join(parts, " | "))
		})
		if err != nil || !slices.Contains(rows, want) {
			t.Errorf("%s: %q, %v", name, rows, err)
		}
	}
}

func parquetOf[T any](t *testing.T, codec compress.Codec, rows ...T) string {
	t.Helper()
	var content bytes.Buffer
	if err := parquet.Write(&content, rows, parquet.Compression(codec),
		parquet.PageBufferSize(2*leastAllowance)); err != nil {
		t.Fatal(err)
	}
	return content.String()
}

func TestASmallParquetFileCannotTakeMuchMemory(t *testing.T) {
	type item struct {
		Title string `parquet:"title"`
	}
	honest := parquetOf(t, &parquet.Zstd, slices.Repeat([]item{{strings.Repeat("x", 1<<10)}}, leastAllowance>>10)...)
	// The page's size is the second field of its header, in four bytes.
	lying := honest[:7] + "\x80\x81\x80\x00" + honest[11:]
	for content, want := range map[string]string{honest: "too large", lying: "larger than it says"} {
		path := save(t, t.TempDir(), "a.parquet", content)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		err := Items(path, Options{}, func([]string, float64) error { return errors.New("a row was read") })
		runtime.ReadMemStats(&after)
		if taken := (after.TotalAlloc - before.TotalAlloc) >> 20; !strings.Contains(fmt.Sprint(err), want) || taken > 32 {
			t.Errorf("%v, after allocating %d MiB", err, taken)
		}
	}
}

func TestLongDocumentsOnOneLineAreBounded(t *testing.T) {
	check(t, readCatalogText, []example{
		{name: "CSV", file: "a.csv", content: "title,b\n\"a\"" + strings.Repeat(",", MaxLineBytes/2), err: "longer than"},
		{name: "XML", file: "a", content: `<?xml version="1.0"?><a>` + strings.Repeat("<b>", MaxLineBytes), err: "XML"},
	})
}

func TestWhatUserBehaviorInsightsDoNotTell(t *testing.T) {
	const lamp = `{"query_id":"9","user_query":"lamp"}` + "\n"
	keystrokes := lamp + `{"application":"type-ahead","query_id":"1","user_query":"mattre"}
{"action_name":"click","query_id":"1","user_query":"mattre"}`
	type search struct {
		Query string   `parquet:"user_query"`
		Hits  []string `parquet:"query_response_hit_ids,list,optional"`
	}
	check(t, readLog, []example{{name: "keystrokes", file: "a", content: keystrokes, want: []string{"lamp | 1"},
		warnings: []string{"from autocomplete: 1"}}})
	check(t, readEventRows, []example{
		{name: "keystrokes", file: "a", content: keystrokes, want: []string{"lamp"},
			warnings: []string{"from autocomplete: 1"}},
		{name: "a missing list", file: "a", want: []string{"lamp", "mta | 0 hits"},
			content: lamp + `{"query_id":"1","user_query":"mta","query_response_hit_ids":[]}`},
		{name: "a missing list in Parquet", file: "a", want: []string{"lamp", "mta | 0 hits", "mat | 2 hits"},
			content: parquetOf(t, &parquet.Gzip, search{"lamp", nil}, search{"mta", []string{}},
				search{"mat", []string{"1", "2"}})},
		{name: "a rescued typo", file: "a", want: []string{"lamp"}, warnings: []string{"2 searches were left out"},
			content: lamp + `{"action_name":"click","query_id":"2"}
{"query_id":"2","client_id":"a","user_query":"matress","query_response_hit_ids":["1"]}
{"query_id":"1","client_id":"a","user_query":"matress","query_response_hit_ids":[]}`},
	})
}

func TestTheSearchLogOutlivesACrashAndAFlag(t *testing.T) {
	const start = `{"version":1,"time":"2026-01-02T03:04:05Z","event":"search","index":"shop","query":"caf`
	var got []string
	o := Options{Encoding: "windows-1251", Warn: func(message string) { got = append(got, message) }, Name: "a"}
	err := Events([]string{save(t, t.TempDir(), "a", start+"\xc3\n"+start+`é"}`)}, o, func(e Event) error {
		got = append(got, e.Index+" "+e.Query)
		return nil
	})
	if err != nil || !slices.Equal(got, []string{"a:1: not valid JSON", "shop café"}) {
		t.Errorf("%q, %v", got, err)
	}
}

func TestParquetValuesThatRepeatTheirStartAreBounded(t *testing.T) {
	type item struct {
		Title string `parquet:"title,delta,optional"`
	}
	for _, version := range []int{1, 2} {
		var content bytes.Buffer
		if err := parquet.Write(&content, slices.Repeat([]item{{strings.Repeat("x", 1<<14)}}, 1<<7),
			parquet.Compression(&parquet.Snappy), parquet.DataPageVersion(version),
			parquet.PageBufferSize(leastAllowance)); err != nil {
			t.Fatal(err)
		}
		path := save(t, t.TempDir(), "a.parquet", content.String())
		example{want: slices.Repeat([]string{strings.Repeat("x", 1<<14)}, 1<<7)}.check(t, readCatalogText, path)
		example{options: Options{MaxBytes: 1 << 20}, err: "a.parquet:1: "}.check(t, readCatalogText, path)
	}
}
