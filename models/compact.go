package models

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/klauspost/compress/zstd"

	"github.com/spellrank/spellrank/internal/model/section"
	"github.com/spellrank/spellrank/internal/sys/hugepages"
	"github.com/spellrank/spellrank/internal/sys/parallel"
)

// A compact file compresses each section alone, so that all cores can unpack it, and a section that would hardly shrink
// is used where it lies.
const (
	compressedSuffix = ".zst"
	// leastCompressed is the smallest section that is worth it. A Zstandard frame of this size states its length.
	leastCompressed = 1 << 10
	// mostKept is the share of its size above which a section is stored as it is. Such sections also unpack slowest.
	mostKept = 0.6
	// mostGrowth is how many times its own size a file may unpack to. A model reaches about 3.
	mostGrowth = 1000
)

// compress replaces sections with their compressed forms.
func compress(sections map[string][]byte) error {
	encoder, err := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedBetterCompression), zstd.WithEncoderCRC(false))
	if err != nil {
		return err
	}
	names := slices.Sorted(maps.Keys(sections))
	frames := make([][]byte, len(names))
	parallel.Each(len(names), func(i int) { frames[i] = encoder.EncodeAll(sections[names[i]], nil) })
	for i, name := range names {
		if size := len(sections[name]); size >= leastCompressed && float64(len(frames[i])) <= mostKept*float64(size) {
			delete(sections, name)
			sections[name+compressedSuffix] = frames[i]
		}
	}
	return encoder.Close()
}

// expand undoes compress, for the sections of a file of the given size.
func expand(sections map[string][]byte, fileSize int) error {
	type job struct {
		name        string
		frame       []byte
		start, size uint64
	}
	var jobs []job
	total, most := uint64(0), min(MaxFileSize, mostGrowth*uint64(fileSize))
	for stored, frame := range sections {
		name, compressed := strings.CutSuffix(stored, compressedSuffix)
		if !compressed {
			continue
		}
		var header zstd.Header
		if err := header.Decode(frame); err != nil || !header.HasFCS || header.FrameContentSize > most ||
			total+header.FrameContentSize > most {
			return fmt.Errorf("damaged: section %q states no size, or one that is too large", name)
		}
		jobs = append(jobs, job{name, frame, total, header.FrameContentSize})
		total += header.FrameContentSize + -header.FrameContentSize%section.Alignment + expansionSlack
	}
	if len(jobs) == 0 {
		return nil
	}
	decoder, err := zstd.NewReader(nil, zstd.WithDecodeAllCapLimit(true), zstd.WithDecoderConcurrency(0))
	if err != nil {
		return err
	}
	defer decoder.Close()
	slices.SortFunc(jobs, func(a, b job) int { return cmp.Compare(b.size, a.size) }) // so that the cores end together
	room, errs := hugepages.Make[byte](int(total)), make([]error, len(jobs))
	parallel.Each(len(jobs), func(i int) {
		j := jobs[i]
		data, err := decoder.DecodeAll(j.frame, room[j.start:j.start:j.start+j.size+expansionSlack])
		if err != nil || uint64(len(data)) != j.size {
			errs[i] = fmt.Errorf("damaged: section %q cannot be unpacked", j.name)
		}
	})
	for _, j := range jobs {
		delete(sections, j.name+compressedSuffix)
		sections[j.name] = room[j.start : j.start+j.size : j.start+j.size]
	}
	return errors.Join(errs...)
}

// expansionSlack follows each section in memory: the decoder copies in wide steps where it has room to overshoot.
const expansionSlack = 64
