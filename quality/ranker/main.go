// Ranker fits the general ranker on the labelled queries of many sites. It prints each site's figures from a fit that
// left that site out, and writes the ranker of all sites into the trainer's source.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/alecthomas/kong"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/query/decode"
	"github.com/spellrank/spellrank/internal/sys/atomicfile"
	"github.com/spellrank/spellrank/internal/sys/parallel"
	"github.com/spellrank/spellrank/internal/train"
	"github.com/spellrank/spellrank/internal/train/eval"
	"github.com/spellrank/spellrank/internal/train/general"
	"github.com/spellrank/spellrank/models"
	"github.com/spellrank/spellrank/quality/recipes"
)

type flags struct {
	Data      string `required:"" type:"existingdir" help:"Folder of the data sets, with the recipes."`
	Own       string `type:"existingdir" default:"quality/sites" help:"Folder of the project's own sites and labels."`
	Work      string `type:"path" placeholder:"FOLDER" help:"Keep the sites' models and mistakes here. Models that are there are used again."`
	OnlyGates bool   `help:"Keep the built-in thresholds and the trees that are in --work, and fit only the gates."`
	Out       string `type:"path" default:"internal/train/general/models/ranker.gz" help:"File to write."`
}

func main() {
	var f flags
	kong.Parse(&f)
	if err := f.fit(); err != nil {
		fmt.Fprintln(os.Stderr, "ranker:", err)
		os.Exit(1)
	}
}

func (f flags) fit() (err error) {
	if f.Work == "" {
		if f.Work, err = os.MkdirTemp("", "spellrank-ranker"); err != nil {
			return err
		}
		defer os.RemoveAll(f.Work)
	}
	trainer, err := recipes.NewTrainer(f.Data, f.Work)
	if err != nil {
		return err
	}
	w := workshop{f, trainer}
	loaded, errs := make([]train.Site, len(sites)), make([]error, len(sites))
	parallel.Each(len(sites), func(i int) { loaded[i], errs[i] = w.load(sites[i]) })
	if err := errors.Join(errs...); err != nil {
		return err
	}
	var rankers []*general.Ranker
	if f.OnlyGates {
		rankers, err = w.fittedRankers()
	} else {
		rankers, err = train.FitGeneral(context.Background(), loaded, w.fitTrees)
	}
	if err == nil {
		err = train.FitGeneralGates(loaded, rankers)
	}
	if err != nil {
		return err
	}
	fmt.Println("| Site, left out of the fit | F1 | Precision | Recall | False alarms |\n|---|--:|--:|--:|--:|")
	for i, s := range sites {
		if err := w.measure(s, loaded[i].Model, rankers[s.fold]); err != nil {
			return err
		}
	}
	return atomicfile.Write(f.Out, rankers[len(rankers)-1].Write)
}

// workshop trains the sites' models, and keeps its files in the folder of --work.
type workshop struct {
	flags
	*recipes.Trainer
}

// measure prints a site's row, and keeps its mistakes for reading.
func (w workshop) measure(s site, model *models.Model, ranker *general.Ranker) error {
	if s.measure == nil {
		return nil
	}
	pairs, err := s.measure(w)
	if err == nil {
		model, err = train.WithGeneral(model, ranker)
	}
	if err != nil {
		return err
	}
	rows := answer(model, pairs)
	scores := eval.Score(rows)
	fmt.Printf("| %s | %.1f | %.1f | %.1f | %.1f%% |\n", s.name, scores.F1, scores.Precision, scores.Recall,
		scores.FalseAlarms)
	return atomicfile.Write(filepath.Join(w.Work, s.name+"-mistakes.tsv"), func(file io.Writer) (err error) {
		var engine decode.Engine
		for _, row := range rows {
			if !eval.Judge(row).Right() && err == nil {
				_, err = fmt.Fprintf(file, "%s\t%s\t%s", row.Query, row.Accepted[0], row.Output)
				for _, c := range engine.Step(&decode.Request{Models: []*models.Model{model}, Top: 3}, row.Query).Candidates {
					fmt.Fprintf(file, "\t%s %.2f", c.Text, c.Probability)
				}
				fmt.Fprintln(file)
			}
		}
		return err
	})
}

func answer(model *models.Model, pairs []input.Pair) []eval.Row {
	rows, request := make([]eval.Row, len(pairs)), &decode.Request{Models: []*models.Model{model}}
	parallel.For(len(pairs), func(engine *decode.Engine, i int) {
		rows[i] = eval.Row{Query: pairs[i].Query, Accepted: pairs[i].Accepted, Output: pairs[i].Query}
		if out := engine.Decode(request, pairs[i].Query); out.Action == decode.Correct {
			rows[i].Output = out.Change.Text
		}
	})
	return rows
}
