package hanzi

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/spellrank/spellrank/internal/model/han"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/model/table"
	"github.com/spellrank/spellrank/internal/sys/parallel"
)

// slip is a han.Slip before it is packed. chance is P(typed | meant).
type slip struct {
	meant  han.Symbol
	chance float32
	why    han.Why
}

// How likely a character is mistyped as some other of each han.Sound, and as a given one of each grade of shape.
var (
	soundChance = [...]float32{han.OneLetterOff: 0.0002, han.NearSound: 0.002, han.OtherReading: 0.004,
		han.SameSyllable: 0.03}
	shapeChance = [han.ShapeGrades + 1]float32{1: 0.00005, 2: 0.0002, 3: 0.001}
)

const (
	// mostSlips bounds the characters that are tried for a typed one, and mostSpoken and mostAlike those of a sound.
	mostSlips, mostSpoken, mostAlike = 80, 48, 8
	// catalogLead keeps the catalog's characters in those lists, however rare they are elsewhere.
	catalogLead = 5
)

// weight says how common a public run is, and is 0 for a private one.
func (b *Base) weight(id int32) float32 {
	c := &b.counts[id]
	if id == 0 || b.private(int(id), c) {
		return 0
	}
	return b.runs[id].listed + c[han.Log] + catalogLead*c[han.Catalog]
}

// entry is an item for the list of a key.
type entry[T any] struct {
	key    uint64
	weight float32
	item   T
}

// weightiest lays out the lists of entries, each with at most so many.
func weightiest[T comparable](entries []entry[T], most int) table.Lists[T] {
	slices.SortFunc(entries, func(x, y entry[T]) int { return cmp.Compare(y.weight, x.weight) })
	lists := map[uint64][]T{}
	for _, e := range entries {
		if list := lists[e.key]; len(list) < most && !slices.Contains(list, e.item) {
			lists[e.key] = append(list, e.item)
		}
	}
	return table.NewLists(lists)
}

// symbols returns those of a run of up to han.MaxRun.
func (b *Base) symbols(id int32) (run han.Run) {
	for ; id != 0; id = b.runs[id].front {
		run[b.runs[id].length-1] = b.runs[id].last
	}
	return run
}

// learnSounds files the characters and their short runs by sound.
func (b *Base) learnSounds() {
	leastWeight := [...]float32{1: 0.01, 2: 0.5, 3: 1.5}
	var spoken []entry[han.Symbol]
	var alike []entry[han.Run]
	bySyllable := map[*han.Syllable][]han.Symbol{}
	for id := range int32(len(b.runs)) {
		r := &b.runs[id]
		if id == 0 || r.length > han.MaxRun || b.weight(id) < leastWeight[r.length] {
			continue
		}
		run := b.symbols(id)
		if key := b.chars.SoundKey(run.Symbols()); key != 0 && r.length > 1 {
			alike = append(alike, entry[han.Run]{key, b.weight(id), run})
		}
		for rank, reading := range b.chars.Readings(r.last) {
			if r.length == 1 {
				bySyllable[reading.Syllable] = append(bySyllable[reading.Syllable], r.last)
			}
			if r.length == 1 && rank < 2 && b.counts[id].sum() > 0 {
				spoken = append(spoken, entry[han.Symbol]{reading.Key, b.weight(id), r.last})
			}
		}
	}
	b.shared.Spoken, b.shared.Alike = weightiest(spoken, mostSpoken), weightiest(alike, mostAlike)
	b.findSlips(bySyllable)
}

// findSlips finds those that need no label.
func (b *Base) findSlips(bySyllable map[*han.Syllable][]han.Symbol) {
	// Only a character of commonWeight is looked for a letter away.
	const commonWeight = 100
	weight := func(s han.Symbol) float32 { return b.weight(b.singles[s]) }
	// An input method offers common characters first, but less so than they are used.
	popularity := func(s han.Symbol) float32 { return float32(math.Pow(float64(1+weight(s)), 0.7)) }
	alike, totals := map[*han.Syllable][]han.Symbol{}, map[*han.Syllable]float32{}
	for syllable, own := range bySyllable {
		for other, symbols := range bySyllable {
			sound := syllable.Compare(other)
			for i := 0; sound != han.Unlike && i < len(symbols); i++ {
				if sound > han.OneLetterOff || weight(symbols[i]) >= commonWeight {
					alike[syllable] = append(alike[syllable], symbols[i])
				}
			}
		}
		for _, s := range own {
			totals[syllable] += popularity(s)
		}
	}
	inLog := b.slipsInLog()
	parallel.Each(len(b.slips), func(i int) {
		typed := han.Symbol(i)
		readings := b.chars.Readings(typed)
		if len(readings) == 0 {
			return
		}
		var others []han.Symbol
		for _, reading := range readings {
			others = append(others, alike[reading.Syllable]...)
		}
		for grade := 1; grade <= han.ShapeGrades; grade++ {
			others = append(others, b.chars.Symbols(b.chars.Shapes(typed, grade))...)
		}
		slices.Sort(others)
		share := popularity(typed) / (totals[readings[0].Syllable] + 1)
		var list []entry[slip]
		for _, meant := range slices.Compact(others) {
			if meant != typed && weight(meant) > 0 {
				// The chance counts twice, since a rare character gains more from its context than a common one.
				s := b.newSlip(typed, meant, share, inLog[[2]han.Symbol{typed, meant}])
				list = append(list, entry[slip]{weight: s.chance * s.chance * weight(meant), item: s})
			}
		}
		slices.SortFunc(list, func(x, y entry[slip]) int { return cmp.Compare(y.weight, x.weight) })
		for _, e := range list[:min(len(list), mostSlips)] {
			b.slips[typed] = append(b.slips[typed], e.item)
		}
	})
}

// newSlip takes the typed character's share of its syllable.
func (b *Base) newSlip(typed, meant han.Symbol, share float32, inLog int) slip {
	// A character that both sounds and looks alike is easily picked from an input method's list.
	const bothLead, logLead = 8, 0.5
	sound, _ := b.chars.Sound(typed, meant)
	shape := b.chars.Shape(typed, meant)
	s := slip{meant: meant, chance: soundChance[sound]*min(share, 1) + shapeChance[shape]}
	if sound != han.Unlike {
		s.why |= han.BySound
	}
	if shape > 0 {
		s.why |= han.ByShape
	}
	if shape > 0 && sound >= han.NearSound {
		s.chance += bothLead * shapeChance[shape]
	}
	if inLog > 0 {
		s.why |= han.ByExample | han.InLog*han.Why(2*lm.Ln(1+float32(inLog)))
		s.chance *= 1 + logLead*lm.Ln(float32(inLog))
	}
	return s
}

// slipsInLog counts the runs of three that only the log holds, and far less often than one that differs by a character
// of a near sound. A slip counts once enough searches show it.
func (b *Base) slipsInLog() map[[2]han.Symbol]int {
	const leastLead = 5
	type usual struct {
		weight float32
		symbol han.Symbol
	}
	best, slips := map[uint64]usual{}, map[[2]han.Symbol]int{}
	bySound := func(context uint64, s han.Symbol) uint64 { return table.Pair(context, b.chars.Readings(s)[0].Near) }
	b.eachContext(func(id int32) bool { return b.weight(id) >= leastLead }, func(id int32, context uint64, s han.Symbol) {
		if key := bySound(context, s); b.weight(id) > best[key].weight {
			best[key] = usual{b.weight(id), s}
		}
	})
	onlyInLog := func(id int32) bool {
		return b.counts[id][han.Log] > 0 && b.counts[id][han.Catalog]+b.runs[id].listed == 0
	}
	b.eachContext(onlyInLog, func(id int32, context uint64, s han.Symbol) {
		if usual := best[bySound(context, s)]; usual.weight >= leastLead*b.counts[id][han.Log] {
			slips[[2]han.Symbol{s, usual.symbol}]++
		}
	})
	maps.DeleteFunc(slips, func(_ [2]han.Symbol, count int) bool { return count < b.corpus.MinCount })
	return slips
}

// eachContext visits each character of some runs of three, with the key of the other two.
func (b *Base) eachContext(wanted func(id int32) bool, visit func(id int32, context uint64, s han.Symbol)) {
	for id := range int32(len(b.runs)) {
		if b.runs[id].length == 3 && wanted(id) {
			symbols := b.symbols(id)
			for at, s := range symbols {
				if others := symbols; len(b.chars.Readings(s)) > 0 {
					others[at] = 0
					visit(id, han.Key(others[:]...), s)
				}
			}
		}
	}
}
