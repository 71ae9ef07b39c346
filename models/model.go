// Package models holds the rankers and the model file.
package models

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/spellrank/spellrank/features"
	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/internal/query/rules"
	"github.com/spellrank/spellrank/internal/query/text"
)

// Model is a trained corrector for one language. It is read-only and safe to share.
// Its fields of internal types, such as Dictionary and Candidates, are for this module's own packages and may change.
type Model struct {
	Header
	Dictionary *dictionary.Dictionary
	Ranker     Ranker
	// ID is the checksum of the file that the model came from.
	ID string
	// Format is the format version of that file, or FormatVersion if there was none.
	Format int

	// columns holds, for each of the model's features, its place in an extracted row. It is nil where all are in place.
	// A place of -1 reads as 0.
	columns []int
	biases  []Bias
	// protection is made of Header.Protected.
	protection *rules.Set
	release    func() error
}

// Header is the part of a model that is stored as JSON.
type Header struct {
	Language   string `json:"language"`
	RankerKind string `json:"ranker"`
	// Features names the ranker's columns, in order.
	Features   []string            `json:"features"`
	Candidates candidates.Settings `json:"candidates"`
	// Gates skip the searches that seldom change an answer. Without them, every search runs.
	Gates   *candidates.Gates `json:"gates,omitempty"`
	Policy  Policy            `json:"policy"`
	Decoder Decoder           `json:"decoder"`
	// Decoding gets its defaults from New, if it is left zero.
	Decoding Decoding `json:"decoding"`
	// Completion holds the weights that rank completions, by feature. Without them, the program's own serve.
	Completion map[string]float32 `json:"completion,omitempty"`
	// Protected lists the texts that are never changed, since searchers undid their correction.
	Protected []string `json:"protected,omitempty"`
	// Training records the sources, the settings and the measured quality. Serving does not read it.
	Training json.RawMessage `json:"training,omitempty"`
	// Recipe records the flags that it was trained with, for `trainer refresh`. Serving does not read it.
	Recipe json.RawMessage `json:"recipe,omitempty"`
}

// Bias is what an edit's log odds gain where a column of its row is set.
type Bias struct {
	Column int
	Value  float32
}

// New puts a model together, and checks that this version computes every feature that it names.
func New(header Header, dict *dictionary.Dictionary, ranker Ranker) (*Model, error) {
	if dict == nil || dict.Pack.Code != header.Language {
		return nil, fmt.Errorf("its language is %q, but it has no dictionary of that language", header.Language)
	}
	if header.Decoding == (Decoding{}) {
		header.Decoding = defaultDecoding()
	}
	header.renameFeatures()
	m := &Model{Header: header, Dictionary: dict, Ranker: ranker, Format: FormatVersion}
	m.protection = rules.Protecting(header.Protected)
	known := features.Names(m.KnownFeatures())
	for column, name := range header.Features {
		at := slices.Index(known, name)
		if at < 0 && name != retired {
			return nil, fmt.Errorf("it uses the feature %q, which this version lacks; upgrade Spellrank", name)
		}
		m.columns = append(m.columns, at)
		if value, ok := header.Policy.Bias[name]; ok {
			m.biases = append(m.biases, Bias{column, value})
		}
	}
	if slices.Equal(header.Features, known) {
		m.columns = nil
	}
	return m, nil
}

// Protect marks the tokens of the query that the model never changes.
func (m *Model) Protect(query string, tokens []text.Token) { m.protection.Protect(query, tokens) }

// KnownFeatures describes every feature that can be computed for the model, whether its ranker uses it or not.
func (m *Model) KnownFeatures() []features.Feature {
	return features.Of(m.Dictionary.Pack)
}

// Select returns extracted rows of the given width as the ranker wants them. It may use the memory of spare.
func (m *Model) Select(rows []float32, width int, spare *[]float32) []float32 {
	if m.columns == nil {
		return rows
	}
	selected := (*spare)[:0]
	for ; len(rows) > 0; rows = rows[width:] {
		for _, column := range m.columns {
			var value float32
			if column >= 0 {
				value = rows[column]
			}
			selected = append(selected, value)
		}
	}
	*spare = selected
	return selected
}

// Calibrate turns the ranker's scores of rows into log odds against leaving the words as typed.
func (m *Model) Calibrate(rows, scores []float32) {
	for i := range scores {
		scores[i] *= m.Policy.Scale
		for _, bias := range m.biases {
			scores[i] += bias.Value * rows[i*len(m.Features)+bias.Column]
		}
	}
}

// Explain adds to contributions what each feature adds to the row's calibrated score.
func (m *Model) Explain(row []float32, contributions []float64) {
	raw := make([]float64, len(row))
	m.Ranker.Explain(row, raw)
	for column, value := range raw {
		contributions[column] += value * float64(m.Policy.Scale)
	}
	for _, bias := range m.biases {
		contributions[bias.Column] += float64(bias.Value * row[bias.Column])
	}
}

// Close releases the model's memory map. The model must not be used afterwards.
func (m *Model) Close() error {
	release := m.release
	m.release = nil
	if release == nil {
		return nil
	}
	return release()
}
