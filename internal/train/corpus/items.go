package corpus

import (
	"bufio"
	"encoding/gob"
	"errors"
	"io"

	"github.com/spellrank/spellrank/internal/model/lang"
	"github.com/spellrank/spellrank/internal/model/postings"
	"github.com/spellrank/spellrank/internal/query/hits"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/internal/sys/spool"
	"github.com/spellrank/spellrank/internal/train/inverted"
)

// itemSpool holds the catalog's items until the alphabet is settled, since a pipe cannot be read twice.
type itemSpool struct {
	spool.Spool
	buffer  *bufio.Writer
	encoder *gob.Encoder
}

func (s *itemSpool) add(texts []string) error {
	if s.encoder == nil {
		s.buffer = bufio.NewWriter(&s.Spool)
		s.encoder = gob.NewEncoder(s.buffer)
	}
	return s.encoder.Encode(texts)
}

// words cuts the items into words, as a query will be cut.
func (s *itemSpool) words(pack *lang.Pack) (*inverted.Builder, error) {
	builder := new(inverted.Builder)
	if s.encoder == nil {
		return builder, nil
	}
	if err := s.buffer.Flush(); err != nil {
		return nil, err
	}
	decoder, tokenizer := gob.NewDecoder(s.Reader()), text.Tokenizer{Pack: pack}
	var texts []string
	var term []byte
	for {
		if err := decoder.Decode(&texts); errors.Is(err, io.EOF) {
			return builder, nil
		} else if err != nil {
			return nil, err
		}
		for _, line := range texts {
			tokens := tokenizer.Split(line)
			for i := range tokens {
				word := hits.Spelling(line, &tokens[i])
				term = hits.AppendTerm(term[:0], pack, word)
				builder.AddWord(word, term)
			}
			builder.EndText(lineHash(line))
		}
		if err := builder.EndItem(); err != nil {
			return nil, err
		}
	}
}

// Postings returns the catalog's postings, without some of its lines.
func (c *Corpus) Postings(without []Line) postings.Index {
	omit := map[uint64]bool{}
	for _, line := range without {
		omit[lineHash(line.Text)] = true
	}
	return c.items.Build(omit)
}
