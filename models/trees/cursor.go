package trees

import (
	"encoding/binary"
	"math"
)

// cursor reads little-endian binary data. A read past the end sets short and gives zeros, so a
// caller checks once after several reads.
type cursor struct {
	rest  []byte
	short bool
}

// take returns the next n bytes, or nil if there are fewer.
func (c *cursor) take(n int) []byte {
	if n < 0 || n > len(c.rest) {
		c.rest, c.short = nil, true
		return nil
	}
	taken := c.rest[:n]
	c.rest = c.rest[n:]
	return taken
}

// records returns a cursor over the next count records, without trusting count.
func (c *cursor) records(count, size int) *cursor {
	if count < 0 || count > len(c.rest)/size {
		c.rest, c.short = nil, true
		return &cursor{short: true}
	}
	return &cursor{rest: c.take(count * size)}
}

// unsigned reads a number of up to eight bytes.
func (c *cursor) unsigned(size int) uint64 {
	var wide [8]byte
	copy(wide[:], c.take(size))
	return binary.LittleEndian.Uint64(wide[:])
}

func (c *cursor) uint16() uint16   { return uint16(c.unsigned(2)) }
func (c *cursor) uint32() uint32   { return uint32(c.unsigned(4)) }
func (c *cursor) int32() int       { return int(int32(c.uint32())) }
func (c *cursor) float32() float32 { return math.Float32frombits(c.uint32()) }
func (c *cursor) float64() float64 { return math.Float64frombits(c.unsigned(8)) }

// length reads a 64-bit count. One too large for any file is cut to one that is still too large.
func (c *cursor) length() int { return int(min(c.unsigned(8), math.MaxInt32)) }

// text reads a string that follows its length.
func (c *cursor) text() string { return string(c.take(c.length())) }
