package train

import (
	"slices"
	"strings"

	"github.com/spellrank/spellrank/features"
	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/han"
	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/internal/query/decode"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/internal/sys/parallel"
	"github.com/spellrank/spellrank/internal/train/fit"
)

// example is a pair with the edits of its query, as seen by a dictionary that never saw the pair.
type example struct {
	Query    string   `json:"query"`
	Accepted []string `json:"accepted"`
	// Weight is the example's weight in fitting the ranker, and Trust its weight in calibrating it.
	Weight float32 `json:"weight"`
	Trust  float64 `json:"trust"`
	Slots  int     `json:"slots"`
	// Unknown counts the unknown words of the query.
	Unknown int    `json:"unknown"`
	Edits   []edit `json:"edits"`
	// Rows holds the features of each edit.
	Rows []float32 `json:"rows"`

	fold int
	// A synthetic pair comes from the sources, and a variant is a labelled answer with a new typo. An oversampled pair is
	// a synthetic one with a rare kind of typo. Neither it nor a variant is measured on.
	synthetic, variant, oversampled bool
	// fallible pairs have a label that may be mistaken. Once it is reviewed, doubts holds one for each group of edits.
	fallible bool
	doubts   []doubt
	// scores come from a ranker that was fitted without the example's fold. They are nil until then.
	scores []float32
}

type edit struct {
	decode.Arc
	Change  text.Edit `json:"change"`
	Right   bool      `json:"right"`
	Unknown int       `json:"unknown"`
	// relabelled is true where the label changes some of the edit's words, in this way or another.
	relabelled bool
}

// newExample lets a heavy pair pull the ranker harder, but be no surer than a checked label in calibration.
func newExample(pair input.Pair, fold int) *example {
	weight := pair.EffectiveWeight()
	return &example{
		Query: pair.Query, Accepted: pair.Accepted, Weight: float32(weight), Trust: min(weight, 1), fold: fold,
		synthetic: pair.Origin == input.Synthetic, variant: pair.Origin == input.Augmented,
		fallible: pair.Fallible(),
	}
}

type extractionScratch struct {
	tokenizer text.Tokenizer
	finder    candidates.Finder
	extractor features.Extractor
}

// extract fills in the edits of examples, through the same code that serves queries.
func extract(examples []*example, dict *dictionary.Dictionary, settings candidates.Settings, tick func()) {
	parallel.For(len(examples), func(s *extractionScratch, i int) {
		x := examples[i]
		s.finder.Use(dict, settings, nil)
		s.extractor.Use(dict)
		s.tokenizer.Pack = dict.Pack
		lattice := s.finder.Find(x.Query, s.tokenizer.SplitQuery(x.Query))
		x.Slots, x.Unknown = len(lattice.Slots), lattice.UnknownWords(0, len(lattice.Slots))
		x.Rows, x.Edits = slices.Clone(s.extractor.Rows(lattice)), make([]edit, len(lattice.Edits))
		for k := range lattice.Edits {
			e := &lattice.Edits[k]
			x.Edits[k] = edit{
				Arc:    decode.Arc{First: int32(e.First), Last: int32(e.Last)},
				Change: lattice.Render(e), Unknown: lattice.UnknownWords(e.First, e.Last),
			}
		}
		x.label(dict.Pack.HyphensMatter)
		tick()
	})
}

// label marks the edits that do to their words what some accepted answer does.
func (x *example) label(hyphensMatter bool) {
	form := text.Plain
	if hyphensMatter {
		form = func(s string) string { return text.Plain(strings.ReplaceAll(s, "-", "ǂ")) }
	}
	for i := 0; len(x.Edits) > 0 && i < len(x.Accepted); i++ {
		answer := x.Accepted[i]
		if i > 0 && text.Plain(answer) == text.Plain(x.Query) { // where the query may stay, it should
			for k := range x.Edits {
				x.Edits[k].Right = false
			}
			return
		}
		wanted := text.Diff(x.Query, answer)
		for k := range x.Edits {
			e := &x.Edits[k]
			// Diff does not see a space beside a sign
			if typed := x.Query[e.Change.Start:e.Change.End]; e.Change.To == " "+typed {
				e.Right = e.Right || !strings.Contains(text.Fold(answer), text.Fold(x.Query[e.Change.Start-1:e.Change.End]))
				continue
			}
			// Where a character is doubled, either of the two may be the new one.
			if len(wanted) == 1 && han.In(e.Change.To) && text.Apply(x.Query, []text.Edit{e.Change}) == answer {
				e.Right = true
			}
			overlapping := slices.DeleteFunc(slices.Clone(wanted), func(w text.Edit) bool {
				return w.End <= e.Change.Start || e.Change.End <= w.Start
			})
			e.relabelled = e.relabelled || len(overlapping) > 0
			if len(overlapping) > 0 && !e.Right {
				e.Right = form(text.Apply(x.Query, overlapping)) == form(text.Apply(x.Query, []text.Edit{e.Change}))
			}
		}
	}
}

// eachGroup visits, for each word that has any, the indexes of the edits that cover it.
func (x *example) eachGroup(visit func(edits []int)) {
	var edits, previous []int
	for slot := range int32(x.Slots) {
		edits = edits[:0]
		for k := range x.Edits {
			if x.Edits[k].First <= slot && slot < x.Edits[k].Last {
				edits = append(edits, k)
			}
		}
		if len(edits) > 0 && !slices.Equal(edits, previous) {
			visit(edits)
		}
		edits, previous = previous, edits
	}
}

func (x *example) row(edit int) []float32 {
	width := len(x.Rows) / len(x.Edits)
	return x.Rows[edit*width : (edit+1)*width]
}

// groupsOf returns the ranking groups of examples, and the example of each.
func groupsOf(examples []*example) (groups []fit.Group, owners []*example) {
	for _, x := range examples {
		doubts := x.doubts
		x.eachGroup(func(edits []int) {
			group := fit.Group{Weight: x.Weight, Skewed: x.variant, Fallible: x.canDoubt(edits)}
			if len(doubts) > 0 {
				group.Weight, doubts = group.Weight*float32(1-doubts[0].chance), doubts[1:]
			}
			for _, k := range edits {
				group.Rows, group.Right = append(group.Rows, x.row(k)), append(group.Right, x.Edits[k].Right)
			}
			// A variant's other words were already seen in the pair that it came from.
			if !x.variant || slices.Contains(group.Right, true) {
				groups, owners = append(groups, group), append(owners, x)
			}
		})
	}
	return groups, owners
}
