package trees

import (
	"math"
	"math/bits"
	"sync"
)

// batchRows is how many rows pass through a block while it is in the first-level cache.
const batchRows = 12

// rowKeys holds a row's key for each column, in the high half of each word.
type rowKeys [maxColumns]uint64

// keyBuffers holds *[]uint64. In one, the rows of a batch start len(columns) apart, so their rowKeys
// overlap in the part that is never read.
var keyBuffers = sync.Pool{New: func() any { return new([]uint64) }}

// score writes base plus the sum of the given blocks for each row.
func (p *padded) score(blocks []block, base float64, rows, scores []float32) {
	stride := len(p.columns)
	buffer := keyBuffers.Get().(*[]uint64)
	if size := batchRows*stride + maxColumns; len(*buffer) < size {
		*buffer = make([]uint64, size)
	}
	for len(scores) > 0 {
		count := min(len(scores), batchRows)
		var keys [batchRows]*rowKeys
		var sums [batchRows]float64
		for r := range count {
			keys[r] = (*rowKeys)((*buffer)[r*stride:])
			p.fillKeys(keys[r], rows[r*p.features:][:p.features])
		}
		for i := range blocks {
			for r := range count {
				sums[r] += float64(blocks[i].walk(keys[r]))
			}
		}
		for r := range count {
			scores[r] = float32(base + sums[r])
		}
		rows, scores = rows[count*p.features:], scores[count:]
	}
	keyBuffers.Put(buffer)
}

func (p *padded) fillKeys(keys *rowKeys, row []float32) {
	const infinity = 0x7F800000 // larger magnitudes are NaN
	filled := keys[:len(p.columns)]
	for i, c := range p.columns {
		x := math.Float32bits(row[c.feature])
		key := uint64(orderKey(x)) << 32
		if magnitude := int32(x & math.MaxInt32); (infinity-magnitude)|(magnitude-c.zeroMagnitude) < 0 {
			key = c.missingKey
		}
		filled[i] = key
	}
}

// walk returns the sum of the leaves that a row reaches in the block's trees.
func (b *block) walk(keys *rowKeys) float32 {
	splits := b.splits
	var i0, i1, i2, i3, i4, i5, i6, i7 uint64 = lanes, lanes + 1, lanes + 2, lanes + 3, lanes + 4, lanes + 5, lanes + 6, lanes + 7
	for range b.depth {
		i0 = step(splits, keys, i0)
		i1 = step(splits, keys, i1)
		i2 = step(splits, keys, i2)
		i3 = step(splits, keys, i3)
		i4 = step(splits, keys, i4)
		i5 = step(splits, keys, i5)
		i6 = step(splits, keys, i6)
		i7 = step(splits, keys, i7)
	}
	l := b.leaves
	n := uint64(len(l))
	return ((l[i0-n] + l[i1-n]) + (l[i2-n] + l[i3-n])) + ((l[i4-n] + l[i5-n]) + (l[i6-n] + l[i7-n]))
}

// step descends one level. Adding a key to the complement of a threshold carries exactly when the key
// is greater, and the carry picks the right child: two instructions, and no branch to mispredict.
func step(splits []uint64, keys *rowKeys, i uint64) uint64 {
	split := splits[i]
	_, right := bits.Add64(split, keys[split%uint64(maxColumns)], 0)
	i, _ = bits.Add64(i, i, right)
	return i
}
