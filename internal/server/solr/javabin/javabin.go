// Package javabin reads and writes the parts of Solr's binary format that a reply needs.
//
// A message is the version, then one value. A value opens with a tag. If any of the tag's top three bits is set, they
// give the type and the other five a size or a small number. Otherwise the whole byte gives the type.
//
// A name is usually an extern string: written out once, and from then on named by its place in a table that the
// reader builds as it goes. Bytes can therefore be added after it or between values, but not freely taken out.
package javabin

import (
	"encoding/binary"
	"math"
)

// Version is the first byte of a message.
const Version = 2

const (
	tagNull = iota
	tagTrue
	tagFalse
	tagByte
	tagShort
	tagDouble
	tagInt
	tagLong
	tagFloat
	tagDate
	tagMap
	tagDocument
	tagDocuments
	tagBytes
	tagIterator
	tagEnd
	tagInputDocument
	tagMapIterator
	tagEnum
	tagMapEntry
	tagUUID
	tagNumbers
)

// Tags that carry a size or a number.
const (
	tagString = (iota + 1) << 5
	tagSmallInt
	tagSmallLong
	Array
	OrderedMap
	NamedList
	tagExtern

	// sizeBits, if all set, say that the rest of the size follows.
	sizeBits = 0x1f
)

// Open starts an Array, whose items must follow, or an OrderedMap or NamedList, whose names and values must in turn.
func Open(out []byte, tag byte, size int) []byte {
	if size < sizeBits {
		return append(out, tag|byte(size))
	}
	return binary.AppendUvarint(append(out, tag|sizeBits), uint64(size-sizeBits))
}

// Append writes a string, a bool, an int as Java's Integer, or an int64 as its Long. A string will do for a name too,
// and leaves the table of extern strings alone.
func Append(out []byte, value any) []byte {
	switch v := value.(type) {
	case string:
		return append(Open(out, tagString, len(v)), v...)
	case int:
		return binary.BigEndian.AppendUint32(append(out, tagInt), uint32(min(v, math.MaxInt32)))
	case int64:
		return binary.BigEndian.AppendUint64(append(out, tagLong), uint64(v))
	}
	if value == true {
		return append(out, tagTrue)
	}
	return append(out, tagFalse)
}

// NoDocuments is a result that found nothing: numFound, start, maxScore and numFoundExact, then the list.
var NoDocuments = []byte{tagDocuments, Array | 4, tagSmallLong, tagSmallLong, tagNull, tagTrue, Array}
