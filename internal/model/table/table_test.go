package table

import (
	"slices"
	"testing"
)

func TestTableFindsWhatWasPutIn(t *testing.T) {
	for _, size := range []uint64{0, 1, 2, 1000, 70000} {
		entries := map[uint64]uint64{}
		for i := range size {
			entries[Mix(i)] = (valueMask + i) & valueMask // the widest value, then 0, 1, …
		}
		table, strangers := New(entries), 0
		for key, want := range entries {
			if got, ok := table.Get(key); !ok || got != want {
				t.Fatalf("of %d entries: got %d, %t, want %d", size, got, ok, want)
			}
		}
		for i := range uint64(100000) {
			if _, ok := table.Get(Mix(size + i)); ok {
				strangers++
			}
		}
		if strangers > 1 {
			t.Errorf("of %d entries: %d absent keys were found", size, strangers)
		}
		if !slices.Equal(table, New(entries)) {
			t.Errorf("of %d entries: two layouts differ", size)
		}
	}
}

func TestSearchEndsInAnEmptyOrFullTable(t *testing.T) {
	for _, table := range []Table{nil, Pack([]uint64{1 << ValueBits, 2 << ValueBits})} {
		if _, ok := table.Get(Hash([]byte("absent"))); ok {
			t.Errorf("found a key in %v", table)
		}
	}
}

func TestKeysDependOnOrderAndLength(t *testing.T) {
	keys := []uint64{Hash(nil), Hash([]byte{0}), Hash([]byte("ab")), Hash([]byte("ba")), Pair(1, 2), Pair(2, 1)}
	if slices.Sort(keys); len(slices.Compact(keys)) != 6 {
		t.Errorf("keys collide: %x", keys)
	}
}

func TestLists(t *testing.T) {
	lists := NewLists(map[uint64][]int{Mix(1): {3, 1, 2}, Mix(2): {}, Mix(3): make([]int, maxLength+5), Mix(4): {7}})
	for key, want := range map[uint64][]int{1: {3, 1, 2}, 2: nil, 3: make([]int, maxLength), 4: {7}, 5: nil} {
		if got := lists.Get(Mix(key)); !slices.Equal(got, want) {
			t.Errorf("list %d: got %d items, want %d", key, len(got), len(want))
		}
	}
	if lists.Items = lists.Items[:2]; lists.Get(Mix(3)) != nil {
		t.Error("a list that lies past the items must be empty")
	}
}

func TestSlotsAreAsWideAsTheGreatestValue(t *testing.T) {
	for valueSize := 1; valueSize <= ValueBits/8; valueSize++ {
		entries := map[uint64]uint64{}
		for i := range uint64(200) {
			entries[Mix(i)] = 1<<(8*valueSize) - 1 - i
		}
		table := New(entries)
		if _, width := table.layout(); width != valueSize+fingerprintSize || !table.Valid() ||
			table[:len(table)-1].Valid() {
			t.Errorf("values of %d bytes: slots of %d, valid: %t", valueSize, width, table.Valid())
		}
		for key, want := range entries {
			if got, ok := table.Get(key); !ok || got != want {
				t.Fatalf("values of %d bytes: got %d, %t, want %d", valueSize, got, ok, want)
			}
		}
	}
}

func TestASearchWrapsRoundTheEnd(t *testing.T) {
	// The first key's home is the first slot. The others' is the last.
	keys := []uint64{1 << ValueBits, 2<<ValueBits | 1<<32 - 1, 3<<ValueBits | 1<<32 - 1}
	table := Pack([]uint64{1 << ValueBits, 3<<ValueBits | 2, 0, 2<<ValueBits | 1})
	for want, key := range keys {
		if got, ok := table.Get(key); !ok || got != uint64(want) || !table.Valid() {
			t.Errorf("% x: key %d gives %d, %t", table, want, got, ok)
		}
	}
}
