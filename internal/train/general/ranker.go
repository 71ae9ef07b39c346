package general

import (
	"encoding/json"
	"fmt"
	"io"
	"sync"

	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/models"
	"github.com/spellrank/spellrank/models/trees"
)

// RankerFile is gzipped text: rankerHeader, then the Ranker as JSON. HanRankerFile is the same for Chinese edits.
const (
	RankerFile    = "ranker.gz"
	HanRankerFile = "ranker-zh.gz"
)

const rankerHeader = "spellrank general ranker 1\n"

// Ranker is the general ranker: trees that were fitted on the labelled queries of many sites and languages, with the
// policy and the gates that suit them. It holds no text.
type Ranker struct {
	Features []string          `json:"features"`
	Trees    *trees.Ensemble   `json:"-"`
	Policy   models.Policy     `json:"policy"`
	Gates    *candidates.Gates `json:"gates"`
	Reach    Reach             `json:"reaches"`
}

// Reach is the rarity past which words are indexed for one edit only: in most models, and in those of a catalog alone
// that keep the rare general words by their hashes, whose corrections are seldom far from the catalog.
type Reach [2]uint8

// Of returns a dictionary's reach. It takes in the words that a catalog repeats, however large that is.
func (r Reach) Of(d *dictionary.Dictionary) uint8 {
	kind := ReachKind(d)
	reach := r[kind]
	for id := range d.LM.Words {
		if word := &d.LM.Words[id]; kind > 0 && word.Count(lm.Catalog) > lm.CountSlack {
			reach = max(reach, word.Rarity())
		}
	}
	return reach
}

// ReachKind returns which of a Reach is a dictionary's.
func ReachKind(d *dictionary.Dictionary) int {
	if d.Postings.Items() > 0 && d.LM.Weight(lm.Log) == 0 && d.Lexicon.Public() < d.Lexicon.Len() {
		return 1
	}
	return 0
}

type storedRanker struct {
	Ranker
	StoredTrees []byte `json:"trees"`
}

// Part returns the trees, times a factor, for trees.Sum.
func (r *Ranker) Part(factor float64) trees.Part {
	return trees.Part{Ensemble: r.Trees, Features: r.Features, Factor: factor}
}

// Write stores the ranker.
func (r *Ranker) Write(w io.Writer) error {
	stored, err := r.Trees.MarshalBinary()
	if err == nil {
		stored, err = json.Marshal(storedRanker{*r, stored})
	}
	if err != nil {
		return err
	}
	return zip(w, append([]byte(rankerHeader), stored...))
}

// BuiltInRanker returns the ranker that ships. `make ranker` fits it.
var BuiltInRanker = sync.OnceValues(func() (*Ranker, error) { return ReadRanker(RankerFile) })

// ReadRanker returns one of those that ship.
func ReadRanker(file string) (*Ranker, error) {
	body, err := unzipBuiltIn(file, rankerHeader)
	if err != nil {
		return nil, err
	}
	var stored storedRanker
	if err = json.Unmarshal([]byte(body), &stored); err == nil {
		stored.Trees, err = trees.Unmarshal(stored.StoredTrees, len(stored.Features))
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	return &stored.Ranker, nil
}
