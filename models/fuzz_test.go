package models_test

import (
	"encoding/binary"
	"hash/crc32"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/models"
)

// FuzzLoad patches one section of a model and forges the checksum, so that the damage reaches the code behind it.
func FuzzLoad(f *testing.F) {
	const checksumAt, checkedFrom, countAt, directoryAt, nameSize, entrySize = 12, 16, 24, 32, 32, 48
	order := binary.LittleEndian
	var files [][]byte
	for _, ranker := range []string{models.KindLinear, models.KindLambdaMART} {
		file, err := os.ReadFile("testdata/v1-" + ranker + "-plain.spellrank")
		if err != nil {
			f.Fatal(err)
		}
		files = append(files, file)
	}
	for section := range uint8(order.Uint64(files[0][countAt:])) {
		f.Add(section%2 == 0, false, section, uint32(20), []byte{0xff, 0xff, 0xff, 0x7f})
		f.Add(section%2 == 1, true, section, uint32(0), []byte("zzzz"))
	}
	path := filepath.Join(f.TempDir(), "forged.spellrank")
	f.Fuzz(func(t *testing.T, trees, reindex bool, section uint8, at uint32, patch []byte) {
		file := slices.Clone(files[0])
		if trees {
			file = slices.Clone(files[1])
		}
		entries := slices.Collect(slices.Chunk(file[directoryAt:][:order.Uint64(file[countAt:])*entrySize], entrySize))
		target := file[checkedFrom : directoryAt+len(entries)*entrySize]
		if i := int(section) % (len(entries) + 1); i < len(entries) {
			target = file[order.Uint64(entries[i][nameSize:]):][:order.Uint64(entries[i][nameSize+8:])]
		}
		for _, entry := range entries {
			if reindex && string(entry[:6]) == "index." {
				entry[0] = '_' // a section of an unknown name is skipped
			}
		}
		copy(target[int(at)%len(target):], patch)
		order.PutUint32(file[checksumAt:], crc32.Checksum(file[checkedFrom:], crc32.MakeTable(crc32.Castagnoli)))
		if err := os.WriteFile(path, file, 0o600); err != nil {
			t.Fatal(err)
		}
		corrector, err := spellrank.Read(path)
		if err != nil {
			return
		}
		for _, query := range queries {
			if result, err := corrector.Rank(query, spellrank.Options{}); err == nil && result.Query != query {
				t.Errorf("%q: got %+v", query, result)
			}
		}
	})
}
