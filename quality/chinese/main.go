// Chinese fits the general ranker of Chinese edits, and writes it into the trainer's source. There is one labelled set,
// so it deals the training pairs among sites of several sizes. It never reads dev.tsv.
package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/sys/atomicfile"
	"github.com/spellrank/spellrank/internal/train"
	"github.com/spellrank/spellrank/quality/recipes"
)

type flags struct {
	Data string `required:"" type:"existingdir" help:"Folder of the data sets."`
	Out  string `type:"path" default:"internal/train/general/models/ranker-zh.gz" help:"File to write."`
}

// site says what a site is made of.
type site struct {
	// share is its share of the pairs, and titles is how many lines of the catalog it has, or 0 for all.
	share  float64
	titles int
	log    bool
	// stocked is the share of its answers whose words its catalog is given, as a shop has what people ask it for.
	stocked float64
	// labels is how many of its pairs its dictionary learns from, in place of the ranker.
	labels int
}

var sites = []site{
	{share: 0.3, log: true},
	{share: 0.3},
	{share: 0.2, titles: 8000, stocked: 0.3, labels: 2000},
	{share: 0.14, titles: 1000, stocked: 0.3},
	{share: 0.03, titles: 10, stocked: 0.1},
	{share: 0.03, titles: 10, stocked: 0.6},
}

func main() {
	var f flags
	kong.Parse(&f)
	if err := f.fit(); err != nil {
		fmt.Fprintln(os.Stderr, "chinese:", err)
		os.Exit(1)
	}
}

func (f flags) fit() error {
	work, err := os.MkdirTemp("", "spellrank-chinese")
	if err != nil {
		return err
	}
	defer os.RemoveAll(work)
	pairs, err := recipes.ReadPairs(filepath.Join(f.Data, "zh/train.tsv"))
	if err != nil {
		return err
	}
	o := train.Options{Language: "zh"}
	if err := o.AddGeneral([]string{o.Language}); err != nil {
		return err
	}
	random := rand.New(rand.NewPCG(1, 1))
	random.Shuffle(len(pairs), func(i, k int) { pairs[i], pairs[k] = pairs[k], pairs[i] })
	made, rest := make([]train.HanSite, len(sites)), pairs
	for i, s := range sites {
		own := rest[:int(s.share*float64(len(pairs)))]
		rest, made[i] = rest[len(own):], train.HanSite{Options: o, Pairs: own[s.labels:], Tunes: s.stocked == 0}
		sources := &made[i].Options.Sources
		sources.Pairs, sources.Catalog = own[:s.labels], []string{filepath.Join(work, fmt.Sprint(i, ".txt"))}
		if s.log {
			sources.Log = []string{filepath.Join(f.Data, "zh/log.txt")}
		}
		if err := s.writeCatalog(sources.Catalog[0], filepath.Join(f.Data, "zh/catalog.txt"), own, random); err != nil {
			return err
		}
	}
	ranker, scores, err := train.FitGeneralHan(context.Background(), made, o)
	if err != nil {
		return err
	}
	fmt.Printf("On held-out pairs, weighted as traffic: F1 %.1f, recall %.1f, false alarms %.1f%%\n", scores.F1,
		scores.Recall, scores.FalseAlarms)
	return atomicfile.Write(f.Out, ranker.Write)
}

// writeCatalog cuts a stocked answer into pieces, since a title seldom has a whole query.
func (s site) writeCatalog(path, titlesPath string, pairs []input.Pair, random *rand.Rand) error {
	const shortestPiece, longestPiece = 3, 8
	titles, err := os.ReadFile(titlesPath)
	if err != nil {
		return err
	}
	lines := strings.Split(string(titles), "\n")
	if s.titles > 0 {
		random.Shuffle(len(lines), func(i, k int) { lines[i], lines[k] = lines[k], lines[i] })
		lines = lines[:min(s.titles, len(lines))]
	}
	for _, pair := range pairs[:int(s.stocked*float64(len(pairs)))] {
		for answer := []rune(pair.Accepted[0]); len(answer) > 0; {
			length := min(shortestPiece+random.IntN(longestPiece-shortestPiece+1), len(answer))
			// Its words stand in several titles, beside other words.
			for range 1 + random.IntN(2)*random.IntN(4) {
				other := []rune(pairs[random.IntN(len(pairs))].Accepted[0])
				lines = append(lines, string(other[:1])+string(answer[:length])+string(other[len(other)-1:]))
			}
			answer = answer[length:]
		}
	}
	return os.WriteFile(path, []byte(strings.Join(lines, "\n")), 0o600)
}
