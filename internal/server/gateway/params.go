package gateway

import (
	"net/url"
	"slices"
	"strings"
)

// WithoutParams takes the named parameters out of a URL's query. The others keep their order and their escapes.
func WithoutParams(query string, names ...string) string {
	return DropParams(query, func(name string) bool { return slices.Contains(names, name) })
}

// DropParams is WithoutParams for the names that drop picks.
func DropParams(query string, drop func(name string) bool) string {
	return strings.Join(slices.DeleteFunc(strings.Split(query, "&"), func(param string) bool {
		name, _, _ := strings.Cut(param, "=")
		name, _ = url.QueryUnescape(name)
		return param == "" || drop(name)
	}), "&")
}

// WithParam sets one parameter of a URL's query.
func WithParam(query, name string, values ...string) string {
	query = WithoutParams(query, name)
	for _, value := range values {
		query += "&" + escape(name) + "=" + escape(value)
	}
	return strings.TrimPrefix(query, "&")
}

// escape leaves no comma and no plus, so that every kind of decoder reads it alike.
func escape(text string) string { return strings.ReplaceAll(url.QueryEscape(text), "+", "%20") }
