package elastic

import (
	"bytes"
	"encoding/json"
	"maps"
	"mime"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/spellrank/spellrank/internal/server/wire"
)

var (
	usedParams = strings.Fields(`typed_keys rest_total_hits_as_int track_total_hits filter_path pretty size source
		_source source_content_type suggest_field suggest_text suggest_mode suggest_size ` + wire.VisitParam)
	ignoredParams = strings.Fields(`from human error_trace timeout routing preference search_type request_cache
		allow_no_indices ignore_unavailable ignore_throttled expand_wildcards allow_partial_search_results
		batched_reduce_size ccs_minimize_roundtrips max_concurrent_searches max_concurrent_shard_requests
		pre_filter_shard_size cancel_after_time_interval terminate_after _source_includes _source_excludes
		stored_fields docvalue_fields sort stats explain version seq_no_primary_term track_scores`)
	jsonTypes = strings.Fields(`application/json application/x-ndjson
		application/vnd.elasticsearch+json application/vnd.elasticsearch+x-ndjson
		application/vnd.opensearch+json application/vnd.opensearch+x-ndjson`)
)

// bodyOf checks the URL's parameters and the content type, and gives the body, which may be in the URL.
func bodyOf(r wire.Request) ([]byte, error) {
	for _, name := range slices.Sorted(maps.Keys(r.Params)) {
		if name == "q" || name == "scroll" {
			return nil, cannotSearch("[" + name + "]")
		}
		if !slices.Contains(usedParams, name) && !slices.Contains(ignoredParams, name) {
			return nil, illegalArgument("request [%s] contains unrecognized parameter: [%s]", r.Path, name)
		}
	}
	if len(r.Body) == 0 {
		return []byte(r.Params.Get("source")), nil
	}
	if kind, _, _ := mime.ParseMediaType(r.ContentType); !slices.Contains(jsonTypes, kind) {
		return nil, wire.Errorf(http.StatusNotAcceptable, "unsupported", "Content-Type header [%s] is not supported",
			r.ContentType)
	}
	return bytes.TrimPrefix(r.Body, []byte("\uFEFF")), nil
}

// isOn reads a switch, which its bare name also turns on.
func isOn(params url.Values, name string) bool {
	return params.Has(name) && params.Get(name) != "false"
}

// applyParams adds what the URL says to a search: above all a term suggester, named after its field.
func (s *search) applyParams(params url.Values) error {
	s.noHits = s.noHits || params.Get("size") == "0"
	s.noTotal = s.noTotal || params.Get("track_total_hits") == "false"
	s.noSource = s.noSource || params.Get("_source") == "false"
	if !params.Has("suggest_field") {
		return nil
	}
	term := suggester{name: params.Get("suggest_field"), kind: "term", size: defaultSize, mode: "missing"}
	if params.Has("suggest_text") {
		term.text = new(params.Get("suggest_text"))
	}
	for _, option := range [][2]string{{"suggest_mode", "suggest_mode"}, {"suggest_size", "size"}} {
		if params.Has(option[0]) {
			value := gjson.Result{Type: gjson.String, Str: params.Get(option[0])}
			if err := term.parseOption(&node{Result: value, key: option[1]}); err != nil {
				return err
			}
		}
	}
	s.suggesters = []suggester{term}
	return nil
}

// finish encodes a successful reply as filter_path and pretty ask.
func finish(params url.Values, value any) (wire.Reply, error) {
	reply, err := wire.JSON(http.StatusOK, value)
	if err == nil && params.Get("filter_path") != "" {
		var left string
		left, err = filter(string(reply.Body), params.Get("filter_path"))
		reply.Body = []byte(left)
	}
	if err == nil && isOn(params, "pretty") {
		var indented bytes.Buffer
		err = json.Indent(&indented, reply.Body, "", "  ")
		reply.Body = indented.Bytes()
	}
	return reply, err
}
