package train

import (
	"github.com/spellrank/spellrank/internal/model/lang"
	"github.com/spellrank/spellrank/internal/train/general"
	"github.com/spellrank/spellrank/models/starter"
)

// rareInStarter is a count per billion words. Three quarters of the starter's words are rarer.
const rareInStarter = 400

// AddGeneral puts the general models of the languages with built-in packs behind the sources. The starter's language
// lends words to all others, so a model without it gets its words as loanwords.
func (o *Options) AddGeneral(codes []string) error {
	model, err := starter.Model()
	if err != nil {
		return err
	}
	o.Lender = general.Of("the starter model's general counts", model.Dictionary)
	o.Lender.RareCount = rareInStarter
	for _, code := range codes {
		pack, err := lang.For(code)
		if err != nil {
			return err
		}
		if pack.Han != nil {
			if o.HanWords, err = general.BuiltIn(code); err != nil {
				return err
			}
		}
		counts := o.Lender
		if pack.General == starter.Name {
			o.Lender = nil
		} else if counts, err = general.BuiltIn(code); err != nil {
			return err
		}
		if counts != nil { // two languages may share the starter's
			o.Sources.General = append(o.Sources.General, counts)
		}
	}
	return nil
}
