package complete

import (
	"bytes"
	"hash/maphash"
	"slices"

	"github.com/spellrank/spellrank/internal/model/alphabet"
	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/han"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/model/phrases"
	"github.com/spellrank/spellrank/internal/query/decode"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/models"
)

// filter knows what must never be offered: typos, barred words, and what may be private.
type filter struct {
	engine  *decode.Engine
	request decode.Request
	model   [1]*models.Model
	dict    *dictionary.Dictionary
	// added holds the words of live rules, and may be nil.
	added    *lexicon.Lexicon
	minCount float32
	// verdicts remembers which texts the corrector changes: a hash of the model and the text, with the verdict in its
	// lowest bit. The same few words and queries are offered again and again.
	verdicts []uint64
	chinese  han.Text
}

// mostVerdicts is several times the queries and doubtful words that a site offers often.
const mostVerdicts = 1 << 14

func (f *filter) use(engine *decode.Engine, r *decode.Request, model *models.Model, minCount int) {
	f.engine, f.model[0], f.dict = engine, model, model.Dictionary
	f.minCount = float32(max(minCount, f.dict.MinCountToComplete()))
	f.request = decode.Request{Models: f.model[:], Rules: r.Rules, Overlay: r.Overlay}
	f.added = r.Overlay.Added(f.dict.Pack.Alphabet)
}

func (f *filter) decode(query string, top int) decode.Outcome {
	f.request.Top = top
	return f.engine.Decode(&f.request, query)
}

func (f *filter) isAdded(word []byte) bool {
	return f.added != nil && f.added.ID(word) != lexicon.Unknown
}

func (f *filter) blocked(word []byte) bool {
	return f.added != nil && f.request.Overlay.Blocks(f.dict.Pack.Alphabet, word)
}

// mayRepeat reports whether a word may stand in a completion, given that the user or the corrector put it there.
func (f *filter) mayRepeat(token text.Token) bool {
	if f.isAdded(token.Codes) {
		return true
	}
	flags := f.dict.LM.Words[f.dict.Lexicon.ID(token.Codes)].Flags
	if token.Protected {
		flags &^= lm.Noise
	}
	return flags == 0 && !f.blocked(token.Codes)
}

// mayPropose reports whether a word of the lexicon may be put forward.
func (f *filter) mayPropose(id uint32) bool {
	word := f.dict.Lexicon.Word(id)
	return id >= lexicon.FirstWord && f.dict.LM.Words[id].Rarity() != 0 && !f.private(id, word) && !f.blocked(word)
}

// private reports whether a word is known from too few searches alone, or may be somebody's number.
func (f *filter) private(id uint32, codes []byte) bool {
	return f.isLongNumber(codes) || id >= lexicon.FirstWord && f.dict.LM.Words[id].Private(f.minCount) &&
		!f.isAdded(codes)
}

// isLongNumber reports whether a word has the digits of a phone or card number, and the catalog lacks it.
func (f *filter) isLongNumber(word []byte) bool {
	digits := 0
	for _, code := range word {
		if alphabet.IsDigit(code) {
			digits++
		}
	}
	return digits >= lm.PersonalDigits && len(f.dict.Postings.Find(word)) == 0 && !f.isAdded(word)
}

// leastShares holds, for each source, the share from which a word's pairs may be used.
type leastShares [lm.Sources]float32

// sharesAfter keeps the pairs of too few searches from being completed: two common words can name a person.
func (f *filter) sharesAfter(previous uint32) (least leastShares) {
	// A stored share is the pair's count, less a discount of at least leastDiscount, over that of its first word.
	const leastDiscount, shareSlack = 0.3, 1.052
	for _, s := range [...]lm.Source{lm.Log, lm.Labelled} {
		if count := float32(f.dict.LM.Words[previous].Count(s)); count > 0 {
			least[s] = (f.minCount - 1 - leastDiscount) * lm.CountSlack * shareSlack / count
		}
	}
	return least
}

// mass returns what a pair adds to the probability of its second word, without the sources in which it is private.
func (l *leastShares) mass(model *lm.Model, pair lm.Pair) (public, private float32) {
	for s := range lm.Sources {
		if share := pair.Share(s); share > l[s] {
			public += model.Weight(s) * share
		} else {
			private += model.Weight(s) * share
		}
	}
	return public, private
}

var verdictSeed = maphash.MakeSeed()

// mistyped reports whether the model corrects a text. Cleaning a log misses some of its typos.
func (f *filter) mistyped(phrase string) bool {
	if f.verdicts == nil {
		f.verdicts = make([]uint64, mostVerdicts)
	}
	key := maphash.Comparable(verdictSeed, [2]string{f.model[0].ID, phrase}) &^ 1
	verdict := &f.verdicts[key>>1%mostVerdicts]
	if *verdict&^1 != key {
		corrects := f.engine.Step(&decode.Request{Models: f.model[:]}, phrase).Action == decode.Correct
		*verdict = key
		if corrects {
			*verdict |= 1
		}
	}
	return *verdict&1 != 0
}

// wordSpelledRight asks the corrector about a word that the site's own clean text does not vouch for.
func (f *filter) wordSpelledRight(o *option) bool {
	word := &f.dict.LM.Words[o.word]
	if o.word < lexicon.FirstWord || word.In(lm.Reference) || f.isAdded(o.codes) ||
		word.Count(lm.Catalog) >= vouchingItems ||
		word.Lists > 0 && f.dict.CorrectionOf(o.word) == lexicon.Unknown {
		return !f.runTogether(o.codes)
	}
	return f.spelledRight(f.dict.Pack.Alphabet.Decode(o.codes))
}

func (f *filter) spelledRight(s string) bool {
	// The remembered verdict is the model's own. Rules may overturn it.
	return !f.runTogether(f.dict.Pack.Alphabet.Encode(s)) &&
		(!f.mistyped(s) || f.request.Rules.Len() > 0 && f.decode(s, 0).Action != decode.Correct)
}

// runTogether reports whether a text has a word with a number stuck to it, where the two are mostly written apart.
func (f *filter) runTogether(codes []byte) bool {
	const timesAsOften = 2
	for word := range bytes.SplitSeq(codes, []byte{' '}) {
		if at := slices.IndexFunc(word, alphabet.IsDigit); at >= shortestPart && !f.isAdded(word) {
			apart := f.dict.Phrases.Find(phrases.KeyOf(word[:at]).Then(phrases.WordKey(word[at:])))
			if apart.Total() > timesAsOften*f.dict.Phrases.Find(phrases.KeyOf(word)).Total() {
				return true
			}
		}
	}
	return false
}

// vouchingItems is how many catalog items make a word no typo of the catalog's.
const vouchingItems = 3
