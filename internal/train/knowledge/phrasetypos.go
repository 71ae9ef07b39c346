package knowledge

import (
	"bytes"
	"math"
	"slices"

	"github.com/spellrank/spellrank/internal/model/channel"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/model/phrases"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/internal/sys/parallel"
	"github.com/spellrank/spellrank/internal/train/corpus"
	"github.com/spellrank/spellrank/internal/train/ngram"
)

// A log's typos that are words, as in `gears off war`, show only beside the phrase that they stand for.
const (
	// longestStretch is the most words that are compared with a phrase.
	longestStretch = 4
	// leastPhraseLead is how many times as frequent as its typo a phrase is, and leastSpacingLead the same where only
	// the spaces differ. People disagree on those far more often than they slip.
	leastPhraseLead, leastSpacingLead = 10, 5
	// leastEndingLead is the same, in the log alone, where only an ending differs: that is a typo only in a fixed title.
	leastEndingLead = 50
	// searchesPerLine is what a catalog line counts for. Its phrases recur in each colour and size.
	searchesPerLine = 0.1
	// lettersPerEdit and mostPhraseEdits bound how far a typo is from its phrase.
	lettersPerEdit, mostPhraseEdits = 5, 2
	// Between these log odds of a typo and surelyTypo, a line is doubtful.
	surelyMeant = -1
)

// mending is a change to a line, with the log odds that it is right.
type mending struct {
	edit text.Edit
	odds float32
}

// mendLog reads the log's typos of phrases as those phrases, in its counts and in those of the phrases.
func (b *Base) mendLog() {
	lines := b.Corpus.Lines[lm.Log]
	if len(lines) == 0 {
		return
	}
	j := judge{b, b.shared}
	j.dict.Phrases, j.dict.Channel = b.phrases.index(), b.Errors.Compile()
	mendings := make([]mending, len(lines))
	parallel.For(len(lines), func(s *scratch, i int) { mendings[i] = j.inLine(s, lines[i]) })
	b.mended, b.doubtfulLines = map[string]string{}, map[string]bool{}
	var typed []corpus.Line
	for i, m := range mendings {
		if m.odds >= surelyTypo {
			b.mended[lines[i].Text] = text.Apply(lines[i].Text, []text.Edit{m.edit})
			typed = append(typed, lines[i])
		} else if m.odds > surelyMeant {
			b.doubtfulLines[lines[i].Text] = true
		}
	}
	meant := b.asMended(lm.Log, typed)
	b.phrases.recount(b.spell(lm.Log, typed), -1)
	b.phrases.recount(b.spell(lm.Log, meant), 1)
	b.tallies[lm.Log] = plus(b.tallies[lm.Log], b.Corpus.Count(lm.Log, meant)).Minus(b.Corpus.Count(lm.Log, typed))
}

func plus(t, more ngram.Tally) ngram.Tally {
	sum := ngram.Tally{Words: slices.Clone(t.Words), Pairs: ngram.SumPairs(slices.Concat(t.Pairs, more.Pairs))}
	for id, count := range more.Words {
		sum.Words[id] += count
	}
	return sum
}

// asMended returns lines of a source without their typos of phrases.
func (b *Base) asMended(source lm.Source, lines []corpus.Line) []corpus.Line {
	lines = slices.Clone(lines)
	for i := range lines {
		if meant, ok := b.mended[lines[i].Text]; ok && source == lm.Log {
			lines[i].Text = meant
		}
	}
	return lines
}

// inLine returns the likeliest mending of a line.
func (j *judge) inLine(s *scratch, line corpus.Line) mending {
	s.tokenizer.Pack = j.Corpus.Pack
	tokens, best := s.tokenizer.SplitQuery(line.Text), mending{odds: surelyMeant}
	var letters []byte
	for first := range tokens {
		var key phrases.Key
		letters = letters[:0]
		for last := first; last < min(len(tokens), first+longestStretch); last++ {
			token := &tokens[last]
			if _, noise := j.Noise[j.Corpus.Lexicon.ID(token.Codes)]; noise || token.Foreign ||
				last > first && token.Gap != text.GapSpace {
				break
			}
			key, letters = key.Then(phrases.WordKey(token.Codes)), append(letters, token.Codes...)
			seen := j.dict.Phrases.Find(key)
			seen.Log = max(seen.Log, uint32(min(line.Count, math.MaxUint32)))
			edits := min(len(letters)/lettersPerEdit, mostPhraseEdits)
			least := [1 + mostPhraseEdits]float32{leastSpacingLead * seen.Total(), leastPhraseLead * seen.Total(),
				leastPhraseLead * seen.Total()}
			for _, match := range s.phrases.Near(&j.dict.Phrases, letters, least[:1+edits]) {
				if m := j.inPhrase(s, tokens[first:last+1], seen, match); m.odds > best.odds {
					best = m
				}
			}
		}
	}
	return best
}

// inPhrase weighs a stretch, which was seen so often, as a typo of a phrase.
func (j *judge) inPhrase(s *scratch, stretch []text.Token, seen phrases.Counts, match phrases.Match) mending {
	none, popular := mending{odds: surelyMeant}, j.dict.Phrases.Counts(match.ID)
	typedWords, meantWords := make([][]byte, len(stretch)), bytes.Split(j.dict.Phrases.Text(match.ID), []byte{' '})
	for i := range stretch {
		typedWords[i] = stretch[i].Codes
	}
	head, tail := phrases.Difference(typedWords, meantWords)
	changed := stretch[head : len(stretch)-tail]
	typed := bytes.Join(typedWords[head:len(typedWords)-tail], []byte{' '})
	meant := bytes.Join(meantWords[head:len(meantWords)-tail], []byte{' '})
	if len(typed) == 0 || len(meant) == 0 || hasDigit(typed) || hasDigit(meant) ||
		slices.ContainsFunc(changed, func(token text.Token) bool { return token.Protected }) {
		return none
	}
	m := mending{edit: text.Edit{Start: changed[0].Start, End: changed[len(changed)-1].End,
		To: j.Corpus.Pack.Alphabet.Decode(meant)}}
	switch {
	case match.Distance == 0 && len(meantWords) == 1 && leastSpacingLead*seen.Catalog <= popular.Catalog:
		m.odds = channel.Impossible // no reading that changes a letter is likelier
	case match.Distance == 0 || len(changed) > 1 || head+tail == 0 || seen.Catalog > 0:
		return none
	case j.sameStem(typed, meant) && float64(popular.Log) < leastEndingLead*float64(seen.Log):
		return none
	default:
		cost := s.scorer.Score(j.dict.Channel, typed, meant, channel.Impossible).Sum
		searches := float64(popular.Log) + searchesPerLine*float64(popular.Catalog)
		m.odds = typoOdds(searches*typoRate*chance(cost), nameDiscount*j.expectedAsMeant(typedWords, head, seen, popular),
			0)
	}
	return m
}

// expectedAsMeant returns how often words would be typed on purpose, of which one stands in place of a phrase's own:
// how often its neighbours are seen outside that phrase, times the word's share of all other text.
func (j *judge) expectedAsMeant(words [][]byte, at int, seen, popular phrases.Counts) float64 {
	elsewhere := math.Inf(1)
	for _, side := range [...][][]byte{words[:at], words[at+1:]} {
		if len(side) > 0 {
			count := j.dict.Phrases.Find(phrases.KeyOf(bytes.Join(side, []byte{' '}))).Total()
			elsewhere = min(elsewhere, float64(max(count-popular.Total()-seen.Total(), 0)))
		}
	}
	id, share := j.Corpus.Lexicon.ID(words[at]), nameRate*j.shared.Chars.Novel(words[at])
	for source, tally := range j.Corpus.Tallies {
		count := tally.Count(id)
		if lm.Source(source) == lm.Log {
			count -= float64(seen.Log)
		}
		if id != lexicon.Unknown && count > 0 {
			share = max(share, count/j.totals[source])
		}
	}
	// However fixed a phrase seems, a few of those who type its other words mean something else.
	const leastFreedom = 0.05
	return (elsewhere + 1 + leastFreedom*float64(popular.Total())) * share
}
