package server

import (
	"os"
	"runtime"
	"runtime/debug"
)

const (
	// garbage is how much the heap grows between collections.
	garbage = 16 << 20
	// The collector's percentage stays between these: lower costs too much CPU, and higher is past Go's default.
	leastGCPercent, mostGCPercent = 5, 100
)

// change runs a reload or a rule change. Refused or not, it leaves garbage as large as the files that it read,
// which is freed before the next one starts.
func (s *Server) change(work func()) {
	s.changing.Lock()
	defer s.changing.Unlock()
	work()
	settleMemory()
}

// settleMemory returns the garbage of loading, which the runtime would hold for minutes,
// and sizes the heap's growth. The default lets the heap double, though nearly
// all of it is models that never become garbage, and cost nothing to collect since they hold no pointers.
func settleMemory() {
	debug.FreeOSMemory()
	if os.Getenv("GOGC") != "" {
		return
	}
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	debug.SetGCPercent(int(min(max(100*garbage/stats.HeapAlloc, leastGCPercent), mostGCPercent)))
}
