// Package parallel spreads independent work over the cores.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// For calls work for each index below count, in no fixed order. Each goroutine passes
// its own scratch value, which starts as the zero S.
func For[S any](count int, work func(scratch *S, index int)) {
	Limited(runtime.GOMAXPROCS(0), count, work)
}

// Limited is For on at most so many goroutines.
func Limited[S any](threads, count int, work func(scratch *S, index int)) {
	var next atomic.Int64
	var all sync.WaitGroup
	for range min(threads, count) {
		all.Go(func() {
			scratch := new(S)
			for index := int(next.Add(1)) - 1; index < count; index = int(next.Add(1)) - 1 {
				work(scratch, index)
			}
		})
	}
	all.Wait()
}

// Each is For with no scratch value.
func Each(count int, work func(index int)) {
	For(count, func(_ *struct{}, index int) { work(index) })
}

// Do runs tasks side by side, and waits for them.
func Do(tasks ...func()) { Each(len(tasks), func(index int) { tasks[index]() }) }
