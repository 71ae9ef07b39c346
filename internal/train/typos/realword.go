package typos

import (
	"math"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/model/channel"
	"github.com/spellrank/spellrank/internal/model/lexicon"
)

// Confuser finds the word that is typed in place of another, by a slip that makes a word or by a phone that mends a
// slip wrongly. It is not safe to share.
type Confuser struct {
	Words  *lexicon.Lexicon
	Errors *channel.Model
	// Share returns how frequent a word is, or 0 if it is not to be typed.
	Share func(id uint32) float64

	searcher lexicon.Searcher
	scorer   channel.Scorer
}

// otherWord puts a near word in a word's place: the likelier, the more common it is and the easier the slip.
func (t *Typist) otherWord(words []string, _ int) []string {
	// Both are flattened, since people and phones err more widely than either model expects.
	const shortestForTwo, costWeight, shareWeight, mostCost = 4, 0.7, 0.5, 16
	at := t.random.IntN(len(words)) // short words have the most neighbours
	codes, ok := t.plain(words[at], 2)
	if !ok || t.Confuser == nil {
		return nil
	}
	c := t.Confuser
	matches := c.searcher.Near(c.Words, codes, 1+min(len(codes)/shortestForTwo, 1))
	chances, total := make([]float64, len(matches)), 0.0
	for i, match := range matches {
		other, share := c.Words.Word(match.ID), c.Share(match.ID)
		// Another form of a word is seldom a typo, and a ranker that took it for one would reword queries.
		if share == 0 || len(other) < 2 || t.sameStem(other, codes) {
			continue
		}
		if cost := c.scorer.Score(c.Errors, other, codes, mostCost).Best; cost < channel.Impossible {
			chances[i] = math.Exp(-costWeight*float64(cost) + shareWeight*math.Log(share))
			total += chances[i]
		}
	}
	if total == 0 {
		return nil
	}
	chosen := matches[pick(t.random, len(matches), func(i int) float64 { return chances[i] })]
	return replaced(words, at, 1, t.pack.Alphabet.Decode(c.Words.Word(chosen.ID)))
}

// Confuse returns the query with a typo that is a word, or as it is if none fits.
func (t *Typist) Confuse(query string) string {
	return t.spoilOnce(query, []fault{{8, (*Typist).otherWord}, {1, (*Typist).breakCompound}})
}

func (t *Typist) sameStem(one, other []byte) bool {
	return string(one[:t.pack.Stem(one)]) == string(other[:t.pack.Stem(other)])
}

// Reword returns a query with a word in another form, if it has one. That is no typo: a catalog says `lamp` where its
// shoppers say `lamps`.
func (t *Typist) Reword(query string) string {
	const shortest = 3
	c, words := t.Confuser, strings.Fields(query)
	if len(words) == 0 {
		return query
	}
	at := max(t.random.IntN(len(words)), t.random.IntN(len(words))) // mostly the word that names the thing
	codes, ok := t.plain(words[at], shortest)
	if !ok {
		return query
	}
	forms := slices.DeleteFunc(c.searcher.Near(c.Words, codes, 1), func(match lexicon.Match) bool {
		other := c.Words.Word(match.ID)
		return !t.sameStem(other, codes) || c.Share(match.ID) == 0 || !t.IsWord(other)
	})
	if len(forms) == 0 {
		return query
	}
	form := forms[pick(t.random, len(forms), func(i int) float64 { return c.Share(forms[i].ID) })]
	return strings.Join(replaced(words, at, 1, t.pack.Alphabet.Decode(c.Words.Word(form.ID))), " ")
}
