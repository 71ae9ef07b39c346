package server

import (
	"crypto/sha256"
	"net"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"github.com/maypok86/otter/v2"
	"github.com/tidwall/gjson"

	"github.com/spellrank/spellrank/internal/input/searchlog"
)

// The search log drops its oldest lines when it is full, so each writer has a quota. It may fill its part of the log at
// once, and as much again in the course of each quotaPeriod.
const (
	// quotaPeriod is the time between two refreshes of a model.
	quotaPeriod = 7 * 24 * time.Hour
	// allPart is for all clients together. Twice that is less than what rotation keeps, so a line lasts a quotaPeriod.
	allPart = 3.0 / 8
	// addressPart is for one address, which is often an application with all its visitors. It bounds forged visit ids.
	addressPart = 1.0 / 4
	// visitPart is for one visit, and for all the large batches of one address.
	visitPart = 1.0 / 64

	// largeBatch is more searches than one page makes for one person.
	largeBatch = 10
	// lineOverhead is about what a line takes besides the client's texts.
	lineOverhead = 256
	// mostWriters bounds the writers that are remembered. The cache keeps those that write often.
	mostWriters = 1 << 16
)

// writer is a client, or a group of them, that has a quota.
type writer struct {
	part float64
	name string
}

// logQuota keeps a flood of searches from rotating the others out of the search log.
type logQuota struct {
	logBytes int64
	skipped  atomic.Uint64
	warning  sync.Once

	lock sync.Mutex
	// restored is when each writer has its whole part again.
	restored *otter.Cache[writer, time.Time]
}

func newLogQuota(logBytes int64) *logQuota {
	restored := otter.Must(&otter.Options[writer, time.Time]{MaximumSize: mostWriters})
	return &logQuota{logBytes: logBytes, restored: restored}
}

// admit charges a line to all its writers, or to none if one of them has no room for it.
func (q *logQuota) admit(writers [3]writer, bytes int, now time.Time) bool {
	q.lock.Lock()
	defer q.lock.Unlock()
	var restored [len(writers)]time.Time
	for i, w := range writers {
		before, _ := q.restored.GetIfPresent(w)
		cost := time.Duration(float64(quotaPeriod) * float64(bytes) / (w.part * float64(q.logBytes)))
		if restored[i] = now.Add(max(before.Sub(now), 0) + cost); restored[i].Sub(now) > quotaPeriod {
			return false
		}
	}
	for i, w := range writers {
		q.restored.Set(w, restored[i])
	}
	return true
}

// writersOf keeps searches with and without a visit apart, so that a flood of either leaves room for the other.
func writersOf(r *http.Request, visit string, searches int) [3]writer {
	address, _, _ := net.SplitHostPort(r.RemoteAddr)
	all, visitors := writer{allPart, "all"}, writer{addressPart, "visits from " + address}
	switch {
	case searches > largeBatch:
		return [3]writer{all, visitors, {visitPart, "batches from " + address}}
	case visit == "":
		anonymous := writer{addressPart, "others from " + address}
		return [3]writer{all, anonymous, anonymous}
	}
	digest := sha256.Sum256([]byte(visit)) // an id may be as long as a header
	return [3]writer{all, visitors, {visitPart, string(digest[:])}}
}

// logSearches hands the searches of an answered request to the search log, as far as its client's quota allows.
func (s *Server) logSearches(r *http.Request, route, visit string, searches []searchlog.Record) {
	q, writers, now := s.logQuota, writersOf(r, visit, len(searches)), time.Now()
	for _, search := range searches {
		search.Route, search.Visit = route, visit
		size := lineOverhead + len(gjson.AppendJSONString(nil, search.Query+search.Correction+search.Index))
		if q.logBytes == 0 || q.admit(writers, size, now) {
			s.config.SearchLog.Add(search)
			continue
		}
		q.skipped.Add(1)
		q.warning.Do(func() {
			s.config.Logger.Warn("a client has used up its part of the search log, and its searches are left out; " +
				"if that is ordinary traffic, raise --search-log-max-mib")
		})
	}
}
