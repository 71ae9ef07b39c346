package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/input/database"
	"github.com/spellrank/spellrank/internal/input/searchlog"
)

// isPattern is false for a file that has one of a pattern's signs in its name.
func isPattern(path string) bool {
	_, err := os.Stat(path)
	return err != nil && strings.ContainsAny(path, "*?[") && !database.IsAddress(path)
}

// absolute returns a path or a pattern that means the same in any working directory.
func absolute(path string) (string, error) {
	if filepath.IsAbs(path) {
		return filepath.Clean(path), nil
	}
	folder, err := os.Getwd()
	if err == nil && strings.HasPrefix(filepath.Clean(path), "..") { // the parent of a link's target, not of the link
		folder, err = filepath.EvalSymlinks(folder)
	}
	if isPattern(path) {
		folder = strings.NewReplacer("*", "[*]", "?", "[?]", "[", "[[]").Replace(folder)
	}
	return filepath.Join(folder, path), err
}

// expand replaces each pattern by its matches. Like a folder, it leaves out hidden files; also empty ones, which the
// rotation of a log leaves.
func expand(paths []string) (files []string, err error) {
	for _, path := range paths {
		if !isPattern(path) {
			files = append(files, path)
			continue
		}
		matches, err := filepath.Glob(path)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		matches = slices.DeleteFunc(matches, func(match string) bool { return filepath.Base(match)[0] == '.' })
		if len(matches) == 0 {
			return nil, fmt.Errorf("%s: no such file, and none matches it as a pattern", path)
		}
		if slices.ContainsFunc(matches, hasContent) {
			matches = slices.DeleteFunc(matches, func(match string) bool { return !hasContent(match) })
		}
		files = append(files, slices.DeleteFunc(matches, func(match string) bool {
			return slices.Contains(files, match) || slices.Contains(paths, match)
		})...)
	}
	return files, nil
}

func hasContent(path string) bool {
	info, err := statSource(path)
	return err != nil || !info.Mode().IsRegular() || info.Size() > 0
}

// expandLogs is expand, less the rotated files of a search log that is among them: its reader finds those itself.
func expandLogs(paths []string) ([]string, error) {
	files, err := expand(paths)
	return searchlog.WithoutRotated(files), err
}

// statSource is os.Stat, but finds a search log also while only its rotated files are there.
func statSource(path string) (os.FileInfo, error) {
	info, err := os.Stat(path)
	if err != nil || info.Size() == 0 {
		if rotated := searchlog.Rotated(path); len(rotated) > 0 {
			return os.Stat(rotated[len(rotated)-1])
		}
	}
	return info, err
}

// logs returns the sources that hold searches.
func (f *sourceFlags) logs() []*[]string { return []*[]string{&f.Log, &f.Events} }

// files returns the sources that a user's site or staff produce.
func (f *sourceFlags) files() []string {
	return slices.Concat(f.Catalog, f.Reference, f.Counts, f.Pairs, f.Log, f.Events)
}

// expand turns the patterns among the sources into files, and takes a log that names its visitors as events.
func (f *sourceFlags) expand() (err error) {
	for _, paths := range []*[]string{&f.Catalog, &f.Reference, &f.Counts, &f.Pairs} {
		if *paths, err = expand(*paths); err != nil {
			return err
		}
	}
	for _, paths := range f.logs() {
		if *paths, err = expandLogs(*paths); err != nil {
			return err
		}
	}
	// As a plain log, one visitor's repeats would count as many visitors.
	f.Log = slices.DeleteFunc(slices.Clone(f.Log), func(path string) bool {
		isEvents := input.HasVisits(path, f.Input)
		if isEvents && !slices.Contains(f.Events, path) {
			f.Events = append(slices.Clip(f.Events), path)
		}
		return isEvents
	})
	return nil
}
