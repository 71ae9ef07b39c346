package models

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
)

// A model file, with all numbers little-endian:
//
//	 0  magic     "SPELLRNK"
//	 8  version   uint32
//	12  checksum  uint32: CRC-32C of all that follows it
//	16  size      uint64: of the whole file
//	24  count     uint64: of sections
//	32  directory for each section, sorted by name: 32 bytes of name, padded with zeros; offset uint64; length uint64
//	    sections  each at a multiple of 8
//
// The section "header" is Header as JSON, and "language" the alphabet and the text of the language packs, as JSON.
// The ranker is "ranker.linear" (JSON), "ranker.trees", or the sum of both.
// The rest are the flat arrays of the dictionary, as they lie in memory. Those named "index.*"
// are derived from the others, and are rebuilt at load if the file has none.
// A reader skips sections that it does not know. "NAME.zst" is the section NAME as one Zstandard frame.
// upgrade.go describes how earlier formats differ.
const (
	magic = "SPELLRNK"
	// FormatVersion is the format that Write gives. It rises when an older program would misread a file, or would answer
	// wrongly from it.
	FormatVersion = 4

	// MaxFileSize is the most bytes that a compact file is unpacked to.
	MaxFileSize uint64 = 16 << 30

	versionAt, checksumAt, sizeAt, countAt, directoryAt = 8, 12, 16, 24, 32

	nameSize  = 32
	entrySize = nameSize + 16

	headerSection   = "header"
	languageSection = "language"
	linearSection   = "ranker.linear"
	treesSection    = "ranker.trees"
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func formatOf(data []byte) int { return int(binary.LittleEndian.Uint32(data[versionAt:])) }

// readSections checks a file's frame, and returns its sections and its checksum.
func readSections(data []byte) (map[string][]byte, uint32, error) {
	order := binary.LittleEndian
	if len(data) < len(magic) || string(data[:len(magic)]) != magic {
		return nil, 0, errors.New("not a Spellrank model; make one with `trainer train`")
	}
	if len(data) < directoryAt {
		return nil, 0, fmt.Errorf("cut short at %d bytes; copy it again", len(data))
	}
	if err := checkFormat(formatOf(data)); err != nil {
		return nil, 0, err
	}
	size, checksum, count := order.Uint64(data[sizeAt:]), order.Uint32(data[checksumAt:]), order.Uint64(data[countAt:])
	if uint64(len(data)) < size {
		return nil, 0, fmt.Errorf("cut short: %d bytes of %d; copy it again", len(data), size)
	}
	if uint64(len(data)) > size || crc32.Checksum(data[sizeAt:], castagnoli) != checksum {
		return nil, 0, errors.New("altered or damaged: the checksum does not match; copy or train it again")
	}
	if count > (size-directoryAt)/entrySize {
		return nil, 0, errors.New("damaged: the directory is larger than the file")
	}
	sections := make(map[string][]byte, count)
	for entry := data[directoryAt:][:count*entrySize]; len(entry) > 0; entry = entry[entrySize:] {
		name := bytes.TrimRight(entry[:nameSize], "\x00")
		offset, length := order.Uint64(entry[nameSize:]), order.Uint64(entry[nameSize+8:])
		if offset > size || length > size-offset {
			return nil, 0, fmt.Errorf("damaged: section %q lies outside the file", name)
		}
		sections[string(name)] = data[offset : offset+length : offset+length]
	}
	return sections, checksum, nil
}
