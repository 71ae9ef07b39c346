package candidates

import (
	"bytes"
	"slices"
	"strings"
	"unicode"

	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/query/text"
)

const (
	// romanisedCost is that of writing a query in Latin letters at all: tverskaya ulitsa. It keeps a Latin name from
	// being read as a word by chance. rankCost is that of each step down the pack's list of ways to write a letter.
	romanisedCost, rankCost = 6, 1
	// Fewer than fewestRomanised letters are mostly an abbreviation. romanisingSteps bounds the search of one query.
	fewestRomanised, romanisingSteps = 5, 20000
)

// romaniser finds the likeliest word that some Latin letters stand for.
type romaniser struct {
	steps int
	best  uint32
	score float32
}

// Romanised returns the edits that spell the last lattice's Latin words in the language's script, and their log odds
// against the query as typed. A word that is likelier as it stands, such as a brand, is left. There may be no edits.
func (f *Finder) Romanised() (edits []text.Edit, odds float32) {
	b := &f.builder
	if !b.dict.Pack.TwoScripts() {
		return nil, 0
	}
	r, letters := romaniser{steps: romanisingSteps}, 0
	for i := range b.lattice.Slots {
		slot := &b.lattice.Slots[i]
		if slot.Protected || slot.HasDigit || b.overlay.adds(slot.Codes) ||
			slices.ContainsFunc(slot.Codes, b.letters.IsNonLatin) {
			continue
		}
		typed, asTyped := b.lattice.Query[slot.Start:slot.End], lm.Ln(slot.Term.Prior)
		r.best, r.score = 0, asTyped
		r.follow(b, 0, slot.Codes, 0)
		if r.best != 0 && !isInitials(typed, b.lattice.Query) {
			meant := b.dict.Lexicon.Trie.Spell(nil, r.best)
			if !b.overlay.blocks(meant) {
				to := text.Respell(b.dict.Pack, typed, b.dict.Spell(meant))
				edits = append(edits, text.Edit{Start: slot.Start, End: slot.End, To: to, Kind: "transliteration"})
				odds, letters = odds+r.score-asTyped, letters+len(slot.Codes)
			}
		}
	}
	if letters < fewestRomanised {
		return nil, 0
	}
	return edits, odds - romanisedCost
}

func (r *romaniser) follow(b *builder, node uint32, rest []byte, cost float32) {
	trie := b.dict.Lexicon.Trie
	probability := func(rarity uint8) float32 { return -float32(rarity)/lm.StepsPerNat - cost }
	if len(rest) == 0 && trie[node].WordRarity != 0 && probability(trie[node].WordRarity) > r.score {
		r.best, r.score = node, probability(trie[node].WordRarity)
	}
	for child, end := trie.Children(node); child < end && r.steps > 0; child++ {
		if probability(trie[child].Rarity) <= r.score {
			continue
		}
		r.steps--
		for _, way := range b.dict.Pack.Romanisations(trie[child].Letter) {
			after, fits := bytes.CutPrefix(rest, way.Typed)
			next := child
			for i := 1; fits && i < len(way.Meant) && next != 0; i++ {
				next = trie.Child(next, way.Meant[i])
			}
			if fits && next != 0 {
				r.follow(b, next, after, cost+rankCost*float32(way.Rank))
			}
		}
	}
}

// isInitials reports whether a word is a few capitals that stand out in its query, or are all of it.
func isInitials(word, query string) bool {
	return len(word) <= longestAcronym && !strings.ContainsFunc(word, unicode.IsLower) &&
		(strings.ContainsFunc(query, unicode.IsLower) || len(strings.TrimSpace(query)) == len(word))
}
