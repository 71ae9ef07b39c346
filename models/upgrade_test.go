package models

import (
	"bytes"
	"encoding/binary"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/section"
)

const format1File, format3File = "testdata/v1-linear-plain.spellrank", "../compat/testdata/v3/eo-pack.spellrank"

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// edited returns a stored file with other sections, and in the given format. The checksum does not cover the format.
func edited(path string, format int, edit func(sections map[string][]byte)) []byte {
	sections, _, err := readSections(must(os.ReadFile(path)))
	var file bytes.Buffer
	edit(must(sections, err))
	must(0, writeSections(&file, sections))
	binary.LittleEndian.PutUint32(file.Bytes()[versionAt:], uint32(format))
	return file.Bytes()
}

func replacing(t *testing.T, oldAndNew ...string) func(map[string][]byte) {
	return func(sections map[string][]byte) {
		for pair := range slices.Chunk(oldAndNew, 2) {
			if !bytes.Contains(sections[headerSection], []byte(pair[0])) {
				t.Fatalf("the header lacks %s", pair[0])
			}
		}
		sections[headerSection] = []byte(strings.NewReplacer(oldAndNew...).Replace(string(sections[headerSection])))
	}
}

func TestNoSectionOfAStoredModelGoesUnread(t *testing.T) {
	for _, path := range append(must(filepath.Glob("../compat/testdata/v*/*.spellrank*")), format1File) {
		stored, _, err := readSections(must(gunzip(must(os.ReadFile(path)))))
		now := must(must(Read(path)).Sections(false))
		for name, data := range must(stored, err) {
			name = strings.Replace(strings.TrimSuffix(name, compressedSuffix), ".rows", ".words", 1)
			noVectors := len(bytes.Trim(data, "\xff")) == 0
			if len(now[name]) == 0 && !noVectors && !strings.HasPrefix(name, "index.") {
				t.Errorf("%s: the section %s is lost", path, name)
			}
		}
	}
}

func TestRetiredNamesAreMapped(t *testing.T) {
	for table, names := range map[*map[string]string]map[string]string{
		&retiredFeatures:   {"old_kind": "kind_split", "gone": retired},
		&retiredGenerators: {"old_split": "split", "gone": retired},
		&retiredSearches:   {"old_edit": "one_edit", "gone": retired},
	} {
		before := maps.Clone(*table)
		t.Cleanup(func() { *table = before })
		maps.Copy(*table, names)
	}
	want := must(Read(format3File))
	got := must(Load("old", edited(format3File, 3, replacing(t, `"kind_split"`, `"old_kind"`, `"damerau"`, `"gone"`,
		`"split",`, `"old_split","gone",`,
		`"policy":`, `"gates":{"searches":{"old_edit":{"weights":[7]},"gone":{"weights":[8]}}},"policy":`))))
	if got.Features[0] != "kind_split" || !maps.Equal(got.Policy.Bias, want.Policy.Bias) ||
		got.Candidates != want.Candidates {
		t.Errorf("got %+v", got.Header)
	}
	if gates := string(must(got.Gates.MarshalJSON())); !strings.Contains(gates, `{"one_edit":{"weights":[7],"least":0}}`) {
		t.Errorf("got %s", gates)
	}
	width := len(got.KnownFeatures())
	row := got.Select(slices.Repeat([]float32{1}, width), width, new([]float32))
	if gone := slices.Index(want.Features, "damerau"); row[gone] != 0 || row[0] != 1 || len(row) != len(want.Features) {
		t.Errorf("column %d of %v is not alone in being 0", gone, row)
	}
}

func TestSettingsThatAnOldFileNeverSetGetTheirDefaults(t *testing.T) {
	for name, file := range map[string][]byte{
		"format 1": must(os.ReadFile(format1File)),
		"format 1, saved again as format 3": edited(format3File, 3,
			replacing(t, `"only_ungated_confirm":true`, `"only_ungated_confirm":false`)),
	} {
		m := must(Load(name, file))
		if !m.Candidates.CreditAll ||
			m.Decoding != defaultDecoding() {
			t.Errorf("%s: got %+v", name, m.Header)
		}
	}
}

func TestAnOldFileThatCannotBeUpgradedIsRefused(t *testing.T) {
	setting := func(name, data string) func(map[string][]byte) {
		return func(sections map[string][]byte) { sections[name] = []byte(data) }
	}
	for cause, file := range map[string][]byte{
		"version 2 was never released": edited(format1File, 2, setting("unknown", "")),
		"header cannot be read":        edited(format3File, 3, setting(headerSection, "[]")),
		`unknown language ""`:          edited(format1File, 1, setting(headerSection, "null")),
		`"chars" is not a whole`:       edited(format1File, 1, setting("chars", "odd")),
		"rows out of order":            edited(format1File, 1, setting("vectors.site.rows", "\x01\x00\x00\x00")),
	} {
		if _, err := Load("old", file); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %s", err, cause)
		}
	}
}

func TestAnOldModelOfEventsNeedsMoreSearchesToComplete(t *testing.T) {
	for kind, want := range map[string]int{"events": 10, "log": 3} {
		sections := map[string][]byte{headerSection: []byte(`{"training": {"sources": [{"kind": "` + kind + `"}]}}`)}
		if err := upgrade(3, sections); err != nil {
			t.Fatal(err)
		}
		dict := dictionary.Empty(nil)
		dict.Bind(section.ForReading(sections), false)
		if dict.MinCount() != 3 || dict.MinCountToComplete() != want {
			t.Errorf("%s: got %d and %d", kind, dict.MinCount(), dict.MinCountToComplete())
		}
	}
}
