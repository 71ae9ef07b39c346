package corpus

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/query/text"
)

// Text that only searchers gave is private until MinCount of them have searched for it. The counts of the log say how
// many have: a plain log's are taken as visitors, and readSearches makes that true of events.

// personal matches an e-mail address, even an unfinished one, and lm.PersonalDigits or more, perhaps in groups.
var personal = regexp.MustCompile(`\S+(?:[@＠]|%40)\S*|\p{Nd}(?:[\s\p{Zs}\p{Pd}./()]{0,3}\p{Nd}){6,}`)

// PersonalParts returns the addresses and long numbers of a line.
func PersonalParts(line string) []string {
	digits := 0
	for _, r := range line {
		if unicode.IsDigit(r) {
			digits++
		}
	}
	if digits < lm.PersonalDigits && !strings.ContainsAny(line, "@＠%") { // spares most lines the slow search
		return nil
	}
	return personal.FindAllString(line, -1)
}

// noteCatalogued records the addresses and numbers of a catalog's line. A part number may stand beside another number.
func (r *reader) noteCatalogued(line string) {
	for _, part := range PersonalParts(line) {
		for _, piece := range append(strings.Fields(part), part) {
			r.catalogued[text.Plain(piece)] = true
		}
	}
}

// isPersonal reports whether a query holds an address or a long number that the catalog lacks. None of it is learnt.
func (r *reader) isPersonal(query string) bool {
	return slices.ContainsFunc(PersonalParts(query), func(part string) bool { return !r.catalogued[text.Plain(part)] })
}

// isPrivate reports whether the spellings of a word come from too few searchers alone.
func (r *reader) isPrivate(spellings []spelling) bool {
	var searches float64
	for _, s := range spellings {
		e := &r.entries[s.id]
		if e.public || e.counts[lm.Catalog]+e.counts[lm.Reference] > 0 || e.counts[lm.Counts] > 0 && !e.rare {
			return false
		}
		searches += e.counts[lm.Log]
	}
	return searches < float64(r.sources.MinCount)
}

// Private reports whether a model may hold only the hash of a word.
func (c *Corpus) Private(id uint32) bool { return int(id) >= c.Lexicon.Public() }

// HashedLexicon returns the lexicon of a model.
func (c *Corpus) HashedLexicon() *lexicon.Lexicon {
	ids, letters := map[string]uint32{}, c.Pack.Alphabet
	for word, standIn := range c.standIns {
		codes, id := letters.Encode(word), c.Lexicon.ID(letters.Encode(standIn))
		if c.Private(id) && c.Lexicon.ID(codes) == lexicon.Unknown {
			ids[string(codes)] = id
		}
	}
	return c.Lexicon.Hashed(ids)
}

// PublicPair reports whether a model may list a word pair. Two common words can name a person.
func (c *Corpus) PublicPair(first, second uint32) bool {
	if c.Private(first) || c.Private(second) {
		return false
	}
	key, t := lm.PairKey(first, second), &c.Tallies
	return min(first, second) < lexicon.FirstWord || t[lm.Log].PairCount(key) >= float64(c.MinCount) ||
		t[lm.Catalog].PairCount(key)+t[lm.Reference].PairCount(key)+t[lm.Counts].PairCount(key)+c.labelled.PairCount(key) > 0
}

// Public reports whether a model may spell out a short text: it has only public words and pairs, and no number.
func (c *Corpus) Public(line string) bool {
	return !c.AnyPair(line, func(first, second uint32) bool {
		return second == lexicon.Unknown || second == lexicon.Number || !c.PublicPair(first, second)
	})
}

// AnyPair reports whether some word pair of a line passes a test, those with its boundaries included.
func (c *Corpus) AnyPair(line string, test func(first, second uint32) bool) (found bool) {
	walk(c.Tokenizer().Split(line), lm.Labelled, c.id, func(first, second uint32, _ text.Gap) {
		found = found || test(first, second)
	})
	return found
}
