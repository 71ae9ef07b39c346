package traffic

import (
	"math/rand/v2"
	"slices"
	"strings"
)

// Weighted is a value with the traffic that it stands for.
type Weighted[T any] struct {
	// Weight is exact until a sample is thinned. From then on it also stands for dropped values, so that any sum of
	// weights is an unbiased estimate.
	Weight float64
	Value  T

	key string
	// boost makes a value likelier to be kept, without adding to its weight.
	boost float64
}

// sample holds a value for each key, up to a limit. Past it, the light ones are thinned out at random and the heavy
// ones all stay. The same input gives the same sample.
type sample[T any] struct {
	limit   int
	entries []*Weighted[T]
	byKey   map[string]*Weighted[T]
	thinned bool
	random  *rand.Rand
}

func newSample[T any](limit int) *sample[T] {
	return &sample[T]{limit: limit, byKey: map[string]*Weighted[T]{}, random: rand.New(rand.NewPCG(1, 1))}
}

// at returns the entry of a key, which is valid until the next call.
func (s *sample[T]) at(key string) *Weighted[T] {
	entry := s.byKey[key]
	if entry == nil {
		if len(s.entries) >= s.limit {
			s.thin()
		}
		entry = &Weighted[T]{key: strings.Clone(key)}
		s.entries, s.byKey[entry.key] = append(s.entries, entry), entry
	}
	return entry
}

// thin keeps each entry with a chance in proportion to its weight, so that about half are left.
func (s *sample[T]) thin() {
	const step = 1.25
	threshold := 1.0
	chance := func(e *Weighted[T]) float64 { return min(1, (e.Weight+e.boost)/threshold) }
	for {
		expected := 0.0
		for _, e := range s.entries {
			expected += chance(e)
		}
		if expected <= float64(s.limit)/2 {
			break
		}
		threshold *= step
	}
	s.thinned = true
	s.entries = slices.DeleteFunc(s.entries, func(e *Weighted[T]) bool {
		p := chance(e)
		if s.random.Float64() >= p {
			delete(s.byKey, e.key)
			return true
		}
		e.Weight, e.boost = e.Weight/p, e.boost/p
		return false
	})
}

// recent is a map that remembers at least the last limit keys that were put, and at most twice as many.
type recent[V any] struct {
	limit      int
	young, old map[uint64]V
}

func (r *recent[V]) get(key uint64) (V, bool) {
	value, ok := r.young[key]
	if !ok {
		value, ok = r.old[key]
	}
	return value, ok
}

func (r *recent[V]) put(key uint64, value V) {
	if r.young == nil || len(r.young) >= r.limit {
		r.young, r.old = map[uint64]V{}, r.young
	}
	r.young[key] = value
}
