package knowledge

import (
	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/model/table"
	"github.com/spellrank/spellrank/internal/train/corpus"
	"github.com/spellrank/spellrank/internal/train/ngram"
	"github.com/spellrank/spellrank/internal/train/word2vec"
)

// sentences returns the sampled lines that are not held out, as the ids of their words that carry meaning.
func (b *Base) sentences() (all [lm.Reference + 1]word2vec.Corpus) {
	tokenizer := b.Corpus.Tokenizer()
	for s, lines := range b.kept {
		for _, line := range lines {
			for _, token := range tokenizer.Split(line.Text) {
				if id := b.Corpus.Lexicon.ID(token.Codes); id != lexicon.Unknown &&
					len(token.Codes) >= dictionary.ShortestCompany {
					all[s].Words = append(all[s].Words, id)
				}
			}
			all[s].Ends = append(all[s].Ends, int32(len(all[s].Words)))
		}
	}
	return all
}

func (b *Base) trainVectors(sentences [lm.Reference + 1]word2vec.Corpus) {
	words, seed := b.Corpus.Lexicon.Len(), b.options.Seed
	b.shared.Site = word2vec.Train(words, seed, sentences[lm.Catalog], sentences[lm.Log])
	b.shared.General = word2vec.Train(words, seed, sentences[lm.Reference])
}

func (b *Base) trusted(id uint32) bool {
	t := &b.Corpus.Tallies
	return t[lm.Catalog].Count(id)+t[lm.Reference].Count(id)+t[lm.Counts].Count(id) > 0
}

// repeatedInLog is how often the log must hold a word that no other source does, for its spelling to be learnt from.
const repeatedInLog = 3

// sureWords returns the public words that are surely words, or all if those are few.
func (b *Base) sureWords() [][]byte {
	const few = 200
	words := b.Corpus.Lexicon
	var sure, all [][]byte
	for id := lexicon.FirstWord; int(id) < words.Public(); id++ {
		if _, typo := b.listTypos[id]; typo || b.flags[id] != 0 {
			continue
		}
		all = append(all, words.Word(id))
		if b.soundWord(id) {
			sure = append(sure, words.Word(id))
		}
	}
	if len(sure) < few {
		return all
	}
	return sure
}

// The most pairs that an association keeps. Each takes 6 bytes.
const mostNeighbourPairs, mostCompanyPairs = 1_200_000, 700_000

// companyWindow is how many words apart two stems may stand. It matches the features' own window.
const companyWindow = 4

func (b *Base) associate(sentences [lm.Reference + 1]word2vec.Corpus) {
	words := b.Corpus.Lexicon
	classes := make([]dictionary.Classes, words.Len())
	for id := range classes {
		classes[id] = b.shared.Classes(words.Word(uint32(id)))
	}
	classes[lexicon.Number] = b.shared.Classes([]byte("0"))

	var stems, endings, company ngram.AssociationBuilder
	for s := range sentences {
		tally := b.Corpus.Tallies[s].Minus(b.heldOut[s])
		for _, pair := range tally.Pairs {
			first, second := pair.Words()
			stems.Add(classes[first].Stem, classes[second].Stem, pair.Count)
			endings.Add(classes[first].Ending, classes[second].Ending, pair.Count)
		}
		start := int32(0)
		for _, end := range sentences[s].Ends {
			sentence := sentences[s].Words[start:end]
			for i, word := range sentence {
				for _, other := range sentence[max(i-companyWindow, 0):i] {
					first, second := dictionary.CompanyKeys(classes[word].Stem, classes[other].Stem)
					company.Add(first, second, 1)
				}
			}
			start = end
		}
	}
	b.shared.Stems, b.shared.Endings = stems.Build(mostNeighbourPairs), endings.Build(mostNeighbourPairs)
	b.shared.Company = company.Build(mostCompanyPairs)
}

func (b *Base) hyphens() table.Table {
	entries := map[uint64]uint64{}
	for _, pair := range b.Corpus.Hyphenated {
		var all float64
		for s := range b.Corpus.Lines {
			all += b.Corpus.Tallies[s].PairCount(pair.Key)
		}
		first, second := pair.Words()
		if first >= lexicon.FirstWord && second >= lexicon.FirstWord {
			key, value := dictionary.HyphenEntry(first, second, pair.Count, max(all-pair.Count, 0))
			entries[key] = value
		}
	}
	return table.New(entries)
}

// elided returns the pairs that mostly have an apostrophe between them, and, as pairs with no first word, the endings
// that hardly stand without one.
func (b *Base) elided() table.Table {
	const leastEndingUses = 10
	entries, asEnding := map[uint64]uint64{}, map[uint32]float64{}
	for _, pair := range b.Corpus.Elided {
		var all float64
		for s := range b.Corpus.Lines {
			all += b.Corpus.Tallies[s].PairCount(pair.Key)
		}
		if 2*pair.Count > all {
			entries[table.Mix(pair.Key)] = 0
		}
		_, second := pair.Words()
		asEnding[second]++
	}
	for id, uses := range asEnding {
		if uses >= leastEndingUses && b.Corpus.Pack.SuffixApostrophe {
			entries[table.Mix(lm.PairKey(lexicon.Unknown, id))] = 0
		}
	}
	if len(entries) == 0 {
		return nil
	}
	return table.New(entries)
}

func (b *Base) regional() table.Table {
	entries := map[uint64]uint64{}
	for one, other := range corpus.RegionalSpellings(b.Corpus.Pack) {
		if first, second := b.Corpus.Lexicon.ID([]byte(one)),
			b.Corpus.Lexicon.ID([]byte(other)); min(first, second) >= lexicon.FirstWord {
			entries[dictionary.RegionalKey(first, second)] = 0
		}
	}
	return table.New(entries)
}

// government counts the endings that follow and precede each stem and ending.
func (b *Base) government() lm.Association {
	const mostPairs = 1_500_000
	var builder ngram.AssociationBuilder
	tokenizer := b.Corpus.Tokenizer()
	var classes []dictionary.Classes
	for _, lines := range b.kept {
		for _, line := range lines {
			classes = classes[:0]
			for _, token := range tokenizer.Split(line.Text) {
				classes = append(classes, b.shared.Classes(token.Codes))
			}
			for i, word := range classes {
				for _, offset := range dictionary.GovernorOffsets {
					if at := i + offset; at >= 0 && at < len(classes) {
						for _, governor := range classes[at].Governors(offset) {
							builder.Add(governor, word.Ending, 1)
						}
					}
				}
			}
		}
	}
	return builder.Build(mostPairs)
}
