package input

import (
	"bufio"
	"errors"
	"io/fs"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/spellrank/spellrank/internal/input/searchlog"
)

// LoggedModels lists the models that the search logs and feedback files among paths name, in order.
// A fault in a file is left for its reader to report.
func LoggedModels(paths []string) []string {
	names := map[string]bool{}
	for _, path := range paths {
		if IsPipe(path) {
			continue
		}
		_ = eachSource(path, Options{}, asEvents, "", func(s *source) error {
			lines := bufio.NewScanner(s.bytes)
			for isServed := s.startsWith(`{"version":`); isServed && lines.Scan(); {
				if gjson.ValidBytes(lines.Bytes()) { // a crash may have cut the name short
					names[gjson.GetBytes(lines.Bytes(), "model").Str] = true
				}
			}
			return nil
		})
	}
	delete(names, "")
	return slices.Sorted(maps.Keys(names))
}

// isForeign reports a row that may belong to another model or index than the one that is being trained,
// or that a later release wrote in a format of its own.
func (t *table) isForeign(r row) bool {
	cell := func(name string) string { return r.cell(slices.Index(t.names, name)) }
	model, isServed := cell("model"), cell("version") != "" && cell("event") != ""
	version, _ := strconv.Atoi(cell("version"))
	switch {
	case isServed && model != "" && cell("time") != "" && version > searchlog.Version:
		t.skip(r.line, "a line of version %d, and this program reads version %d", version, searchlog.Version)
	case isServed && cell("route") == "gateway" && cell("index") == "" && !t.Event.OldGatewayLines:
		t.tally.unindexed++
	case t.Event.EventsOf != "" && (model != "" || isServed) &&
		!slices.Contains(strings.Split(t.Event.EventsOf, ","), model):
		t.tally.ofOthers++
	default:
		return false
	}
	return true
}

// reportForeign says how many rows isForeign left out.
func (t *tally) reportForeign(name string, o Options) {
	if t.unindexed > 0 {
		o.warn(o.sprintf("%s: %d searches are left out, since an older gateway logged them, and they may be of any index. "+
			"If all were of this model's index, give --old-gateway-lines", name, t.unindexed))
	}
	if t.ofOthers > 0 {
		o.warn(o.sprintf("%s: %d events are left out, since they do not name the model %q; --events-of picks the model",
			name, t.ofOthers, o.Event.EventsOf))
	}
}

// eachLogFile reads a log with the files that were rotated out of it. A server may delete or rename one at any moment.
func eachLogFile(path string, read func(file string) error) error {
	for file := range searchlog.Files(path) {
		if err := read(file); err != nil && (!errors.Is(err, fs.ErrNotExist) || len(searchlog.Rotated(path)) == 0) {
			return err
		}
	}
	return nil
}
