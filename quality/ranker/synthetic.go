package main

import (
	"math/rand/v2"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat/sampleuv"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/distance"
	"github.com/spellrank/spellrank/internal/train/knowledge"
	"github.com/spellrank/spellrank/internal/train/typos"
)

// withSynthetic adds correct queries with a typo put in, above all of the kinds that labels seldom hold.
// found holds more correct queries, for what the site has.
func withSynthetic(pairs []input.Pair, d *dictionary.Dictionary, found []string,
	misspelt []input.Pair) []input.Pair {
	const ofEachRareKind, foundPerRareKind, everyday, speltByEar, weight, commonPrior = 6, 60, 60, 50, 0.4, 1e-6
	random := newRandom()
	typist := typos.NewTypist(d.Pack, knowledge.DefaultErrors(d.Pack), knowledge.OpenTypos(d.Pack), random)
	typist.IsWord = func(codes []byte) bool { return d.LM.Words[d.ID(codes)].Prior() > commonPrior }
	typist.Confuser = &typos.Confuser{Words: d.Lexicon, Errors: d.Channel, Share: func(id uint32) float64 {
		return float64(d.LM.Words[id].Prior())
	}}
	var right []string
	for _, pair := range pairs {
		if pair.Query == pair.Accepted[0] {
			right = append(right, strings.ToLower(pair.Query))
		}
	}
	add := func(typed, meant string) {
		pairs = append(pairs, input.Pair{Query: typed, Accepted: []string{meant}, Origin: input.Augmented, Weight: weight})
	}
	typist.Oversample(right, ofEachRareKind, add)
	typist.Oversample(found, len(found)/foundPerRareKind+1, add)
	spellings, all, left := byEar(misspelt, d), slices.Concat(right, found), speltByEar
	for _, i := range random.Perm(len(all)) {
		if typed := respelt(all[i], spellings, random); typed != all[i] && left > 0 {
			add(typed, all[i])
			left--
		}
	}
	for range min(everyday, len(right)) {
		query := right[random.IntN(len(right))]
		add(typist.Spoil(query), query)
	}
	// Most searches are for what the site has, and few of the labelled sites show that. Another form of a word is no
	// typo.
	for i, phrase := range found {
		if other := typist.Reword(phrase); other != phrase {
			pairs = append(pairs, input.Pair{Query: other, Accepted: []string{other}, Origin: input.Synthetic, Weight: 1})
		}
		if i%3 == 0 {
			add(typist.Spoil(phrase), phrase)
		} else {
			add(typist.Confuse(phrase), phrase)
		}
	}
	return pairs
}

// popularPhrases draws up to so many of a site's phrases of several words, each by its count.
func popularPhrases(d *dictionary.Dictionary, count int) (drawn []string) {
	weights := make([]float64, d.Phrases.Len())
	for id := range uint32(len(weights)) {
		if slices.Contains(d.Phrases.Text(id), ' ') && (d.Postings.Items() > 0 || d.Phrases.Counts(id).Whole > 0) {
			weights[id] = float64(d.Phrases.Counts(id).Total())
		}
	}
	if len(weights) == 0 {
		return nil
	}
	for urn := sampleuv.NewWeighted(weights, newRandom()); len(drawn) < count; {
		id, ok := urn.Take()
		if !ok {
			break
		}
		drawn = append(drawn, d.Spell(d.Phrases.Text(uint32(id))))
	}
	return drawn
}

// byEar returns, for some English words, the real misspellings that are far from them in letters and near in sound.
func byEar(misspelt []input.Pair, d *dictionary.Dictionary) map[string][]string {
	const fewestEdits, shortest = 3, 6
	spellings := map[string][]string{}
	for _, pair := range misspelt {
		typed, meant := d.Pack.Alphabet.Encode(pair.Query), d.Pack.Alphabet.Encode(pair.Accepted[0])
		if d.Pack.Code == "en" && len(typed) >= shortest && distance.Damerau(typed, meant) >= fewestEdits &&
			distance.Damerau(d.Pack.PhoneticKey(nil, typed), d.Pack.PhoneticKey(nil, meant)) <= 1 {
			spellings[pair.Accepted[0]] = append(spellings[pair.Accepted[0]], pair.Query)
		}
	}
	return spellings
}

// respelt returns a query with one word in one of these spellings, or as it is.
func respelt(query string, spellings map[string][]string, random *rand.Rand) string {
	words := strings.Fields(query)
	for i, word := range words {
		if others := spellings[word]; len(others) > 0 {
			words[i] = others[random.IntN(len(others))]
			break
		}
	}
	return strings.Join(words, " ")
}
