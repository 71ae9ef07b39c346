package solr

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/spellrank/spellrank/internal/server/gateway"
)

// The names that Solr's sample schemas, Haystack, Sunspot and Blacklight give to fields of exact values and of text.
var (
	exactField = regexp.MustCompile(
		`^(?:id|type|django_ct|_(?:query|val|root|nest_\w+|version)_)$|_(?:id|s|ss|sm|sms|str|exact|facet|ss?im?)$`)
	textField = regexp.MustCompile(`^(?:_text_|text|title|name|description|content)$|_(?:t|txt|texts?|te?sim?)$`)
)

// probe is a phrase of two words. They are numbers, so that a model trained on Solr's log does not learn them.
const probe = `"70419 83526"`

var (
	// In a parsed query, a field of exact values has the whole probe as one term. A text field has its parts.
	wholeProbe  = regexp.MustCompile(`:70419.?83526`)
	partOfProbe = regexp.MustCompile(`\b704`)
	// A handler may insist on XML.
	parsedInXML = regexp.MustCompile(`name="parsedquery_toString">([^<]*)`)
)

// AreFullText puts a probe in the place of each text, and has the handler tell how it parses that. This covers the
// fields that the handler's own defaults name, and needs no right to read the schema.
func (c *call) AreFullText(engine gateway.Engine, texts []gateway.Text) (answers []bool, err error) {
	for _, text := range texts {
		place := -1
		question := c.Rewrite(func(t gateway.Text) string {
			if place++; place != text.Place {
				return t.Original()
			}
			return strings.TrimPrefix(t.Field+":"+probe, ":")
		}).(*call).search
		// Solr fails to write the debug output of its boost parser. Without the boost, the same fields are searched.
		if q := question.params().Get("q"); strings.Contains(q, "{!boost") {
			question = question.with("q", strings.ReplaceAll(q, "{!boost", "{!query"))
		}
		reply, err := engine.AskSchema(question.bare().with("fq").with("pf", "").with("debug", "query").request())
		if err != nil {
			return nil, err
		}
		parsed := gjson.GetBytes(reply, "debug.parsedquery_toString").Str
		if found := parsedInXML.FindSubmatch(reply); found != nil {
			parsed = string(found[1])
		}
		isText := partOfProbe.MatchString(wholeProbe.ReplaceAllString(parsed, ""))
		if parsed == "" { // the handler has no debug component
			isText = len(text.Fields) == 0 || slices.ContainsFunc(text.Fields, textField.MatchString)
		}
		answers = append(answers, isText)
	}
	return answers, nil
}

// Matches counts the hits.
func (c *call) Matches(engine gateway.Engine) (bool, error) {
	hits, err := c.count(engine, c.search)
	return hits > 0, err
}

// Find has the caller's handler search for the word as a phrase, in its default fields if a text names none.
func (c *call) Find(engine gateway.Engine, word string, texts []gateway.Text) (documents []string, err error) {
	question := c.search.bare().with("fq").with("defType", "edismax").with("q", quote(word, `"`)).
		with("rows", strconv.Itoa(gateway.SampleSize)).with("fl", "*").with("echoParams", "none").with("omitHeader")
	asked := map[string]bool{}
	for i := 0; i < max(len(texts), 1) && documents == nil; i++ {
		fields, one := "", question
		if i < len(texts) && texts[i].Fields != nil {
			fields = strings.Join(texts[i].Fields, " ")
			one = question.with("qf", fields)
		}
		if asked[fields] {
			continue
		}
		asked[fields] = true
		body, err := engine.Ask(one.request())
		if err != nil {
			return nil, err
		}
		reply, err := c.format.Read(body)
		switch found := gjson.GetBytes(body, "response.docs"); {
		case err != nil, reply.Partial:
			return nil, gateway.ErrNotUnderstood
		case reply.Hits > 0 && found.Exists():
			documents = []string{gateway.TextOf(found)}
		case reply.Hits > 0: // a handler may insist on XML
			documents = []string{string(body)}
		}
	}
	return documents, nil
}
