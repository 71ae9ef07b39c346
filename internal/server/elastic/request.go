package elastic

import (
	"cmp"
	"slices"
	"strings"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// defaultSize is OpenSearch's default number of options.
const defaultSize = 5

// Keys that are accepted and mean nothing without an index.
var (
	ignoredSearchKeys = strings.Fields(`from timeout terminate_after sort fields stored_fields docvalue_fields
		highlight explain version seq_no_primary_term track_scores min_score stats profile indices_boost`)
	ignoredOptions = map[string][]string{
		"term": strings.Fields(`analyzer shard_size accuracy prefix_length min_word_length max_term_freq
			max_inspections min_doc_freq string_distance lowercase_terms`),
		"phrase": strings.Fields(`analyzer shard_size real_word_error_likelihood gram_size smoothing force_unigrams
			token_limit separator`),
	}
	// searchingKeys ask for documents, which a corrector does not have.
	searchingKeys = strings.Fields(
		`aggs aggregations post_filter knn retriever rescore collapse search_after pit slice script_fields`)
)

// search is the body of one search.
type search struct {
	index      string
	suggesters []suggester
	// noHits is true when the request asks for no documents.
	noHits, matchAll, noTotal bool
	// noSource is true when it asks for no document's content.
	noSource bool
}

type suggester struct {
	name, kind string
	text       *string
	size       int
	// mode and byFrequency belong to term suggesters.
	mode        string
	byFrequency bool
	// unfiltered (a confidence of 0) and tags belong to phrase suggesters.
	unfiltered bool
	tags       *tags
	// collates is true if it has a collate, which only the gateway has an index to run on.
	collates bool
	// field belongs to completion suggesters.
	field string
}

type tags struct{ before, after string }

func (s *search) parse(body []byte) error {
	return parseObject(body, "the body", func(member *node) error {
		switch key := member.key; {
		case key == "suggest":
			return s.parseSuggest(member)
		case key == "query":
			return s.parseQuery(member)
		case key == "size":
			size, err := member.number()
			s.noHits = s.noHits || size == 0
			return err
		case key == "track_total_hits":
			s.noTotal = member.String() == "false"
		case key == "_source":
			s.noSource = member.String() == "false"
		case slices.Contains(searchingKeys, key):
			return cannotSearch("[" + key + "]")
		case !slices.Contains(ignoredSearchKeys, key):
			return member.parsingException("Unknown key in [%s].", key)
		}
		return nil
	})
}

func cannotSearch(what string) error {
	return wire.Unsupported(
		"Spellrank holds no documents and cannot run %s; send [suggest] here, and the search to your search engine, "+
			"or both to the gateway (--gateway-addr)", what)
}

// parseQuery lets pass the two queries that clients add to a request for suggestions alone.
func (s *search) parseQuery(query *node) error {
	s.matchAll = query.Get("match_all").Exists()
	if len(query.Map()) != 1 || !s.matchAll && !query.Get("match_none").Exists() {
		return cannotSearch("a [query]")
	}
	s.noHits = s.noHits || !s.matchAll
	return nil
}

func (s *search) parseSuggest(suggest *node) error {
	var shared *string
	err := suggest.each(func(member *node) error {
		if member.key == "text" && !member.IsObject() {
			text, err := member.text()
			shared = &text
			return err
		}
		parsed, err := parseSuggester(member)
		if s.suggesters = append(s.suggesters, parsed); err == nil && parsed.collates {
			return wire.Unsupported("Spellrank holds no documents and cannot run [collate]; remove it, or use the gateway")
		}
		return err
	})
	for i := range s.suggesters {
		s.suggesters[i].text = cmp.Or(s.suggesters[i].text, shared)
	}
	return err
}

func parseSuggester(n *node) (suggester, error) {
	s := suggester{name: n.key, size: defaultSize, mode: "missing"}
	err := n.each(func(member *node) error {
		switch member.key {
		case "text", "prefix":
			text, err := member.text()
			if s.text == nil || member.key == "text" { // which wins, as in OpenSearch
				s.text = &text
			}
			return err
		case "term", "phrase", "completion":
			s.kind = member.key
			return s.parseOptions(member)
		case "regex":
			return wire.Unsupported("Spellrank completes no [regex]; send a [prefix]")
		}
		return newException("named_object_not_found_exception", "unknown field [%s]", member.key)
	})
	if err == nil && s.kind == "" {
		err = newException("parse_exception", "missing suggestion object")
	}
	return s, err
}

func (s *suggester) parseOptions(n *node) error {
	err := n.each(s.parseOption)
	if err == nil && !n.Get("field").Exists() {
		return newException("parse_exception", "the required field option [field] is missing")
	}
	return err
}

func (s *suggester) parseOption(option *node) (err error) {
	if s.kind == "completion" {
		return s.parseCompletionOption(option)
	}
	switch s.kind + "." + option.key {
	case "term.field", "phrase.field":
		_, err = option.text()
	case "term.size", "phrase.size":
		err = s.parseSize(option)
	case "term.suggest_mode":
		s.mode, err = oneOf(option, "missing", "popular", "always")
	case "term.sort":
		var order string
		order, err = oneOf(option, "score", "frequency")
		s.byFrequency = order == "frequency"
	case "term.max_edits":
		_, err = numberThat(option, func(v float64) bool { return 1 <= v && v <= 2 }, "maxEdits must be between 1 and 2")
	case "phrase.max_errors":
		_, err = numberThat(option, func(v float64) bool { return v > 0 }, "max_error must be > 0.0")
	case "phrase.confidence":
		var confidence float64
		confidence, err = numberThat(option, func(v float64) bool { return v >= 0 }, "confidence must be >= 0.0")
		s.unfiltered = confidence == 0
	case "phrase.highlight":
		s.tags, err = parseTags(option)
	case "phrase.direct_generator":
		if !option.IsArray() {
			err = option.parsingException("suggester[phrase] needs an array in [direct_generator]")
		}
	case "phrase.collate":
		s.collates = true
	default:
		if !slices.Contains(ignoredOptions[s.kind], option.key) {
			err = option.parsingException("suggester[%s] doesn't support field [%s]", s.kind, option.key)
		}
	}
	return err
}

func (s *suggester) parseSize(option *node) error {
	size, err := numberThat(option, func(v float64) bool { return v >= 1 }, "size must be positive")
	s.size = int(min(size, spellrank.MaxCandidates))
	return err
}

func numberThat(n *node, valid func(float64) bool, complaint string) (float64, error) {
	value, err := n.number()
	if err == nil && !valid(value) {
		return 0, illegalArgument("%s", complaint)
	}
	return value, err
}

func oneOf(n *node, allowed ...string) (string, error) {
	text, err := n.text()
	if err == nil && !slices.Contains(allowed, strings.ToLower(text)) {
		return "", illegalArgument("[%s] must be one of %v, not [%s]", n.key, allowed, text)
	}
	return strings.ToLower(text), err
}

// maxTagLength bounds what highlighting can add to a reply, since a tag is repeated for every edit.
const maxTagLength = 256

func parseTags(highlight *node) (*tags, error) {
	var t tags
	err := highlight.each(func(member *node) (err error) {
		switch member.key {
		case "pre_tag":
			t.before, err = member.text()
		case "post_tag":
			t.after, err = member.text()
		default:
			err = member.parsingException("suggester[phrase][highlight] doesn't support field [%s]", member.key)
		}
		return err
	})
	switch {
	case err != nil || len(highlight.Map()) == 0:
		return nil, err
	case len(highlight.Map()) != 2:
		return nil, illegalArgument("Pre and post tag must both be null or both not be null.")
	case max(len(t.before), len(t.after)) > maxTagLength:
		return nil, illegalArgument("a highlight tag is longer than the limit of %d bytes", maxTagLength)
	}
	return &t, nil
}
