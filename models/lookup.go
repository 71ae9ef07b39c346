package models

import (
	"github.com/spellrank/spellrank/features"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/internal/query/text"
)

// This file tells what a model knows, in plain types.

// FeaturesBetween returns the features of a candidate for a query, by name: the sums over the edits that tell them
// apart. It has every feature of the model's language, also those that its ranker does not use.
func (m *Model) FeaturesBetween(query, candidate string) map[string]float32 {
	tokenizer := text.Tokenizer{Pack: m.Dictionary.Pack}
	var finder candidates.Finder
	var extractor features.Extractor
	finder.Use(m.Dictionary, m.Candidates, nil)
	extractor.Use(m.Dictionary)
	lattice := finder.Find(query, tokenizer.SplitQuery(query))
	var edits []int
	for _, change := range text.Diff(query, candidate) {
		edits = append(edits, finder.Give(change))
	}
	rows, values := extractor.Rows(lattice), map[string]float32{}
	for column, feature := range m.KnownFeatures() {
		values[feature.Name] = 0
		for _, edit := range edits {
			values[feature.Name] += rows[edit*extractor.Width()+column]
		}
	}
	return values
}

// Generators names the candidate generators that the model runs.
func (m *Model) Generators() []string { return m.Candidates.Generators.Names() }

// VocabularySize returns the number of words that the model knows.
func (m *Model) VocabularySize() int { return m.Dictionary.Lexicon.Len() - int(lexicon.FirstWord) }

// Frequency returns how often the model's sources hold a word, in any letter case. It is 0 for an unknown one.
func (m *Model) Frequency(word string) int64 {
	return m.Dictionary.LM.Frequency(m.Dictionary.Lexicon.ID(m.Dictionary.Pack.Alphabet.Encode(word)))
}
