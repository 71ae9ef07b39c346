package elastic

import (
	"cmp"
	"math"
	"net/url"
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// entry is a stretch of the input, in UTF-16 code units, with its options.
type entry[O option | completionOption] struct {
	Text    string `json:"text"`
	Offset  int    `json:"offset"`
	Length  int    `json:"length"`
	Options []O    `json:"options"`
}

// wholeText gives the only entry of a suggester that does not go word by word.
func wholeText[O option | completionOption](text string, options []O) []entry[O] {
	return []entry[O]{{text, 0, len(utf16.Encode([]rune(text))), options}}
}

type option struct {
	Text        string  `json:"text"`
	Highlighted string  `json:"highlighted,omitempty"`
	Score       float32 `json:"score"`
	Freq        *int64  `json:"freq,omitempty"`
	// CollateMatch is set if a collate has prune.
	CollateMatch *bool `json:"collate_match,omitempty"`
}

// key names a suggester's answer in a reply.
func (s suggester) key(params url.Values) string {
	if isOn(params, "typed_keys") {
		return s.kind + "#" + s.name
	}
	return s.name
}

func (s suggester) run(session *wire.Session, model string) ([]entry[option], error) {
	// A term suggester is ranked too: that picks its model, and counts it like any other query.
	result, err := session.Rank(*s.text, spellrank.Options{Model: model, Top: wire.TopFor(s.size)})
	if err != nil {
		return nil, err
	}
	return s.entries(session, result)
}

func (s suggester) entries(session *wire.Session, result spellrank.Result) ([]entry[option], error) {
	if s.kind == "phrase" {
		return s.phrase(result), nil
	}
	words, err := session.Words(*s.text, spellrank.Options{Model: result.Model, Top: max(s.size, defaultSize)})
	if err != nil {
		return nil, err
	}
	entries, offsets := make([]entry[option], len(words)), wire.UTF16Offsets(*s.text)
	for i, word := range words {
		start := offsets[word.Start]
		entries[i] = entry[option]{strings.ToLower(word.Text), start, offsets[word.End] - start, s.termOptions(word)}
	}
	return entries, nil
}

func (s suggester) termOptions(word spellrank.Word) []option {
	options := []option{}
	for _, other := range word.Alternatives {
		if s.mode == "always" || s.mode == "missing" && word.Misspelled ||
			s.mode == "popular" && other.Frequency > word.Frequency {
			// Clients in Java read freq as an int.
			freq := min(other.Frequency, math.MaxInt32)
			options = append(options,
				option{Text: strings.ToLower(other.Text), Score: float32(other.Probability), Freq: &freq})
		}
	}
	if s.byFrequency {
		slices.SortStableFunc(options, func(a, b option) int { return cmp.Compare(*b.Freq, *a.Freq) })
	}
	return options[:min(len(options), s.size)]
}

func (s suggester) phrase(result spellrank.Result) []entry[option] {
	offers := wire.Offers(result, s.size)
	if s.unfiltered && strings.TrimSpace(result.Query) != "" {
		offers = result.Candidates[:min(len(result.Candidates), s.size)]
	}
	options := make([]option, len(offers))
	for i, offer := range offers {
		options[i] = option{Text: offer.Text, Score: float32(offer.Probability)}
		if s.tags != nil {
			options[i].Highlighted = s.tags.highlight(result.Query, offer.Edits)
		}
	}
	return wholeText(result.Query, options)
}

var htmlEscaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;")

// highlight applies edits with tags around them. Neighbouring edits share one pair.
func (t tags) highlight(query string, edits []spellrank.Edit) string {
	// OpenSearch drops punctuation, so pages insert its highlights as HTML. We keep it, and so must escape it.
	escape := func(s string) string { return s }
	if strings.Contains(t.before, "<") {
		escape = htmlEscaper.Replace
	}
	var out strings.Builder
	runes, at := []rune(query), 0
	for i, edit := range edits {
		between := string(runes[at:edit.Start])
		switch {
		case i == 0:
			out.WriteString(escape(between) + t.before)
		case strings.TrimSpace(between) == "":
			out.WriteString(between)
		default:
			out.WriteString(t.after + escape(between) + t.before)
		}
		out.WriteString(escape(edit.To))
		at = edit.End
	}
	if len(edits) > 0 {
		out.WriteString(t.after)
	}
	return out.String() + escape(string(runes[at:]))
}
