// Package hunspell reads a Hunspell dictionary, as hunspell(5) describes it, and compiles it for package wordforms.
//
// Words are compared without case, so KEEPCASE and CHECKSHARPS have nothing to say, and a part that starts with a
// capital can only begin a compound. BREAK is left to the caller, who splits text into words. Not read are
// COMPLEXPREFIXES, the replacements of CHECKCOMPOUNDPATTERN and the Hungarian rules that count syllables:
// words that need them stay unknown. MAP, KEY, TRY and PHONE only steer Hunspell's own suggestions.
package hunspell

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
)

// Limits on the files. The largest dictionaries in use stay below a third of each.
const (
	maxFileBytes  = 128 << 20
	maxEntries    = 4_000_000
	maxAffixRules = 500_000
	maxWordBytes  = 255 // of an entry, an affix or a condition
	maxWarnings   = 10
)

// Dictionary is a parsed pair of .aff and .dic files.
type Dictionary struct {
	Path string // without the extension
	// Warnings name the first few things that were read only in part.
	Warnings []string

	affixes *affixFile
	entries []entry
}

// Load reads the dictionary that Find finds.
func Load(name string) (*Dictionary, error) {
	path, err := Find(name)
	if err != nil {
		return nil, err
	}
	aff, err := readFile(path + ".aff")
	if err != nil {
		return nil, err
	}
	dic, err := readFile(path + ".dic")
	if err != nil {
		return nil, err
	}
	return Parse(path, aff, dic)
}

// Parse reads a dictionary from the bytes of its two files. Errors name them after path.
func Parse(path, aff, dic string) (*Dictionary, error) {
	affixes, err := parseAffixFile(path+".aff", aff)
	if err != nil {
		return nil, err
	}
	d := &Dictionary{Path: path, affixes: affixes}
	if affixes.switches["COMPLEXPREFIXES"] {
		d.Warnings = append(d.Warnings, path+".aff: COMPLEXPREFIXES is not applied, so forms with two prefixes are unknown")
	}
	if err := d.parseEntries(path+".dic", dic); err != nil {
		return nil, err
	}
	return d, nil
}

func readFile(path string) (string, error) {
	if info, err := os.Stat(path); err == nil && info.Size() > maxFileBytes {
		return "", fmt.Errorf("%s: the file is larger than the limit of %d MB", path, maxFileBytes>>20)
	}
	data, err := os.ReadFile(path)
	return string(data), err
}

// Len returns the number of entries.
func (d *Dictionary) Len() int { return len(d.entries) }

// Letters counts the letters and combining marks of the entries and affixes, in the case in which they are written.
func (d *Dictionary) Letters() map[rune]int {
	counts := map[rune]int{}
	count := func(text string) {
		for _, r := range d.affixes.written(text) {
			if unicode.IsLetter(r) || unicode.IsMark(r) {
				counts[r]++
			}
		}
	}
	for _, e := range d.entries {
		if !strings.Contains(e.word, " ") {
			count(e.word)
		}
	}
	for _, class := range d.affixes.classes {
		for _, rule := range class.rules {
			count(rule.add)
		}
	}
	return counts
}

// systemFolders are where Linux and macOS keep dictionaries.
var systemFolders = []string{
	"/usr/share/hunspell", "/usr/local/share/hunspell", "/usr/share/myspell", "/usr/share/myspell/dicts",
	"/Library/Spelling", "/opt/homebrew/share/hunspell", "/opt/local/share/hunspell",
}

// searchFolders returns the folders in which a name is sought, in order.
func searchFolders() []string {
	folders := filepath.SplitList(os.Getenv("DICPATH"))
	if home, err := os.UserHomeDir(); err == nil {
		folders = append(folders,
			filepath.Join(home, ".local", "share", "hunspell"), filepath.Join(home, "Library", "Spelling"))
	}
	return append(folders, systemFolders...)
}

// Find returns the path, less its extension, of a dictionary's .aff and .dic files. It takes the path of either,
// with or without the extension, or the name of an installed dictionary, such as de_DE or de-de.
func Find(name string) (string, error) { return findIn(searchFolders(), name) }

func findIn(folders []string, name string) (string, error) {
	base := name
	if extension := filepath.Ext(name); extension == ".aff" || extension == ".dic" {
		base = strings.TrimSuffix(name, extension)
	}
	absent := missingFile(base)
	if absent == "" {
		return base, nil
	}
	if filepath.Base(base) != base {
		return "", fmt.Errorf("no Hunspell dictionary at %s: there is no file %s", name, absent)
	}
	var installed []string
	for _, folder := range folders {
		files, _ := os.ReadDir(folder) // most of the usual folders do not exist
		for _, file := range files {
			found, isAff := strings.CutSuffix(file.Name(), ".aff")
			if !isAff || missingFile(filepath.Join(folder, found)) != "" {
				continue
			}
			if strings.EqualFold(strings.ReplaceAll(found, "-", "_"), strings.ReplaceAll(base, "-", "_")) {
				return filepath.Join(folder, found), nil
			}
			installed = append(installed, found)
		}
	}
	slices.Sort(installed)
	known := "none is installed"
	if len(installed) > 0 {
		known = "installed are " + strings.Join(slices.Compact(installed), ", ")
	}
	return "", fmt.Errorf("no Hunspell dictionary is named %q: %s; give the path of a .dic file, "+
		"or add its folder to DICPATH", name, known)
}

// missingFile returns the file that a dictionary lacks, if any.
func missingFile(base string) string {
	for _, path := range []string{base + ".dic", base + ".aff"} {
		if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
			return path
		}
	}
	return ""
}
