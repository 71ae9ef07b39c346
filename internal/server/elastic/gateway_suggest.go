package elastic

import (
	"bytes"
	"cmp"
	"encoding/json"
	"slices"
	"strings"

	"github.com/tidwall/gjson"
	"github.com/tidwall/sjson"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/server/gateway"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// suggestion is a suggester that was taken out of a search, with our answer.
type suggestion struct {
	suggester
	// check is nil without collate.
	check  *collation
	answer []entry[option]
}

// takeSuggesters takes the term and phrase suggesters out of the searches.
// One that we cannot read is an error, so that the engine judges the request as it came.
func (c *call) takeSuggesters() error {
	if !c.multi && c.params.Has("suggest_field") {
		return c.takeFromURL(c.searches[0])
	}
	count := 0
	for _, p := range c.searches {
		if err := p.takeFromBody(); err != nil {
			return err
		}
		count += len(p.suggestions)
	}
	if count > wire.MaxBatch {
		return wire.ErrBatchTooLarge
	}
	return nil
}

// noSuggesters keeps a request for suggestions alone from becoming a search for all documents.
const noSuggesters = "{}"

func (c *call) takeFromURL(p *proxied) (err error) {
	var s search
	if err := s.applyParams(c.params); err != nil {
		return err
	}
	term := s.suggesters[0]
	if term.text == nil && p.q != "" {
		term.text = new(p.q)
	}
	if term.text == nil || p.get("suggest").Exists() {
		return gateway.ErrNotUnderstood
	}
	p.suggestions = []suggestion{{suggester: term}}
	if !p.hasQuery() {
		p.body, err = sjson.SetRaw(p.body, "suggest", noSuggesters)
	}
	return err
}

func (p *proxied) hasQuery() bool {
	return p.q != "" || slices.ContainsFunc(findingKeys, func(key string) bool { return p.get(key).Exists() })
}

func (p *proxied) takeFromBody() (err error) {
	suggest, taken, othersStay := p.get("suggest"), map[string]bool{}, false
	if !suggest.IsObject() {
		return nil
	}
	var shared *string
	if text := suggest.Get("text"); text.Type != gjson.Null && text.Type != gjson.JSON {
		shared = new(text.String())
	}
	for name, member := range suggest.All() {
		if !member.IsObject() || !member.Get("term").Exists() && !member.Get("phrase").Exists() {
			othersStay = othersStay || name.Str != "text" || member.IsObject()
			continue
		}
		if len(p.suggestions) == wire.MaxBatch {
			return wire.ErrBatchTooLarge
		}
		read, err := p.readSuggester(name.Str, member)
		if read.text = cmp.Or(read.text, shared); err != nil || read.text == nil || read.kind == "completion" {
			return cmp.Or(err, gateway.ErrNotUnderstood)
		}
		p.suggestions, taken[name.Str] = append(p.suggestions, read), true
	}
	switch {
	case p.suggestions == nil:
	case othersStay:
		p.body, err = sjson.SetRaw(p.body, "suggest", wire.Without(suggest, func(name string) bool { return taken[name] }))
	case p.hasQuery():
		p.body, err = sjson.Delete(p.body, "suggest")
	default:
		p.body, err = sjson.SetRaw(p.body, "suggest", noSuggesters)
	}
	return err
}

func (p *proxied) readSuggester(name string, member gjson.Result) (read suggestion, err error) {
	read.suggester, err = parseSuggester(&node{member, name, p.body})
	if err == nil && read.collates {
		read.check, err = readCollation(member.Get("phrase.collate"), gjson.Parse(p.body))
	}
	return read, err
}

// Suggest answers the suggesters.
func (p *proxied) Suggest(session *wire.Session, model string) (first *spellrank.Result, err error) {
	// A shop may send a suggester for each of its fields, all with one text.
	type question struct {
		text string
		size int
	}
	results := map[question]*spellrank.Result{}
	for i := range p.suggestions {
		s := &p.suggestions[i]
		wider := s.suggester
		if s.check != nil && !s.check.prune {
			wider.size += spareOptions
		}
		asked := question{*s.text, wider.size}
		if results[asked] == nil {
			result, err := session.Rank(asked.text, spellrank.Options{Model: model, Top: wire.TopFor(asked.size)})
			if err != nil {
				return nil, err
			}
			results[asked], first = &result, cmp.Or(first, &result)
		}
		if s.answer, err = wider.entries(session, *results[asked]); err != nil {
			return nil, err
		}
	}
	return first, nil
}

// withSuggestions gives a response with our answers beside the engine's own, as far as the caller's filter leaves them.
func (p *proxied) withSuggestions(response string) (string, error) {
	if p.suggestions == nil || p.call.failed(gjson.Parse(response)) {
		return response, nil
	}
	answers := map[string][]entry[option]{}
	for _, s := range p.suggestions {
		answers[s.key(p.call.params)] = s.collated()
	}
	encoded, err := wire.JSON(0, map[string]any{"suggest": answers})
	if err != nil {
		return "", err
	}
	left, err := p.call.filtered(string(encoded.Body))
	ours, theirs := left.Get("suggest"), gjson.Get(response, "suggest")
	switch {
	case err != nil || !ours.Exists():
		return response, err
	case theirs.IsObject():
		return sjson.SetRaw(response, "suggest", wire.Extend(theirs.Raw, p.call.members(ours, 1)))
	}
	return wire.Extend(response, p.call.members(left, 0)), nil
}

// members gives the inside of an object that stands so many levels below a response, indented if pretty asks.
func (c *call) members(object gjson.Result, depth int) string {
	text := strings.TrimSpace(object.Raw)
	if isOn(c.params, "pretty") {
		if c.multi {
			depth += 2
		}
		var indented bytes.Buffer
		_ = json.Indent(&indented, []byte(text), strings.Repeat("  ", depth), "  ") // it is valid
		text = indented.String()
	}
	return strings.TrimRight(text[1:len(text)-1], " \n")
}
