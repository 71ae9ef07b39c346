package lexicon

import (
	"bytes"
	"cmp"
	"slices"
	"sync"

	"github.com/spellrank/spellrank/internal/model/distance"
	"github.com/spellrank/spellrank/internal/model/lang"
	"github.com/spellrank/spellrank/internal/model/table"
)

// New returns the lexicon of words, which must be sorted, distinct and not empty.
// words[i] gets the id FirstWord+i. It can look up ids and near words; Rank adds the rest.
func New(words []string) *Lexicon {
	l := &Lexicon{offsets: make([]uint32, FirstWord+1, len(words)+int(FirstWord)+1)}
	for _, word := range words {
		l.text = append(l.text, word...)
		l.offsets = append(l.offsets, uint32(len(l.text)))
	}
	l.indexSpellings(nil)
	return l
}

// Extras names the indexes that only some generators need.
type Extras struct{ Soundex, LetterPairs bool }

// Index derives the indexes that a word list was stored without.
func (l *Lexicon) Index(pack *lang.Pack, rarity []uint8, extras Extras) {
	var both sync.WaitGroup
	if !l.soundsIndexed() {
		both.Go(func() { l.indexSounds(pack, rarity, extras) })
	}
	if !l.spellingsIndexed() {
		l.indexSpellings(rarity)
	}
	both.Wait()
}

func (l *Lexicon) noteRarities(rarity []uint8) {
	for id := range min(len(rarity), l.Public()) {
		l.shapes[id].rarity = rarity[id]
	}
}

// Rank builds the indexes that depend on how probable words are. rarity holds, by id,
// a number that grows as the word gets less probable, or 0 to leave the word out.
func (l *Lexicon) Rank(pack *lang.Pack, rarity []uint8, extras Extras) {
	l.shapes = slices.Clone(l.shapes) // copies of one lexicon are ranked apart
	l.noteRarities(rarity)
	l.indexSounds(pack, rarity, extras)
}

func (l *Lexicon) indexSounds(pack *lang.Pack, rarity []uint8, extras Extras) {
	var ids []uint32
	for id := FirstWord; int(id) < l.Public(); id++ {
		if rarity[id] != 0 {
			ids = append(ids, id)
		}
	}
	l.Trie = l.buildTrie(ids, rarity)
	slices.SortFunc(ids, func(a, b uint32) int { return cmp.Or(int(rarity[a])-int(rarity[b]), int(a)-int(b)) })

	phonetic, soundex, pairs := make(map[uint64][]uint32, len(ids)/2), map[uint64][]uint32{}, map[uint64][]uint32{}
	var key []byte
	var keys []uint64
	var symbolUses [256]int
	for _, id := range ids {
		word := l.Word(id)
		key = pack.PhoneticKey(key[:0], word)
		hash := table.Hash(key)
		phonetic[hash] = append(phonetic[hash], id)
		for _, symbol := range key {
			symbolUses[symbol]++
		}
		if extras.Soundex {
			hash = soundexKey(pack, word)
			soundex[hash] = append(soundex[hash], id)
		}
		if extras.LetterPairs {
			keys = letterPairKeys(keys[:0], word, len(word))
			for _, hash := range keys {
				pairs[hash] = append(pairs[hash], id)
			}
		}
	}
	l.phonetic, l.soundex, l.letterPairs = table.NewLists(phonetic), table.NewLists(soundex), table.NewLists(pairs)
	l.keySymbols = nil
	for symbol, uses := range symbolUses {
		if uses*200 > len(ids) {
			l.keySymbols = append(l.keySymbols, byte(symbol))
		}
	}
}

func (l *Lexicon) indexSpellings(rarity []uint8) {
	var both sync.WaitGroup
	both.Go(l.buildSlots)
	l.buildShapes()
	l.noteRarities(rarity)
	l.deletes = l.buildDeletes()
	both.Wait()
}

func (l *Lexicon) buildSlots() {
	// The hashes come first, so that the writes, which miss the cache, can overlap.
	const batch = 256
	var hashes [batch]uint64
	slots := make([]uint32, 3*l.spelt()/2)
	for first := int(FirstWord); first < l.spelt(); first += batch {
		count := min(batch, l.spelt()-first)
		for i := range count {
			hashes[i] = table.Hash(l.Word(uint32(first + i)))
		}
		for i, hash := range hashes[:count] {
			at := table.Home(hash, len(slots))
			for slots[at] != 0 {
				at++
				if at == len(slots) {
					at = 0
				}
			}
			slots[at] = uint32(hash>>56)<<idBits | uint32(first+i)
		}
	}
	l.slots = slots
}

func (l *Lexicon) buildShapes() {
	l.shapes = make([]shape, l.Len())
	var first uint32
	var shared []byte
	for id := FirstWord; int(id) < l.spelt(); id++ {
		word := l.Word(id)
		l.shapes[id] = shape{signature: distance.Signature(word), length: uint8(len(word))}
		if prefix := word[:min(len(word), prefixLength)]; id-first < 1<<16 && bytes.Equal(prefix, shared) {
			l.shapes[first].followers++
		} else {
			first, shared = id, prefix
		}
	}
}

func (l *Lexicon) buildTrie(ids []uint32, rarity []uint8) Trie {
	type span struct{ from, to, depth int32 }
	trie, spans := Trie{{}}, []span{{0, int32(len(ids)), 0}}
	for node := 0; node < len(trie); node++ {
		from, to, depth := spans[node].from, spans[node].to, spans[node].depth
		trie[node].FirstChild = uint32(len(trie))
		for ; from < to && len(l.Word(ids[from])) <= int(depth); from++ {
			trie[node].WordRarity = rarity[ids[from]]
		}
		for from < to {
			child, end := Node{Letter: l.Word(ids[from])[depth], Rarity: 255}, from
			for ; end < to && len(l.Word(ids[end])) > int(depth) && l.Word(ids[end])[depth] == child.Letter; end++ {
				child.Rarity = min(child.Rarity, rarity[ids[end]])
			}
			trie, spans = append(trie, child), append(spans, span{from, end, depth + 1})
			from = end
		}
	}
	return append(trie, Node{FirstChild: uint32(len(trie))})
}
