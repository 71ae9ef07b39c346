package train

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spellrank/spellrank/features"
	"github.com/spellrank/spellrank/internal/sys/atomicfile"
	"github.com/spellrank/spellrank/models"
	"github.com/spellrank/spellrank/models/trees"
)

// The files of an export.
const (
	FeaturesFile    = "features.tsv"
	CalibrationFile = "calibration.jsonl"
)

const (
	calibrationVersion = 1
	// holdoutFold is the fold that an export marks as held out, and that Attach calibrates on.
	holdoutFold = 0
)

// calibrationHeader is the first line of CalibrationFile. Each further line is an example.
type calibrationHeader struct {
	Version  int      `json:"version"`
	Language string   `json:"language"`
	Features []string `json:"features"`
}

// Export writes the leak-free features into a folder, for fitting a ranker elsewhere.
func Export(ctx context.Context, o Options, folder string) error {
	o.exporting = true
	p, err := Prepare(ctx, o)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	names := features.Names(features.Of(p.final.Pack))
	err = atomicfile.Write(filepath.Join(folder, FeaturesFile), func(w io.Writer) error {
		return p.writeFeatures(w, names)
	})
	if err != nil {
		return err
	}
	return atomicfile.Write(filepath.Join(folder, CalibrationFile), func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		err := encoder.Encode(calibrationHeader{calibrationVersion, p.final.Pack.Code, names})
		for _, x := range p.examples {
			if x.fold == holdoutFold && err == nil {
				err = encoder.Encode(x)
			}
		}
		return err
	})
}

func (p *Prepared) writeFeatures(w io.Writer, names []string) error {
	line := []byte("group\tpart\tweight\tlabel\t" + strings.Join(names, "\t") + "\n")
	groups, owners := groupsOf(p.examples)
	asTyped := make([]float32, len(names))
	for number, group := range groups {
		part := "train"
		if owners[number].fold == holdoutFold {
			part = "holdout"
		}
		right := append([]bool{!slices.Contains(group.Right, true)}, group.Right...)
		for i, row := range append([][]float32{asTyped}, group.Rows...) {
			line = fmt.Appendf(line, "%d\t%s\t%g\t%g", number, part, group.Weight, label(right[i]))
			for _, value := range row {
				line = strconv.AppendFloat(append(line, '\t'), float64(value), 'g', -1, 32)
			}
			line = append(line, '\n')
		}
		if _, err := w.Write(line); err != nil {
			return err
		}
		line = line[:0]
	}
	_, err := w.Write(line)
	return err
}

// Attach returns m with the trees of a file as its ranker, calibrated on the held-out part of an export.
func Attach(m *models.Model, treesPath, folder string, precision float64, warn func(string)) (*Result, error) {
	path := filepath.Join(folder, CalibrationFile)
	exported, examples, err := readCalibration(path)
	if err != nil {
		return nil, err
	}
	if exported.Language != m.Language {
		return nil, fmt.Errorf("%s: exported for %q, but the model is for %q", path, exported.Language, m.Language)
	}
	data, err := os.ReadFile(treesPath)
	if err != nil {
		return nil, err
	}
	ensemble, err := trees.Parse(data, exported.Features)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", treesPath, err)
	}
	ranker := models.NewTrees(ensemble, len(exported.Features))
	for _, x := range examples {
		x.score(ranker)
	}
	header := m.Header
	header.Recipe = nil // it would not give these trees again
	header.RankerKind, header.Features, header.Decoder = models.KindLambdaMART, exported.Features,
		models.Decoder{Kind: models.FixedPoint}
	var record Record
	if len(header.Training) > 0 {
		if err := json.Unmarshal(header.Training, &record); err != nil {
			return nil, fmt.Errorf("the model's training record: %w", err)
		}
	}
	if header.Policy, record.Quality, err = tunePolicy(examples, header.Features, siteGoal(precision)); err != nil {
		warn(err.Error())
	}
	record.Precision, record.Without, record.MeasuredPairs, record.MeasuredOn = precision, nil, len(examples),
		"exported holdout"
	if header.Training, err = json.Marshal(record); err != nil {
		return nil, err
	}
	attached, err := models.New(header, m.Dictionary, ranker)
	return &Result{Model: attached, Record: record}, err
}

func readCalibration(path string) (header calibrationHeader, examples []*example, err error) {
	const longestLine = 256 << 20
	file, err := os.Open(path)
	if err != nil {
		return header, nil, fmt.Errorf("%w; make it with `trainer features`", err)
	}
	defer file.Close()
	scanner := bufio.NewScanner(file)
	scanner.Buffer(nil, longestLine)
	for number := 1; scanner.Scan(); number++ {
		if number == 1 {
			if err = json.Unmarshal(scanner.Bytes(), &header); err == nil && header.Version != calibrationVersion {
				err = fmt.Errorf("version %d, but this program reads version %d", header.Version, calibrationVersion)
			}
		} else {
			x := &example{}
			if err = json.Unmarshal(scanner.Bytes(), x); err == nil {
				err = x.validate(len(header.Features))
			}
			examples = append(examples, x)
		}
		if err != nil {
			return header, nil, fmt.Errorf("%s:%d: %w", path, number, err)
		}
	}
	if err := scanner.Err(); err != nil {
		return header, nil, fmt.Errorf("%s: %w", path, err)
	}
	if len(examples) == 0 {
		return header, nil, fmt.Errorf("%s: no held-out pairs", path)
	}
	return header, examples, nil
}

func (x *example) validate(width int) error {
	valid := len(x.Accepted) > 0 && len(x.Rows) == len(x.Edits)*width && x.Slots >= 0 && x.Slots <= len(x.Query) &&
		x.Trust >= 0 && x.Trust <= 1
	for i, e := range x.Edits {
		valid = valid && e.First >= 0 && e.First < e.Last && int(e.Last) <= x.Slots &&
			(i == 0 || x.Edits[i-1].First <= e.First) &&
			e.Change.Start >= 0 && e.Change.Start <= e.Change.End && e.Change.End <= len(x.Query)
	}
	if !valid {
		return errors.New("the pair does not match its edits or features")
	}
	return nil
}
