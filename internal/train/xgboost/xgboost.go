// Package xgboost fits LambdaMART by running XGBoost in a child process: the Python that
// SPELLRANK_PYTHON names, else python3.
package xgboost

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spellrank/spellrank/models/trees"
)

// Fit grows trees that rank each group's right rows first. If some groups are held out, it keeps the
// trees up to the round that gave them the lowest softmax log-loss at the best temperature. The same
// data, seed and XGBoost version give the same trees.
func Fit(ctx context.Context, d Data, p Params) (*trees.Ensemble, error) {
	if err := p.validate(); err != nil {
		return nil, fmt.Errorf("XGBoost settings: %w", err)
	}
	if err := d.validate(); err != nil {
		return nil, fmt.Errorf("XGBoost training data: %w", err)
	}
	train, held := d.split()
	if len(train) == 0 {
		return nil, errors.New("XGBoost training data: no training group has both a right and a wrong row")
	}
	settings, err := json.Marshal(p.job(len(d.Features)))
	if err != nil {
		return nil, fmt.Errorf("XGBoost settings: %w", err)
	}

	folder, err := os.MkdirTemp("", "spellrank-xgboost-")
	if err != nil {
		return nil, fmt.Errorf("making a folder for XGBoost's data (TMPDIR chooses where): %w", err)
	}
	defer os.RemoveAll(folder)
	err = errors.Join(
		os.WriteFile(filepath.Join(folder, "job.json"), settings, 0o600),
		d.write(folder, "train", train),
		d.write(folder, "held", held))
	if err != nil {
		return nil, fmt.Errorf("writing XGBoost's data (TMPDIR chooses where): %w", err)
	}

	if err := runScript(ctx, p.Progress, "fit", folder); err != nil {
		if missing := Check(ctx); missing != nil {
			return nil, missing
		}
		return nil, err
	}
	model, err := os.ReadFile(filepath.Join(folder, "model.ubj"))
	if err != nil {
		return nil, fmt.Errorf("%s wrote no model: %w", interpreter(), err)
	}
	ensemble, err := trees.Parse(model, d.Features)
	if err != nil {
		return nil, fmt.Errorf("reading XGBoost's model: %w", err)
	}
	return ensemble, nil
}
