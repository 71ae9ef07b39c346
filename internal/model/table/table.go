// Package table is a flat, read-only hash table that can live in a memory-mapped file.
//
// A slot holds a 24-bit fingerprint of its key above a value of up to 40 bits. Keys are not
// stored, so about one absent key in five million finds another key's value.
// That suits statistics; exact lookups must check what they find.
package table

import (
	"encoding/binary"
	"maps"
	"math/bits"
	"slices"

	"github.com/spellrank/spellrank/internal/sys/prefetch"
)

// ValueBits is the greatest width of a value.
const ValueBits = 40

const valueMask = 1<<ValueBits - 1

// Table maps keys made by Hash or Mix to values. The zero Table is empty.
//
// It starts with a 64-bit head, which holds the number of slots above a byte that holds their width in bytes.
type Table []byte

const headSize, fingerprintSize = 8, 3

// layout returns the number and width of the slots. A slot is read as the 8 bytes that end with it, and as the head has
// 8 too, those of slot i start at (i+1) × width.
func (t Table) layout() (size, width int) {
	if len(t) < headSize {
		return 0, 0
	}
	head := binary.LittleEndian.Uint64(t)
	return int(head >> 8), int(uint8(head))
}

// Valid reports whether a table that came from a file is as long as it says.
func (t Table) Valid() bool {
	size, width := t.layout()
	return len(t) == 0 || width > fingerprintSize && width <= 8 && len(t) == headSize+size*width
}

// Hash returns the key of a byte string.
func Hash(text []byte) uint64 {
	hash := uint64(len(text))
	for _, b := range text {
		hash = (hash ^ uint64(b)) * 0x100000001b3
	}
	return Mix(hash)
}

// Mix returns the key of a number.
func Mix(x uint64) uint64 {
	x = (x ^ x>>32 ^ 0x5851f42d4c957f2d) * 0x9e3779b97f4a7c15
	return x ^ x>>29
}

// Pair returns the key of two keys in order.
func Pair(first, second uint64) uint64 { return Mix(first*0xbf58476d1ce4e5b9 + second) }

// Home returns where, among size places, the search for key starts.
func Home(key uint64, size int) int { return int(uint64(uint32(key)) * uint64(size) >> 32) }

func fingerprint(key uint64) uint64 { return max(key>>ValueBits, 1) }

// Get returns the value of key, and whether it has one.
func (t Table) Get(key uint64) (uint64, bool) {
	size, width := t.layout()
	want, at := fingerprint(key), (Home(key, size)+1)*width
	for range size {
		slot := binary.LittleEndian.Uint64(t[at : at+8 : at+8])
		if slot>>ValueBits == want {
			return slot & valueMask >> ((64 - 8*width) & 63), true
		}
		if slot <= valueMask {
			break
		}
		at += width
		if at+8 > len(t) {
			at = width
		}
	}
	return 0, false
}

// Prefetch announces a Get of key.
func (t Table) Prefetch(key uint64) {
	size, width := t.layout()
	prefetch.At(t, (Home(key, size)+1)*width+headSize-1)
}

// New lays entries out. The same entries give the same bytes.
func New(entries map[uint64]uint64) Table {
	// Most lookups miss, and a miss is short only in a roomy table. Large tables save memory instead.
	const large = 1 << 16
	size := len(entries)*7/5 + 1
	if len(entries) < large {
		size = min(len(entries)*2, large*7/5) + 2
	}
	slots := make([]uint64, size)
	for _, key := range slices.Sorted(maps.Keys(entries)) {
		place(slots, key, entries[key])
	}
	return Pack(slots)
}

// Pack returns the table of slots that are laid out already, each a fingerprint above ValueBits of value. It keeps as
// many bytes of each value as the greatest needs.
func Pack(slots []uint64) Table {
	used := uint64(1)
	for _, slot := range slots {
		used |= slot & valueMask
	}
	valueSize := (bits.Len64(used) + 7) / 8
	width := valueSize + fingerprintSize
	t := binary.LittleEndian.AppendUint64(make(Table, 0, headSize+len(slots)*width+8), uint64(len(slots)<<8|width))
	for _, slot := range slots {
		t = binary.LittleEndian.AppendUint64(t, slot>>ValueBits<<(8*valueSize)|slot&valueMask)[:len(t)+width]
	}
	return t
}

// Lists maps a key to a list of items. The zero Lists is empty.
type Lists[T any] struct {
	Index Table
	Items []T
}

// A value of Lists.Index is an offset above a length. Longer lists are cut.
const (
	lengthBits = 12
	maxLength  = 1<<lengthBits - 1
)

// Get returns the list of key.
func (l *Lists[T]) Get(key uint64) []T {
	list, _ := l.Find(key)
	return list
}

// Find is Get, and tells an empty list from none.
func (l *Lists[T]) Find(key uint64) ([]T, bool) {
	value, found := l.Index.Get(key)
	start := value >> lengthBits
	if end := start + value&maxLength; end <= uint64(len(l.Items)) {
		return l.Items[start:end], found
	}
	return nil, false
}

// NewLists lays lists out, keeping the order within each.
func NewLists[T any](lists map[uint64][]T) Lists[T] {
	var items []T
	index := make(map[uint64]uint64, len(lists))
	for _, key := range slices.Sorted(maps.Keys(lists)) {
		list := lists[key][:min(len(lists[key]), maxLength)]
		index[key] = uint64(len(items))<<lengthBits | uint64(len(list))
		items = append(items, list...)
	}
	return Lists[T]{Index: New(index), Items: items}
}
