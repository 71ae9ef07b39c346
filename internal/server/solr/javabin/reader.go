package javabin

import (
	"encoding/binary"
	"errors"
)

// maxDepth bounds the stack. Child documents and nested facets stay far below it.
const maxDepth = 200

// untilEnd is the size of a collection that tagEnd closes.
const untilEnd = -1

// ErrMalformed is for a message that is cut short, nested too deeply, or holds a type that we do not know.
var ErrMalformed = errors.New("malformed javabin")

// Reader walks a message. Each method takes one whole value, of whatever type. After a fault they take nothing.
type Reader struct {
	data      []byte
	at, depth int
	failed    bool
	table     [][]byte
	// onExtern, if set, is told where each extern string lies.
	onExtern func(start, end int, text []byte)
}

// NewReader stands before the message's value.
func NewReader(message []byte) *Reader {
	r := &Reader{data: message}
	if r.next() != Version {
		r.fail()
	}
	return r
}

// Err reports whether the message has been read to its end, without a fault.
func (r *Reader) Err() error {
	if r.failed || r.at != len(r.data) {
		return ErrMalformed
	}
	return nil
}

func (r *Reader) fail() { r.failed, r.at = true, len(r.data) }

func (r *Reader) take(n int) []byte {
	if n > len(r.data)-r.at {
		r.fail()
		return nil
	}
	r.at += n
	return r.data[r.at-n : r.at]
}

func (r *Reader) peek() byte {
	if r.at == len(r.data) {
		r.fail()
		return tagNull
	}
	return r.data[r.at]
}

func (r *Reader) next() byte {
	tag := r.peek()
	r.take(1)
	return tag
}

func (r *Reader) varint() uint64 {
	n, length := binary.Uvarint(r.data[r.at:])
	if length <= 0 {
		r.fail()
		return 0
	}
	r.at += length
	return n
}

// count reads a size, which no sound message has more of than it has bytes.
func (r *Reader) count() int {
	n := r.varint()
	if n > uint64(len(r.data)) {
		r.fail()
		return 0
	}
	return int(n)
}

// size takes a tag that carries one.
func (r *Reader) size() int {
	size := int(r.next() & sizeBits)
	if size == sizeBits {
		size += r.count()
	}
	return size
}

func (r *Reader) kind() byte {
	if tag := r.peek(); tag > sizeBits {
		return tag &^ sizeBits
	}
	return r.peek()
}

func (r *Reader) repeat(size int, item func()) {
	r.depth++
	if r.depth > maxDepth {
		r.fail()
	}
	for i := 0; i != size && !r.failed; i++ {
		if size == untilEnd && r.peek() == tagEnd {
			r.next()
			break
		}
		item()
	}
	r.depth--
}

// text gives nil for a value that is no string.
func (r *Reader) text() []byte {
	switch r.kind() {
	case tagString:
		return r.take(r.size())
	case tagExtern:
		return r.extern()
	}
	r.Skip()
	return nil
}

func (r *Reader) extern() []byte {
	start := r.at
	place := r.size()
	if place == 0 && r.kind() == tagString {
		r.table = append(r.table, r.take(r.size()))
		place = len(r.table)
	}
	if place == 0 || place > len(r.table) {
		r.fail()
		return nil
	}
	if r.onExtern != nil {
		r.onExtern(start, r.at, r.table[place-1])
	}
	return r.table[place-1]
}

// False reports whether the value is the boolean false.
func (r *Reader) False() bool {
	tag := r.peek()
	r.Skip()
	return tag == tagFalse
}

// Count gives a whole number, or a result's numFound, and -1 for anything else.
func (r *Reader) Count() int64 {
	switch kind := r.kind(); kind {
	case tagSmallInt, tagSmallLong:
		const lowBits, moreFollows = 0x0f, 0x10
		tag := r.next()
		if tag&moreFollows == 0 {
			return int64(tag & lowBits)
		}
		return int64(r.varint()<<4 | uint64(tag&lowBits))
	case tagInt, tagLong:
		r.next()
		var n int64
		for _, b := range r.take(widths[kind]) {
			n = n<<8 | int64(b)
		}
		return n
	case tagDocuments:
		return r.documents()
	}
	r.Skip()
	return -1
}

func (r *Reader) documents() int64 {
	r.next()
	if r.kind() != Array {
		r.fail()
	}
	var facts []int64
	r.repeat(r.size(), func() { facts = append(facts, r.Count()) })
	r.repeat(1, r.Skip)
	if len(facts) == 0 {
		return -1
	}
	return facts[0]
}

// Entries calls value with each name of a map or named list. It must take the name's value.
func (r *Reader) Entries(value func(name string)) {
	size, ok := r.openMap()
	if !ok {
		r.Skip()
		return
	}
	r.repeat(size, func() { value(string(r.text())) })
}

func (r *Reader) openMap() (size int, ok bool) {
	switch r.kind() {
	case OrderedMap, NamedList:
		return r.size(), true
	case tagMap:
		r.next()
		return r.count(), true
	case tagMapIterator:
		r.next()
		return untilEnd, true
	}
	return 0, false
}

// widths gives the bytes that follow a tag of fixed size.
var widths = [...]int{tagByte: 1, tagShort: 2, tagDouble: 8, tagInt: 4, tagLong: 8, tagFloat: 4, tagDate: 8}

// Skip passes over a value.
func (r *Reader) Skip() {
	switch kind := r.kind(); kind {
	case tagNull, tagTrue, tagFalse, tagByte, tagShort, tagDouble, tagInt, tagLong, tagFloat, tagDate:
		r.take(1 + widths[kind])
	case tagString, tagExtern:
		r.text()
	case tagSmallInt, tagSmallLong, tagDocuments:
		r.Count()
	case Array:
		r.repeat(r.size(), r.Skip)
	case OrderedMap, NamedList, tagMap, tagMapIterator:
		size, _ := r.openMap()
		r.repeat(size, r.skipPair)
	default:
		r.skipContent(r.next())
	}
}

func (r *Reader) skipContent(tag byte) {
	switch tag {
	case tagDocument:
		r.repeat(r.size(), r.skipField)
	case tagBytes:
		r.take(r.count())
	case tagIterator:
		r.repeat(untilEnd, r.Skip)
	case tagEnum, tagMapEntry:
		r.repeat(2, r.Skip)
	case tagNumbers:
		item := r.next()
		if item < tagByte || item > tagFloat {
			r.fail()
			return
		}
		r.repeat(r.count(), func() { r.take(widths[item]) })
	default:
		r.fail()
	}
}

func (r *Reader) skipPair() {
	r.Skip()
	r.Skip()
}

// skipField passes over a name and its value, or a child document, which has no name.
func (r *Reader) skipField() {
	if r.kind() != tagDocument {
		r.Skip()
	}
	r.Skip()
}
