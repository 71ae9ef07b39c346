package solr

import (
	"math"
	"net/url"
	"slices"
	"strings"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/server/lucene"
	"github.com/spellrank/spellrank/internal/server/solr/format"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// textOf takes spellcheck.q, which is plain text, or else q, which is in query syntax.
func textOf(params url.Values) (lucene.Text, error) {
	name, read := "spellcheck.q", lucene.Plain
	if params.Get(name) == "" {
		name, read = "q", lucene.Query
	}
	if err := wire.CheckText(name, params.Get(name)); err != nil {
		return lucene.Text{}, err
	}
	return read(params.Get(name)), nil
}

// spelling is what the corrector makes of a text.
type spelling struct {
	result      spellrank.Result
	suggestions format.List
	// collations are best first, and may be more than were asked for.
	collations []collation
}

// collation is the input with an offer's edits, in the request's own syntax.
type collation struct {
	query string
	edits []spellrank.Edit
	// hits is 0 until it is counted, as in a Solr that does not try its collations.
	hits int64
}

// spell gives nil for a text with no words.
func (o options) spell(session *wire.Session, model string, in lucene.Text) (*spelling, error) {
	wanted := max(o.maxCollations, o.collationTries)
	result, err := session.Rank(in.Words, spellrank.Options{Model: model, Top: wire.TopFor(wanted)})
	if err != nil {
		return nil, err
	}
	lookUp := func(text string) ([]spellrank.Word, error) {
		return session.Words(text, spellrank.Options{Model: result.Model, Top: max(o.count, 1)})
	}
	words, err := lookUp(in.Words)
	if err != nil || len(words) == 0 {
		return nil, err
	}
	found, offers := &spelling{result: result}, wire.Offers(result, max(wanted, 1))
	if len(offers) == 0 {
		return found, nil
	}
	offsets := wire.UTF16Offsets(in.Original())
	for _, edit := range offers[0].Edits {
		start, end, ok := in.Locate(edit)
		if !ok {
			continue
		}
		list, err := o.alternatives(edit, words, lookUp)
		if err != nil {
			return nil, err
		}
		found.suggestions = found.suggestions.With(strings.ToLower(edit.From),
			o.suggestion(offsets[start], offsets[end], list))
	}
	for _, offer := range offers {
		query, edits := in.Apply(offer.Edits)
		if len(edits) > 0 && !slices.ContainsFunc(found.collations, func(c collation) bool { return c.query == query }) {
			found.collations = append(found.collations, collation{query: query, edits: edits})
		}
	}
	return found, nil
}

type alternative struct {
	word      string
	frequency int64
}

// alternatives lists the replacement that the best candidate makes, then the word's others.
func (o options) alternatives(edit spellrank.Edit, words []spellrank.Word,
	lookUp func(string) ([]spellrank.Word, error)) ([]alternative, error) {
	var typed spellrank.Word
	if at := slices.IndexFunc(words, func(w spellrank.Word) bool {
		return w.Start == edit.Start && w.End == edit.End
	}); at >= 0 {
		typed = words[at]
	}
	list := []alternative{{word: strings.ToLower(edit.To)}}
	for _, other := range typed.Alternatives {
		if word := strings.ToLower(other.Text); word == list[0].word {
			list[0].frequency = other.Frequency
		} else {
			list = append(list, alternative{word, other.Frequency})
		}
	}
	if o.extended && list[0].frequency == 0 {
		// A split, a join or a rule is no alternative of one word. It is as frequent as its rarest word.
		parts, err := lookUp(edit.To)
		if err != nil {
			return nil, err
		}
		for i, part := range parts {
			if i == 0 || part.Frequency < list[0].frequency {
				list[0].frequency = part.Frequency
			}
		}
	}
	return list[:min(len(list), max(o.count, 1))], nil
}

func (o options) suggestion(start, end int, list []alternative) format.Map {
	entry := format.Map{}.With("numFound", len(list)).With("startOffset", start).With("endOffset", end)
	if o.extended {
		// Clients drop a suggestion for a word that is in the index, and our counts include the typos of the log.
		entry = entry.With("origFreq", 0)
	}
	words := make([]any, len(list))
	for i, item := range list {
		words[i] = item.word
		if o.extended {
			words[i] = format.Map{}.With("word", item.word).With("freq", int(min(max(item.frequency, 1), math.MaxInt32)))
		}
	}
	return entry.With("suggestion", words)
}

// count gives the collations their hits, and drops those that fail a try. After an error, the uncounted are gone.
func (s *spelling) count(o options, hitsOf func(collation) (int64, error)) (err error) {
	offered := s.collations
	s.collations = nil
	for _, c := range offered {
		if len(s.collations) == o.maxCollations {
			break
		}
		c.hits, err = hitsOf(c)
		if err != nil {
			return err
		}
		if c.hits > 0 || o.collationTries == 0 {
			s.collations = append(s.collations, c)
		}
	}
	return nil
}

// section is the reply's "spellcheck".
func (s *spelling) section(o options, correctlySpelled bool) format.Map {
	section := format.Map{}.With("suggestions", s.suggestions)
	if o.extended {
		section = section.With("correctlySpelled", correctlySpelled)
	}
	if !o.collate {
		return section
	}
	var collations format.List
	for _, c := range s.collations[:min(len(s.collations), o.maxCollations)] {
		if !o.collateExtended {
			collations = collations.With("collation", c.query)
			continue
		}
		var corrections format.List
		for _, edit := range c.edits {
			corrections = corrections.With(strings.ToLower(edit.From), strings.ToLower(edit.To))
		}
		collations = collations.With("collation", format.Map{}.
			With("collationQuery", c.query).With("hits", c.hits).With("misspellingsAndCorrections", corrections))
	}
	return section.With("collations", collations)
}
