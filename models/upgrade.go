package models

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"embed"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	vectors "github.com/spellrank/spellrank/internal/model/embed"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/model/section"
	"github.com/spellrank/spellrank/internal/model/table"
)

// This file is the only one that knows of earlier formats. It rewrites the sections of an old file as today's program
// would have written them, so that an old model runs the same code as a new one. The tests in compat/ hold the result
// to the promise: at least 97% of its old corrections, and at most a point of F1 less.
//
// A setting that a header lacks gets its default, one that is no longer known is ignored, and a section that a file
// lacks is empty. Such changes need no step here.

// steps holds, by format and in order, what turns a file of that format into one of the next.
// Format 2 was never released.
var steps = []step{{1, fromFormat1}, {3, fromFormat3}, {3, distrustEvents}}

type step struct {
	from  int
	apply func(*oldFile) error
}

// These give, for each name that a stored model may hold and this program lacks, the one that took its place, or
// retired for none. A name is never used again. The searches are those that have gates.
var (
	retiredFeatures   = map[string]string{}
	retiredGenerators = map[string]string{}
	retiredSearches   = map[string]string{}
)

// retired stands for a name with no successor. Such a feature keeps its column, to which the ranker refers, and is 0.
const retired = "retired"

// oldFile is a model on its way to today's format. Its header is plain JSON, since today's Header may not fit it.
type oldFile struct {
	header   object
	sections map[string][]byte
}

// object is a JSON object. One that is missing is nil.
type object map[string]any

func (o object) child(name string) object {
	child, _ := o[name].(map[string]any)
	return child
}

func checkFormat(format int) error {
	switch {
	case format > FormatVersion:
		return fmt.Errorf("format version %d, but this program reads up to version %d; upgrade Spellrank",
			format, FormatVersion)
	case format < FormatVersion && !slices.ContainsFunc(steps, func(s step) bool { return s.from == format }):
		return fmt.Errorf("format version %d was never released; train the model again", format)
	}
	return nil
}

// upgrade turns the sections of a file of some format into today's. It never writes into their bytes, which may be
// mapped.
func upgrade(format int, sections map[string][]byte) (err error) {
	if format == FormatVersion {
		return nil
	}
	file := &oldFile{sections: sections}
	decoder := json.NewDecoder(bytes.NewReader(sections[headerSection]))
	decoder.UseNumber() // a seed has more digits than a float64
	if err := decoder.Decode(&file.header); err != nil {
		return fmt.Errorf("its header cannot be read: %w", err)
	}
	for _, s := range steps {
		if s.from < format {
			continue
		}
		if err := s.apply(file); err != nil {
			return err
		}
	}
	file.renameGenerators()
	sections[headerSection], err = json.Marshal(file.header)
	return err
}

func (f *oldFile) renameGenerators() {
	renameKeys(f.header.child("gates").child("searches"), retiredSearches)
	settings := f.header.child("candidates")
	names, found := settings["generators"].([]any)
	for i, name := range names {
		if old, _ := name.(string); retiredGenerators[old] != "" {
			names[i] = retiredGenerators[old]
		}
	}
	if found {
		settings["generators"] = slices.DeleteFunc(names, func(name any) bool { return name == retired })
	}
}

// renameFeatures is apart from upgrade, since a header's features may also come from an old feature export.
func (h *Header) renameFeatures() {
	h.Features, h.Policy.Bias = slices.Clone(h.Features), maps.Clone(h.Policy.Bias)
	for i, name := range h.Features {
		h.Features[i] = cmp.Or(retiredFeatures[name], name)
	}
	renameKeys(h.Policy.Bias, retiredFeatures)
}

// renameKeys keeps the value that a new name has already.
func renameKeys[V any](values map[string]V, newNames map[string]string) {
	for _, old := range slices.Sorted(maps.Keys(newNames)) {
		value, found := values[old]
		delete(values, old)
		if _, taken := values[newNames[old]]; found && !taken && newNames[old] != retired {
			values[newNames[old]] = value
		}
	}
}

// distrustEvents asks more searches of a completion where the model learnt from events. Format 3 counted each search
// without a visit id as a visitor, so one person's repeats could pass the minimum.
func distrustEvents(f *oldFile) error {
	const searchesToComplete = 10
	sources, _ := f.header.child("training")["sources"].([]any)
	for _, source := range sources {
		if file, _ := source.(map[string]any); file["kind"] == "events" {
			minCounts, packed := []uint32{lm.DefaultMinCount, searchesToComplete}, section.ForWriting()
			section.Bind(packed, "mincount", &minCounts)
			f.sections["mincount"] = section.Aligned(packed.Data["mincount"])
		}
	}
	return nil
}

// fromFormat3 also gets the models of format 1, which the program of format 3 may have saved again.
func fromFormat3(f *oldFile) error {
	f.retunePolicy()
	settings := f.header.child("candidates")
	if settings == nil || settings.child("pruning")["only_ungated_confirm"] == true { // every training set this
		return nil
	}
	settings["credit_all"] = true // as when its ranker was fitted
	return nil
}

// retunePolicy keeps the meaning of a threshold that was tuned for whole corrections. A policy that was lenient with
// several edits is nearer to deciding each by itself, which is done as for a query of one word.
func (f *oldFile) retunePolicy() {
	const usualWords = 4
	policy := f.header.child("policy")
	weights, _ := policy["confidence"].([]any)
	if len(weights) != EvidenceSize {
		return
	}
	number := func(value any) float64 {
		text, _ := value.(json.Number)
		x, _ := text.Float64()
		return x
	}
	if policy["whole"] = number(policy["leniency"]) == 0; policy["whole"] == false {
		correct, byLength := number(policy["correct"]), math.Pow(usualWords, max(number(weights[EvidenceSize-1]), 0))
		policy["correct"] = correct / (correct + (1-correct)*byLength)
	}
}

// format1Languages holds the section "language" for each language of format 1, whose program had them built in.
// The codes of a model's words and the keys of its tables depend on these files.
//
//go:embed format1/*.json
var format1Languages embed.FS

// format1Tables lists the hash tables of format 1. They have no head, and slots of 8 bytes.
var format1Tables = strings.Fields(`chars stones hyphens regional rewrites.index paradigms.index
	association.stems association.endings association.company association.government
	channel.rewrites channel.bytyped.index index.phonetic.index index.soundex.index index.letterpairs.index`)

func fromFormat1(f *oldFile) (err error) {
	code, _ := f.header["language"].(string)
	if f.sections[languageSection], err = format1Languages.ReadFile("format1/" + code + ".json"); err != nil {
		return fmt.Errorf("unknown language %q for a model of format 1", code)
	}
	old := section.ForReading(f.sections)
	for _, name := range format1Tables {
		var slots []uint64
		if section.Bind(old, name, &slots); len(slots) > 0 {
			f.sections[name] = section.Aligned(table.Pack(slots))
		}
	}
	return errors.Join(old.Err(), f.packRows("vectors.site"), f.packRows("vectors.general"))
}

// packRows replaces the row that format 1 holds for each word's vector, or -1 for none, with a bit for each word.
func (f *oldFile) packRows(name string) error {
	var numbers []int32
	var rows vectors.Rows
	old, packed := section.ForReading(f.sections), section.ForWriting()
	section.Bind(old, name+".rows", &numbers)
	for word, number := range numbers {
		if number == -1 {
			continue
		}
		if int(number) != rows.Len() {
			return fmt.Errorf("section %q has its rows out of order", name+".rows")
		}
		rows.Add(uint32(word))
	}
	rows.Bind(packed, name)
	maps.Copy(f.sections, packed.Data)
	return old.Err()
}

// isGzipped tells a compact file of format 1, which is gzipped as a whole.
func isGzipped(data []byte) bool { return bytes.HasPrefix(data, []byte{0x1f, 0x8b}) }

// gunzip returns any other data as it is. It stops just past the size that the model states, so that a small file
// cannot fill the memory by surprise.
func gunzip(data []byte) ([]byte, error) {
	if !isGzipped(data) {
		return data, nil
	}
	reader, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	var buffer bytes.Buffer
	if _, err := io.CopyN(&buffer, reader, directoryAt); err != nil || !bytes.HasPrefix(buffer.Bytes(), []byte(magic)) {
		return buffer.Bytes(), nil //nolint:nilerr // readSections says what is wrong with so few bytes
	}
	stated := min(binary.LittleEndian.Uint64(buffer.Bytes()[sizeAt:]), MaxFileSize)
	_, err = io.Copy(&buffer, io.LimitReader(reader, int64(stated)))
	return buffer.Bytes(), err
}
