package server

import (
	"os"
	"runtime"
	"runtime/debug"
)

// garbageAllowance is how far the heap grows between collections.
const garbageAllowance = 16 << 20

// settleMemory follows each load of the models. It returns the garbage of loading, which the runtime
// would hold for minutes, and sizes the heap's growth. The default lets the heap double, though nearly
// all of it is models that never become garbage, and cost nothing to collect since they hold no pointers.
func settleMemory() {
	debug.FreeOSMemory()
	if os.Getenv("GOGC") != "" {
		return
	}
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	debug.SetGCPercent(int(min(max(100*garbageAllowance/stats.HeapAlloc, 10), 100)))
}
