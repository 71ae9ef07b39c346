package decode

import (
	"math"
	"strings"

	"github.com/spellrank/spellrank/internal/model/alphabet"
	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/models"
)

// identifier picks the model under which a text is likeliest, allowing for its typos.
type identifier struct {
	settings  *models.IdentifySettings
	tokenizer text.Tokenizer
	searcher  lexicon.Searcher
	switched  []byte
}

// Identify returns the model that a query goes to.
func (e *Engine) Identify(r *Request, query string) *models.Model {
	return e.identifier.pick(r.Models, query)
}

func (id *identifier) pick(list []*models.Model, query string) *models.Model {
	if len(list) == 1 {
		return list[0]
	}
	id.settings = &list[0].Decoding.Identify
	best, bestScore := list[0], float32(math.Inf(-1))
	for i := range list {
		if languageTaken(list, i) {
			continue
		}
		id.tokenizer.Pack = list[i].Dictionary.Pack
		if score := id.score(list[i].Dictionary, query, id.tokenizer.Split(query)); score > bestScore {
			best, bestScore = list[i], score
		}
	}
	return best
}

// languageTaken reports whether an earlier model has the language of model i. The first of a language answers for it.
func languageTaken(list []*models.Model, i int) bool {
	for _, earlier := range list[:i] {
		if earlier.Language == list[i].Language {
			return true
		}
	}
	return false
}

// foreignCost is what a word pays that a model cannot spell: more than any that it can, however unlikely.
const foreignCost = 100

func (id *identifier) score(dict *dictionary.Dictionary, query string, tokens []text.Token) float32 {
	var score float32
	previous, read := lexicon.Unknown, 0
	for i := 0; i < len(tokens) && read < id.settings.MostWords; i++ {
		token := &tokens[i]
		if token.Foreign && !token.Han {
			score -= foreignCost
		} else if token.Reading&alphabet.Unaccented != 0 {
			score -= float32(id.settings.TypoCost)
		}
		if token.Foreign || token.HasDigit || len(token.Codes) > text.MaxTokenLength {
			previous = lexicon.Unknown
			continue
		}
		term, covered := id.switchedChunk(dict, query, tokens[i:])
		if covered > 0 {
			i += covered - 1
		} else {
			term = id.likeliest(dict, query[token.Start:token.End], token.Codes)
		}
		logP := lm.Ln(term.Prior)
		if dict.LM.Pair(previous, term.ID) != 0 {
			logP += max(dict.LM.LogProbability(previous, term)-lm.Ln(dict.LM.Words[term.ID].Prior()), 0)
		}
		if word := &dict.LM.Words[term.ID]; word.In(lm.Catalog) || word.In(lm.Labelled) {
			logP += id.settings.CatalogBonus
		}
		score, previous, read = score+logP, term.ID, read+1
	}
	return score
}

// switchedChunk reads the text around the first token, from space to space, as one word in the other layout, where
// some letters are signs. It returns the word and the number of tokens in it, which is 0 if there is no such word.
func (id *identifier) switchedChunk(dict *dictionary.Dictionary, query string, tokens []text.Token) (lm.Term, int) {
	if !dict.Pack.TwoScripts() || dict.Pack.Native(tokens[0].Codes[0]) {
		return lm.Term{}, 0
	}
	count := 1
	for count < len(tokens) && tokens[count].Chunk == tokens[0].Chunk {
		count++
	}
	start := strings.LastIndexByte(query[:tokens[0].Start], ' ') + 1
	chunk, _, _ := strings.Cut(query[start:], " ")
	if len(chunk) == tokens[0].End-tokens[0].Start || len(chunk) > text.MaxTokenLength {
		return lm.Term{}, 0
	}
	id.switched, _ = dict.Pack.SwitchLayout(id.switched[:0], chunk)
	word := dict.Lexicon.ID(id.switched)
	if word == lexicon.Unknown || dict.LM.Words[word].Rarity() == 0 {
		return lm.Term{}, 0
	}
	return charged(dict, word, id.settings.LayoutCost), count
}

// charged returns a word with a cost taken from its prior.
func charged(dict *dictionary.Dictionary, word uint32, cost float64) lm.Term {
	return lm.Term{ID: word, Prior: dict.LM.Words[word].Prior() * float32(math.Exp(-cost))}
}

// likeliest returns the word that best explains a token, with what it pays taken from its prior.
func (id *identifier) likeliest(dict *dictionary.Dictionary, typed string, codes []byte) lm.Term {
	best := dict.Term(dict.ID(codes), codes)
	if best.ID != lexicon.Unknown && best.Prior > id.settings.TrustedPrior {
		return best
	}
	consider := func(word uint32, cost float64) {
		if term := charged(dict, word, cost); term.Prior > best.Prior {
			best = term
		}
	}
	if !dict.Pack.Native(codes[0]) {
		var ok bool
		id.switched, ok = dict.Pack.SwitchLayout(id.switched[:0], typed)
		if ok {
			consider(dict.Lexicon.ID(id.switched), id.settings.LayoutCost)
		}
		return best
	}
	edits := 1
	if len(codes) >= id.settings.TwoEditsShortest {
		edits = 2
	}
	for _, match := range id.searcher.Near(dict.Lexicon, codes, edits) {
		consider(match.ID, id.settings.TypoCost*float64(match.Distance))
	}
	return best
}
