package cache_test

import (
	"fmt"
	"math"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/server/cache"
	"github.com/spellrank/spellrank/internal/testenv/fake"
)

func TestCacheAnswersAsTheCorrectorDoes(t *testing.T) {
	models, plain := fake.New(), fake.New().WithRules(nil)
	cached := cache.New(models.WithRules(nil), 1<<20, &cache.Stats{})
	for _, c := range []struct {
		query   string
		options spellrank.Options
		calls   int64
	}{
		{"gardn", spellrank.Options{}, 1},
		{"Gardn", spellrank.Options{}, 1},
		{"gardn", spellrank.Options{Top: 1}, 1},
		{"gardn", spellrank.Options{Model: "shop"}, 1},
		{"gardn", spellrank.Options{CorrectThreshold: new(1.0)}, 1},
		{"gardn", spellrank.Options{SuggestThreshold: new(1.0)}, 1},
		{"gardn", spellrank.Options{CorrectThreshold: new(-1.0)}, 2},
		{"gardn", spellrank.Options{CorrectThreshold: new(math.NaN())}, 2},
		{"gardn", spellrank.Options{Language: "xx"}, 2},
		{"gardn", spellrank.Options{Explain: true}, 2},
		{"gardn", spellrank.Options{Candidates: []string{"a"}}, 2},
	} {
		want, wantErr := plain.Rank(c.query, c.options)
		models.Calls.Store(0)
		for range 2 {
			if got, err := cached.Rank(c.query, c.options); !reflect.DeepEqual(got, want) ||
				(err == nil) != (wantErr == nil) {
				t.Errorf("%+v: got %+v, %v", c, got, err)
			}
		}
		if calls := models.Calls.Load(); calls != c.calls {
			t.Errorf("%+v: %d calls", c, calls)
		}
	}
}

func liveHeap() int {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int(stats.HeapAlloc)
}

func TestCacheIsBoundedAndKeepsWhatIsPopular(t *testing.T) {
	const budget, distinct = 2 << 20, 20000
	var stats cache.Stats
	before := liveHeap()
	cached := cache.New(fake.New().WithRules(nil), budget, &stats)
	for i := range distinct {
		url := fmt.Sprint("gardn hoze ", i, "&", strings.Repeat("x", 4000))
		for _, query := range []string{url[:strings.IndexByte(url, '&')], "popular"} {
			if _, err := cached.Rank(query, spellrank.Options{}); err != nil {
				t.Fatal(err)
			}
		}
	}
	if held := liveHeap() - before; held > budget*5/4 || held < budget/4 {
		t.Errorf("a cache of %d bytes holds %d", budget, held)
	}
	if hits := stats.Hits.Load(); hits != distinct-1 {
		t.Errorf("%d hits", hits)
	}
	runtime.KeepAlive(cached)
}
