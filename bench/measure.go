package main

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/spellrank/spellrank/internal/input"
)

// system is something to measure: a row of a table.
type system struct {
	name  string
	start func() (process, error)
	// staysUp is for servers and for Java, which keep one warmed-up process. Any other starts afresh for each pass.
	staysUp bool
}

// process is a running system.
type process interface {
	// answer returns the answers to each query, best first. It does not wait for one before it sends the next query.
	answer(queries ...string) ([][]string, error)
	pid() int
	stop()
}

// unavailable says why a system is skipped, and how to get what it needs.
type unavailable string

func (u unavailable) Error() string { return string(u) }

// figure is something that each run measures. Times are in microseconds.
type figure int

const (
	cpuPerQuery figure = iota
	perSecond
	p50
	p99
	firstAnswer
	megabytes
	figures
)

// result is what was measured of a system.
type result struct {
	system
	answers [][]string
	runs    [figures][]float64
	// running is the process of a system that stays up.
	running process
}

func (r *result) add(f figure, value float64) { r.runs[f] = append(r.runs[f], value) }

// firstQuery is timed as start-up. It has a typo, so that a system cannot put off loading what it corrects with.
const firstQuery = "wirless doorbel"

// measure runs the systems by turns, so that a slow spell of the machine falls on all alike.
func (b *bench) measure(systems []system, pairs []input.Pair) ([]*result, error) {
	if len(pairs) == 0 {
		return nil, errors.New("there are no queries")
	}
	queries, results := make([]string, len(pairs)), make([]*result, len(systems))
	for i, pair := range pairs {
		queries[i] = pair.Query
	}
	for i, s := range systems {
		results[i] = &result{system: s}
	}
	defer func() {
		for _, r := range results {
			if r.running != nil {
				r.running.stop()
			}
		}
	}()
	for run := range b.Repeat {
		for turn := range results {
			r := results[(run+turn)%len(results)] // whoever goes first finds the caches colder
			b.note("run %d: %s", run+1, r.name)
			if err := b.takeTurn(r, queries); err != nil {
				return nil, fmt.Errorf("%s: %w", r.name, err)
			}
		}
	}
	return results, nil
}

func (b *bench) takeTurn(r *result, queries []string) error {
	for _, pass := range []func(process, []string) error{r.allAtOnce, r.oneByOne} {
		if err := b.runPass(r, queries, pass); err != nil {
			return err
		}
	}
	if r.running == nil {
		return nil
	}
	return waitUntilIdle(r.running.pid())
}

func (b *bench) runPass(r *result, queries []string, pass func(process, []string) error) (err error) {
	p := r.running
	if p == nil {
		started := time.Now()
		if p, err = r.start(); err != nil {
			return err
		}
		_, err = p.answer(firstQuery)
		r.add(firstAnswer, micros(time.Since(started)))
		if !r.staysUp {
			defer p.stop()
		} else if r.running = p; err == nil && b.WarmUp > 0 {
			_, err = p.answer(slices.Repeat(queries, b.WarmUp/len(queries)+1)[:b.WarmUp]...)
		}
		if err != nil {
			return err
		}
	}
	if err := pass(p, queries); err != nil {
		return err
	}
	memory, err := peakMegabytes(p.pid())
	r.add(megabytes, memory)
	return err
}

func (r *result) allAtOnce(p process, queries []string) error {
	started := time.Now()
	used, err := cpuDuring(p.pid(), func() (err error) {
		r.answers, err = p.answer(queries...)
		return err
	})
	r.add(perSecond, float64(len(queries))/time.Since(started).Seconds())
	r.add(cpuPerQuery, micros(used)/float64(len(queries)))
	return err
}

func (r *result) oneByOne(p process, queries []string) error {
	latencies := make([]float64, len(queries))
	for i, query := range queries {
		started := time.Now()
		if _, err := p.answer(query); err != nil {
			return err
		}
		latencies[i] = micros(time.Since(started))
	}
	r.add(p50, quantile(latencies, 0.5))
	r.add(p99, quantile(latencies, 0.99))
	return nil
}

// waitUntilIdle waits for a while at most. Java goes on compiling and collecting after its turn, which would take a
// core from the next system.
func waitUntilIdle(pid int) (err error) {
	const patience, watch, idle = 10 * time.Second, 100 * time.Millisecond, 5 * time.Millisecond
	deadline := time.Now().Add(patience)
	for used := watch; err == nil && used > idle && time.Now().Before(deadline); {
		used, err = cpuDuring(pid, func() error { time.Sleep(watch); return nil })
	}
	return err
}

func quantile(values []float64, share float64) float64 {
	return stat.Quantile(share, stat.Empirical, slices.Sorted(slices.Values(values)), nil)
}

func micros(d time.Duration) float64 { return float64(d) / float64(time.Microsecond) }
