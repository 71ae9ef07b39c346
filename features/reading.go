package features

import (
	"bytes"

	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/query/candidates"
)

// leastLogPrior stops the guessed probability of a long unknown word from swamping the rest.
const leastLogPrior = -25

// reading is what the dictionary makes of some words in the span's context. It is
// taken of the typed words and of each edit's, and the features compare the two.
type reading struct {
	bySource                              [lm.Sources]float32
	counts                                [lm.Sources]float32
	prior, leastPrior                     float32
	left, right, inner                    float32
	pairs, trustedPairs                   float32
	pairCounts, compounds                 float32
	catalogPairs, logPairs, sitelessPairs float32
	unknown, noise, lists                 float32
	shortest                              int
	spelling, worstLetter                 float32
	meaning                               meaning
}

func (x *Extractor) read(words []candidates.Word) reading {
	var r reading
	for i, word := range words {
		stats, logPrior := &x.dict.LM.Words[word.Term.ID], lm.Ln(word.Term.Prior)
		if i == 0 || logPrior < r.leastPrior {
			r.leastPrior, r.lists = logPrior, float32(stats.Lists)
			for s := range lm.Sources {
				r.counts[s] = stats.LogCount(s)
			}
		}
		if i == 0 || len(word.Codes) < r.shortest {
			r.shortest = len(word.Codes)
		}
		r.prior += logPrior
		r.noise += flag(stats.Flags&lm.Noise != 0)
		r.unknown += flag(word.Term.ID == lexicon.Unknown || stats.Flags&lm.Noise != 0)
		spelling, worst := x.dict.Chars.Score(word.Codes)
		r.spelling, r.worstLetter = r.spelling+spelling, min(r.worstLetter, worst)
	}
	x.readPairs(&r, words)
	if len(words) > 0 {
		r.compounds = x.compound(x.span.context.left, words[0]) + x.compound(words[len(words)-1], x.span.context.right)
	}
	r.meaning = x.readMeaning(words)
	return r
}

// compound is 1 if two words are also written as one, which vouches for them as a pair. Short ones are so by chance.
func (x *Extractor) compound(first, second candidates.Word) float32 {
	const shortest = 3
	if min(len(first.Codes), len(second.Codes)) < shortest || !first.IsWord() || !second.IsWord() {
		return 0
	}
	x.key = append(append(x.key[:0], first.Codes...), second.Codes...)
	return flag(x.dict.ID(x.key) >= lexicon.FirstWord)
}

func (x *Extractor) readPairs(r *reading, words []candidates.Word) {
	model, c := x.dict.LM, &x.span.context
	previous := c.left.Term.ID
	for i := 0; i <= len(words); i++ {
		next := c.right.Term
		if i < len(words) {
			next = words[i].Term
		}
		var each [lm.Sources]float32
		mixture, pair := model.BySource(previous, next, &each)
		var count, trusted float32
		for s := range lm.Sources {
			if model.Weight(s) > 0 {
				r.bySource[s] += lm.Ln(each[s])
			}
			if pair.Share(s) > 0 {
				count += x.pairCount(previous, pair, s)
				trusted = max(trusted, flag(s != lm.Log))
			}
		}
		// Every word starts or ends some text, so such a pair says little.
		if previous != lexicon.Boundary && next.ID != lexicon.Boundary {
			r.pairs, r.trustedPairs = r.pairs+flag(pair != 0), r.trustedPairs+trusted
			r.pairCounts += lm.Ln(1 + count)
			r.catalogPairs += flag(pair.Share(lm.Catalog) > 0)
			r.logPairs += lm.Ln(1 + x.pairCount(previous, pair, lm.Log))
			r.sitelessPairs += flag(pair.Share(lm.Catalog)+pair.Share(lm.Log) == 0)
		}
		pmi := lm.Ln(mixture) - lm.Ln(next.Prior) // pointwise mutual information
		switch {
		case i == 0:
			r.left = pmi
		case i == len(words):
			r.right = pmi
		case i == 1 || pmi < r.inner:
			r.inner = pmi
		}
		previous = next.ID
	}
}

// pairCount returns about how often a source holds a pair, count files as per million words.
func (x *Extractor) pairCount(first uint32, pair lm.Pair, s lm.Source) float32 {
	const (
		perMillion = 1000 // count files are scaled to a billion words
		discount   = 0.75 // what Kneser-Ney smoothing took from the pair
	)
	if pair.Share(s) == 0 {
		return 0
	}
	count := pair.Share(s) * float32(x.dict.LM.Words[first].Count(s))
	if s == lm.Counts {
		return count / perMillion
	}
	return count + discount
}

func (x *Extractor) describeReading(row []float32, e *candidates.Edit) {
	typed, meant := &x.span.reading, x.read(e.Words)
	for s := range int(lm.Sources) {
		row[typedCounts+s], row[meantCounts+s] = typed.counts[s], meant.counts[s]
		row[sourceGains+s] = meant.bySource[s] - typed.bySource[s]
	}
	row[typedPrior], row[meantPrior] = max(typed.leastPrior, leastLogPrior), max(meant.leastPrior, leastLogPrior)
	row[logGain] = meant.counts[lm.Log] - typed.counts[lm.Log]
	row[priorGain] = meant.prior - typed.prior
	row[contextGain] = e.Gain - row[priorGain]
	row[moreFrequent] = flag(meant.leastPrior > typed.leastPrior)
	row[oovChange] = meant.unknown - typed.unknown
	row[knownToOOV], row[oovToKnown] = max(row[oovChange], 0), max(-row[oovChange], 0)
	row[oovSplit] = flag(len(x.span.words) == 1 && typed.unknown == 1 && len(e.Words) == 2 && meant.unknown == 0)
	row[typedNoise], row[typedLists], row[meantLists] = typed.noise, typed.lists, meant.lists
	row[shortestTyped], row[shortestMeant] = float32(typed.shortest), float32(meant.shortest)
	row[typedSpelling], row[typedWorst] = typed.spelling/float32(len(e.Typed)+1), typed.worstLetter
	row[spellingGain] = meant.spelling - typed.spelling

	row[typedLeft], row[typedRight], row[typedInner] = typed.left, typed.right, typed.inner
	row[meantLeft], row[meantRight], row[meantInner] = meant.left, meant.right, meant.inner
	row[typedPairs], row[meantPairs] = typed.pairs, meant.pairs
	row[catalogPairs], row[logPairs] = meant.catalogPairs-typed.catalogPairs, meant.logPairs-typed.logPairs
	row[unseenPairs] = meant.sitelessPairs
	row[compoundGain] = meant.compounds - typed.compounds
	row[trustedPairs], row[bigramCounts] = meant.trustedPairs-typed.trustedPairs, meant.pairCounts-typed.pairCounts
	if len(e.Words) == 2 {
		row[hyphenOdds], _ = x.dict.HyphenOdds(e.Words[0].Term.ID, e.Words[1].Term.ID)
		if bytes.IndexByte(e.Meant, '-') < 0 {
			row[hyphenOdds] = -row[hyphenOdds]
		}
	}
	row[spacingOdds] = x.oddsOfOneWord(e.Words, x.span.words) - x.oddsOfOneWord(x.span.words, e.Words)
	describeMeaning(row, &typed.meaning, &meant.meaning)
}

// oddsOfOneWord returns the log odds that the text sources write two words as one.
// It is 0 unless whole is just that word. Count files are left out: their pairs include hyphenated words,
// and are cut off at another count than their words.
func (x *Extractor) oddsOfOneWord(whole, parts []candidates.Word) float32 {
	if len(whole) != 1 || len(parts) != 2 {
		return 0
	}
	if rest, ok := bytes.CutPrefix(whole[0].Codes, parts[0].Codes); !ok || !bytes.Equal(rest, parts[1].Codes) {
		return 0
	}
	joined, apart := float32(1), float32(1)
	pair := x.dict.LM.Pair(parts[0].Term.ID, parts[1].Term.ID)
	for s := range lm.Reference + 1 {
		joined += float32(x.dict.LM.Words[whole[0].Term.ID].Count(s))
		apart += x.pairCount(parts[0].Term.ID, pair, s)
	}
	return lm.Ln(joined / apart)
}
