package javabin

import "slices"

// Put gives a message whose top map ends with the name and the encoded value, in place of any entry of that name.
// The entries before a replaced one keep their bytes.
func Put(message []byte, name string, value []byte) ([]byte, error) {
	r := NewReader(message)
	kind := r.kind()
	size, ok := r.openMap()
	if !ok || kind == tagMap {
		return nil, ErrMalformed
	}
	entries := make([]byte, 0, len(message)+len(value))
	kept, copied, replaced := 0, 0, false
	// The replaced entry may have added to the table, so what follows it must do without.
	r.onExtern = func(start, end int, text []byte) {
		if replaced {
			entries, copied = Append(append(entries, message[copied:start]...), string(text)), end
		}
	}
	r.repeat(size, func() {
		before := len(entries)
		copied = r.at
		isOld := string(r.text()) == name
		r.Skip()
		if isOld {
			entries, replaced = entries[:before], true
			return
		}
		entries = append(entries, message[copied:r.at]...)
		kept++
	})
	if err := r.Err(); err != nil {
		return nil, err
	}
	entries = append(Append(entries, name), value...)
	if kind == tagMapIterator {
		return slices.Concat([]byte{Version, kind}, entries, []byte{tagEnd}), nil
	}
	return append(Open([]byte{Version}, kind, kept+1), entries...), nil
}
