package input

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
)

// The names that servers, proxies and log shippers give to the fields of a request, as fold leaves their last part.
var (
	targetFields = strings.Fields(`request requestline requesturi requesturl uri url original requestpath path
		clientrequesturi csuristem`)
	paramsFields  = strings.Fields(`args querystring requestquery query csuriquery`)
	methodFields  = strings.Fields(`method requestmethod httpmethod verb clientrequestmethod csmethod`)
	statusFields  = strings.Fields(`status statuscode responsecode responsestatus response downstreamstatus scstatus`)
	agentFields   = strings.Fields(`httpuseragent useragent agent ua requestuseragent clientrequestuseragent csuseragent`)
	addressFields = strings.Fields(`httpxforwardedfor xforwardedfor clientip remoteaddr remoteip remotehost clienthost
		ip cip`)
	// messageFields hold a whole line, as Docker and log4j wrap it.
	messageFields = strings.Fields(`log message msg`)
)

// requestFields are the named fields of one request.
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

// ownQueryFields hold a query in an application's log. Other usual names, such as "source", mean other things there.
var ownQueryFields = strings.Fields(`query q search searchterm searchterms searchquery searchphrase querytext userquery
	rawquery originalquery keyword keywords term`)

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
