package table

// OfList is New for millions of entries, which are the values that are not 0. key gives that of each by its index.
func OfList[T ~uint64](values []T, key func(i int) uint64) Table {
	entries := 0
	for _, value := range values {
		entries += int(min(value, 1))
	}
	slots := make([]uint64, entries*7/5+2)
	for i, value := range values {
		if value != 0 {
			place(slots, key(i), uint64(value))
		}
	}
	return Pack(slots)
}

// place puts an entry into the first free slot from its home on.
func place(slots []uint64, key, value uint64) {
	at := Home(key, len(slots))
	for slots[at] != 0 {
		at = (at + 1) % len(slots)
	}
	slots[at] = fingerprint(key)<<ValueBits | value&valueMask
}
