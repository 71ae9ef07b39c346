package input

import (
	"fmt"
	"strings"
	"testing"
)

func accessLine(target string, status int, agent string) string {
	return fmt.Sprintf(`203.0.113.9 - ann [10/Oct/2025:13:55:36 +0000] "GET %s HTTP/1.1" %d 12 `+
		`"https://shop.example/s?q=referrer" "%s"`+"\n", target, status, agent)
}

func visit(targets ...string) (log string) {
	for _, target := range targets {
		log += accessLine(target, 200, "Mozilla/5.0 (Linux; Android 9; CUBOT X19, like Gecko)")
	}
	return log
}

func solrLog(params ...string) (log string) {
	for _, p := range params {
		log += strings.Replace(solrLine, "q=mat&fl=id,name", p, 1)
	}
	return log
}

func eachOnce(queries ...string) (rows []string) {
	for _, query := range queries {
		rows = append(rows, query+" | 1")
	}
	return rows
}

func TestAccessLogs(t *testing.T) {
	proxied := strings.ReplaceAll(visit("/s?q=mat", "/s?q=mat", "/s?q=mat&size=2"), "203.0.113.9", "10.0.0.1")
	check(t, readLog, []example{
		{name: "escapes", file: "a",
			want: eachOnce("red mat", "c++ book", "100% cotton; soft", `12" café`, "café bar",
				"красный стол", "é", "a b"),
			content: visit("/s?q=red+mat", "/s?a=1&q=c%2B%2B%20book", "/s?q=100%+cotton;+soft", `/s?q=12\x22+caf\xC3\xA9`,
				"/s?q=caf%25C3%25A9%2520bar", "/s?q=красный+стол", "/s?q=%u00E9", "/s?q=a%00%0Ab")},
		{name: "no searches", file: "a", want: eachOnce("mat"),
			content: visit("/", "/a.png?q=75", "/s?q=", "/s?q=mat", "/s?q=mat&sort=price", "/s?q=mop&page=2",
				"/suggest?q=mo") +
				accessLine("/s?q=spam", 200, "Mozilla/5.0 (compatible; Googlebot/2.1)") + accessLine("/x?q=probe", 403, "-"),
			warnings: []string{"by bots: 1; refused: 1; later pages: 1; repeats of a search: 1; from autocomplete: 1"}},
		{name: "behind a proxy", file: "a", content: proxied, want: eachOnce("mat", "mat"), warnings: []string{"repeats"}},
		{name: "a named parameter", file: "a", content: visit("/?s=mat&q=1", "/de/find/?k=mop", "/login?k=secret"),
			options: Options{QueryParam: []string{"s", "/find?k"}, QueryColumn: "other"}, want: eachOnce("mat", "mop")},
		{name: "an unusual parameter", file: "a", content: visit("/?s=mat"), err: "--query-param"},
		{name: "a named code page", file: "a", content: visit("/s?q=%9Cruba"), options: Options{Encoding: "1250"},
			want: eachOnce("śruba")},
		{name: "common format, cut short", file: "a", want: eachOnce("mat"), warnings: []string{":2: the request is cut"},
			content: "::1 - - [10/Oct/2025:13:55:36 +0000] \"GET /s?q=mat HTTP/1.1\" 200 1\n" + visit("/s?q=mop")[:62]},
		{name: "JSON", file: "a", want: eachOnce("mat", "mop", "rug", "mug"),
			content: `{"request":"GET /s?q=mat HTTP/1.1","status":"200","http_referer":"/s?q=no"}
{"uri":"/s","args":"a=1\u0026q=mop","request_method":"GET"}
{"request":{"method":"GET","uri":"/s?q=rug","headers":{"User-Agent":["Mozilla"]}},"status":200}
` + fmt.Sprintf(`{"log":%q}`, visit("/s?q=mug"))},
		{name: "JSON with its own queries", file: "a", content: `{"path":"/s?q=no","status":200,"query":"mat"}`,
			want: eachOnce("mat")},
		{name: "IIS", file: "a", want: eachOnce("red mat"), content: "#Version: 1.0\n" +
			"#Fields: date time cs-method cs-uri-stem cs-uri-query sc-status\n2025-10-10 13:55:36 GET /s q=red+mat 200\n"},
	})
}

func TestSolrLogs(t *testing.T) {
	check(t, readLog, []example{
		{name: "syntax", file: "a",
			want: eachOnce("red mat", "mop", "oak desk", "rug", "usb-c cable", "wirless", "alien: 16:9",
				"mug"),
			content: strings.Repeat(commitLine, 2*kindLines) + solrLog("q=red+mat", "q={!edismax+qf%3D'a+b}'}mop",
				"q={!boost+b%3Dx+v%3D$a}&a={!dismax+v%3D$b}&b=oak+desk", "q={!type%3Ddismax+v%3D'rug'}",
				`q=text:(usb\-c+AND+cable~1)`, "q=a:b&spellcheck.q=wirless", "q=alien:+16:9", `json={"query":"mug"}`)},
		{name: "no searches", file: "a", want: eachOnce("mat"),
			content: solrLog("q=mat", "q=mat&fq=size:2", "q=mat&start=10", "q=mat&isShard=true", "q=mop&rows=0", "q=*:*",
				"q=email:ann@shop.example", "q={!term+f%3Did}7", "q=ma*", "q={!lucene+v%3D$q}") +
				strings.Replace(solrLog("q=slow"), "webapp", "slow: webapp", 1),
			warnings: []string{"later pages: 1; repeats of a search: 1; between Solr's shards, or for facets alone: 2; " +
				"not typed text: 5"}},
	})
}

func TestFolderOfRotatedLogs(t *testing.T) {
	folder := t.TempDir()
	save(t, folder, "access.log", "")
	save(t, folder, "access.log.1", visit("/s?q=mat"))
	save(t, folder, "access.log.2.gz", gzipped(visit("/s?q=mop")))
	save(t, folder, "error.log", `2025/10/10 13:55:36 [error] 7#7: *1 failed, request: "GET /s?q=rug HTTP/1.1"`)
	example{want: eachOnce("mat", "mop"), warnings: []string{"error.log: not read"}}.check(t, readLog, folder)
}

func TestMessagesQuoteNothingOfARequest(t *testing.T) {
	line := visit("/private?q=mat")
	log := visit("/private?q=%E9", "/private?q="+strings.Repeat("x", 2000), "/private?token=1") +
		`{"uri":"/private?q=x` + "\n" + line[:60]
	var messages []string
	o := Options{Warn: func(message string) { messages = append(messages, message) }, Name: "a"}
	err := readLog(save(t, t.TempDir(), "a", log), o, func(...string) {})
	all := fmt.Sprint(messages, err)
	if len(messages) != 3 || strings.Contains(all, "203.") || strings.Contains(all, "private") {
		t.Errorf("messages: %s", all)
	}
}
