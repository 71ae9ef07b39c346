package index

import (
	"errors"
	"net/url"
	"strings"
)

// IsURL reports whether a source is an index rather than a file.
func IsURL(source string) bool {
	scheme, _, found := strings.Cut(source, "://")
	return found && (strings.EqualFold(scheme, "http") || strings.EqualFold(scheme, "https"))
}

// Name gives a source as it may be shown and recorded: a URL without its credentials and parameters, or a file's path.
func Name(source string) string {
	if !IsURL(source) {
		return source
	}
	a, err := parseAddress(source)
	if err != nil {
		return "the catalog's URL"
	}
	return a.root + "/" + a.index
}

// Check reports what is wrong with a URL or with the credentials in the environment, without asking the engine.
func Check(source string) error {
	a, err := parseAddress(source)
	if err == nil {
		_, err = newClient(a, Options{})
	}
	return err
}

const urlForms = "http://HOST:9200/INDEX, http://HOST:8983/solr/CORE or http://HOST:7700/indexes/NAME"

// address is where an index is.
type address struct {
	// root is the engine's URL, with any prefix and no final slash. index is escaped for a path.
	root, index string
	solr, meili bool
	user        *url.Userinfo
	// filters holds those of q, fq and filter that the engine takes.
	filters url.Values
}

// parseAddress never quotes the URL in an error, since it may hold a password.
func parseAddress(source string) (address, error) {
	parsed, err := url.Parse(source)
	if err != nil || parsed.Hostname() == "" || strings.Contains(parsed.Path+parsed.Fragment, "@") {
		return address{}, errors.New("the URL cannot be read; if it holds a password with signs such as / or #, " +
			"give that as " + passwordVariable)
	}
	segments := strings.FieldsFunc(parsed.EscapedPath(), func(r rune) bool { return r == '/' })
	// Solr's admin page has the core after #, as in /solr/#/shop/query.
	if page, isAdmin := strings.CutPrefix(parsed.Fragment, "/"); isAdmin && len(segments) > 0 {
		core, _, _ := strings.Cut(strings.Replace(page, "?", "/", 1), "/")
		segments = append(segments, url.PathEscape(core), "select")
	}
	a := address{user: parsed.User}
	last := len(segments) - 1
	switch {
	case last > 0 && segments[last-1] == "indexes":
		a.meili = true
	case last > 1 && segments[last-2] == "indexes" && (segments[last] == "search" || segments[last] == "documents"):
		a.meili, last = true, last-1
	case last > 0 && segments[last] == "select":
		a.solr, last = true, last-1
	case last >= 0 && segments[last] == "_search":
		last--
	case last > 0 && segments[last-1] == "solr":
		a.solr = true
	}
	if last < 0 || segments[last] == "" {
		return a, errors.New("the URL names no index; it must look like " + urlForms)
	}
	a.root = strings.Join(append([]string{parsed.Scheme + "://" + parsed.Host}, segments[:last]...), "/")
	a.index = segments[last]
	a.filters, err = url.ParseQuery(parsed.RawQuery)
	single := "q"
	if a.meili {
		single = "filter"
	}
	for name, values := range a.filters {
		if known := name == single && len(values) == 1 || name == "fq" && a.solr; !known {
			err = errors.ErrUnsupported
		}
	}
	if err != nil {
		return a, errors.New("the URL takes no parameters but one q, Solr's fq, or Meilisearch's one filter; " +
			"credentials go in " + userVariable + " and " + passwordVariable)
	}
	return a, nil
}
