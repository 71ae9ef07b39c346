package corpus

import (
	"math"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/internal/train/general"
	"github.com/spellrank/spellrank/internal/train/ngram"
)

// listScale is what each count file's words, and its pairs, are made to add up to.
// Files come from corpora of any size, and the largest must not drown the rest.
const listScale = 1e9

// list is one count file.
type list struct {
	words map[uint32]float64
	pairs map[uint64]float64
	// The totals are summed in the order of reading, which a map would not keep.
	wordTotal, pairTotal float64
}

func newList() *list { return &list{words: map[uint32]float64{}, pairs: map[uint64]float64{}} }

func (l *list) addWord(id uint32, count float64) {
	l.words[id] += count
	l.wordTotal += count
}

func (l *list) addPair(first, second uint32, count float64) {
	l.pairs[lm.PairKey(first, second)] += count
	l.pairTotal += count
}

func (r *reader) readCounts(path string, tick func()) error {
	l := newList()
	var ids []uint32
	var chinese hanList
	err := input.Counts(path, r.sources.Input, func(words []string, count int64) error {
		tick()
		chinese.add(words, count)
		ids = ids[:0]
		for _, word := range words {
			r.walk(word, lm.Counts, func(first, second uint32, gap text.Gap) {
				if second >= lexicon.FirstWord {
					ids = append(ids, second)
					if first >= lexicon.FirstWord {
						r.noteJoint(first, second, gap, 1)
					}
				}
			})
		}
		switch {
		case count <= 0:
		case len(words) == 1:
			for _, id := range ids {
				l.addWord(id, float64(count))
			}
		case len(ids) == 2:
			l.addPair(ids[0], ids[1], float64(count))
		}
		return nil
	})
	r.hanWords = append(r.hanWords, chinese.scaled()...)
	r.addRegional(l)
	r.addList(l)
	return err
}

func (r *reader) addList(l *list) {
	for id, count := range l.words {
		e := &r.entries[id]
		e.counts[lm.Counts] += max(math.Round(count/l.wordTotal*listScale), 1)
		e.lists = min(e.lists, math.MaxUint8-1) + 1
	}
	for key, count := range l.pairs {
		r.pairs[lm.Counts][key] += max(math.Round(count/l.pairTotal*listScale), 1)
	}
}

// generalListSize is how many words make the user's own count files a general list. Only the words that it lacks are
// then added.
const generalListSize = 50000

func (r *reader) addGeneral(model *general.Model, onlyMissing bool) {
	l, ids := newList(), make([]uint32, len(model.Words))
	// Most words of a large list are rare names. One that a catalog lacks must be known when it is typed, but is not worth
	// offering, nor the room. So all those of one count share the statistics of the first, which is private. A log shows
	// that visitors ask for more than the catalog has, and then all words are offered.
	s, firstOfCount := &r.sources, map[float64]string{}
	withoutLog := len(s.Catalog) > 0 && len(s.Log)+len(s.Searches) == 0
	for i, word := range model.Words {
		rare := withoutLog && word.Count < model.RareCount
		if _, held := r.ids[string(r.pack.Alphabet.Encode(word.Text))]; rare && !held {
			if first, ok := firstOfCount[word.Count]; ok {
				r.standIns[word.Text] = first
				continue
			}
			firstOfCount[word.Count] = word.Text
		}
		r.walk(word.Text, lm.Counts, func(_, id uint32, _ text.Gap) {
			if id >= lexicon.FirstWord {
				ids[i], r.entries[id].rare = id, rare && r.entries[id].counts[lm.Counts] == 0
			}
		})
	}
	for i, word := range model.Words {
		e := &r.entries[ids[i]]
		switch {
		case ids[i] == lexicon.Unknown:
		case onlyMissing && e.lists == 0:
			e.counts[lm.Counts] = math.Ceil(word.Count)
		case !onlyMissing:
			l.addWord(ids[i], word.Count)
			for _, pair := range word.Next {
				if ids[pair.Word] != lexicon.Unknown && !e.rare && !r.entries[ids[pair.Word]].rare {
					l.addPair(ids[i], ids[pair.Word], word.Count*pair.Share)
				}
			}
		}
	}
	r.addList(l)
	r.files = append(r.files, File{Kind: lm.Counts.String(), Name: model.Name, Lines: int64(len(model.Words))})
}

// settleLists gives a count to the words that stand only in a list of pairs.
func (r *reader) settleLists() {
	fromPairs := map[uint32]float64{}
	for key, count := range r.pairs[lm.Counts] {
		first, second := ngram.PairCount{Key: key}.Words()
		for _, id := range [...]uint32{first, second} {
			if r.entries[id].lists == 0 {
				fromPairs[id] += count / 2
			}
		}
	}
	for id, count := range fromPairs {
		r.entries[id].counts[lm.Counts] = math.Ceil(count)
	}
}
