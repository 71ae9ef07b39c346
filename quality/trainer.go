package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/spellrank/spellrank/internal/workbench/assess"
	"github.com/spellrank/spellrank/quality/recipes"
)

// trainer trains and measures the runs.
type trainer struct {
	*recipes.Trainer
	data, models string
	visits       simulation
}

func newTrainer(data, scratch, models string) (*trainer, error) {
	program, err := recipes.NewTrainer(data, scratch)
	return &trainer{Trainer: program, data: data, models: models}, errors.Join(err, os.MkdirAll(models, 0o755))
}

// outcome is how one model did.
type outcome struct {
	assess.Report
	// f1, precision and recall are by word where the run says so.
	f1, precision, recall float64
	model, ranker         string
	training              time.Duration
}

func (o outcome) row(name string) string {
	training := ""
	if o.training > 0 {
		training = fmt.Sprintf("%.0f s", o.training.Seconds())
	}
	return fmt.Sprintf("| %s | %s | %.1f | %.1f | %.1f | %.1f%% | %.1f%% | %s |", name, o.ranker, o.f1, o.precision,
		o.recall, o.FalseAlarms, o.CandidateRecall, training)
}

// measure returns a run's outcomes by target, and then by ranker. Only a run with labels is trained with trees.
func (t *trainer) measure(r run, trees bool) ([][]outcome, error) {
	sources, err := t.Flags(r.setName(), r.only...)
	if err != nil {
		return nil, err
	}
	sources = append(sources, r.more...)
	if r.simulated != "" {
		sources = append(sources, r.simulated, t.visits[r.simulated])
	}
	rankers := []string{"linear"}
	if trees && !r.starter && slices.Contains(sources, "--pairs") {
		rankers = append(rankers, "lambdamart")
	}
	outcomes := make([][]outcome, len(r.targets()))
	for _, ranker := range rankers {
		trained := outcome{ranker: ranker}
		var models []string
		if !r.starter {
			trained.model = filepath.Join(t.models, r.name+"-"+ranker+".spellrank")
			args, started := append([]string{"train", "--ranker", ranker, "--out", trained.model}, sources...), time.Now()
			if _, err := t.Call(args...); err != nil {
				return nil, err
			}
			trained.training, models = time.Since(started), []string{trained.model}
		}
		for i, target := range r.targets() {
			o := trained
			if err := t.evaluate(&o, r, target.file, models...); err != nil {
				return nil, err
			}
			outcomes[i] = append(outcomes[i], o)
		}
	}
	return outcomes, nil
}

// measureWithLanguages puts the shop's model last, where language identification helps it least.
func (t *trainer) measureWithLanguages(shop, ru outcome) (outcome, error) {
	o, es := outcome{ranker: shop.ranker}, filepath.Join(t.models, "es-counts.spellrank")
	_, err := t.Call("train", "--lang", "es", "--counts", "counts/es-words.txt", "--out", es)
	if err == nil {
		err = t.evaluate(&o, run{name: "shop"}, "dev.tsv", es, ru.model, shop.model)
	}
	return o, err
}

// folder returns where a set's dev files are, inside the data folder.
func (t *trainer) folder(set string) string {
	for _, parent := range []string{"languages", "sites"} {
		if _, err := os.Stat(filepath.Join(t.data, parent, set)); err == nil {
			return filepath.Join(parent, set)
		}
	}
	return set
}

// evaluate fills in the scores of o. With no models, the trainer takes the starter.
func (t *trainer) evaluate(o *outcome, r run, file string, models ...string) error {
	args := []string{"eval", "--json", "--pairs", filepath.Join(t.folder(r.setName()), file)}
	for _, model := range models {
		args = append(args, "--model", model)
	}
	output, err := t.Call(args...)
	if err == nil {
		err = json.Unmarshal(output, &o.Report)
	}
	o.f1, o.precision, o.recall = o.F1, o.Precision, o.Recall
	if r.byWord {
		o.f1, o.precision, o.recall = o.WordF1, o.WordPrecision, o.WordRecall
	}
	return err
}
