package train

import (
	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/internal/train/corpus"
	"github.com/spellrank/spellrank/internal/train/eval"
	"github.com/spellrank/spellrank/internal/train/general"
	"github.com/spellrank/spellrank/internal/train/mine"
	"github.com/spellrank/spellrank/models"
)

// Options say what to train.
type Options struct {
	// Language holds the codes of the model's languages, parted by commas.
	Language string
	// Packs are the folders of the user's own packs. NoBuiltInPacks trains as for languages that have none.
	Packs          []string
	NoBuiltInPacks bool
	// Lender, if set, is the language whose words turn up in queries as loanwords.
	Lender *general.Model
	// HanWords, if set, is the general word list of Chinese.
	HanWords *general.Model
	// Hunspell names dictionaries, by path or by their name on the system.
	Hunspell []string
	// Vectors names a file of pretrained word vectors, in place of those of the general model.
	Vectors string
	// Ranker is models.KindLinear or models.KindLambdaMART.
	Ranker  string
	Seed    uint64
	Sources corpus.Sources
	// PairFiles records where Sources.Pairs and Sources.Mined came from.
	PairFiles []corpus.File
	// Offensive replaces the language's list of words that are never offered, unless it is nil.
	Offensive []string
	// Attested gives the model the large lists of rare words and names.
	Attested bool
	// Precision, in percent, is held in place of the best F1, unless it is 0.
	Precision float64
	// LabelsAsGiven takes the labels at their word: none is doubted, and none is given a join.
	LabelsAsGiven bool

	// GateLoss, unless it is 0, is the percentage of corrections that may be lost for speed. NoGates loses none.
	GateLoss float64
	NoGates  bool

	// The rest is for experiments. Zero values leave the choice to training.
	Generators candidates.Generator
	Beam       int
	// Effort counts from 1, the quickest of candidates.Settings.Efforts.
	Effort  int
	Cascade bool
	RawLog  bool
	// Without names the features, or groups of features, that the ranker must do without.
	Without []string
	Decoder string
	// TreesAlone leaves out the regression that LambdaMART is otherwise blended with.
	TreesAlone bool

	Progress Progress

	// exporting makes enough synthetic pairs to fit a ranker on, where labels are few.
	exporting bool
}

// Progress is told how training goes. Its methods may be called from several goroutines.
type Progress interface {
	// Stage starts a stage of so many steps, or of an unknown number if that is 0.
	Stage(name string, steps int)
	Step()
	Warn(message string)
}

type silence struct{}

func (silence) Stage(string, int) {}
func (silence) Step()             {}
func (silence) Warn(string)       {}

// Record is what a model's header keeps of its training.
type Record struct {
	Sources   []corpus.File `json:"sources"`
	Seed      uint64        `json:"seed"`
	Precision float64       `json:"precision_target,omitempty"`
	Without   []string      `json:"without,omitempty"`
	// LabelledPairs came from the user, and SyntheticPairs from the sources.
	LabelledPairs  int `json:"labelled_pairs"`
	SyntheticPairs int `json:"made_up_pairs"`
	NoiseWords     int `json:"noise_words"`
	// Mined counts the pairs that searchers' events gave, less those that a label overruled.
	Mined mine.Tally `json:"mined,omitzero"`
	// JoinedPairs counts the labelled pairs whose answers were given the joins that the labels lacked.
	JoinedPairs int `json:"joined_pairs,omitempty"`
	// DoubtedPairs counts the labelled pairs whose label is more likely mistaken than not.
	DoubtedPairs int `json:"doubted_pairs,omitempty"`
	// Quality was measured on MeasuredPairs pairs that neither the dictionary nor the ranker had seen.
	Quality       eval.Scores `json:"quality"`
	MeasuredPairs int         `json:"measured_pairs"`
	// MeasuredOn is "labelled" or Synthetic.
	MeasuredOn string `json:"measured_on"`
}

// Synthetic is Record.MeasuredOn of a model with too few labels to measure on.
const Synthetic = "synthetic"

// Result is a trained model.
type Result struct {
	Model  *models.Model
	Record Record
}
