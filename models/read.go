package models

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"github.com/edsrzf/mmap-go"

	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/lang"
	"github.com/spellrank/spellrank/internal/model/section"
	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/internal/query/filing"
	"github.com/spellrank/spellrank/internal/sys/hugepages"
	"github.com/spellrank/spellrank/internal/sys/parallel"
	"github.com/spellrank/spellrank/models/trees"
)

// Open maps a model file into memory. Replace the file by renaming, never by
// writing over it, while the model is open; or use Read.
func Open(path string) (*Model, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, refusal(path, err)
	}
	defer file.Close()
	mapped, err := mmap.Map(file, mmap.RDONLY, 0)
	if err != nil { // an empty file, a pipe or a folder: Read copes, or says which
		return Read(path)
	}
	m, err := Load(path, mapped)
	if err != nil {
		return nil, errors.Join(err, mapped.Unmap())
	}
	m.release = mapped.Unmap
	return m, nil
}

// Read copies a model file into memory, so that nothing done to the file can harm the model.
func Read(path string) (*Model, error) {
	data, err := readFile(path)
	if err != nil {
		return nil, refusal(path, err)
	}
	return Load(path, data)
}

func readFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	// Another kind of file may be of any size, so its first bytes decide whether the rest is read.
	reader := bufio.NewReader(file)
	if start, _ := reader.Peek(len(magic)); len(start) > 0 && string(start) != magic && !isGzipped(start) {
		return start, nil
	}
	var room []byte
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		room = hugepages.Make[byte](int(info.Size()) + bytes.MinRead)
	}
	buffer := bytes.NewBuffer(room[:0])
	_, err = buffer.ReadFrom(reader)
	return buffer.Bytes(), err
}

// Load returns the model in data, which it keeps using. name is for errors.
func Load(name string, data []byte) (*Model, error) {
	m, err := load(data)
	if err != nil {
		return nil, refusal(name, err)
	}
	return m, nil
}

func refusal(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("model %s: %w", name, err)
}

func load(data []byte) (*Model, error) {
	data, err := gunzip(data)
	if err != nil {
		return nil, fmt.Errorf("cut short or damaged: %w", err)
	}
	sections, checksum, err := readSections(section.Aligned(data))
	if err != nil {
		return nil, err
	}
	if err := expand(sections, len(data)); err != nil {
		return nil, err
	}
	if err := upgrade(formatOf(data), sections); err != nil {
		return nil, err
	}
	header := Header{Candidates: candidates.DefaultSettings(), Decoding: defaultDecoding()}
	if err := json.Unmarshal(sections[headerSection], &header); err != nil {
		return nil, fmt.Errorf("its header cannot be read: %w", err)
	}
	var pack *lang.Pack
	var ranker Ranker
	var packErr, rankerErr error
	parallel.Do(
		func() { pack, packErr = readPack(sections[languageSection]) },
		func() { ranker, rankerErr = readRanker(header, sections) },
	)
	err = errors.Join(packErr, header.Candidates.Validate(), header.Decoder.Validate(), header.Decoding.Validate())
	if err := cmp.Or(err, rankerErr); err != nil {
		return nil, err
	}
	dict, set := dictionary.Empty(pack), section.ForReading(sections)
	if dict.Bind(set, true); set.Err() != nil {
		return nil, set.Err()
	}
	if err := dict.Complete(header.Candidates.Extras()); err != nil {
		return nil, err
	}
	if dict.Titles.Len() == 0 { // an older model has its popular queries only as phrases
		dict.Titles = filing.New(dict).Build()
	}
	m, err := New(header, dict, ranker)
	if err != nil {
		return nil, err
	}
	m.ID, m.Format = fmt.Sprintf("%08x", checksum), formatOf(data)
	return m, nil
}

func readPack(section []byte) (*lang.Pack, error) {
	var definition lang.Definition
	if err := json.Unmarshal(section, &definition); err != nil {
		return nil, fmt.Errorf("its language cannot be read: %w", err)
	}
	return lang.New(definition)
}

func readRanker(header Header, sections map[string][]byte) (Ranker, error) {
	width := len(header.Features)
	if width == 0 {
		return nil, errors.New("it names no features")
	}
	if !slices.Contains([]string{KindLinear, KindLambdaMART, KindGeneral}, header.RankerKind) {
		return nil, fmt.Errorf("it has a %q ranker, which this version lacks; upgrade Spellrank", header.RankerKind)
	}
	if header.RankerKind == KindLinear && sections[treesSection] == nil {
		return readLinear(sections[linearSection], width)
	}
	ensemble, err := trees.Unmarshal(sections[treesSection], width)
	if err != nil {
		return nil, err
	}
	ranker := NewTrees(ensemble, width)
	if data, blended := sections[linearSection]; blended {
		ranker.Linear, err = readLinear(data, width)
	}
	return ranker, err
}

func readLinear(data []byte, width int) (*Linear, error) {
	linear := &Linear{}
	if err := json.Unmarshal(data, linear); err != nil {
		return nil, fmt.Errorf("its ranker cannot be read: %w", err)
	}
	return linear, linear.validate(width)
}
