package labels

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/gob"
	"encoding/hex"
	"errors"
	"fmt"
	"io"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/sys/spool"
)

// staging holds the usable rows of an import's files. They are read to their end before the store is locked,
// so that a slow or stalled file keeps no annotator waiting.
type staging struct {
	batches spool.Spool
	skipped int
	// digest tells the same files, unchanged, from any others.
	digest string
}

// stage returns a staging that the caller must close.
func stage(ctx context.Context, paths []string, o ImportOptions) (*staging, error) {
	s := &staging{}
	if err := cmp.Or(s.fill(ctx, paths, o), ctx.Err()); err != nil {
		s.batches.Close()
		return nil, err
	}
	return s, nil
}

func (s *staging) fill(ctx context.Context, paths []string, o ImportOptions) error {
	hash := sha256.New()
	defer func() { s.digest = hex.EncodeToString(hash.Sum(nil)) }()
	encoder := gob.NewEncoder(&s.batches)
	var batch []input.Pair
	o.Input.Skipped = func() { s.skipped++ }
	for _, path := range paths {
		var stopped error
		weighted := false
		err := input.Pairs(path, o.Input, func(p input.Pair) error {
			if p.Origin == input.Mined {
				return fmt.Errorf("%s: mined pairs are guesses, not labels: queue them with `annotations queue --mined`, "+
					"or remove their columns of evidence once they are checked", p.File)
			}
			label := o.label(p)
			if err := cmp.Or(CheckQuery(p.Query), label.check()); err != nil {
				s.skipped++
				o.warn(p, "%v", err)
				return ctx.Err()
			}
			if o.Seen != nil {
				o.Seen(p)
			}
			weighted = weighted || p.EffectiveWeight() != 1
			fmt.Fprintf(hash, "%q%q%q%q%q", p.File, p.Query, p.Accepted, p.Kind, p.Annotator)
			batch = append(batch, p)
			if len(batch) == batchSize {
				stopped, batch = encoder.Encode(batch), batch[:0]
			}
			return cmp.Or(stopped, ctx.Err())
		})
		if err != nil {
			return cmp.Or(stopped, ctx.Err(), error(FileError{err}))
		}
		if weighted && o.Input.Warn != nil {
			o.Input.Warn(cmp.Or(o.Input.Name, path) + ": the store keeps no weights, so each pair counts as one")
		}
	}
	return encoder.Encode(batch)
}

func (s *staging) eachBatch(visit func([]input.Pair) error) (err error) {
	for decoder := gob.NewDecoder(s.batches.Reader()); err == nil; {
		var batch []input.Pair
		if err = decoder.Decode(&batch); errors.Is(err, io.EOF) {
			return nil
		}
		err = cmp.Or(err, visit(batch))
	}
	return err
}

// warn reports a row that is not added.
func (o *ImportOptions) warn(p input.Pair, format string, args ...any) {
	if o.Input.Warn != nil {
		o.Input.Warn(fmt.Sprintf("%s:%d: %s", p.File, p.Line, fmt.Sprintf(format, args...)))
	}
}
