package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/input/database"
	"github.com/spellrank/spellrank/internal/input/index"
	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/internal/query/rules"
	"github.com/spellrank/spellrank/internal/train"
	"github.com/spellrank/spellrank/internal/train/corpus"
	"github.com/spellrank/spellrank/internal/train/packs"
	"github.com/spellrank/spellrank/models"
	"github.com/spellrank/spellrank/models/starter"
)

// sourceFlags say what a model learns from.
type sourceFlags struct {
	Lang      string   `placeholder:"CODE" help:"Language of the model, such as en or el. For a mixed shop, several: de,en."`
	Catalog   []string `sep:"none" placeholder:"FILE" help:"Trusted text: a line an item, a table, the URL of a search index, or a database with --sql."`
	Log       []string `sep:"none" placeholder:"FILE" help:"Raw queries: a line each, or query TAB count. A folder of such files will do."`
	Reference []string `sep:"none" placeholder:"FILE" help:"Clean general text."`
	Counts    []string `sep:"none" placeholder:"FILE" help:"Lines of 'word count' or 'word word count'."`
	Pairs     []string `sep:"none" placeholder:"FILE" help:"Labelled pairs, or a label store."`
	Events    []string `sep:"none" placeholder:"FILE" help:"Searches with their visit, time, hits and clicks: a table, UBI, or serve's search log and feedback."`
	Hunspell  []string `sep:"none" placeholder:"NAME" help:"A Hunspell dictionary, by path or by its name on the system: de_DE."`
	Vectors   string   `group:"Tuning" placeholder:"FILE" help:"Pretrained word vectors, as word2vec, fastText or GloVe write them in text."`
	Pack      []string `group:"Tuning" sep:"none" placeholder:"FOLDER" help:"A language pack of your own. Its files replace the built-in ones."`

	MinCount int `default:"3" range:"1,1000" placeholder:"N" help:"Visitors who must have searched for a text before the model holds and offers it. Default: 3."`

	Seed            uint64 `group:"Tuning" default:"1" help:"The same sources and seed give the same model."`
	NoGeneralCounts bool   `group:"Tuning" help:"Do not put the language's general model behind the sources."`
	Offensive       string `group:"Tuning" placeholder:"FILE" help:"Words that are never offered, a line each, in place of the default list. 'none' for no list."`
	LabelsAsGiven   bool   `group:"Tuning" help:"Take every label at its word. By default doubtful ones weigh less, and missing joins are supplied."`
	Memory          int    `group:"Tuning" range:"0" default:"1024" placeholder:"MB" help:"Memory for counting. Past it, the rarest word pairs are dropped."`

	With    []string `group:"Experiments" placeholder:"GENERATOR" help:"Turn candidate generators on."`
	Skip    []string `group:"Experiments" placeholder:"GENERATOR" help:"Turn candidate generators off."`
	Beam    int      `range:"0,1000" group:"Experiments" placeholder:"N" help:"Most edits of one word that reach the ranker."`
	Effort  int      `group:"Experiments" placeholder:"N" help:"How hard to search for candidates, from 1 to 4. Default: the least that suits the typos."`
	RawLog  bool     `group:"Experiments" help:"Do not clean the log."`
	NoPack  bool     `group:"Experiments" help:"Train as for a language with no built-in pack or general model."`
	Cascade bool     `group:"Experiments" help:"Stop at the first generator that finds anything."`

	readingFlags
	// modelFile is where the model goes, which tells its lines in a search log. inPlace is true if it is served there.
	modelFile string
	inPlace   bool
}

// rankerFlags say how a ranker is fitted.
type rankerFlags struct {
	Ranker     string   `default:"linear" enum:"linear,lambdamart" help:"linear, or lambdamart, which needs XGBoost."`
	Precision  float64  `range:"0,100" placeholder:"PERCENT" help:"Hold this precision instead of seeking the best F1."`
	GateLoss   *float64 `group:"Tuning" range:"0,10" placeholder:"PERCENT" help:"Share of corrections that may be lost for speed, from 0 to 10. Default: 0.2 to 1.4, by its cost on labels; 0 with --hunspell or free compounds."`
	Decoder    string   `group:"Experiments" default:"auto" enum:"auto,fixed-point,random-walk" help:"auto, fixed-point or random-walk."`
	Without    []string `group:"Experiments" placeholder:"FEATURE" help:"Features, or groups of them, to do without."`
	TreesAlone bool     `group:"Experiments" help:"Do not blend lambdamart with the regression."`
}

func (f *rankerFlags) apply(o *train.Options) error {
	o.Ranker, o.Without, o.TreesAlone = f.Ranker, f.Without, f.TreesAlone
	o.Precision = percent(f.Precision)
	if err := o.CheckFeatures(); err != nil {
		return usageError{err}
	}
	if f.GateLoss != nil {
		o.GateLoss, o.NoGates = *f.GateLoss, *f.GateLoss == 0
	}
	if f.Decoder != "auto" {
		o.Decoder = f.Decoder
	}
	return nil
}

// percent takes 0.95 and 95 alike.
func percent(precision float64) float64 {
	if precision <= 1 {
		return 100 * precision
	}
	return precision
}

// options checks the flags, and reads the pairs and whatever else is small.
func (f *sourceFlags) options(s *session) (o train.Options, err error) {
	if o.Generators, err = f.check(); err != nil {
		return o, usageError{err}
	}
	if err := f.expand(); err != nil {
		return o, err
	}
	paths := slices.Concat(f.Catalog, f.Log, f.Reference, f.Counts, f.Events)
	if f.Vectors != "" {
		paths = append(paths, f.Vectors)
	}
	for _, path := range paths {
		if err := f.checkSource(path); err != nil {
			return o, err
		}
	}
	if f.Input.SQL != "" && !slices.ContainsFunc(f.Catalog, input.IsDatabase) {
		return o, usageError{errors.New("--sql needs a --catalog that is an SQLite file or the URL of a database")}
	}
	o.Language, o.Packs, o.NoBuiltInPacks, o.Hunspell = f.Lang, f.Pack, f.NoPack, f.Hunspell
	o.Vectors, o.Effort, o.Attested = f.Vectors, f.Effort, true
	draft, err := o.OpenPacks()
	if errors.Is(err, packs.ErrLanguage) {
		return o, usageError{err}
	}
	if err != nil {
		return o, err
	}
	if f.Input, err = f.forModel(s, slices.Concat(f.Log, f.Events), f.modelFile, f.inPlace); err != nil {
		return o, err
	}
	o.Seed, o.Progress, o.Beam, o.RawLog, o.Cascade = f.Seed, s.progress, f.Beam, f.RawLog, f.Cascade
	o.LabelsAsGiven = f.LabelsAsGiven
	o.Sources = corpus.Sources{Catalog: f.Catalog, Log: f.Log, Reference: f.Reference, Counts: f.Counts, Input: f.Input,
		MemoryMB: f.Memory, MinCount: f.MinCount}
	for _, path := range f.Pairs {
		pairs, err := readPairFile(s, f.Input, path)
		if err != nil {
			return o, err
		}
		for _, pair := range pairs {
			if pair.Origin == input.Mined {
				o.Sources.Mined = append(o.Sources.Mined, pair)
			} else {
				o.Sources.Pairs = append(o.Sources.Pairs, pair)
			}
		}
		o.PairFiles = append(o.PairFiles,
			corpus.File{Kind: "pairs", Name: filepath.Base(database.DisplayName(path)), Lines: int64(len(pairs))})
	}
	o.Sources.Pairs = withoutRepeats(o.Sources.Pairs, s.warn)
	if !f.NoGeneralCounts {
		if err := o.AddGeneral(draft.BuiltIn()); err != nil {
			return o, err
		}
	}
	if o.Offensive, err = f.offensive(); err != nil {
		return o, err
	}
	return o, f.addEvents(s, &o)
}

func (f *sourceFlags) addEvents(s *session, o *train.Options) error {
	if len(f.Events) == 0 {
		return nil
	}
	log, err := readEvents(s, f.Events, f.Input)
	if err != nil {
		return err
	}
	o.Sources.Searches, o.Sources.Mined = log.Queries(), append(o.Sources.Mined, log.Pairs()...)
	for _, path := range f.Events {
		o.PairFiles = append(o.PairFiles,
			corpus.File{Kind: corpus.EventsKind, Name: filepath.Base(path), Lines: log.Rows[path]})
	}
	return nil
}

// checkSource finds a fault before the long work, rather than in the middle of it.
func (f *sourceFlags) checkSource(path string) error {
	var err error
	switch {
	case !database.IsAddress(path):
		_, err = statSource(path)
		err = errors.Unwrap(err)
	case !slices.Contains(f.Catalog, path):
		err = errors.New("only --catalog takes a URL")
	case index.IsURL(path):
		err = index.Check(path)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", input.CatalogName(path), err)
	}
	return nil
}

func (f *sourceFlags) check() (candidates.Generator, error) {
	if f.Lang == "" {
		return 0, errors.New("missing flag: --lang")
	}
	if len(f.Catalog)+len(f.Log)+len(f.Reference)+len(f.Counts)+len(f.Pairs)+len(f.Events) == 0 {
		return 0, errors.New("give at least one of --catalog, --log, --reference, --counts, --pairs and --events")
	}
	if levels := len(candidates.DefaultSettings().Efforts()); f.Effort < 0 || f.Effort > levels {
		return 0, fmt.Errorf("--effort must be from 1 to %d", levels)
	}
	on, onErr := candidates.ParseGenerators(f.With)
	off, offErr := candidates.ParseGenerators(f.Skip)
	return (candidates.DefaultSettings().Generators | on) &^ off, errors.Join(onErr, offErr)
}

func (f *sourceFlags) offensive() ([]string, error) {
	if f.Offensive == "" {
		return nil, nil
	}
	words := []string{}
	if f.Offensive == "none" {
		return words, nil
	}
	err := input.Lines(f.Offensive, input.Options{Warn: f.Input.Warn, Encoding: f.Input.Encoding},
		func(line string) error {
			words = append(words, strings.Fields(line)...)
			return nil
		})
	return words, err
}

// modelFlags say which models answer.
type modelFlags struct {
	Model []string `sep:"none" placeholder:"MODEL" help:"Model file. With several, a query goes to the one of its language. Default: the English starter."`
	Rules string   `placeholder:"FILE" help:"Live rules."`
}

// load returns the models, and the rules, which are read in the named encoding and may be nil.
func (f *modelFlags) load(encoding string) (list []*models.Model, liveRules *rules.Set, err error) {
	if liveRules, err = loadRules(f.Rules, encoding); err != nil {
		return nil, nil, err
	}
	if len(f.Model) == 0 {
		model, err := starter.Model()
		return []*models.Model{model}, liveRules, err
	}
	for _, path := range f.Model {
		model, err := models.Read(path)
		if err != nil {
			return nil, nil, err
		}
		list = append(list, model)
	}
	return list, liveRules, nil
}

// loadOne is load for a command of one model.
func loadOne(path string) (*models.Model, error) {
	if path == "" {
		return starter.Model()
	}
	return models.Read(path)
}

func loadRules(path, encoding string) (*rules.Set, error) {
	if path == "" {
		return nil, nil
	}
	return rules.LoadEncoded(path, encoding)
}

// encodingFlag is for the commands that read text, but no table.
type encodingFlag struct {
	Encoding string `placeholder:"NAME" help:"Encoding of text that is not UTF-8, such as windows-1252."`
}

// Validate is called by kong.
func (f encodingFlag) Validate() error { return input.Options{Encoding: f.Encoding}.Validate() }
