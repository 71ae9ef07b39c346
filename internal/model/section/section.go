// Package section ties the flat arrays of a model to named stretches of its file.
//
// A type lists its arrays once, in a Bind method, and that one list serves both
// writing and reading. Arrays are stored as they lie in little-endian memory, so
// reading copies nothing.
package section

import (
	"fmt"
	"unsafe"

	"github.com/spellrank/spellrank/internal/model/table"
)

// Alignment is the boundary on which each section must start in memory.
const Alignment = 8

// Set holds sections by name, while they are gathered for writing or handed out after reading.
type Set struct {
	Data    map[string][]byte
	reading bool
	err     error
}

// ForWriting returns a Set that Bind fills from arrays.
func ForWriting() *Set { return &Set{Data: map[string][]byte{}} }

// ForReading returns a Set from which Bind fills arrays. A missing section gives an empty array.
func ForReading(data map[string][]byte) *Set { return &Set{Data: data, reading: true} }

// Err returns the first section that did not fit its array.
func (s *Set) Err() error { return s.err }

// Refuse records what is wrong with a section, unless an earlier one was refused.
func (s *Set) Refuse(err error) {
	if s.err == nil {
		s.err = err
	}
}

// Aligned returns data, or a copy of it, that starts on a boundary of Alignment.
func Aligned(data []byte) []byte {
	if uintptr(unsafe.Pointer(unsafe.SliceData(data)))%Alignment == 0 {
		return data
	}
	room := make([]uint64, len(data)/8+1)
	return append(unsafe.Slice((*byte)(unsafe.Pointer(&room[0])), len(data))[:0], data...)
}

// Bind ties an array to a name. T must hold no pointers and no padding.
func Bind[T any](s *Set, name string, array *[]T) {
	size := int(unsafe.Sizeof(*new(T)))
	if !s.reading {
		if len(*array) > 0 {
			s.Data[name] = unsafe.Slice((*byte)(unsafe.Pointer(&(*array)[0])), len(*array)*size)
		}
		return
	}
	data := s.Data[name]
	switch {
	case len(data) == 0:
		*array = nil
	case len(data)%size == 0 && uintptr(unsafe.Pointer(&data[0]))%Alignment == 0:
		*array = unsafe.Slice((*T)(unsafe.Pointer(&data[0])), len(data)/size)
	default:
		s.Refuse(fmt.Errorf("section %q is not a whole, aligned array of %d-byte items", name, size))
	}
}

// BindTable ties a hash table to a name.
func BindTable(s *Set, name string, t *table.Table) {
	Bind(s, name, (*[]byte)(t))
	if !t.Valid() {
		s.Refuse(fmt.Errorf("section %q is not a whole table", name))
	}
}

// BindLists ties keyed lists to two sections.
func BindLists[T any](s *Set, name string, lists *table.Lists[T]) {
	BindTable(s, name+".index", &lists.Index)
	Bind(s, name+".items", &lists.Items)
}
