// Package pretrained fits word vectors that were learnt elsewhere to a corpus: those of a file, or of a general model.
package pretrained

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/model/embed"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/train/corpus"
	"github.com/spellrank/spellrank/internal/train/general"
)

const (
	// mostWords bounds the memory and the model's size. Files list the commonest words first.
	mostWords = 200_000
	// fewestWords is the least from which the directions that matter can be told.
	fewestWords = 10
)

// Read returns the vectors of a file for the words of the corpus, and records the file among its sources.
// Where the file has a word in several letter cases, the first counts.
func Read(path string, o input.Options, c *corpus.Corpus) (embed.Pretrained, error) {
	// places holds, by id, the place of the word's vector plus 1.
	places, file := make([]int, c.Lexicon.Len()), corpus.File{Kind: "vectors"}
	var vectors [][]float32
	err := input.Vectors(path, o, func(word string, vector []float32) {
		file.Lines++
		id := c.Lexicon.ID(c.Pack.Alphabet.Encode(word))
		empty := !slices.ContainsFunc(vector, func(x float32) bool { return x != 0 })
		// A private word's vector would give it away to anyone who has the file.
		if id >= lexicon.FirstWord && !c.Private(id) && places[id] == 0 && !empty && len(vectors) < mostWords {
			vectors = append(vectors, slices.Clone(vector))
			places[id] = len(vectors)
		}
	})
	if err != nil {
		return embed.Pretrained{}, err
	}
	if len(vectors) < fewestWords {
		return embed.Pretrained{}, fmt.Errorf("%s: only %d of its %d words are in the sources; are they of one language?",
			path, len(vectors), file.Lines)
	}
	reduced, err := reduce(vectors)
	if err != nil {
		return embed.Pretrained{}, fmt.Errorf("%s: %w", path, err)
	}
	var p embed.Pretrained
	for id, place := range places {
		if place != 0 {
			p.Data = embed.AppendRow(p.Data, &reduced[place-1])
			p.Rows.Add(uint32(id))
		}
	}
	file.Name = filepath.Base(path)
	c.Files, p.Domain = append(c.Files, file), domain(&p, c)
	return p, nil
}

// Borrow returns the vectors of the first of the corpus's general models that has any.
func Borrow(models []*general.Model, c *corpus.Corpus) (p embed.Pretrained) {
	rows := make([][]byte, c.Lexicon.Len())
	for _, model := range models {
		found := false
		for _, word := range model.Words {
			if id := c.Lexicon.ID(c.Pack.Alphabet.Encode(word.Text)); id >= lexicon.FirstWord && word.Vector != nil &&
				!c.Private(id) {
				rows[id], found = word.Vector, true
			}
		}
		if found { // the vectors of two models do not compare
			break
		}
	}
	for id, row := range rows {
		if row != nil {
			p.Data = append(p.Data, row...)
			p.Rows.Add(uint32(id))
		}
	}
	p.Domain = domain(&p, c)
	return p
}

// domain returns the direction from the language's words to those of the catalog and the log, or nil without these.
// A word weighs by the root of its count, so that neither the commonest nor the strays decide.
func domain(p *embed.Pretrained, c *corpus.Corpus) []float32 {
	mean := func(sources ...lm.Source) (sum embed.Wide, found bool) {
		vector, total := embed.Wide{}, float32(0)
		for id := range uint32(c.Lexicon.Len()) {
			var count float64
			for _, source := range sources {
				count += c.Tallies[source].Count(id)
			}
			if weight := float32(math.Sqrt(count)); weight > 0 && p.Read(id, &vector) {
				total += weight
				vector.Add(&sum, -1)
				sum.Add(&vector, weight/total)
			}
		}
		return sum, total > 0
	}
	site, found := mean(lm.Catalog, lm.Log)
	if !found {
		return nil
	}
	language, _ := mean(lm.Counts, lm.Reference)
	site.Add(&language, -1)
	site.Normalise()
	return site[:]
}
