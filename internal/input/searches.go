package input

import (
	"fmt"
	"hash/maphash"
	"net/netip"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/spellrank/spellrank/internal/sys/charset"
)

// request is what a line of a server's log tells. Only a query ever leaves it: no message may quote any of this.
type request struct {
	method, path, params string
	status               int
	address, agent       string
	toSolr               bool
}

// Why a request with a query is not counted.
const (
	byBot      = "by bots"
	refused    = "refused"
	laterPage  = "later pages"
	sameSearch = "repeats of a search"
	unfinished = "from autocomplete"
	forSolr    = "between Solr's shards, or for facets alone"
	notTyped   = "not typed text"
)

var (
	// searchParams are tried without --query-param. Such as "s" and "k" often hold a session or a key, so are not here.
	searchParams = strings.Fields(`q query search searchterm searchterms searchquery searchtext searchstring
		searchphrase keyword keywords ntt ssearch`)
	// firstPages gives each parameter of paging its greatest value on a first page.
	firstPages = map[string]int{
		"page": 1, "p": 1, "pg": 1, "paged": 1, "pagenumber": 1, "pagenum": 1, "currentpage": 1, "start": 1,
		"offset": 0, "from": 0, "skip": 0,
	}
	botAgent = regexp.MustCompile(`(?i)(?:^|[^u])bot\b|bot/|crawl|spider|slurp|scrapy|facebookexternalhit|` +
		`externalagent|googleother|mediapartners|pingdom|uptime|lighthouse|nikto|sqlmap|nuclei|zgrab|\+https?://`)
	completionPath = regexp.MustCompile(`(?i)suggest|complet|type.?ahead|predictive|as.?you.?type`)
	// assetExtensions are those of files for which "q" is a quality or a version.
	assetExtensions = strings.Fields(`.avif .css .gif .ico .jpeg .jpg .js .png .svg .webp .woff .woff2`)
)

// search is the hashes of a query and of the whole request for it.
type search struct{ query, request uint64 }

var hashSeed = maphash.MakeSeed()

func hashOf(text string) uint64 { return maphash.String(hashSeed, text) }

// maxRemembered bounds the visitors or searches that are remembered, to about 60 MB. Past it, memory starts afresh.
const maxRemembered = 1 << 20

// searchTally follows searches over all files of a folder.
type searchTally struct {
	last    map[uint64]search
	leftOut map[string]int
	// fromRequests is true once a server's log has been opened.
	fromRequests bool
}

func (t *searchTally) swap(key uint64, now search) (before search, found bool) {
	if t.last == nil || len(t.last) == maxRemembered {
		t.last = map[uint64]search{}
	}
	before, found = t.last[key]
	t.last[key] = now
	return before, found
}

// isRepeat finds a visitor who sorts, filters or reloads their last search. Behind a proxy, visitors share an address,
// so there the very same request is taken for another's.
func (t *searchTally) isRepeat(r request, query string) bool {
	now := search{hashOf(query), hashOf(r.path + "?" + r.params)}
	before, _ := t.swap(hashOf(r.address+" "+r.agent), now)
	address, err := netip.ParseAddr(r.address)
	isPerson := err == nil && address.IsGlobalUnicast() && !address.IsPrivate()
	return before.query == now.query && (isPerson || before.request != now.request)
}

func (t *searchTally) leaveOut(reason string) {
	if t.leftOut == nil {
		t.leftOut = map[string]int{}
	}
	t.leftOut[reason]++
}

// summary is empty if nothing was left out.
func (t *searchTally) summary() string {
	var parts []string
	for _, reason := range []string{byBot, refused, laterPage, sameSearch, unfinished, forSolr, notTyped} {
		if t.leftOut[reason] > 0 {
			parts = append(parts, fmt.Sprint(reason, ": ", t.leftOut[reason]))
		}
	}
	return strings.Join(parts, "; ")
}

// searchedFor returns the query of a request, or nothing if it does not count.
func (t *table) searchedFor(r request) (query, problem string) {
	raw, reason := t.searchIn(r)
	switch query, isText := t.queryText(raw); {
	case reason != "":
		t.tally.searches.leaveOut(reason)
	case !isText:
		return "", t.worded("the query is not UTF-8 (--encoding names the site's code page)")
	case tooLong(query):
		return "", fmt.Sprintf("the query is longer than %d characters", MaxPairLength)
	case query != "" && t.tally.searches.isRepeat(r, query):
		t.tally.searches.leaveOut(sameSearch)
	default:
		return query, ""
	}
	return "", ""
}

// isKeystroke finds and counts a record of User Behavior Insights whose application offers suggestions while typing.
func (t *table) isKeystroke(r row, application int) bool {
	is := application >= 0 && completionPath.MatchString(fold(r.cell(application)))
	if is {
		t.tally.searches.leaveOut(unfinished)
	}
	return is
}

// searchIn returns the bytes of a request's query, or why it does not count. Both are empty if it has none.
func (o Options) searchIn(r request) (query, reason string) {
	params := parseParams(r.params)
	query, pathNamed := o.queryParam(r.path, params)
	if r.toSolr {
		query, reason = solrQuery(r.path, params, query, len(o.QueryParam) > 0)
	}
	isAsset := slices.Contains(assetExtensions, strings.ToLower(path.Ext(r.path))) || path.Base(r.path) == "image"
	switch {
	case reason != "":
		return "", reason
	case query == "", isAsset && !pathNamed, r.method != "" && r.method != "GET" && r.method != "POST":
		return "", ""
	case botAgent.MatchString(r.agent):
		return "", byBot
	// Some sites answer 404 when nothing is found. nginx logs 499 for a visitor who did not wait.
	case r.status/100 == 4 && r.status != 499 && (r.status != 404 || !pathNamed):
		return "", refused
	case !pathNamed && completionPath.MatchString(r.path):
		return "", unfinished
	case slices.ContainsFunc(params, isLaterPage):
		return "", laterPage
	case query == "*", query == "*:*", query[0] == '{', path.Base(r.path) == "graphql":
		return "", notTyped
	}
	return query, ""
}

// queryParam returns the query among the parameters, and whether --query-param names this very path.
func (o Options) queryParam(at string, params []param) (query string, pathNamed bool) {
	for _, wanted := range o.QueryParam {
		wantedPath, name, hasPath := strings.Cut(strings.TrimSuffix(wanted, "="), "?")
		if !hasPath {
			wantedPath, name = "", wantedPath
		}
		// By its end, so that /search is also /de/search and Solr's /select is that of any core.
		onPath := strings.HasSuffix(strings.TrimSuffix(at, "/"), strings.TrimSuffix(wantedPath, "/")) &&
			(wantedPath != "/" || at == "/")
		if value := paramValue(params, name); value != "" && onPath {
			return value, wantedPath != ""
		}
	}
	if len(o.QueryParam) > 0 {
		return "", false
	}
	best := len(searchParams)
	for _, p := range params {
		if rank := slices.Index(searchParams, fold(p.name)); rank >= 0 && rank < best && p.value != "" {
			query, best = p.value, rank
		}
	}
	return query, false
}

func isLaterPage(p param) bool {
	first, isPaging := firstPages[fold(p.name)]
	n, err := strconv.Atoi(p.value)
	return isPaging && err == nil && n > first || p.name == "cursorMark" && p.value != "*"
}

func isAddress(text string) bool {
	_, err := netip.ParseAddr(text)
	return err == nil
}

// net/url is not used: it drops a value with a stray "%" or a semicolon, as in "100% cotton".

// param is a parameter of a URL, unescaped but perhaps not UTF-8.
type param struct{ name, value string }

// maxParams is how many parameters of a request are read. Solr's facets come to some hundreds.
const maxParams = 2000

func parseParams(text string) (params []param) {
	for pair := range strings.SplitSeq(text, "&") {
		if len(params) == maxParams {
			break
		}
		name, value, _ := strings.Cut(strings.TrimPrefix(pair, "amp;"), "=")
		params = append(params, param{unescapeParam(name), strings.TrimSpace(unescapeParam(value))})
	}
	return params
}

func paramValue(params []param, name string) string {
	for _, p := range params {
		if p.value != "" && strings.EqualFold(p.name, name) {
			return p.value
		}
	}
	return ""
}

var (
	// percentEscape also has the %uXXXX of JavaScript's escape().
	percentEscape = regexp.MustCompile(`%(?:u[[:xdigit:]]{4}|[[:xdigit:]]{2})`)
	// escapedTwice is a space or a letter past ASCII that is still escaped, as after a redirect.
	escapedTwice = regexp.MustCompile(`%20|%[C-Ec-e][[:xdigit:]]%[89ABab][[:xdigit:]]`)
)

func unescapeParam(text string) string {
	text = strings.ReplaceAll(text, "+", " ")
	if !strings.Contains(text, "%") {
		return text
	}
	return percentEscape.ReplaceAllStringFunc(text, func(escape string) string {
		digits, isRune := strings.CutPrefix(escape[1:], "u")
		n, _ := strconv.ParseUint(digits, 16, 16) // the pattern has checked them
		if isRune {
			return string(rune(n))
		}
		return string([]byte{byte(n)})
	})
}

// queryText decodes a parameter's value. Old pages and links send their own code page, beside others' UTF-8.
func (o Options) queryText(raw string) (query string, ok bool) {
	if escapedTwice.MatchString(raw) {
		raw = unescapeParam(raw)
	}
	if !utf8.ValidString(raw) {
		var err error
		if raw, err = charset.Decode([]byte(raw), o.Encoding); err != nil {
			return "", false
		}
	}
	isBreak := func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }
	return strings.Join(strings.FieldsFunc(raw, isBreak), " "), true
}
