package main

import (
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/titles"
	"github.com/spellrank/spellrank/internal/query/complete"
	"github.com/spellrank/spellrank/internal/query/decode"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/internal/train/eval"
	"github.com/spellrank/spellrank/internal/train/fit"
	"github.com/spellrank/spellrank/internal/train/knowledge"
	"github.com/spellrank/spellrank/internal/train/typos"
	"github.com/spellrank/spellrank/models"
	"github.com/spellrank/spellrank/models/starter"
	"github.com/spellrank/spellrank/quality/recipes"
)

// site is one model, and the queries that it is given.
type site struct {
	name string
	// set names its recipe, of which only these flags may be kept, and more added. Without one, it is the starter.
	set        string
	only, more []string
	// pairs is a file of the data folder, or else the site has the project's own model-written queries.
	pairs string
	// queries are drawn from those pairs, and titles from the model's own, by their weight.
	queries, titles int
}

var sites = []site{
	{name: "shop-catalog-alone", set: "shop", only: []string{"--lang", "--catalog"},
		pairs: "shop/train.tsv", queries: 9000},
	// The shop's log holds the queries of train.tsv, so this site can only be given others.
	{name: "shop-no-pairs", set: "shop", only: []string{"--lang", "--catalog", "--log", "--counts"},
		pairs: "shop/dev.tsv", queries: 1000, titles: 100},
	{name: "books", set: "books", more: []string{"--popularity-column", "popularity"}, queries: 700, titles: 3000},
	{name: "fashion", set: "fashion", queries: 700, titles: 100},
	{name: "groceries-de", set: "groceries-de", queries: 700, titles: 200},
	{name: "foods-ru", set: "foods-ru", queries: 700, titles: 200},
	{name: "health", set: "health", pairs: "sites/health/dev.tsv", queries: 1500, titles: 200},
	{name: "games", set: "games", pairs: "games/dev.tsv", queries: 1000},
	{name: "starter", pairs: "shop/train.tsv", queries: 1500},
}

func (f flags) model(trainer *recipes.Trainer, s site) (*models.Model, error) {
	if s.set == "" {
		return starter.Model()
	}
	return trainer.Model(filepath.Join(f.Work, s.name+".spellrank"), func() ([]string, error) {
		flags, err := trainer.Flags(s.set, s.only...)
		return slices.Concat(flags, s.more), err
	})
}

// choices cuts a site's queries at random places, and returns the options of those that have a right one.
func (f flags) choices(trainer *recipes.Trainer, s site) (choices []fit.Choice, err error) {
	model, err := f.model(trainer, s)
	if err != nil {
		return nil, err
	}
	path := filepath.Join(f.Data, s.pairs)
	if s.pairs == "" {
		path = filepath.Join(f.Own, s.name, "queries.tsv")
	}
	pairs, err := recipes.ReadPairs(path)
	if err != nil {
		return nil, err
	}
	random := rand.New(rand.NewPCG(1, 1))
	random.Shuffle(len(pairs), func(i, j int) { pairs[i], pairs[j] = pairs[j], pairs[i] })
	var completer complete.Completer
	var engine decode.Engine
	request := &decode.Request{Models: []*models.Model{model}, Top: eval.CompletionsJudged}
	for _, pair := range append(pairs[:min(len(pairs), s.queries)], titlePairs(model.Dictionary, s.titles, random)...) {
		// Labellers passed many typos. Those would teach the weights to leave the earlier words misspelt.
		if pair.Query == pair.Accepted[0] && engine.Decode(request, pair.Query).Action == decode.Correct {
			continue
		}
		// A list matters most at the last word, so half of the cuts are there.
		typed, from := []rune(pair.Query), 0
		if random.IntN(2) == 0 {
			from = len([]rune(pair.Query[:strings.LastIndexByte(strings.TrimSpace(pair.Query), ' ')+1]))
		}
		cut := string(typed[:min(from+1+random.IntN(max(len(typed)-from-1, 1)), len(typed))])
		texts, rows := completer.Options(&engine, request, cut)
		if choice := choose(cut, texts, rows, pair.Accepted); slices.Contains(choice.Right, true) {
			choices = append(choices, choice)
		}
	}
	return choices, nil
}

// choose takes the options for right that go furthest towards an accepted answer. What was typed is no help.
func choose(typed string, texts []string, rows []complete.Row, accepted []string) fit.Choice {
	choice, lengths, longest := fit.Choice{Weight: 1}, make([]int, len(texts)), 1
	for i, option := range texts {
		for _, value := range rows[i] {
			choice.Options = append(choice.Options, float64(value))
		}
		choice.Options, option = append(choice.Options, 1), text.Plain(option)+" "
		leadsTo := func(answer string) bool { return strings.HasPrefix(text.Plain(answer)+" ", option) }
		if option != text.Plain(typed)+" " && slices.ContainsFunc(accepted, leadsTo) {
			lengths[i], longest = len(option), max(longest, len(option))
		}
	}
	for _, length := range lengths {
		choice.Right = append(choice.Right, length == longest)
	}
	return choice
}

// titlePairs returns searches for titles, less what follows a colon or a bracket. Some start at a later word, and some
// have a synthetic typo.
func titlePairs(d *dictionary.Dictionary, count int, random *rand.Rand) (pairs []input.Pair) {
	const fromLaterWord, mistyped, mostWords = 0.2, 0.2, 7
	typist := typos.NewTypist(d.Pack, knowledge.DefaultErrors(d.Pack), knowledge.OpenTypos(d.Pack), random)
	for _, m := range d.Titles.Sample(nil, d.Titles.Starting(d.Titles.Find(nil)), count) {
		last := m.Until(0, titles.Stop)
		if last < 0 || last >= mostWords {
			continue
		}
		title := string(m.Text[m.Words[0].Start:m.Words[last].End])
		typed := title
		if word := random.IntN(last + 1); m.Words[word].Marks&titles.Little == 0 && random.Float64() < fromLaterWord {
			typed = string(m.Text[m.Words[word].Start:m.Words[last].End])
		}
		if random.Float64() < mistyped {
			typed = typist.Spoil(typed)
		}
		pairs = append(pairs, input.Pair{Query: typed, Accepted: []string{title}})
	}
	return pairs
}
