package corpus

import (
	"bufio"
	"cmp"
	"encoding/gob"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/model/postings"
	"github.com/spellrank/spellrank/internal/model/titles"
	"github.com/spellrank/spellrank/internal/query/hits"
	"github.com/spellrank/spellrank/internal/sys/spool"
	"github.com/spellrank/spellrank/internal/train/inverted"
)

// itemSpool holds the catalog's items until the alphabet is settled, since a pipe cannot be read twice.
type itemSpool struct {
	spool.Spool
	buffer  *bufio.Writer
	encoder *gob.Encoder
	// popularity is by item.
	popularity []float64
}

func (s *itemSpool) add(texts []string, popularity float64) error {
	if s.encoder == nil {
		s.buffer = bufio.NewWriter(&s.Spool)
		s.encoder = gob.NewEncoder(s.buffer)
	}
	s.popularity = append(s.popularity, popularity)
	return s.encoder.Encode(texts)
}

// each visits the items, each with its popularity.
func (s *itemSpool) each(visit func(texts []string, popularity float64) error) error {
	if s.encoder == nil {
		return nil
	}
	if err := s.buffer.Flush(); err != nil {
		return err
	}
	decoder := gob.NewDecoder(s.Reader())
	var texts []string
	for _, popularity := range s.popularity {
		if err := decoder.Decode(&texts); err != nil {
			return err
		}
		if err := visit(texts, popularity); err != nil {
			return err
		}
	}
	return nil
}

// relate turns the popularities, which may be in any unit, into multiples of their geometric mean. An item without one
// gets 1. It reports whether any had one.
func (s *itemSpool) relate() bool {
	// An item that nobody has bought yet is still looked for, so each gets this share of the mean besides its own.
	const leastShare = 0.01
	known := slices.DeleteFunc(slices.Clone(s.popularity), math.IsNaN)
	least := leastShare * stat.Mean(known, nil)
	floats.AddConst(least, known)
	usual := stat.GeometricMean(known, nil)
	for i, popularity := range s.popularity {
		if s.popularity[i] = (popularity + least) / usual; math.IsNaN(s.popularity[i]) {
			s.popularity[i] = 1
		}
	}
	return usual > 0
}

// countPopularItems counts a popular item's texts again, so that corrections prefer its words. The root and the bound
// keep a best seller from making the other items' words look like typos of its own.
func (r *reader) countPopularItems() error {
	const mostCount = 20
	if !r.items.relate() {
		return nil
	}
	return r.items.each(func(texts []string, popularity float64) error {
		for _, line := range texts {
			if count := min(math.Round(math.Sqrt(popularity)), mostCount); count > 1 {
				r.addLine(lm.Catalog, line, count-1)
			}
		}
		return nil
	})
}

// index cuts the items into words, as a query will be cut, and adds up the popularity of each text.
func (s *itemSpool) index(c *Corpus) error {
	c.items = new(inverted.Builder)
	tokenizer, weights := c.Tokenizer(), map[string]float64{}
	var term []byte
	err := s.each(func(texts []string, popularity float64) error {
		for _, line := range texts {
			tokens := tokenizer.Split(line)
			for i := range tokens {
				word := hits.Spelling(line, &tokens[i])
				term = hits.AppendTerm(term[:0], c.Pack, word)
				c.items.AddWord(word, term)
			}
			if c.items.EndText(lineHash(line)); len(line) <= titles.MaxLength {
				weights[line] += popularity
			}
		}
		return c.items.EndItem()
	})
	for line, weight := range weights {
		c.Texts = append(c.Texts, Line{line, weight})
	}
	slices.SortFunc(c.Texts, func(a, b Line) int {
		return cmp.Or(cmp.Compare(b.Count, a.Count), len(a.Text)-len(b.Text), strings.Compare(a.Text, b.Text))
	})
	return err
}

// Postings returns the catalog's postings, without some of its lines.
func (c *Corpus) Postings(without []Line) postings.Index {
	omit := map[uint64]bool{}
	for _, line := range without {
		omit[lineHash(line.Text)] = true
	}
	return c.items.Build(omit)
}
