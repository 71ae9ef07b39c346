package gateway

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tidwall/gjson"

	"github.com/spellrank/spellrank/internal/model/alphabet"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/internal/server/wire"
)

const (
	// SampleSize is how many documents Search.Find asks for.
	SampleSize = 10
	// maxDoubts bounds the words of one search that the engine is asked about. Any more stay as they were typed.
	maxDoubts = 8
	// stemLength is how many letters a word shares with one that has its stem.
	stemLength = 3
)

// doubt is a word of a text that the model does not know, and would change. An item that was indexed after training
// may have it.
type doubt struct{ text, word, meant string }

// unanswered is why the engine did not tell whether it holds a word.
type unanswered struct{ error }

func (u unanswered) Unwrap() error { return u.error }

// spareNewWords asks the engine about the doubts that work has left in a search. If the index holds one of the words,
// the work is done again without changing that.
func (x *exchange) spareNewWords(s *search, work func(*search, *wire.Session) error) error {
	if x.held == nil {
		x.held = map[topic]bool{}
	}
	before := len(s.spared)
	for i, d := range s.doubts {
		asked := topic{s.about.Index, d.word}
		if _, known := x.held[asked]; !known && i < maxDoubts {
			documents, err := s.Find(x, d.word, s.texts)
			if err != nil {
				return unanswered{err}
			}
			x.held[asked] = documents != nil && holds(strings.Join(documents, "\n"), d)
		}
		if held, known := x.held[asked]; held || !known {
			s.spared = append(s.spared, d.word)
		}
	}
	if len(s.spared) == before {
		return nil
	}
	return x.startSpelling([]*search{s}, work)()
}

// holds judges the documents that a word has found. An engine also matches stems, prefixes and sounds, so they may only
// have the correction or another word like it. If they have nothing of the kind, the word is in a field that they do
// not show, or is one of the site's synonyms.
func holds(documents string, d doubt) bool {
	for _, fold := range []func(string) string{text.Fold, withoutAccents} {
		documents, d.word, d.meant = fold(documents), fold(d.word), fold(d.meant)
		if whole, _ := occurs(documents, d.word); whole {
			return true
		}
		if whole, _ := occurs(documents, d.meant); whole {
			return false
		}
	}
	letters := []rune(d.word)
	_, startsAWord := occurs(documents, d.word)
	_, sharesAStem := occurs(documents, string(letters[:min(len(letters), stemLength)]))
	return startsAWord || !sharesAStem
}

func withoutAccents(s string) string { return strings.Map(alphabet.PlainLetter, s) }

// occurs reports whether a text has the word by itself, and whether it has it at the start of any word.
func occurs(in, word string) (whole, atStart bool) {
	for at := 0; word != "" && !whole; at++ {
		next := strings.Index(in[at:], word)
		if next < 0 {
			break
		}
		if at += next; isBoundary(in, at) {
			whole, atStart = isBoundary(in, at+len(word)), true
		}
	}
	return whole, atStart
}

// isBoundary reports whether a word may start or end at a byte of a text. Chinese has no spaces between its words.
func isBoundary(in string, at int) bool {
	before, _ := utf8.DecodeLastRuneInString(in[:at])
	after, _ := utf8.DecodeRuneInString(in[at:])
	parts := func(r rune) bool { return text.IsSeparator(r) && !unicode.IsMark(r) || isHan(r) }
	return parts(before) || parts(after)
}

func isHan(r rune) bool { return unicode.Is(unicode.Han, r) }

// TextOf gives the strings of a document, a line each, for Search.Find.
func TextOf(document gjson.Result) string { return string(appendStrings(nil, document)) }

func appendStrings(out []byte, value gjson.Result) []byte {
	if value.Type != gjson.JSON {
		return append(append(out, value.Str...), '\n')
	}
	for inner := range value.Values() {
		out = appendStrings(out, inner)
	}
	return out
}
