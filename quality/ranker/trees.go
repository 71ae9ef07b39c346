package main

import (
	"bytes"
	"cmp"
	"context"
	_ "embed"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/spellrank/spellrank/internal/train"
	"github.com/spellrank/spellrank/internal/train/general"
	"github.com/spellrank/spellrank/models/trees"
)

//go:embed fit.py
var script string

// fitTrees runs LightGBM in the Python that SPELLRANK_PYTHON names. fit.py describes the files.
func (w workshop) fitTrees(ctx context.Context, names []string, groups []train.TreeGroup, folds int) (
	ensembles []*trees.Ensemble, err error) {
	var rows, table bytes.Buffer
	for number, group := range groups {
		for i, row := range group.Rows {
			err = cmp.Or(err, binary.Write(&rows, binary.LittleEndian, row))
			fmt.Fprintln(&table, number, group.Fold, group.Weight, group.Passed, map[bool]int{true: 1}[group.Right[i]])
		}
	}
	for name, content := range map[string][]byte{
		"rows": rows.Bytes(), "groups": table.Bytes(), "names": []byte(strings.Join(names, " ")),
	} {
		err = errors.Join(err, os.WriteFile(filepath.Join(w.Work, name), content, 0o644))
	}
	if err != nil {
		return nil, err
	}
	command := exec.CommandContext(ctx, cmp.Or(os.Getenv("SPELLRANK_PYTHON"), "python3"), "-c", script, w.Work)
	command.Stdout, command.Stderr = os.Stderr, os.Stderr
	if err := command.Run(); err != nil {
		return nil, fmt.Errorf("LightGBM: %w", err)
	}
	return w.readTrees(names, folds)
}

// fittedRankers returns the built-in ranker without gates, with the trees of each fold in turn, and last of all sites.
func (w workshop) fittedRankers() (rankers []*general.Ranker, err error) {
	builtIn, err := general.BuiltInRanker()
	if err != nil {
		return nil, err
	}
	ensembles, err := w.readTrees(builtIn.Features, gamesFold+1)
	for _, ensemble := range ensembles {
		rankers = append(rankers, &general.Ranker{Features: builtIn.Features, Trees: ensemble, Policy: builtIn.Policy})
	}
	return rankers, err
}

func (w workshop) readTrees(names []string, folds int) (ensembles []*trees.Ensemble, err error) {
	for fold := range folds + 1 {
		saved, err := os.ReadFile(filepath.Join(w.Work, fmt.Sprint("trees", fold)))
		if err != nil {
			return nil, err
		}
		ensemble, err := trees.Parse(saved, names)
		if err != nil {
			return nil, err
		}
		ensembles = append(ensembles, ensemble)
	}
	return ensembles, nil
}
