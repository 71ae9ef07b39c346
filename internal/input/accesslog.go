package input

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const cutRequest = "the request is cut short, or in a format that is not known"

var (
	// loggedTarget wants to see where the address ends, so that no later field can pass for a part of the query.
	loggedTarget = regexp.MustCompile(`\b([A-Z]{3,7})(?:"?[ \t]+"?|","|"\|")((?:/|https?://)(?:\\.|[^\s"\\])*)` +
		`(?: HTTP/[\d.]+"?|"|\t| \d{3} )`)
	leadingStatus = regexp.MustCompile(`^[\s,|"]*(\d{3})\b`)
	// logEscape is how nginx and Apache write a quote, a backslash or a byte past ASCII.
	logEscape = regexp.MustCompile(`\\(?:x[[:xdigit:]]{2}|["\\])`)
)

// requestRows reads the common and combined formats and their kin, JSON lines, the W3C format of IIS, and Solr's log.
// It makes a table of the queries that people searched for.
func (t *table) requestRows(lines *lineReader, emit func(row) error) error {
	t.keyed, t.names = true, []string{"query"}
	t.QueryColumn, t.CountColumn = "", "" // meant for another file of the run
	t.tally.searches.fromRequests = true
	var w3cFields []string
	return lines.each(func(l line) error {
		var r request
		var query, problem string
		switch {
		case strings.HasPrefix(l.text, "#Fields:"):
			w3cFields = strings.Fields(strings.TrimPrefix(l.text, "#Fields:"))
		case !strings.Contains(l.text, "=") && !strings.Contains(l.text, `\u003`), l.text[0] == '#':
		case l.text[0] == '{':
			r, problem = parseJSONRequest(l.text)
		case w3cFields != nil:
			r, problem = parseW3CRequest(w3cFields, strings.Fields(l.text))
		default:
			r, problem = parseLoggedRequest(l.text)
		}
		if r.params != "" {
			query, problem = t.searchedFor(r)
		}
		return emit(row{line: l.number, cells: []string{query}, problem: problem})
	})
}

func parseLoggedRequest(text string) (request, string) {
	if strings.Contains(text, " params={") && solrRequest.MatchString(text) {
		return parseSolrRequest(text)
	}
	// Most requests have no parameters, and are spared the patterns.
	if start, _, found := strings.Cut(text, " HTTP/"); found && !strings.Contains(start, "?") {
		return request{}, ""
	}
	at := loggedTarget.FindStringSubmatchIndex(text)
	switch {
	case errorLogLine.MatchString(text), at == nil && !requestLine.MatchString(text):
		return request{}, ""
	case at == nil:
		return request{}, cutRequest
	}
	r, after := request{method: text[at[2]:at[3]]}, text[at[5]:]
	r.setTarget(unescapeLog(text[at[4]:at[5]]))
	if protocol, found := strings.CutPrefix(after, " HTTP/"); found {
		after = strings.TrimLeft(protocol, "0123456789.")
	}
	if status := leadingStatus.FindStringSubmatch(after); status != nil {
		r.status, _ = strconv.Atoi(status[1])
	}
	// The combined format goes on with the referrer and the agent, in quotes. A proxy's may add the visitor's address.
	const agentField = 3
	if quoted := strings.Split(strings.TrimPrefix(after, `"`), `"`); len(quoted) > agentField {
		r.agent = quoted[agentField]
		if len(quoted) > agentField+2 && isAddress(firstAddress(quoted[agentField+2])) {
			r.address = firstAddress(quoted[agentField+2])
		}
	}
	before := strings.Fields(text[:at[0]])
	if i := slices.IndexFunc(before, isAddress); i >= 0 && r.address == "" {
		r.address = before[i]
	}
	return r, ""
}

func firstAddress(forwardedFor string) string {
	first, _, _ := strings.Cut(forwardedFor, ",")
	return first
}

func unescapeLog(text string) string {
	if !strings.Contains(text, `\`) {
		return text
	}
	return logEscape.ReplaceAllStringFunc(text, func(escape string) string {
		if digits, isByte := strings.CutPrefix(escape, `\x`); isByte {
			return "%" + digits
		}
		return escape[1:]
	})
}

func (r *request) setTarget(target string) {
	target, _, _ = strings.Cut(target, "#")
	r.path, r.params, _ = strings.Cut(target, "?")
	if _, afterScheme, isAbsolute := strings.Cut(r.path, "://"); isAbsolute {
		_, below, _ := strings.Cut(afterScheme, "/")
		r.path = "/" + below
	}
	r.toSolr = strings.HasPrefix(r.path, "/solr/")
}

var (
	targetFields, paramsFields    = usualNames("request-target"), usualNames("request-params")
	methodFields, statusFields    = usualNames("request-method"), usualNames("request-status")
	agentFields, addressFields    = usualNames("request-agent"), usualNames("request-address")
	messageFields, ownQueryFields = usualNames("request-message"), usualNames("request-query")
)

// requestFields are the fields of one request, each under the last part of its name, folded.
type requestFields map[string]string

// first returns the value under the likeliest of the names that passes the test.
func (f requestFields) first(names []string, test func(string) bool) string {
	for _, name := range names {
		if value := f[name]; value != "" && value != "-" && (test == nil || test(value)) {
			return value
		}
	}
	return ""
}

func jsonFields(text string) (fields requestFields, ok bool) {
	// Apache, and nginx without escape=json, write escapes that JSON lacks.
	value, ok := parseJSON(logEscape.ReplaceAllStringFunc(text, func(escape string) string {
		return strings.Replace(escape, `\x`, "%", 1)
	}))
	fields = requestFields{}
	flatten("", value, false, func(key, value string) {
		key = strings.ToLower(key)
		if key == "user_agent.original" {
			key = "agent"
		}
		name := fold(key[strings.LastIndexByte(key, '.')+1:])
		if fields[name] == "" && !strings.Contains(key, "refer") {
			fields[name] = value
		}
	})
	return fields, ok
}

func parseJSONRequest(text string) (request, string) {
	fields, ok := jsonFields(text)
	if !ok {
		return request{}, "not valid JSON"
	}
	if r := fields.request(); r.path != "" || r.params != "" {
		return r, ""
	}
	return parseLoggedRequest(fields.first(messageFields, nil))
}

func parseW3CRequest(names, values []string) (request, string) {
	if len(values) != len(names) {
		return request{}, cutRequest
	}
	fields := requestFields{}
	for i, name := range names {
		fields[fold(name)] = values[i]
	}
	return fields.request(), ""
}

var targetValue = regexp.MustCompile(`^(?:([A-Z]{3,7}) )?((?:/|https?://).*?)(?: HTTP/[\d.]+)?$`)

func (f requestFields) request() request {
	r := request{agent: f.first(agentFields, nil), address: firstAddress(f.first(addressFields, nil))}
	hasParams := func(value string) bool { return strings.Contains(value, "?") && targetValue.MatchString(value) }
	target := cmp.Or(f.first(targetFields, hasParams), f.first(targetFields, targetValue.MatchString))
	if parts := targetValue.FindStringSubmatch(target); parts != nil {
		r.method = parts[1]
		r.setTarget(parts[2])
	}
	r.method = strings.ToUpper(cmp.Or(r.method, f.first(methodFields, nil)))
	r.params = cmp.Or(r.params, strings.TrimPrefix(f.first(paramsFields, isParams), "?"))
	status, _ := parseCount(f.first(statusFields, nil)) // 0 if it is not logged
	r.status = int(status)
	return r
}

var paramsValue = regexp.MustCompile(`^\??[\w.%\[\]-]+=\S*$`)

func isParams(value string) bool { return paramsValue.MatchString(value) }

// isJSONAccessLog leaves to JSON Lines a log with its queries in a field of their own, and a crawl with its titles.
func isJSONAccessLog(s *source, top []string) bool {
	hasOwnText := false
	own := slices.Concat(ownQueryFields, []string{fold(s.QueryColumn[strings.LastIndexByte(s.QueryColumn, '.')+1:])})
	if s.role&(asLog|asEvents) == 0 {
		own = slices.Concat(own, textNames, correctionNames, wordNames)
	}
	isLog := most(top, func(line string) bool {
		if line[0] != '{' {
			return false
		}
		fields, _ := jsonFields(line)
		hasOwnText = hasOwnText || fields.first(own, func(value string) bool { return !isParams(value) }) != ""
		r, message := fields.request(), fields.first(messageFields, nil)
		return (r.path != "" || r.params != "") && (r.method != "" || r.status >= 100 || isAddress(r.address)) ||
			loggedRequest.MatchString(message) || solrClass.MatchString(fields["logger"]+fields["loggername"]+message)
	})
	if s.role == asLog {
		return isLog && (!hasOwnText || len(s.QueryParam) > 0)
	}
	return isLog && !hasOwnText && len(s.Columns) == 0
}
