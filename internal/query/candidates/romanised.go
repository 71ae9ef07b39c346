package candidates

import (
	"bytes"
	"slices"
	"strings"
	"unicode"

	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/query/text"
)

// RomanisedSettings tune the reading of Latin letters as the language's own: tverskaya ulitsa.
type RomanisedSettings struct {
	// Cost is that of writing a query so at all. It keeps a Latin name from being read as a word by chance.
	Cost float32 `json:"cost" range:"0,100"`
	// RankCost is that of each step down the pack's list of ways to write a letter.
	RankCost float32 `json:"rank_cost" range:"0,100"`
	// FewestLetters is how many Latin letters must spell words. Fewer are mostly an abbreviation.
	FewestLetters int `json:"fewest_letters" range:"0,1000"`
	// Steps bounds the search of one query.
	Steps int `json:"steps" range:"0,100000"`
}

// romaniser finds the likeliest word that some Latin letters stand for.
type romaniser struct {
	steps int
	best  uint32
	score float32
}

// Romanised returns the edits that spell the last lattice's Latin words in the language's script, and their log odds
// against the query as typed. A word that is likelier as it stands, such as a brand, is left. There may be no edits.
func (f *Finder) Romanised() (edits []text.Edit, odds float32) {
	b, s := &f.builder, &f.builder.settings.Romanised
	if !b.dict.Pack.TwoScripts() {
		return nil, 0
	}
	r, letters := romaniser{steps: s.Steps}, 0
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
	if letters < s.FewestLetters {
		return nil, 0
	}
	return edits, odds - s.Cost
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
				r.follow(b, next, after, cost+b.settings.Romanised.RankCost*float32(way.Rank))
			}
		}
	}
}

// isInitials reports whether a word is a few capitals that stand out in its query, or are all of it.
func isInitials(word, query string) bool {
	const longest = 5
	return len(word) <= longest && !strings.ContainsFunc(word, unicode.IsLower) &&
		(strings.ContainsFunc(query, unicode.IsLower) || len(strings.TrimSpace(query)) == len(word))
}
