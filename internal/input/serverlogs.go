package input

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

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
