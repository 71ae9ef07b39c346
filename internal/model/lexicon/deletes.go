package lexicon

import (
	"runtime"
	"slices"

	"github.com/spellrank/spellrank/internal/model/table"
	"github.com/spellrank/spellrank/internal/sys/hugepages"
	"github.com/spellrank/spellrank/internal/sys/parallel"
)

const (
	// A group with two deletes gets deepBuckets buckets, and another gets one: about six entries a bucket.
	deepBuckets = 4
	// A band of so many buckets fits the processor's cache with its entries, which take about 100 KB.
	bandSize = 1 << 12
)

// Thinned returns a ranked lexicon in which words rarer than this are indexed for one edit only. They are most of the
// index, and on most sites never what a word with two slips means.
func (l *Lexicon) Thinned(rarest uint8) *Lexicon {
	thinned := *l
	thinned.reach = []uint8{rarest}
	thinned.deletes = thinned.buildDeletes()
	return &thinned
}

// group is a run of words that share their indexed prefix, with the number of letters to delete from it.
type group struct {
	first uint32
	depth int32
}

// keys returns the most entries that the group has.
func (g group) keys(l *Lexicon) int {
	letters := min(int(l.shapes[g.first].length), prefixLength)
	return 1 + letters + oneIf(g.depth > 1)*letters*(letters-1)/2
}

// groups also returns how many buckets they need.
func (l *Lexicon) groups() (groups []group, buckets int) {
	withinReach := func(s shape) bool { return len(l.reach) == 0 || s.rarity <= l.reach[0] }
	groups, buckets = make([]group, 0, l.Len()), 1
	for first := FirstWord; int(first) < l.spelt(); {
		end := first + uint32(l.shapes[first].followers) + 1
		if slices.ContainsFunc(l.shapes[first:end], withinReach) {
			groups, buckets = append(groups, group{first, 2}), buckets+deepBuckets
		} else {
			groups, buckets = append(groups, group{first, 1}), buckets+1
		}
		first = end
	}
	return groups, buckets
}

// banded is an entry of a deleteIndex, in halves so that it takes six bytes, with its bucket within its band.
type banded struct{ low, high, bucket uint16 }

// buildDeletes indexes the first words of the groups. It deals the entries into bands, and then sorts each band by
// counting: sending each straight to its bucket misses the cache every time, and takes three times as long.
// The bytes do not depend on the number of cores.
func (l *Lexicon) buildDeletes() deleteIndex {
	groups, buckets := l.groups()
	bands, workers := (buckets+bandSize-1)/bandSize, runtime.GOMAXPROCS(0)
	dealt := make([][][]banded, workers)
	parallel.Each(workers, func(worker int) {
		dealt[worker] = l.deal(groups[len(groups)*worker/workers:len(groups)*(worker+1)/workers], buckets, bands)
	})
	starts := make([]uint32, bands+1)
	for band := range bands {
		starts[band+1] = starts[band]
		for _, hand := range dealt {
			starts[band+1] += uint32(len(hand[band]))
		}
	}
	index := deleteIndex{hugepages.Make[uint32](buckets + 1), hugepages.Make[uint32](int(starts[bands]))}
	index.buckets[buckets] = starts[bands]
	parallel.Each(bands, func(band int) { index.sortBand(band, starts[band], dealt) })
	return index
}

// deal returns the entries of some groups, by band.
func (l *Lexicon) deal(groups []group, buckets, bands int) [][]banded {
	most := 0
	for _, g := range groups {
		most += g.keys(l)
	}
	// Few bands get a tenth more than their share, and those grow by themselves.
	share := most*11/10*min(bandSize, buckets)/buckets + 1
	room, hand := hugepages.Make[banded](share*bands), make([][]banded, bands)
	for band := range hand {
		hand[band] = room[band*share:][:0:share]
	}
	var keyRoom [mostDeleteKeys]uint64
	for _, g := range groups {
		keys, shallow := deleteKeys(keyRoom[:0], l.Word(g.first), int(g.depth))
		for i, key := range keys {
			bucket, entry := uint(table.Home(key, buckets)), deleteMark(key)|g.first|twoDeleted*uint32(oneIf(i >= shallow))
			band := &hand[bucket/bandSize]
			*band = append(*band, banded{uint16(entry), uint16(entry >> 16), uint16(bucket % bandSize)})
		}
	}
	return hand
}

// sortBand lays out the entries of a band, which begin at start.
func (x *deleteIndex) sortBand(band int, start uint32, dealt [][][]banded) {
	var ends [bandSize]uint32
	for _, hand := range dealt {
		for _, e := range hand[band] {
			ends[e.bucket%bandSize]++
		}
	}
	for bucket, count := range &ends {
		start += count
		ends[bucket] = start
	}
	entries := x.entries
	for _, hand := range dealt {
		for _, e := range hand[band] {
			at := ends[e.bucket%bandSize] - 1
			ends[e.bucket%bandSize], entries[at] = at, uint32(e.low)|uint32(e.high)<<16
		}
	}
	copy(x.buckets[band*bandSize:len(x.buckets)-1], ends[:])
}
