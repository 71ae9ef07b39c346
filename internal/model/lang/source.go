package lang

import (
	"cmp"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/spellrank/spellrank/internal/model/alphabet"
	"github.com/spellrank/spellrank/languages"
)

// Definition is all that a Pack is made of. A model stores it, so that no later change to a pack reaches the model.
type Definition struct {
	Alphabet alphabet.Spec `json:"alphabet"`
	// Sources holds the model's own languages, the main one first, and then their guests.
	Sources []Source `json:"packs"`
}

// Source is the text of one language's files.
type Source struct {
	Code string `json:"code"`
	// A guest is a language in another script, whose names and keyboard layout turn up in queries.
	// It lends only its letters, keyboards, sounds and clitics.
	Guest bool              `json:"guest,omitempty"`
	Files map[string]string `json:"files"`
	// Folder is where a user's pack was read from. It is for errors, and is not stored.
	Folder string `json:"-"`
}

func (s *Source) path(file string) string { return path.Join(cmp.Or(s.Folder, s.Code), file) }

// The files of a pack.
const (
	SettingsFile     = "pack.txt"
	KeyboardsFile    = "keyboards.txt"
	SoundsFile       = "sounds.txt"
	EndingsFile      = "endings.txt"
	PatternsFile     = "patterns.txt"
	unitsFile        = "units.txt"
	homophonesFile   = "homophones.txt"
	respellingsFile  = "respellings.txt"
	offensiveFile    = "offensive.txt"
	misspellingsFile = "misspellings.txt"
	latinFile        = "latin.txt"
	CharactersFile   = "characters.txt"
)

var (
	guestFiles = []string{SettingsFile, KeyboardsFile, SoundsFile}
	// RuleFiles names the files that hold rules, not lists.
	RuleFiles = slices.Concat(guestFiles, []string{PatternsFile, respellingsFile, latinFile})
	// Files names all that a pack may have.
	Files = slices.Concat(RuleFiles,
		[]string{EndingsFile, unitsFile, homophonesFile, offensiveFile, misspellingsFile, CharactersFile})
)

// eachLine hands read the fields of each line of a file that is not empty or a comment.
func (s *Source) eachLine(name string, read func(fields []string) error) error {
	for i, line := range strings.Split(s.Files[name], "\n") {
		fields := strings.Fields(line)
		if len(fields) == 0 || fields[0][0] == '#' {
			continue
		}
		if err := read(fields); err != nil {
			return fmt.Errorf("%s:%d: %w", s.path(name), i+1, err)
		}
	}
	return nil
}

// States reports whether the pack's settings have a line for this one.
func (s *Source) States(setting string) (stated bool) {
	_ = s.eachLine(SettingsFile, func(fields []string) error {
		stated = stated || strings.EqualFold(fields[0], setting)
		return nil
	})
	return stated
}

// Folds reports whether the pack reads a character as something else.
func (s *Source) Folds(r rune) bool {
	v, _ := s.settings() // New reports what is wrong with them
	_, folded := v.folds[string(r)]
	_, common := commonFolds[string(r)]
	return folded || common
}

// Codes returns the codes of the languages that have a built-in pack, sorted.
func Codes() []string {
	paths, _ := fs.Glob(languages.Files, "*/"+SettingsFile)
	for i := range paths {
		paths[i] = path.Dir(paths[i])
	}
	return paths
}

// BuiltIn returns the files of a built-in pack.
func BuiltIn(code string) (Source, error) {
	if !slices.Contains(Codes(), code) {
		return Source{}, fmt.Errorf("%q has no pack: there are %s", code, strings.Join(Codes(), ", "))
	}
	return embedded(code, code), nil
}

// OfScript returns the files that a language with no pack starts from, by the ISO 15924 code of its script.
// There may be none.
func OfScript(code, script string) Source { return embedded(code, path.Join("scripts", script)) }

func embedded(code, folder string) Source {
	source := Source{Code: code, Files: map[string]string{}}
	for _, name := range Files {
		if text, err := fs.ReadFile(languages.Files, path.Join(folder, name)); err == nil {
			source.Files[name] = string(text)
		}
	}
	return source
}

var builtPacks sync.Map

// For returns the built-in pack of a language code such as "en".
func For(code string) (*Pack, error) {
	if pack, ok := builtPacks.Load(code); ok {
		return pack.(*Pack), nil
	}
	source, err := BuiltIn(code)
	if err != nil {
		return nil, err
	}
	definition, err := Define([]Source{source})
	if err != nil {
		return nil, err
	}
	pack, err := New(definition)
	if err == nil {
		builtPacks.Store(code, pack)
	}
	return pack, err
}
