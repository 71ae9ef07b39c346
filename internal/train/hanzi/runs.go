// Package hanzi builds what a model knows of Chinese text.
//
// The runs of characters of all sources are numbered once, in a Base. The models of the folds differ only in counts.
package hanzi

import (
	"math"
	"slices"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/model/han"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/model/table"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/internal/train/corpus"
	"github.com/spellrank/spellrank/internal/train/general"
)

// Base is what the Chinese models of one training run share.
type Base struct {
	corpus *corpus.Corpus
	chars  *han.Characters
	// runs starts with the empty one, and has each run after its parts. ids leads from a run and a symbol to a longer
	// run, and singles from a symbol to its own.
	runs    []run
	ids     map[uint64]int32
	singles [han.Last + 1]int32
	// room is how many more runs of three symbols or more the source at hand may add.
	room    int
	counts  []counts
	heldOut [lm.Reference + 1][]corpus.Line
	shared  han.Model
	slips   [han.Last + 1][]slip
	// changes holds those of each pair, by its query and its answer.
	changes map[[2]string][]change
}

// run is a few symbols in a row.
type run struct {
	key uint64
	// front is the run without its last symbol, and back the run without its first, if it is no longer than han.Order.
	front, back int32
	// listed is how often the word lists are taken to hold it, and word is its probability as a word.
	listed, word float32
	last         han.Symbol
	length       uint8
	// opens says that it starts at an edge, where nothing can stand before it.
	opens, barred bool
}

type counts [han.Sources]float32

func (c *counts) sum() float32 { return c[han.Catalog] + c[han.Log] + c[han.Labelled] }

// mostRuns bounds the long runs that each source adds, and with them the memory and the model's size.
const mostRuns = 3_000_000

// Sources is what a Base is built of, besides the corpus.
type Sources struct {
	// Words is the general word list. It may be nil.
	Words *general.Model
	// Pairs holds those of all folds.
	Pairs     []input.Pair
	Offensive []string
	// HeldOut holds the lines that a model may be asked to leave out.
	HeldOut [lm.Reference + 1][]corpus.Line
}

var sourceOf = [...]han.Source{lm.Catalog: han.Catalog, lm.Log: han.Log, lm.Reference: han.Catalog}

// NewBase counts the sources.
func NewBase(c *corpus.Corpus, s Sources) *Base {
	b := &Base{corpus: c, chars: c.Pack.Han, runs: make([]run, 1), counts: make([]counts, 1),
		ids: map[uint64]int32{}, heldOut: s.HeldOut}
	b.room = math.MaxInt
	lists := [][]general.Word{c.HanWords}
	if s.Words != nil {
		lists = append(lists, s.Words.Words)
	}
	for _, list := range lists {
		b.addWords(list)
	}
	for _, word := range s.Offensive {
		b.runs[b.addWord(b.chars.Symbols(word), 0)].barred = true
	}
	for source, lines := range c.Lines {
		b.room = mostRuns
		b.eachRun(lines, b.add, func(id int32, count float32) { b.counts[id][sourceOf[source]] += count })
	}
	b.room = mostRuns
	b.eachRun(b.answers(s.Pairs), b.add, func(int32, float32) {})
	b.findChanges(s.Pairs)
	b.learnSounds()
	b.learnForms(lists)
	return b
}

func (b *Base) find(front, _ int32, last han.Symbol) int32 {
	if front == 0 {
		return b.singles[last]
	}
	return b.ids[uint64(front)<<16|uint64(last)]
}

// add is find, and numbers a new run if there is room.
func (b *Base) add(front, back int32, last han.Symbol) int32 {
	id, f := b.find(front, back, last), &b.runs[front]
	if id != 0 || f.length > 1 && b.room == 0 {
		return id
	}
	if f.length > 1 {
		b.room--
	}
	id = int32(len(b.runs))
	if b.ids[uint64(front)<<16|uint64(last)] = id; front == 0 {
		b.singles[last] = id
	}
	b.counts = append(b.counts, counts{})
	b.runs = append(b.runs, run{key: han.Then(f.key, last), front: front, back: back, last: last, length: f.length + 1,
		opens: f.opens || front == 0 && last == han.Edge})
	return id
}

// lookUp is find or add.
type lookUp func(front, back int32, last han.Symbol) int32

// appendRuns appends the runs of some symbols, up to han.Order long.
func appendRuns(ids []int32, symbols []han.Symbol, look lookUp) []int32 {
	var before [han.Order + 1]int32 // by length, the runs that end at the symbol before
	for _, symbol := range symbols {
		var here [han.Order + 1]int32
		for n := 1; n == 1 || n <= han.Order && before[n-1] != 0 && here[n-1] != 0; n++ {
			if here[n] = look(before[n-1], here[n-1], symbol); here[n] != 0 {
				ids = append(ids, here[n])
			}
		}
		before = here
	}
	return ids
}

// eachRun visits a run once for each line that holds it, since one search is one visitor.
func (b *Base) eachRun(lines []corpus.Line, look lookUp, visit func(id int32, count float32)) {
	tokenizer := b.corpus.Tokenizer()
	var symbols []han.Symbol
	var places []int
	var ids []int32
	for _, line := range lines {
		symbols, places = text.AppendSymbols(symbols[:0], places[:0], b.chars, line.Text, tokenizer.Split(line.Text))
		ids = appendRuns(ids[:0], symbols, look)
		slices.Sort(ids)
		for _, id := range slices.Compact(ids) {
			visit(id, float32(line.Count))
		}
	}
}

func (b *Base) count(all []counts, lines []corpus.Line, source han.Source, sign float32) {
	b.eachRun(lines, b.find, func(id int32, count float32) { all[id][source] += sign * count })
}

// addWords gives a list about the weight of a large site's text, with less of a lead for its commonest words.
func (b *Base) addWords(words []general.Word) {
	const perBillion, power, scale = 1e9, 0.6, 0.1
	for _, word := range words {
		id := b.addWord(b.chars.Symbols(word.Text), float32(scale*math.Pow(word.Count, power)))
		b.runs[id].word += float32(word.Count / perBillion)
	}
}

// addWord returns the run of a word, which is the empty one if it is too long.
func (b *Base) addWord(symbols []han.Symbol, weight float32) (id int32) {
	var room [han.Order * han.Longest]int32
	if len(symbols) > han.Longest {
		return 0
	}
	for _, part := range appendRuns(room[:0], symbols, b.add) {
		b.runs[part].listed += weight
	}
	for _, symbol := range symbols {
		id = b.add(id, 0, symbol)
	}
	return id
}

// isPublic reports whether a pair's answer may be offered: a labeller gave it, or enough visitors did.
func (b *Base) isPublic(pair input.Pair) bool {
	return (pair.Origin != input.Mined || pair.Evidence.Retyped >= b.corpus.MinCount) && !corpus.IsUndone(pair) &&
		corpus.PersonalParts(pair.Accepted[0]) == nil
}

func (b *Base) answers(pairs []input.Pair) (lines []corpus.Line) {
	for _, pair := range pairs {
		if b.isPublic(pair) {
			lines = append(lines, corpus.Line{Text: pair.Accepted[0], Count: 1})
		}
	}
	return lines
}

// private reports whether only a few searches hold a run.
func (b *Base) private(id int, c *counts) bool {
	r := &b.runs[id]
	return r.length <= han.Order && r.listed+c[han.Catalog]+c[han.Labelled] == 0 &&
		c[han.Log] < float32(b.corpus.MinCount)
}

// Model returns the one that knows these pairs, and perhaps not the held-out lines.
func (b *Base) Model(pairs []input.Pair, withoutHeldOut bool) han.Model {
	all := slices.Clone(b.counts)
	b.count(all, b.answers(pairs), han.Labelled, 1)
	for source := 0; withoutHeldOut && source < len(b.heldOut); source++ {
		b.count(all, b.heldOut[source], sourceOf[source], -1)
	}
	m := b.shared
	probability, backoff := b.smooth(all)
	grams, pairCount := make([]han.Gram, len(b.runs)), 0
	for id := len(b.runs) - 1; id > 0; id-- {
		r := &b.runs[id]
		grams[id] |= han.NewGram(probability[id], backoff[id], r.word, all[id])
		if r.barred {
			grams[id] |= han.Barred
		}
		if grams[id] == 0 {
			continue
		}
		if r.length <= han.Order && r.listed+all[id][han.Catalog] == 0 {
			grams[id] |= han.Searched
		}
		if grams[r.front] |= han.Continued; b.private(id, &all[id]) {
			grams[id] |= han.Private
		} else if r.length == 2 {
			pairCount++
		}
	}
	const pairsPerCell = 2
	m.Bonds, grams[0] = make(han.Bonds, pairCount/pairsPerCell+1), 0
	for id, r := range b.runs {
		if r.length == 2 && probability[id] > 0 {
			m.Bonds.Add(b.runs[r.front].last, r.last, lm.Ln(probability[id]/probability[r.back]))
		}
	}
	m.Rarities = make([]uint8, han.Last+1)
	for s, id := range b.singles {
		m.Rarities[s] = lm.PackProbability(float64(probability[id]))
	}
	m.Grams = table.OfList(grams, func(id int) uint64 { return b.runs[id].key })
	b.learnRewrites(&m, pairs, all)
	return m
}

// smooth returns an interpolated Kneser-Ney model. Private runs, and the ends of the lists' words, leave their share of
// the probability to shorter contexts.
func (b *Base) smooth(all []counts) (probability, backoff []float32) {
	// A small site counts as if it were nearer to fullSize runs, or the word lists would drown it.
	const discount, fullSize, mostBoost, leastBackoff = 0.8, 4e6, 20, 0.02
	weights, totals, size := make([]float32, len(b.runs)), make([]float32, len(b.runs)), 1.0
	for id := len(b.runs) - 1; id > 0; id-- {
		r, count := &b.runs[id], all[id].sum()
		if count == 0 || r.length > han.Order {
			continue
		}
		// A line may be repeated a million times.
		if weights[id] == 0 || r.opens && r.length > 1 {
			weights[id] = min(count, 3*(1+lm.Ln(count)))
		}
		weights[r.back]++
		totals[r.front] += weights[id]
		size++
	}
	boost := float32(min(max(math.Sqrt(fullSize/size), 1), mostBoost))
	for id, r := range b.runs {
		if totals[id] = boost*totals[id] + r.listed; r.length == 1 {
			totals[0] += r.listed
		}
	}
	probability, backoff = make([]float32, len(b.runs)), make([]float32, len(b.runs))
	for id, r := range b.runs {
		if id > 0 && r.length <= han.Order && !b.private(id, &all[id]) {
			own := boost*max(weights[id]-discount, 0) + max(r.listed-discount, r.listed*(1-discount))
			probability[id] = own / totals[r.front]
			backoff[r.front] += probability[id]
		}
	}
	for id, r := range b.runs {
		if backoff[id] > 0 {
			backoff[id] = max(1-backoff[id], leastBackoff)
		}
		if probability[id] > 0 && r.length > 1 {
			probability[id] += backoff[r.front] * probability[r.back]
		}
	}
	return probability, backoff
}
