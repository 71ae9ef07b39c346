package features_test

import (
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/spellrank/spellrank/features"
	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/internal/testenv/tiny"
)

// edit is one edit of a lattice, with both its sides.
type edit struct {
	*candidates.Edit
	lattice      *candidates.Lattice
	typed, meant side
}

func newEdit(dict *dictionary.Dictionary, l *candidates.Lattice, e *candidates.Edit) edit {
	const window = 4
	s := side{dict: dict}
	s.left, s.right = l.Around(e.First, e.Last, dict.Term(lexicon.Boundary, nil))
	for i := range l.Slots {
		if w := l.Slots[i].AsLeft; i >= e.First && i < e.Last {
			s.words = append(s.words, l.Slots[i].Typed())
		} else if i >= e.First-window && i < e.Last+window && w.IsWord() && len(w.Codes) >= dictionary.ShortestCompany {
			s.nearby = append(s.nearby, w)
		}
	}
	meant := s
	meant.words = e.Words
	return edit{e, l, s, meant}
}

// bestRival returns the highest value among the other edits of any of the same words.
func (e edit) bestRival(value func(*candidates.Edit) float32) float64 {
	best := math.Inf(-1)
	for i := range e.lattice.Edits {
		if other := &e.lattice.Edits[i]; other != e.Edit && other.First < e.Last && e.First < other.Last {
			best = max(best, float64(value(other)))
		}
	}
	return best
}

func (e edit) lead(value func(*candidates.Edit) float32) float64 {
	return min(max(float64(value(e.Edit))-e.bestRival(value), -10), 10)
}

func (e edit) channelShare() float64 {
	share := 1.0
	for slot := e.First; slot < e.Last; slot++ {
		total := 1.0 // leaving the word
		for i := range e.lattice.Edits {
			if other := &e.lattice.Edits[i]; other.First <= slot && slot < other.Last {
				total += math.Exp(float64(features.RivalScore(other)))
			}
		}
		share = min(share, math.Exp(float64(features.RivalScore(e.Edit)))/total)
	}
	return share
}

// governed sums how the side's last ending goes with the three words before it and the one after: by their stems (0) or
// their endings (1).
func (e edit) governed(s side, by int) (total float64) {
	ending := s.dict.Classes(s.words[len(s.words)-1].Codes).Ending
	for offset, at := range map[int]int{-3: e.First - 3, -2: e.First - 2, -1: e.First - 1, 1: e.Last} {
		if at >= 0 && at < len(e.lattice.Slots) {
			total += float64(s.dict.Government.Score(s.dict.Classes(e.lattice.Slots[at].AsLeft.Codes).Governors(offset)[by],
				ending))
		}
	}
	return total
}

func commonStart(a, b []byte) (n int) {
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	return n
}

type relatives struct {
	shared   int
	prior    float64
	branches map[string]bool
}

// relatives compares the typed text with every other word that may be offered.
func (e edit) relatives() relatives {
	dict, k := e.typed.dict, relatives{prior: math.Inf(-1), branches: map[string]bool{}}
	for id := lexicon.FirstWord; int(id) < dict.Lexicon.Len(); id++ {
		word, rarity := dict.Lexicon.Word(id), dict.LM.Words[id].Rarity()
		if rarity == 0 || slices.Equal(word, e.Typed) {
			continue
		}
		n := commonStart(word, e.Typed)
		if k.shared = max(k.shared, n); n >= dict.Pack.Stem(e.Typed) {
			k.branches[string(word[:min(n+1, len(word))])], k.prior = true, max(k.prior, -float64(rarity)/lm.StepsPerNat)
		}
	}
	return k
}

// onlyEnding reports whether both sides have one stem, or one is the other's stem.
func (e edit) onlyEnding() bool {
	stem := func(word []byte) string { return string(word[:e.typed.dict.Pack.Stem(word)]) }
	return stem(e.Typed) == stem(e.Meant) || stem(e.Typed) == string(e.Meant) || string(e.Typed) == stem(e.Meant)
}

type formula func(edit) float64

func ofTyped(f func(side) float64) formula { return func(e edit) float64 { return f(e.typed) } }
func ofMeant(f func(side) float64) formula { return func(e edit) float64 { return f(e.meant) } }
func gained(f func(side) float64) formula {
	return func(e edit) float64 { return f(e.meant) - f(e.typed) }
}

// lmGain counts what the text as typed pays for a break inside a word.
func lmGain(e edit) float64 {
	const breakPenalty = 6
	return gained(side.logProbability)(e) + breakPenalty*one(e.Generators&candidates.BrokenWord != 0)
}

func one(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}

// formulas defines the features that depend on a dictionary's statistics.
func formulas() map[string]formula {
	const floor = features.LeastLogPrior
	prior := func(s side) float64 { return max(ln(s.rarest().Term.Prior), floor) }
	left := func(s side) float64 { return s.bonds()[0] }
	right := func(s side) float64 { return s.bonds()[len(s.words)] }
	spelling := func(s side) float64 { total, _ := s.spelling(); return total }
	siteCosine := func(s side) float64 { return cosine(&s.dict.Site, s.longest(), s.nearby...) }
	pairsSeen := func(s side) float64 {
		return s.sumLinks(func(a, b word) float64 {
			return one(len(a.Codes) > 0 && len(b.Codes) > 0 && s.dict.LM.Pair(a.Term.ID, b.Term.ID) != 0)
		})
	}
	compound := func(s side) (total float64) {
		for _, w := range s.words {
			if prior := s.dict.CompoundPrior(w.Codes); w.Term.ID == lexicon.Unknown && prior > 0 {
				total += max(ln(prior)+32, 0)
			}
		}
		return total
	}
	all := map[string]formula{
		"typed_compound": func(e edit) float64 { return compound(e.typed) },
		"meant_compound": func(e edit) float64 { return compound(e.meant) },
		"lm_gain":        lmGain,
		"prior_gain":     gained(side.logPrior),
		"context_gain":   func(e edit) float64 { return lmGain(e) - gained(side.logPrior)(e) },
		"noisy_channel":  func(e edit) float64 { return lmGain(e) - float64(e.Cost.Best) },
		// The costs themselves are checked against a plain table in package channel.
		"error_cost":            func(e edit) float64 { return float64(e.Cost.Best) },
		"error_cost_sum":        func(e edit) float64 { return float64(e.Cost.Sum) },
		"error_cost_per_letter": func(e edit) float64 { return float64(e.Cost.Sum) / float64(len(e.Typed)) },
		"channel_lead":          func(e edit) float64 { return e.lead(features.RivalScore) },
		"cost_lead": func(e edit) float64 {
			return e.lead(func(e *candidates.Edit) float32 { return -e.Cost.Sum })
		},
		"best_channel": func(e edit) float64 {
			return max(float64(features.RivalScore(e.Edit)), e.bestRival(features.RivalScore))
		},
		"channel_share": edit.channelShare,
		"kind_rare_word": func(e edit) float64 {
			return one(len(e.typed.words) == 1 && len(e.Words) == 1 && e.lattice.Slots[e.First].Band == candidates.Rare &&
				!e.onlyEnding())
		},

		"typed_kin":       func(e edit) float64 { return math.Log1p(float64(len(e.relatives().branches))) },
		"typed_kin_prior": func(e edit) float64 { return max(e.relatives().prior, floor) },
		"typed_unshared":  func(e edit) float64 { return float64(min(len(e.Typed)-e.relatives().shared, 6)) },
		"shared_past_edit": func(e edit) float64 {
			return float64(min(max(e.relatives().shared-commonStart(e.Typed, e.Meant), 0), 4))
		},

		"typed_prior": ofTyped(prior), "meant_prior": ofMeant(prior),
		"typed_left": ofTyped(left), "meant_left": ofMeant(left),
		"typed_right": ofTyped(right), "meant_right": ofMeant(right),
		"typed_inner": ofTyped(side.innerBond), "meant_inner": ofMeant(side.innerBond),
		"typed_pairs_seen": ofTyped(pairsSeen), "meant_pairs_seen": ofMeant(pairsSeen),
		"bigram_count_gain": gained(side.pairCounts),
		"neighbour_prior": ofTyped(func(s side) float64 {
			return max(min(ln(s.left.Term.Prior), ln(s.right.Term.Prior)), floor)
		}),

		"typed_spelling":     func(e edit) float64 { return spelling(e.typed) / float64(len(e.Typed)+1) },
		"typed_worst_letter": ofTyped(func(s side) float64 { _, worst := s.spelling(); return worst }),
		"spelling_gain":      gained(spelling),

		"typed_stem_count": ofTyped(side.stemCount), "meant_stem_count": ofMeant(side.stemCount),
		"typed_stem_bond": ofTyped(side.stemBond), "stem_bond_gain": gained(side.stemBond),
		"typed_ending_bond": ofTyped(side.endingBond), "ending_bond_gain": gained(side.endingBond),
		"government_gain": func(e edit) float64 { return e.governed(e.meant, 0) - e.governed(e.typed, 0) },
		"agreement_gain":  func(e edit) float64 { return e.governed(e.meant, 1) - e.governed(e.typed, 1) },
		"meant_company":   ofMeant(func(s side) float64 { _, best := s.company(); return best }),
		"company_gain":    gained(func(s side) float64 { total, _ := s.company(); return total }),

		"centroid_spread": gained(side.spread), "meant_cosine": ofMeant(siteCosine), "cosine_gain": gained(siteCosine),
		"neighbour_cosine": ofMeant(func(s side) float64 {
			return max(cosine(&s.dict.Site, s.longest(), s.left), cosine(&s.dict.Site, s.longest(), s.right))
		}),
		"typed_meant_cosine": func(e edit) float64 {
			return cosine(&e.typed.dict.Site, e.typed.longest(), e.meant.longest())
		},
		"reference_cosine_gain": gained(func(s side) float64 { return cosine(&s.dict.General, s.longest(), s.nearby...) }),
	}
	maps.Copy(all, topicFormulas())
	maps.Copy(all, sitePairFormulas())
	all["typed_lemma_prior"] = ofTyped(func(s side) (best float64) {
		typed := s.words[0].Codes
		for cut, sibling := range s.dict.Siblings(typed) {
			if id := s.dict.Lexicon.ID(slices.Concat(typed[:cut], sibling.Ending())); id >= lexicon.FirstWord {
				best = max(best, ln(sibling.Share()*s.dict.LM.Words[id].Prior())-floor)
			}
		}
		return best * one(len(s.words) == 1)
	})
	all["short_lead"] = func(e edit) float64 {
		return one(e.First == 0 && e.Last < len(e.lattice.Slots)) * float64(max(8-len(e.Typed), 0))
	}
	for source := range lm.Sources {
		count := func(s side) float64 { return math.Log1p(s.dict.LM.Words[s.rarest().Term.ID].Count(source)) }
		all["typed_count_"+source.String()], all["meant_count_"+source.String()] = ofTyped(count), ofMeant(count)
		if source == lm.Log {
			all["log_count_gain"] = gained(count)
		}
		all["lm_gain_"+source.String()] = gained(func(s side) float64 {
			return one(s.dict.LM.Weight(source) > 0) * s.sumLinks(func(a, b word) float64 {
				return ln(s.bySource(a, b, source))
			})
		})
	}
	for _, name := range candidates.GeneratorNames[:candidates.Alphabetic] {
		all["by_"+name] = func(e edit) float64 { return one(slices.Contains(e.Generators.Names(), name)) }
	}
	return all
}

// sitePairFormulas defines the features of the word pairs in the catalog and the log.
func sitePairFormulas() map[string]formula {
	sum := func(of func(inCatalog bool, searches float64) float64) func(side) float64 {
		return func(s side) float64 {
			return s.sumLinks(func(a, b word) float64 {
				if a.Term.ID == lexicon.Boundary || b.Term.ID == lexicon.Boundary {
					return 0
				}
				pair := s.dict.LM.Pair(a.Term.ID, b.Term.ID)
				searches := float64(pair.Share(lm.Log)) * s.dict.LM.Words[a.Term.ID].Count(lm.Log)
				return of(pair.Share(lm.Catalog) > 0, searches+0.75*one(searches > 0))
			})
		}
	}
	return map[string]formula{
		"catalog_pairs_gain": gained(sum(func(held bool, _ float64) float64 { return one(held) })),
		"log_pairs_gain":     gained(sum(func(_ bool, searches float64) float64 { return math.Log1p(searches) })),
		"meant_pairs_unseen": ofMeant(sum(func(held bool, searches float64) float64 { return one(!held && searches == 0) })),
	}
}

// seldom has a word that its log holds once, one that a labeller both kept and changed, and enough prose for vectors.
var seldom = tiny.Text{
	Language: "en", Catalog: "floor lamp\nsmall lamp shade\nsmall lamb shade\nwhite lamp shade\nwhite lamb shade\n",
	Counts: "lamb 5\nlamp 9\n",
	Log:    "floor lamps\t1\nfloor lump\t1\nlump sum\t1\nfloor lamp\t50\nbeet\t2\nbeef\t5\n",
	Pairs:  "desk lamb => desk lamp\nroast lamb => roast lamb\n",
	Reference: "A desk lamp gives light.\nThe floor lamp gives light.\nThe desk stands on the floor.\nWe roast lamb.\n" +
		"They roast lamb.\n",
}

var formulaQueries = map[tiny.Text][]string{
	tiny.English: {
		"garge dor opener", "the cat sat on the flor by the garage door", "mug knife", "break pads", "tom cat mouse trap",
		"bedandbreakfast sign", "gar- age door", "coddee mug", "tom caat",
		"stainless refridgerator", "frig door", "mug door", "garage floor", "frog lamp", "fridge floor",
		"cordless hammer filter", "18 voult steel1", "blutut speekir", "дфзещз bag",
		"schwarzen poster", "oak gloor lamp", "water door opener", "garagedoor replace ment",
	},
	tiny.Russian: {
		"кто то пришел", "стиральная машына", "купить халадильник", "чехол для телефон", "телефон самсунг",
	},
	seldom:         {"floor lamps", "floor lump", "beet", "desk lamb", "flor lamp gives light"},
	tiny.German:    {"burste", "gieskannen", "gartenlmape", "gartenlampe", "tischgarten", "tischgartenn"},
	tiny.Inflected: {"молатком", "молотком"},
	tiny.Games:     {"wheels off war"},
}

func TestValuesFollowTheirFormulas(t *testing.T) {
	var finder candidates.Finder
	var extractor features.Extractor // one for all queries and languages, as in serving
	all, exercised := formulas(), map[string]bool{}
	for shop, queries := range formulaQueries {
		dict := withPretrained(shop.Dictionary(t))
		list := features.WithPatterns(dict.Pack.PatternNames())
		finder.Use(dict, generous(), nil)
		extractor.Use(dict)
		for _, query := range queries {
			lattice := finder.Find(query, (&text.Tokenizer{Pack: dict.Pack}).SplitQuery(query))
			rows := extractor.Rows(lattice)
			for i := range lattice.Edits {
				e := newEdit(dict, lattice, &lattice.Edits[i])
				for column, f := range list {
					if all[f.Name] == nil {
						continue
					}
					tolerance := 2e-3
					if f.Group == "vectors" { // stored as bytes
						tolerance = 0.04
					}
					got, want := float64(rows[i*len(list)+column]), all[f.Name](e)
					if !(math.Abs(got-want) <= tolerance) {
						t.Errorf("%q, %+v: %s is %g, want %g", query, lattice.Render(e.Edit), f.Name, got, want)
					}
					exercised[f.Name] = exercised[f.Name] || math.Abs(want) > 2*tolerance
				}
			}
		}
	}
	for name := range all {
		if !exercised[name] {
			t.Errorf("no query gives %s a value", name)
		}
	}
}
