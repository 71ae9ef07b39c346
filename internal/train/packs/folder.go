package packs

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/spellrank/spellrank/internal/model/lang"
	"github.com/spellrank/spellrank/internal/sys/charset"
)

// Limits on a user's pack. The model holds its text, and reads it at each start.
const (
	// maxListBytes bounds a list of words, and maxRulesBytes a file of rules, which are tried for every word.
	maxListBytes, maxRulesBytes = 1 << 20, 32 << 10
	// maxFieldLength, in characters, has room for the letters of any alphabet.
	maxFieldLength = 256
)

// overlay puts a user's files in place of those of a language.
func (d *Draft) overlay(folder string) error {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return fmt.Errorf("--pack takes a folder: %w", err)
	}
	at := d.languageOf(folder)
	if at < 0 {
		return fmt.Errorf("%s: name the folder by the language that it is for: %s", folder, strings.Join(d.Codes(), " or "))
	}
	source, found := &d.languages[at].source, 0
	for _, entry := range entries {
		name, path := strings.ToLower(entry.Name()), filepath.Join(folder, entry.Name())
		if !slices.Contains(lang.Files, name) {
			// A misspelt name would otherwise leave the file unread in silence.
			if filepath.Ext(name) == ".txt" && name[0] != '.' && !isNotice(name) {
				return fmt.Errorf("%s: is no file of a pack; those are %s", path, strings.Join(lang.Files, ", "))
			}
			continue
		}
		if source.Files[name], err = readText(path, name); err != nil {
			return err
		}
		found++
	}
	if found == 0 {
		return fmt.Errorf("%s: holds no file of a pack; those are %s", folder, strings.Join(lang.Files, ", "))
	}
	source.Folder = folder
	d.languages[at].builtIn = d.languages[at].builtIn && source.States("letters")
	return nil
}

// languageOf returns the language that a folder is named for, else the only one, else the only one that has no pack
// yet, else -1.
func (d *Draft) languageOf(folder string) int {
	if at := slices.Index(d.Codes(), strings.ToLower(filepath.Base(folder))); at >= 0 || len(d.languages) == 1 {
		return max(at, 0)
	}
	lacksPack := func(l draft) bool { return !l.builtIn && l.source.Folder == "" }
	at := slices.IndexFunc(d.languages, lacksPack)
	if slices.ContainsFunc(d.languages[at+1:], lacksPack) {
		return -1
	}
	return at
}

func isNotice(name string) bool {
	return slices.ContainsFunc([]string{"readme", "licen", "notice", "copying"}, func(start string) bool {
		return strings.HasPrefix(name, start)
	})
}

// readText reads a file of the pack, with any line ends.
func readText(path, name string) (string, error) {
	limit := int64(maxListBytes)
	if slices.Contains(lang.RuleFiles, name) {
		limit = maxRulesBytes
	}
	if info, err := os.Stat(path); err == nil && (info.Size() > limit || !info.Mode().IsRegular()) {
		return "", fmt.Errorf("%s: must be a file of at most %d KiB", path, limit>>10)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	text, err := charset.Decode(data, "")
	if bad, ok := errors.AsType[*charset.Error](err); ok {
		return "", fmt.Errorf("%s:%d: %s: save the file as UTF-8", path, bad.Line, bad.Cause())
	}
	text = norm.NFC.String(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text))
	tooLong := func(field string) bool { return utf8.RuneCountInString(field) > maxFieldLength }
	for i, line := range strings.Split(text, "\n") {
		if !strings.HasPrefix(line, "#") && slices.ContainsFunc(strings.Fields(line), tooLong) {
			return "", fmt.Errorf("%s:%d: more than %d characters stand without a space", path, i+1, maxFieldLength)
		}
	}
	return text, err
}
