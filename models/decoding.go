package models

import "github.com/spellrank/spellrank/internal/sys/bounds"

// Decoding holds the limits and charges that shape the answers of either decoder. Costs and charges are in nats.
type Decoding struct {
	// MaxSteps is the most times that a query is rewritten. One that is still changing then has no stable answer.
	MaxSteps int `json:"max_steps" range:"1,20"`
	// WalkWidth is how many candidates a text of a random walk passes its probability to, and how many texts carry on.
	// Each is ranked anew.
	WalkWidth int `json:"walk_width" range:"1,20"`

	Given    GivenSettings    `json:"given"`
	Identify IdentifySettings `json:"identify"`
}

// GivenSettings are for the candidates that a caller gives, which may be unlike any that the ranker was trained on.
type GivenSettings struct {
	// MostEdits is how many distinct edits of one request are ranked, to bound its work.
	MostEdits int `json:"most_edits" range:"0,5000"`
	// ExactDiffBudget is the most cells, over all candidates, for which texts are aligned exactly and not quickly.
	ExactDiffBudget int `json:"exact_diff_budget" range:"0,1e7"`
	// Charge is a penalty that outweighs any score of the ranker. An edit gets it if it is past MostEdits, changes a
	// protected word or brings in a blocked one. A candidate that a rule forces gets it as a bonus.
	Charge float64 `json:"charge" range:"0,1000"`
	// DistrustAt is how far below the generators' margins an edit must be for none of its ranker's score to count.
	DistrustAt float64 `json:"distrust_at" range:"0.001,1000"`
}

// IdentifySettings pick the model for a text, among several. Those of the first model hold for all,
// so that their scores compare.
type IdentifySettings struct {
	// MostWords is how many words are read. More would only take longer.
	MostWords int `json:"most_words" range:"1,1000"`
	// TrustedPrior is the prior past which a word is taken as typed, and no typo is looked for.
	TrustedPrior float32 `json:"trusted_prior" range:"0,1"`
	// TwoEditsShortest is the shortest word that may be two edits away. A shorter one would be in every language.
	TwoEditsShortest int `json:"two_edits_shortest" range:"1,64"`
	// A word pays TypoCost for each edit, and LayoutCost for being read in the other layout, so that a model which
	// knows it as typed wins.
	TypoCost   float64 `json:"typo_cost" range:"0,50"`
	LayoutCost float64 `json:"layout_cost" range:"0,50"`
	// CatalogBonus is what a word of the catalog or the labels gains: a site is mostly searched for what it holds.
	CatalogBonus float32 `json:"catalog_bonus" range:"0,50"`
}

func defaultDecoding() Decoding {
	return Decoding{
		MaxSteps: 6, WalkWidth: 5,
		Given: GivenSettings{MostEdits: 500, ExactDiffBudget: 1_000_000, Charge: 20, DistrustAt: 5},
		Identify: IdentifySettings{
			MostWords: 12, TrustedPrior: 1e-5, TwoEditsShortest: 6, TypoCost: 7, LayoutCost: 5, CatalogBonus: 2,
		},
	}
}

// Validate checks settings that came from a file.
func (d Decoding) Validate() error { return bounds.Check("decoding", d) }
