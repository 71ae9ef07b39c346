// Package cache remembers the results of repeated queries, within a budget of memory.
package cache

import (
	"slices"
	"strings"
	"sync/atomic"
	"unsafe"

	"github.com/maypok86/otter/v2"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// Stats counts look-ups. It can outlive a cache, and be shared by several.
type Stats struct{ Hits, Misses atomic.Uint64 }

// Cache is a corrector that answers repeated queries from memory. It is never invalidated:
// new models or rules get a new Cache. Its results are shared, so callers must not change their slices.
type Cache struct {
	wire.Corrector
	stats   *Stats
	results *otter.Cache[key, entry]
}

type key struct {
	query, language, model string
	top                    int
	correct, suggest       float64
	partial, requireHits   bool
	// The rest belongs to completions.
	complete, skipHits bool
	minCount           int
}

type entry struct {
	result any
	bytes  int
}

// entryOverhead is about what the cache spends on an entry besides its result.
const entryOverhead = 256

// New wraps a corrector in a cache of about the given size.
func New(corrector wire.Corrector, bytes int, stats *Stats) *Cache {
	return &Cache{corrector, stats, otter.Must(&otter.Options[key, entry]{
		MaximumWeight: uint64(bytes),
		Weigher:       func(_ key, e entry) uint32 { return uint32(entryOverhead + e.bytes) },
		// Evicting takes less time than waking a goroutine for it.
		Executor: func(evict func()) { evict() },
	})}
}

// Rank is the corrector's Rank. Given candidates and explanations seldom repeat, and pass through.
func (c *Cache) Rank(query string, o spellrank.Options) (spellrank.Result, error) {
	correct, correctOK := threshold(o.CorrectThreshold)
	suggest, suggestOK := threshold(o.SuggestThreshold)
	if o.Explain || len(o.Candidates) > 0 || !correctOK || !suggestOK {
		return c.Corrector.Rank(query, o)
	}
	k := key{
		query: query, language: o.Language, model: o.Model, top: o.Top, correct: correct, suggest: suggest,
		partial: o.Partial, requireHits: o.RequireHits,
	}
	return remember(c, k, sizeOf, func(query string) (spellrank.Result, error) { return c.Corrector.Rank(query, o) })
}

// Complete is the corrector's Complete.
func (c *Cache) Complete(query string, o spellrank.CompleteOptions) (spellrank.CompleteResult, error) {
	k := key{
		query: query, language: o.Language, model: o.Model, top: o.Top,
		complete: true, minCount: o.MinCount, skipHits: o.SkipHits, requireHits: o.RequireHits,
	}
	return remember(c, k, sizeOfCompletions, func(query string) (spellrank.CompleteResult, error) {
		return c.Corrector.Complete(query, o)
	})
}

// remember returns the result of a key, and asks for it if the cache lacks it.
func remember[R any](c *Cache, k key, size func(*R) int, ask func(query string) (R, error)) (R, error) {
	if stored, found := c.results.GetIfPresent(k); found {
		c.stats.Hits.Add(1)
		return *stored.result.(*R), nil
	}
	c.stats.Misses.Add(1)
	// These may be slices of a long URL, which the cache must not keep alive.
	k.query, k.language, k.model = strings.Clone(k.query), strings.Clone(k.language), strings.Clone(k.model)
	result, err := ask(k.query)
	if err == nil {
		c.results.Set(k, entry{&result, size(&result) + len(k.language) + len(k.model)})
	}
	return result, err
}

// threshold gives an optional threshold as part of a key. One out of range is left for the corrector to refuse.
func threshold(value *float64) (float64, bool) {
	if value == nil {
		return -1, true
	}
	return *value, 0 <= *value && *value <= 1
}

// sizeOf estimates the heap that a result holds.
func sizeOf(r *spellrank.Result) int {
	size := int(unsafe.Sizeof(*r)) +
		len(r.Query) + len(r.Correction) + len(r.Suggestion) + sizeOfEdits(r.Edits) + sizeOfEdits(r.SuggestionEdits) +
		cap(r.Candidates)*int(unsafe.Sizeof(spellrank.Candidate{})) + cap(r.Iterations)*int(unsafe.Sizeof(""))
	for _, c := range r.Candidates {
		size += len(c.Text) + sizeOfEdits(c.Edits) + int(unsafe.Sizeof(*c.Hits))
	}
	for _, text := range slices.Concat(r.Iterations, r.Warnings) {
		size += len(text)
	}
	return size
}

func sizeOfEdits(edits []spellrank.Edit) int {
	size := cap(edits) * int(unsafe.Sizeof(spellrank.Edit{}))
	for _, e := range edits {
		size += len(e.To)
	}
	return size
}

func sizeOfCompletions(r *spellrank.CompleteResult) int {
	size := int(unsafe.Sizeof(*r)) + len(r.Query)
	for _, c := range r.Completions {
		size += int(unsafe.Sizeof(c)+unsafe.Sizeof(*c.Hits)) + len(c.Text)
	}
	return size
}
