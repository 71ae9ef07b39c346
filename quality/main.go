// Quality trains the reference runs, prints their quality on the dev sets as a Markdown table, and fails if a floor is
// missed.
package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/alecthomas/kong"
)

type flags struct {
	Data  string   `required:"" type:"existingdir" help:"Folder of the data sets, with the recipes."`
	Runs  []string `help:"Runs to make. Default: all."`
	Trees []string `help:"Runs to train with LambdaMART too, or none. Default: all that have labels."`
	Keep  string   `type:"path" placeholder:"FOLDER" help:"Keep the models here."`
	Jobs  int      `default:"1" help:"Runs to make side by side. With more than one, the training times overlap."`

	EventMaker string `type:"path" placeholder:"SCRIPT" help:"Python script that simulates visits. Default: make_events.py beside the data folder."`
	EventSeed  int    `default:"1" help:"Seed of the simulated visits."`
}

// mostLanguageLoss is what loading other languages' models may cost on shop, in points of F1.
const mostLanguageLoss = 0.5

func main() {
	var f flags
	kong.Parse(&f)
	if err := f.check(); err != nil {
		fmt.Fprintln(os.Stderr, "quality:", err)
		os.Exit(1)
	}
}

func picked(names []string, name string) bool { return len(names) == 0 || slices.Contains(names, name) }

func (f flags) check() error {
	for _, name := range slices.Concat(f.Runs, f.Trees) {
		if name != "none" && !slices.ContainsFunc(runs, func(r run) bool { return r.name == name }) {
			return fmt.Errorf("no run is called %q", name)
		}
	}
	scratch, err := os.MkdirTemp("", "spellrank-quality")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	t, err := newTrainer(f.Data, scratch, cmp.Or(f.Keep, scratch))
	if err != nil {
		return err
	}
	fmt.Println("| Run | Ranker | F1 | Precision | Recall | False alarms | Candidate recall | Training |\n" +
		"|---|---|--:|--:|--:|--:|--:|--:|")
	chosen := slices.DeleteFunc(slices.Clone(runs), func(r run) bool { return !picked(f.Runs, r.name) })
	if slices.ContainsFunc(chosen, func(r run) bool { return r.simulated != "" }) {
		maker := cmp.Or(f.EventMaker, filepath.Join(f.Data, "..", "make_events.py"))
		if t.visits, err = simulate(maker, f.Data, scratch, f.EventSeed); err != nil {
			return err
		}
	}
	var failures []error
	linear := map[string]outcome{}
	for i, done := range f.start(t, chosen) {
		result := <-done
		failures = append(failures, result.err)
		for k, target := range chosen[i].targets()[:len(result.outcomes)] {
			for _, o := range result.outcomes[k] {
				fmt.Println(o.row(target.name))
			}
			linear[target.name] = result.outcomes[k][0]
			failures = append(failures, target.judge(result.outcomes[k])...)
		}
	}
	if shop, ru := linear["shop"], linear["ru-queries"]; shop.model != "" && ru.model != "" {
		failures = append(failures, checkLanguages(t, shop, ru))
	}
	if shop := linear["shop"]; shop.model != "" {
		failures = append(failures, checkQueryCompletion(f.Data, shop.model))
	}
	if books := linear["books-popular"]; books.model != "" {
		failures = append(failures, checkTitleCompletion(f.Data, books.model))
	}
	if events, plain := linear["shop-events, checked"], linear["shop-events-as-log, checked"]; events.model != "" {
		failures = append(failures, checkMining(events, plain))
	}
	return errors.Join(failures...)
}

// result holds a run's outcomes by target, and then by ranker.
type result struct {
	outcomes [][]outcome
	err      error
}

// start makes the runs in their order, so many at a time.
func (f flags) start(t *trainer, chosen []run) []chan result {
	results, waiting := make([]chan result, len(chosen)), make(chan int, len(chosen))
	for i := range chosen {
		results[i] = make(chan result, 1)
		waiting <- i
	}
	close(waiting)
	for range max(f.Jobs, 1) {
		go func() {
			for i := range waiting {
				outcomes, err := t.measure(chosen[i], picked(f.Trees, chosen[i].name))
				results[i] <- result{outcomes, err}
			}
		}()
	}
	return results
}

func checkLanguages(t *trainer, shop, ru outcome) error {
	all, err := t.measureWithLanguages(shop, ru)
	if err != nil {
		return err
	}
	fmt.Println(all.row("shop, with ru and es loaded"))
	if all.f1 < shop.f1-mostLanguageLoss {
		return fmt.Errorf("shop: F1 falls from %.1f to %.1f with other languages loaded", shop.f1, all.f1)
	}
	return nil
}

// judge returns the floors that the rankers miss.
func (t target) judge(outcomes []outcome) (missed []error) {
	best, least := 0.0, t.f1-otherRankerSlack
	for _, o := range outcomes {
		best = max(best, o.f1)
		if o.f1 < least || o.FalseAlarms > t.mostAlarms || o.CandidateRecall < t.candidateRecall || o.Unstable > 0 {
			missed = append(missed, fmt.Errorf("%s, %s: F1 %.1f, false alarms %.1f%%, candidate recall %.1f%%, "+
				"%d corrections changed again; wanted %.1f, %.1f%%, %.0f%%, 0", t.name, o.ranker,
				o.f1, o.FalseAlarms, o.CandidateRecall, o.Unstable, least, t.mostAlarms, t.candidateRecall))
		}
	}
	if best < t.f1 {
		missed = append(missed, fmt.Errorf("%s: F1 %.1f is under the floor of %.1f", t.name, best, t.f1))
	}
	return missed
}
