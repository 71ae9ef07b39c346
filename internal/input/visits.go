package input

import (
	"errors"
	"os"
	"slices"
)

// HasVisits reports whether a log is one of events: its rows name their visitor, or serve wrote it. Its counts then do
// not stand for visitors. A fault in the file is left for its reader to report.
func HasVisits(path string, o Options) bool {
	if info, err := os.Stat(path); err == nil && !info.IsDir() && !info.Mode().IsRegular() {
		return false // a pipe can be read only once
	}
	found, stop := false, errors.New("the header is enough")
	o.Warn, o.Report = nil, nil
	_ = readTables(path, o, asLog, "", tableKind{isHeader: o.isLogHeader, separator: logSeparator}, func(t *table) error {
		if _, _, err := logLayout(t); err != nil {
			return err
		}
		found = slices.Contains(t.names, "model_id") || findUsual(t.names, slices.Concat(userNames, visitNames)) >= 0
		return stop
	})
	return found
}
