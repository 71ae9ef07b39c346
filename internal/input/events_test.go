package input

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"
)

// describeEvent names a visitor by the one letter that its id has in these tests.
func describeEvent(e Event) []string {
	parts := []string{e.Query}
	note := func(applies bool, format string, args ...any) {
		if applies {
			parts = append(parts, fmt.Sprintf(format, args...))
		}
	}
	note(e.Kind != Search, "%s", e.Kind)
	note(e.Corrected, "as %s", e.Correction)
	note(!e.Corrected && e.Correction != "", "or %s", e.Correction)
	for _, id := range []string{"a", "b", "s"} {
		note(e.Visitor == hashID(id), "by %s", id)
	}
	note(!e.Time.IsZero(), "%s", e.Time.Format("2006-01-02 15:04:05.999"))
	note(e.Hits != UnknownHits, "%d hits", e.Hits)
	note(e.Kind == Search && e.Clicked, "clicked")
	note(e.Count != 1, "×%d", e.Count)
	return parts
}

func readEventRows(path string, o Options, row func(...string)) error {
	return Events([]string{path}, o, func(e Event) error { row(describeEvent(e)...); return nil })
}

func TestEventTables(t *testing.T) {
	const full = "visit,time,query,hits,clicked\na,2026-03-01T10:00:05Z,door,12,1\nb,2026-03-01T10:00:00Z,dor,0,0\n"
	both := []string{"door | by a | 2026-03-01 10:00:05 | 12 hits | clicked", "dor | by b | 2026-03-01 10:00:00 | 0 hits"}
	check(t, readEventRows, []example{
		{name: "all columns", file: "a.csv", content: full, want: both},
		{name: "gzip", file: "a.csv.gz", content: gzipped(full), want: both},
		{name: "other names under a title", file: "a.csv", want: both,
			content: "Site search\n\nSearch term;Results;Date;Time;Session ID;Clicks\n" +
				"door;12;01.03.2026;10:00:05;a;WAHR\ndor;0;01.03.2026;10:00;b;\n"},
		{name: "nested JSON", file: "a.jsonl", want: both,
			content: `{"e":{"q":"door","nbHits":12,"clicked":true},"ts":1772359205000,"sid":"a"}` + "\n" +
				`{"e":{"q":"dor","nbHits":0},"ts":1772359200,"sid":"b"}`},
		{name: "the query alone", file: "a.csv", content: "query\ndoor\n", want: []string{"door"}},
		{name: "a plain log", file: "a.txt", content: "door\t3\nday\t2\n", want: []string{"door | ×3", "day | ×2"}},
		{name: "a user before a visit", file: "a.tsv", content: "user_id\tsession\tq\na\ts\tdoor\nNULL\ts\tnull\n",
			want: []string{"door | by a", "null | by s"}},
		{name: "what was clicked", file: "a.tsv", content: "query\tclicked_sku\ndoor\tB07\nmat\t-\n",
			want: []string{"door | clicked", "mat"}},
		{name: "named columns", file: "a.csv", content: "wer,was,user\na,door,b\n", want: []string{"door | by a"},
			options: Options{QueryColumn: "was", Event: EventColumns{VisitColumn: "wer"}}},
		{name: "a wrong name", file: "a.csv", content: "visit,q\na,b\n",
			options: Options{Event: EventColumns{TimeColumn: "at"}},
			err:     `no column "at" for --time-column`},
		{name: "no query", file: "a.csv", content: "visit,time\na,1\n", err: "--query-column"},
		{name: "bad rows", file: "a.csv", want: both,
			content: full + "a,noon,x,1,0\na,,x,many,0\na,,x,1,maybe\na,,,1,0\na,,x,y,1,0\n",
			warnings: []string{`:4: "noon" is not a time`, `:5: the number of hits`, `:6: the click`, ":7: the query",
				":8: 6 cells"}},
		{name: "empty", file: "a.csv", content: "visit,query\n", err: "empty"},
	})
}

func TestTimeFormats(t *testing.T) {
	want := time.Date(2026, 3, 14, 15, 9, 26, 0, time.UTC)
	for _, cell := range []string{
		"2026-03-14T16:09:26+01:00", "2026-03-14T15:09:26", "2026-03-14 15:09:26.000000 UTC", "2026-03-14 17:09:26+02",
		"2026-03-14T15:09:26.000+0000", "2026/03/14 15:09:26", "3/14/2026 3:09:26 pm", "14/03/2026 15:09:26",
		"14.03.26, 15:09:26", "14/Mar/2026:15:09:26 +0000", "Sat, 14 Mar 2026 15:09:26 GMT", "Mar 14, 2026 @ 15:09:26.000",
		"20260314150926", "1773500966", "1773500966.0", "1773500966000", "1773500966000000", "1773500966000000000",
	} {
		if got, ok := new(clock).parse(cell); !ok || !got.Equal(want) {
			t.Errorf("%s: %v, %v", cell, got, ok)
		}
	}
	check(t, readEventRows, []example{
		{name: "a spreadsheet's days", file: "a.csv", content: "time,query\n46095.5,a\n",
			want: []string{"a | 2026-03-14 12:00:00"}},
		{name: "a later row tells the order", file: "a.csv", content: "date,query\n01/03/2026,a\n14/03/2026,b\n",
			want: []string{"a | 2026-03-01 00:00:00", "b | 2026-03-14 00:00:00"}},
		{name: "none does", file: "a.csv", content: "date,query\n01/03/2026,a\n",
			want: []string{"a | 2026-01-03 00:00:00"}, warnings: []string{"the day or the month"}},
	})
}

func TestUserBehaviorInsightsInAnyOrderOfFiles(t *testing.T) {
	folder := t.TempDir()
	queries := save(t, folder, "queries.ndjson", `{"index":{"_index":"ubi_queries"}}
{"query_id":"1","client_id":"a","user_query":"door","query":"{\"match\":1}","query_response_hit_ids":["x","y"]}
{"query_id":"1","client_id":"a","user_query":"door","query_response_hit_ids":["z"]}
{"query_id":"2","client_id":"b","user_query":"dor","query_response_hit_ids":[]}`)
	events := save(t, folder, "events.ndjson", `{"action_name":"impression","query_id":"2","session_id":"s"}
{"action_name":"add_to_cart","query_id":"1","session_id":"s"}
{"action_name":"impression","query_id":"3","client_id":"b","user_query":"mat"}
{"action_name":"click","query_id":"3","client_id":"b","user_query":"mat"}
{"action_name":"page_exit"}
{"action_name":"click","query_id":"4"}`)
	want := []string{"door by a 2 hits", "door click by a", "dor by b 0 hits", "mat by b", "mat click by b"}
	for _, paths := range [][]string{{queries, events}, {events, queries}, {folder}} {
		var got, warnings []string
		o := Options{Warn: func(message string) { warnings = append(warnings, message) }}
		err := Events(paths, o, func(e Event) error {
			got = append(got, strings.Join(describeEvent(e), " "))
			return nil
		})
		if slices.Sort(got); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: %q, %v", paths, got, err)
		}
		if len(warnings) != 1 || !strings.Contains(warnings[0], "1 events were left out") {
			t.Errorf("%s: warnings %q", paths, warnings)
		}
	}
}

func TestEventsWithNoIDAreOneVoterAnHour(t *testing.T) {
	at := func(minutes time.Duration) Event { return Event{Time: time.Unix(0, 0).Add(minutes * time.Minute)} }
	if at(1).Voter() != at(59).Voter() || at(59).Voter() == at(61).Voter() || (Event{Visitor: 7}).Voter() != 7 {
		t.Error("voters are not told apart by id, or else by hour")
	}
}

func TestServesOwnFiles(t *testing.T) {
	check(t, readEventRows, []example{
		{name: "the search log, of one model", file: "a.jsonl", options: Options{Event: EventColumns{EventsOf: "shop"}},
			warnings: []string{`1 events are left out, since they do not name the model "shop"`},
			content: `{"event":"search","query":"dor","action":"correct","correction":"door","hits":0,"corrected_hits":9}
{"event":"search","query":"matt","action":"suggest","correction":"mat","hits":1,"corrected_hits":9,"model":"shop"}
{"event":"search","query":"zelda","action":"keep","model":"games"}
{"event":"click","query":"dor","correction":"door","visit":"a","position":1}`,
			want: []string{"dor | as door | 9 hits", "matt | or mat | 1 hits", "dor | click | as door | by a"}},
		{name: "feedback of version 1", file: "a.jsonl",
			content: `{"version":1,"time":"2026-01-02T03:04:05Z","query":"dor","correction":"door","event":"suggestion_taken"}
{"version":1,"time":"2026-01-02T03:04:06Z","query":"kreg","correction":"keg","event":"correction_undone"}`,
			want: []string{"dor | suggestion_taken | or door | 2026-01-02 03:04:05",
				"kreg | correction_undone | as keg | 2026-01-02 03:04:06"}},
	})
}
