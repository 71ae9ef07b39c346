package train_test

import (
	"context"
	"slices"
	"testing"

	"github.com/spellrank/spellrank/internal/testenv/tiny"
	"github.com/spellrank/spellrank/internal/train"
	"github.com/spellrank/spellrank/models"
)

func TestOnePreparationFittedInSeveralWays(t *testing.T) {
	shop := tiny.Text{Language: "es",
		Catalog: tiny.Spanish.Catalog + "mesa masa misa musa\ncasa caza cama cara capa\nvaso paso caso raso\n"}
	prepared, err := train.Prepare(context.Background(), shop.Options(t))
	if err != nil {
		t.Fatal(err)
	}
	fit := func(o train.Options) *train.Result {
		result, err := prepared.Fit(context.Background(), o)
		if err != nil {
			t.Fatal(err)
		}
		return result
	}
	// A lower precision than the best F1 has may only buy recall, and a higher one costs it.
	loose, strict := fit(train.Options{Decoder: models.FixedPoint, Precision: 1}).Record,
		fit(train.Options{Decoder: models.FixedPoint, Precision: 98}).Record
	if strict.Quality.Precision <= loose.Quality.Precision || strict.Quality.Precision < 97 ||
		strict.Quality.Recall >= loose.Quality.Recall || strict.MeasuredOn != "synthetic" {
		t.Errorf("at precision 1: %+v; at 98: %+v", loose.Quality, strict.Quality)
	}

	narrow := fit(train.Options{Decoder: models.RandomWalk, Without: []string{"vectors", "jaccard", "kind"}}).Model
	has := func(name string) bool { return slices.Contains(narrow.Features, name) }
	if has("jaccard") || has("centroid_spread") || !has("kind_split") || !has("lm_gain") ||
		narrow.Decoder.Kind != models.RandomWalk || narrow.Decoder.Validate() != nil {
		t.Errorf("got %+v with %q", narrow.Decoder, narrow.Features)
	}
}
