package searchlog

import (
	"cmp"
	"iter"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

// A rotated file is named after the time of its end: by lumberjack, or as the first release did.
const stampLayout, oldStampLayout = "2006-01-02T15-04-05.000", "20060102T150405.000Z"

func rotatedName(path, stamp string) string {
	extension := filepath.Ext(path)
	return strings.TrimSuffix(path, extension) + "-" + stamp + extension
}

// rotatedAt returns the time at which file was rotated out of the log at path, or zero if it was not.
func rotatedAt(path, file string) time.Time {
	prefix, suffix, _ := strings.Cut(rotatedName(filepath.Clean(path), "\x00"), "\x00")
	stamp, hasPrefix := strings.CutPrefix(filepath.Clean(file), prefix)
	stamp, hasSuffix := strings.CutSuffix(stamp, suffix)
	if !hasPrefix || !hasSuffix {
		return time.Time{}
	}
	at, _ := time.Parse(stampLayout, stamp)
	old, _ := time.Parse(oldStampLayout, stamp)
	return cmp.Or(at, old)
}

// Rotated lists the files that were rotated out of the log at path, oldest first.
func Rotated(path string) (files []string) {
	entries, _ := os.ReadDir(filepath.Dir(path)) // a folder that cannot be listed shows when path is opened
	for _, entry := range entries {
		if file := filepath.Join(filepath.Dir(path), entry.Name()); !rotatedAt(path, file).IsZero() {
			files = append(files, file)
		}
	}
	slices.SortFunc(files, func(a, b string) int { return rotatedAt(path, a).Compare(rotatedAt(path, b)) })
	return files
}

// stamp matches the time in a rotated file's name, in both layouts.
var stamp = regexp.MustCompile(`-\d{4}-?\d\d-?\d\dT[\d-]{6,8}\.\d{3}Z?`)

// WithoutRotated drops each file that was rotated out of another of the paths, since that one stands for it.
func WithoutRotated(paths []string) []string {
	return slices.DeleteFunc(slices.Clone(paths), func(file string) bool {
		return stamp.MatchString(file) &&
			slices.ContainsFunc(paths, func(path string) bool { return !rotatedAt(path, file).IsZero() })
	})
}

// Files yields the rotated files of the log at path, oldest first, and then path. It looks again after each, since a
// server may rotate the log while it is being read.
func Files(path string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for read := map[string]bool{}; ; {
			left := slices.DeleteFunc(Rotated(path), func(file string) bool { return read[file] })
			if len(left) == 0 {
				yield(path)
				return
			}
			if read[left[0]] = true; !yield(left[0]) {
				return
			}
		}
	}
}
