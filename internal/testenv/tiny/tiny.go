// Package tiny builds dictionaries and models of a few lines, for tests.
package tiny

import (
	"context"
	"math"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/lang"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/wordforms"
	"github.com/spellrank/spellrank/internal/train"
	"github.com/spellrank/spellrank/internal/train/corpus"
	"github.com/spellrank/spellrank/internal/train/general"
	"github.com/spellrank/spellrank/internal/train/hunspell"
	"github.com/spellrank/spellrank/internal/train/knowledge"
	"github.com/spellrank/spellrank/models"
)

// Text holds the content of each source. A line of Pairs reads "typed => meant".
type Text struct {
	Language                               string
	Catalog, Log, Reference, Counts, Pairs string
	// Affixes and Entries are the .aff and the .dic of a Hunspell dictionary.
	Affixes, Entries string
	// MinCount is that of corpus.Sources.
	MinCount int
}

// File writes content into a new temporary folder, and returns its path.
func File(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	must(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

// Sources writes the text into temporary files.
func (x Text) Sources(t testing.TB) corpus.Sources {
	t.Helper()
	file := func(name, content string) []string {
		if content == "" {
			return nil
		}
		return []string{File(t, name, content)}
	}
	sources := corpus.Sources{
		Catalog: file("catalog.txt", x.Catalog), Log: file("log.txt", x.Log),
		Reference: file("reference.txt", x.Reference), Counts: file("counts.txt", x.Counts), MinCount: x.MinCount,
	}
	for line := range strings.Lines(x.Pairs) {
		typed, meant, _ := strings.Cut(strings.TrimSpace(line), " => ")
		sources.Pairs = append(sources.Pairs, input.Pair{Query: typed, Accepted: []string{meant}})
	}
	return sources
}

// Options returns the quickest way to train on the text.
func (x Text) Options(t testing.TB) train.Options {
	t.Helper()
	o := train.Options{Language: x.Language, Seed: 1, Sources: x.Sources(t), Decoder: models.FixedPoint}
	if x.Entries != "" {
		path := File(t, "tiny.dic", x.Entries)
		must(t, os.WriteFile(strings.TrimSuffix(path, "dic")+"aff", []byte(x.Affixes), 0o600))
		o.Hunspell = []string{path}
	}
	return o
}

// lender gives a shop with a dictionary two loanwords, whose log probabilities are −9 and −12.
func (x Text) lender() *general.Model {
	if x.Entries == "" {
		return nil
	}
	const perBillion = 1e9
	return &general.Model{Words: []general.Word{
		{Text: "gaming", Count: perBillion * math.Exp(-12)}, {Text: "headset", Count: perBillion * math.Exp(-9)},
	}}
}

// Pack returns the pack of a language.
func Pack(t testing.TB, language string) *lang.Pack {
	t.Helper()
	pack, err := lang.For(language)
	must(t, err)
	return pack
}

var dictionaries, trained sync.Map

// Dictionary returns the dictionary of the text, with every index and all sources trusted alike. Tests share it.
func (x Text) Dictionary(t testing.TB) *dictionary.Dictionary {
	t.Helper()
	if built, ok := dictionaries.Load(x); ok {
		return built.(*dictionary.Dictionary)
	}
	pack, sources := Pack(t, x.Language), x.Sources(t)
	sources.Reserved = pack.Offensive()
	counted, err := corpus.Read(pack, sources)
	must(t, err)
	var forms []*wordforms.Forms
	if x.Entries != "" {
		parsed, err := hunspell.Parse("tiny", x.Affixes, x.Entries)
		must(t, err)
		compiled, err := parsed.Compile(func(piece string) ([]byte, bool) { return pack.Alphabet.Encode(piece), true })
		must(t, err)
		forms = append(forms, compiled)
	}
	base := knowledge.NewBase(counted,
		knowledge.Options{Seed: 1, Lender: x.lender(), Hunspell: forms, Offensive: pack.Offensive(), Pairs: sources.Pairs,
			Extras: lexicon.Extras{Soundex: true, LetterPairs: true}})
	view := knowledge.View{Pairs: sources.Pairs}
	for _, pair := range sources.Pairs {
		view.Typos = append(view.Typos, knowledge.TyposOf(counted.Pack, pair)...)
	}
	view.Mixtures = base.FitMixtures(view, nil)
	built := base.Dictionary(view)
	dictionaries.Store(x, built)
	return built
}

// Model returns a model trained on the text. Tests share it.
func (x Text) Model(t testing.TB) *models.Model {
	t.Helper()
	if model, ok := trained.Load(x); ok {
		return model.(*models.Model)
	}
	result, err := train.Train(context.Background(), x.Options(t))
	must(t, err)
	trained.Store(x, result.Model)
	return result.Model
}

// Save writes a model to a temporary file of that name, and returns its path.
func Save(t testing.TB, model *models.Model, name string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	must(t, model.Save(path, false))
	return path
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
