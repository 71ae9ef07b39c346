package trees

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/tidwall/gjson"
)

// maxNesting bounds recursion. An XGBoost model nests 8 deep.
const maxNesting = 64

// isUBJSON looks for an object whose first key has a length marker, where JSON would have a quote.
func isUBJSON(data []byte) bool {
	return len(data) > 1 && data[0] == '{' && strings.IndexByte("iUIlL#$", data[1]) >= 0
}

// readXGBoostUBJSON translates Universal Binary JSON into JSON, and reads that.
func readXGBoostUBJSON(data []byte) (*source, error) {
	d := ubjsonDecoder{cursor: cursor{rest: data}, size: len(data)}
	d.value(d.marker(), 0)
	switch {
	case d.short:
		return nil, damaged("UBJSON ends early")
	case d.problem != "":
		return nil, damaged("UBJSON, %s", d.problem)
	case len(d.rest) > 0:
		return nil, damaged("UBJSON has %d bytes after its end", len(d.rest))
	}
	return readXGBoostJSON(d.json)
}

type ubjsonDecoder struct {
	cursor
	size    int
	problem string
	json    []byte
}

func (d *ubjsonDecoder) ok() bool { return !d.short && d.problem == "" }

func (d *ubjsonDecoder) fail(format string, args ...any) {
	if d.ok() {
		d.problem = fmt.Sprintf("byte %d: %s", d.size-len(d.rest), fmt.Sprintf(format, args...))
	}
}

func (d *ubjsonDecoder) marker() byte {
	if b := d.take(1); b != nil {
		return b[0]
	}
	return 0
}

// skip consumes the next byte if it is the given marker.
func (d *ubjsonDecoder) skip(marker byte) bool {
	if len(d.rest) == 0 || d.rest[0] != marker {
		return false
	}
	d.rest = d.rest[1:]
	return true
}

var literals = map[byte]string{'Z': "null", 'T': "true", 'F': "false"}

func (d *ubjsonDecoder) value(marker byte, depth int) {
	switch marker {
	case 'Z', 'T', 'F':
		d.json = append(d.json, literals[marker]...)
	case 'C':
		d.json = gjson.AppendJSONString(d.json, string(d.take(1)))
	case 'S', 'H':
		d.json = gjson.AppendJSONString(d.json, string(d.take(d.count())))
	case '[':
		d.container(marker, ']', depth+1)
	case '{':
		d.container(marker, '}', depth+1)
	default: // in quotes, since it may be NaN
		d.json = append(strconv.AppendFloat(append(d.json, '"'), d.number(marker), 'g', -1, 64), '"')
	}
}

// numberSizes gives the width in bytes that follows each numeric marker.
var numberSizes = [256]int{'i': 1, 'U': 1, 'I': 2, 'l': 4, 'L': 8, 'd': 4, 'D': 8}

func (d *ubjsonDecoder) number(marker byte) float64 {
	b, bits := d.take(numberSizes[marker]), uint64(0)
	for _, part := range b {
		bits = bits<<8 | uint64(part)
	}
	switch {
	case len(b) == 0:
		d.fail("unexpected marker %q", marker)
	case marker == 'd':
		return float64(math.Float32frombits(uint32(bits)))
	case marker == 'D':
		return math.Float64frombits(bits)
	case marker == 'U':
		return float64(bits)
	}
	unused := 64 - 8*len(b) // shifting them out and back in extends the sign
	return float64(int64(bits<<unused) >> unused)
}

// count reads a length. Every element takes at least a byte, so none exceeds what is left.
func (d *ubjsonDecoder) count() int {
	x := d.number(d.marker())
	if n := asIndex(x); n >= 0 && n <= len(d.rest) {
		return n
	}
	d.fail("a length of %v with %d bytes left; the file may be cut short", x, len(d.rest))
	return 0
}

// container reads an array or an object. It may start with the type of all its elements, and with their count, which
// then takes the place of the closer.
func (d *ubjsonDecoder) container(opener, closer byte, depth int) {
	next, count := d.marker, -1
	if depth > maxNesting {
		d.fail("nested more than %d deep", maxNesting)
	}
	if d.skip('$') {
		element := d.marker()
		// Elements of no width would let a few bytes ask for any amount of memory.
		if literals[element] != "" {
			d.fail("a container of type %q", element)
		}
		next = func() byte { return element }
	}
	if d.skip('#') {
		count = d.count()
	}
	d.json = append(d.json, opener)
	for n := 0; d.ok() && (n < count || count < 0 && !d.skip(closer)); n++ {
		if opener == '{' {
			d.value('S', depth)
			d.json = append(d.json, ':')
		}
		d.value(next(), depth)
		d.json = append(d.json, ',')
	}
	d.json = append(bytes.TrimSuffix(d.json, []byte(",")), closer)
}
