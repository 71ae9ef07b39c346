package input

import (
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// role is what a file was given as. Roles are bits, so that a set of them is a role too.
type role uint8

const (
	asReference role = 1 << iota
	asCatalog
	asLog
	asCounts
	asPairs
	asEvents
	asVectors
)

var roleNames = map[role]string{
	asReference: "plain text", asCatalog: "a catalog", asLog: "a list of queries", asCounts: "word counts",
	asPairs: "labelled pairs", asEvents: "a log of events", asVectors: "word vectors",
}

// fileKind is a kind of text file that can be told from its first lines. A file of no kind is plain or delimited text.
type fileKind struct {
	name string
	// matches gets the first lines that are filled, trimmed. People paste anything into a search box, so one line
	// seldom decides.
	matches func(s *source, top []string) bool
	// readAs are the roles that take it. The others refuse it, with the advice.
	readAs role
	advice string
	// rows is nil for delimited text.
	rows func(t *table, lines *lineReader, emit func(row) error) error
}

const (
	solrLogName   = "a Solr request log"
	accessLogName = "a web server's access log"

	requestAdvice = "give the server's own file to --log, and name the query's URL parameter with --query-param"
)

// syntaxKinds are known by their syntax.
var syntaxKinds = []fileKind{
	{accessLogName, isJSONAccessLog, asLog, requestAdvice, (*table).requestRows},
	{"JSON", isJSON, ^(asReference | asVectors), "--catalog reads its text, and --log its queries", (*table).jsonRows},
	{"XML or HTML", isMarkup, asCatalog, "--catalog reads a product feed; save others as CSV", (*table).xmlRows},
	{"an SQL dump", isSQLDump, 0, "export the table as CSV", nil},
}

// lookKinds are known only by the look of their lines, which one column of a good table may have too.
// A server's lines hold queries among addresses, times and paths, none of which may reach a model.
var lookKinds = []fileKind{
	{solrLogName, isSolrLog, asLog, requestAdvice, (*table).requestRows},
	{accessLogName, isAccessLog, asLog, requestAdvice, (*table).requestRows},
	{"a server's log or a list of URLs", isOtherLog, 0, "give --log only the queries, one a line", nil},
	{"labelled pairs", isPairFile, asPairs | asLog, "its typos would be learnt, so give it to --pairs", nil},
	{"word counts", isCountList, asCounts | asCatalog | asReference,
		"give it to `trainer train --counts`, or put a tab before each count for --log", nil},
}

// kindLines is how many lines tell a file's kind.
const kindLines = 200

// recognise returns the kind of the file, or the zero kind for plain or delimited text.
// It refuses a kind that the source's role does not take. isHeader is nil where no table is expected.
func recognise(lines *lineReader, isHeader func([]string) bool) (fileKind, error) {
	s, sample := lines.source, lines.peek(kindLines)
	top := filledLines(sample)
	for i, kind := range slices.Concat(syntaxKinds, lookKinds) {
		switch {
		case len(top) == 0 || lines.err != nil || !kind.matches(s, top):
		case i >= len(syntaxKinds) && isHeader != nil && s.isKnownTable(sample, isHeader, kind):
		case kind.readAs&s.role != 0:
			return kind, nil
		default:
			return kind, s.refuse("this", kind.name, kind.advice)
		}
	}
	return fileKind{}, lines.err
}

// isKnownTable reports whether a header or a setting picks the columns, so that the others do not matter.
func (s *source) isKnownTable(sample []line, isHeader func([]string) bool, kind fileKind) bool {
	picked := s.role == asCatalog && len(s.Columns) > 0 || s.role&(asLog|asPairs|asEvents) != 0 && s.QueryColumn != ""
	// A server's lines hold commas and semicolons too, and the flag may be meant for another file of the run.
	if kind.rows != nil && s.role == asLog && (isColumnName(s.QueryColumn) || len(s.QueryParam) > 0) {
		picked = false
	}
	if picked && slices.ContainsFunc(usualSeparators, func(sign string) bool { return mostlyHold(sample, sign) }) {
		return true
	}
	// Cut at its commas, a line of a server's log may hold a cell such as "query" too.
	return s.headerSeparator(sample, "", func(cells []string) bool {
		return isHeader(cells) && !kind.matches(s, []string{strings.Join(cells, ",")})
	}) != ""
}

// refuse leaves out advice that names a flag, for a caller that has none.
func (s *source) refuse(what, kind, advice string) error {
	if s.SettingNames != nil && strings.Contains(advice, "--") {
		return s.errorf("%s is %s, not %s", what, kind, roleNames[s.role])
	}
	return s.errorf("%s is %s, not %s: %s", what, kind, roleNames[s.role], advice)
}

// checkQueryColumn refuses a column that holds lines of a server's log, with their addresses, in place of queries.
func (t *table) checkQueryColumn(column int) error {
	var top []string
	for _, r := range t.sample[:min(len(t.sample), kindLines)] {
		if cell := r.cell(column); cell != "" {
			top = append(top, cell)
		}
	}
	if most(top, func(cell string) bool { return isServerLine(cell) || stampedLine.MatchString(cell) }) {
		return t.errorf("the queries start with a time or an address, or are lines of a server's log: put each field in " +
			"a column of its own, and name the query's with --query-column")
	}
	return nil
}

func most(top []string, test func(string) bool) bool { return share(top, test) > 0.5 }

// openingLines show whether a document goes on as one, or is a log whose first query is a piece of one.
const openingLines = 8

var (
	jsonOpening = regexp.MustCompile(`^(?:\[\s*)*[\[{]\s*"`)
	jsonLine    = regexp.MustCompile(`^["{}\[\]]|[,\]}]$`)
	openingTag  = regexp.MustCompile(`^<([?!]?[\pL_][\pL\d_.:-]*)(?:[\s>]|$)`)
	sqlLine     = regexp.MustCompile(
		`^(?:-- (?:MySQL|MariaDB|PostgreSQL database|phpMyAdmin SQL) [Dd]ump|INSERT INTO .*\);$)`)
)

func isJSON(s *source, top []string) bool {
	top = top[:min(len(top), openingLines)]
	if s.isOwnLog || s.hasExtension(".json", ".jsonl", ".ndjson") && slices.ContainsFunc(top, jsonOpening.MatchString) ||
		s.hasExtension(".json") && (top[0] == "[" || top[0] == "{" || top[0] == "[]") {
		return true
	}
	return jsonOpening.MatchString(strings.Join(top, " ")) && most(top, jsonLine.MatchString)
}

// isMarkup allows for a root whose attributes take several lines, and for a file of one line.
func isMarkup(s *source, top []string) bool {
	opening := openingTag.FindStringSubmatch(top[0])
	if opening == nil || s.hasExtension(".xml") {
		return top[0][0] == '<' && s.hasExtension(".xml")
	}
	// The items of a catalog may be pieces of HTML, or each a page as an editor saved it.
	name := strings.ToLower(opening[1])
	isItem := slices.Contains(markupTags, name)
	if name == "html" || name == "!doctype" {
		isItem = len(top) > 2 && most(top, func(line string) bool { return strings.HasPrefix(line, opening[0]) })
	}
	isCounted := unicode.IsDigit(rune(top[0][len(top[0])-1])) // as <unk> is among words with counts or vectors
	return !isItem && (len(top[0]) > MaxLineBytes/2 || !isCounted && (len(top) == 1 ||
		slices.ContainsFunc(top[1:min(len(top), 1+openingLines)], func(line string) bool { return line[0] == '<' })))
}

func isSQLDump(_ *source, top []string) bool {
	return strings.IndexByte("-/", top[0][0]) >= 0 && slices.ContainsFunc(top, sqlLine.MatchString) ||
		most(top, sqlLine.MatchString)
}

// isPairFile wants a header of pairs, and rows that bear it out.
func isPairFile(_ *source, top []string) bool {
	return slices.ContainsFunc(usualSeparators, func(separator string) bool {
		query, correction := Options{}.pairColumns(strings.Split(top[0], separator))
		return query >= 0 && correction >= 0 && most(top, func(line string) bool {
			r := row{cells: strings.Split(line, separator)}
			return r.cell(query) != "" && likeness(r.cell(query), r.cell(correction)) >= respellingLikeness
		})
	})
}

var countedWords = regexp.MustCompile(`^(\S+)(?: \S+)? (\d+)$`)

// isCountList finds `word count` lines in falling order. Queries and titles end in numbers too, as "iphone 15" does,
// but not all of them, not after so many different words, and not in order.
func isCountList(_ *source, top []string) bool {
	const leastLines = 20
	words, counts := map[string]bool{}, []int{}
	for _, line := range top {
		match := countedWords.FindStringSubmatch(line)
		if match == nil {
			return false
		}
		count, _ := strconv.Atoi(match[2]) // the largest there is, if it overflows
		words[match[1]], counts = true, append(counts, -count)
	}
	return len(counts) >= leastLines && 4*len(words) > len(counts) && slices.IsSorted(counts) &&
		counts[0] != counts[len(counts)-1]
}

// Pieces of the patterns below. A time is that of ISO 8601, of Apache or of syslog.
const (
	timePattern = `(?:\d{4}[-/]\d\d[-/]\d\d[T\s]|\d\d?[-/.]\w{2,3}[-/.]\d{4}[:\s]|[A-Z][a-z]{2} +\d\d? )\d\d:\d\d:\d\d`
	// addressPattern is IPv4, or IPv6 before the dash of an access log.
	addressPattern = `(?:\d{1,3}(?:\.\d{1,3}){3}|[0-9a-f]*:[0-9a-f]*:[0-9a-f:]+ -)`
	levelPattern   = `\b(?:TRACE|DEBUG|INFO|WARN|WARNING|ERROR|SEVERE)\b|\[(?:notice|warn|error|crit)\]`
)

var (
	requestLine = regexp.MustCompile(`\b(?:GET|POST|HEAD|PUT|OPTIONS)"?[\s,;|]+"?(?:/|https?://)`)
	// requestField must stand beside it, since "SHOWER HEAD /CHROME" is a product.
	requestField = regexp.MustCompile(` HTTP/\d|\?\w+=|` + timePattern + `|` + addressPattern)
	// commonLogLine may have anything for a request, as probes send.
	commonLogLine = regexp.MustCompile(`^\S+ \S+ \S+ \[` + timePattern + ` [+-]\d{4}\] "`)
	// errorLogLine is nginx's, which quotes the request that failed.
	errorLogLine = regexp.MustCompile(`^\S+ \S+ \[[a-z]+\] \d+#\d+: `)
	solrRequest  = regexp.MustCompile(`\bpath=/\S* params=\{`)
	// programLine is an entry of a program's log, or a line of the stack trace below one.
	programLine = regexp.MustCompile(`^\[?` + timePattern + `.{0,60}(?:` + levelPattern + `|\w\[\d+\]: )|` +
		`^\[?(?:` + levelPattern + `).{0,20}` + timePattern + `|^at [\w$./<>]+\(.*\)`)
	searchURL   = regexp.MustCompile(`^(?:https?://[^\s/]+)?/\S*\?\S*=|^\??(?:[\w.]+=\S*&)+[\w.]+=\S*$`)
	stampedLine = regexp.MustCompile(`^\[?(?:` + timePattern + `\S*|` + addressPattern + `)[\s,;|].*\pL`)
	// loggedRequest is strict enough for one line to decide: it wants the status or the hits too.
	loggedRequest = regexp.MustCompile(`"[A-Z]{3,7} \S+ HTTP/[\d.]+" \d{3} |\bpath=/\S* params=\{.*\bQTime=\d`)
)

func isSolrLog(_ *source, top []string) bool {
	// A log that starts with the server has many lines before its first request.
	return (slices.ContainsFunc(top, solrRequest.MatchString) || slices.ContainsFunc(top, solrClass.MatchString)) &&
		most(top, func(line string) bool { return solrRequest.MatchString(line) || programLine.MatchString(line) })
}

func isAccessLog(_ *source, top []string) bool {
	isFields := func(line string) bool { return strings.HasPrefix(line, "#Fields: ") && strings.Contains(line, " cs-") }
	return top[0][0] == '#' && slices.ContainsFunc(top, isFields) || most(top, isAccessLine)
}

func isAccessLine(line string) bool {
	return (requestLine.MatchString(line) && requestField.MatchString(line) || commonLogLine.MatchString(line)) &&
		!errorLogLine.MatchString(line)
}

func isOtherLog(_ *source, top []string) bool { return most(top, isServerLine) }

func isServerLine(line string) bool {
	return isAccessLine(line) || solrRequest.MatchString(line) || programLine.MatchString(line) ||
		searchURL.MatchString(line)
}

// isLoggedRequest finds a line of a server's log among queries, as when files were joined.
func isLoggedRequest(text string) bool {
	return (strings.Contains(text, " HTTP/") || strings.Contains(text, " params={")) && loggedRequest.MatchString(text)
}

// logFileName is that of a server's file, rotated or not: error.log, error_log.2.gz, solr_gc.log.0.current.
var logFileName = regexp.MustCompile(`[._-]log(?:$|[._-])`)

// withoutOtherLogs leaves out the error logs and such that a server writes beside its log of requests.
// Beside Solr's own log, that of its web server is left out too, as it has the same searches.
func withoutOtherLogs(files []string, o Options) []string {
	kinds := map[string]string{}
	for _, file := range files {
		if !logFileName.MatchString(filepath.Base(file)) {
			continue
		}
		s := &source{Options: o, role: asLog, name: file, tally: &tally{}}
		// A file that cannot be opened stays in, to be reported when it is read.
		_ = s.open(file, func(s *source) error {
			lines := s.lines()
			if kind, _ := recognise(lines, nil); len(lines.ahead) > 0 {
				kinds[file] = kind.name
			}
			return nil
		})
	}
	for _, wanted := range []string{solrLogName, accessLogName} {
		if !slices.ContainsFunc(files, func(file string) bool { return kinds[file] == wanted }) {
			continue
		}
		return slices.DeleteFunc(files, func(file string) bool {
			kind, isLog := kinds[file]
			if isLog && kind != wanted {
				o.warn(file + ": not read, since it is not " + wanted + " as others in its folder are")
			}
			return isLog && kind != wanted
		})
	}
	return files
}
