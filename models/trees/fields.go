package trees

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
)

// fields reads the numbers in one part of a text file, such as a tree. It gives zeros for a bad field, and keeps the
// first error.
type fields struct {
	// find returns the values of a field, or nil if there is none, and how a message names it.
	find func(key string) (values []string, name string)
	err  error
}

func (f *fields) has(key string) bool {
	values, _ := f.find(key)
	return values != nil
}

func (f *fields) fail(key, format string, args ...any) {
	_, name := f.find(key)
	f.err = cmp.Or(f.err, damaged("%s %s", name, fmt.Sprintf(format, args...)))
}

// numbers returns so many, unless there is an error.
func (f *fields) numbers(key string, count int) (numbers []float64) {
	values, _ := f.find(key)
	if values == nil && count > 0 {
		f.fail(key, "is missing")
	} else if len(values) != count {
		f.fail(key, "has %d values, want %d", len(values), count)
	}
	for _, value := range values {
		x, err := strconv.ParseFloat(value, 64)
		if err != nil {
			f.fail(key, "holds %.40q, which is not a number", value)
		}
		numbers = append(numbers, x)
	}
	return numbers
}

// optional is numbers for a field that stands for zeros when it is missing.
func (f *fields) optional(key string, count int) []float64 {
	if !f.has(key) {
		return make([]float64, count)
	}
	return f.numbers(key, count)
}

// count returns 0 for a field that is missing.
func (f *fields) count(key string) int {
	if !f.has(key) {
		return 0
	}
	if numbers := f.numbers(key, 1); f.err == nil && asIndex(numbers[0]) >= 0 {
		return int(numbers[0])
	}
	f.fail(key, "is not a count")
	return 0
}

// asIndex converts a whole number. Anything else becomes an index that no check accepts.
func asIndex(x float64) int {
	if x != math.Trunc(x) || max(x, -x) > math.MaxInt32 {
		return math.MinInt32
	}
	return int(x)
}
