package features

import (
	"math/bits"
	"slices"

	"github.com/spellrank/spellrank/internal/model/han"
	"github.com/spellrank/spellrank/internal/model/lang"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/query/candidates"
)

// chinese lists the features of edits that bring Chinese characters. Such an edit has no others, and they come after
// all others, in the models that know Chinese. Each is numbered from the first of them.
var chinese []Feature

func defineHan(group, name, about string) int {
	if group != KindGroup {
		group, name = "han_"+group, "han_"+name
	}
	chinese = append(chinese, Feature{name, group, about})
	return len(chinese) - 1
}

// defineSides defines a feature of the typed side, and in the next column the same of the new one.
func defineSides(group, name, about string) int {
	defineHan(group, "typed_"+name, about+", as typed")
	return defineHan(group, "meant_"+name, about+", as changed") - 1
}

// Of returns the features of a language, in column order.
func Of(pack *lang.Pack) []Feature {
	if pack.Han == nil {
		return WithPatterns(pack.PatternNames())
	}
	return append(WithPatterns(pack.PatternNames()), chinese...)
}

// Chinese returns the features that only models of Chinese have.
func Chinese() []Feature { return slices.Clip(chinese) }

var (
	kindHanSound  = defineHan(KindGroup, "kind_han_sound", "one Chinese character becomes another of its syllable")
	kindHanOther  = defineHan(KindGroup, "kind_han_other", "one Chinese character becomes any other")
	kindHanRun    = defineHan(KindGroup, "kind_han_run", "several Chinese characters change, or their number does")
	kindHanPinyin = defineHan(KindGroup, "kind_han_pinyin", "Latin letters become Chinese characters")

	hanCost      = defineHan("errors", "error_cost", "−ln P(typed | meant)")
	hanSound     = defineHan("errors", "sound", "how alike the least alike characters sound, from 0 to 4")
	hanTone      = defineHan("errors", "same_tone", "share of the characters that keep their tone")
	hanShape     = defineHan("errors", "shape", "how alike the characters look, from 0 to 3")
	hanLonger    = defineHan("errors", "length_change", "characters gained")
	hanInLog     = defineHan("errors", "slips_in_log", "ln(1 + contexts in which the log seems to have this slip)")
	hanLetters   = defineHan("errors", "pinyin_letters", "Latin letters typed")
	hanLatin     = defineHan("errors", "pinyin_prior", "log probability of those as a word")
	hanRewrite   = defineHan("rewrites", "rewrite_count", "ln(1 + times that labellers made this change)")
	hanOdds      = defineHan("rewrites", "rewrite_odds", "log odds that they made it, against leaving the text")
	hanOddsAny   = defineHan("rewrites", "rewrite_odds_any", "log odds that they changed the typed text at all")
	hanBeside    = defineHan("rewrites", "rewrite_beside", "ln(1 + times that they made it beside the same neighbour)")
	hanBesideOdd = defineHan("rewrites", "rewrite_beside_odds", "log odds that they did, against leaving the text there")
	hanBesideNot = defineHan("rewrites", "rewrite_beside_others", "ln(1 + times that they made another change there)")

	hanChannel  = defineHan("rivals", "noisy_channel", "the gain under both language models, less the error cost")
	hanLead     = defineHan("rivals", "channel_lead", "lead in the noisy channel over the best rival edit, within ±10")
	hanShare    = defineHan("rivals", "channel_share", "noisy-channel probability among the rivals and leaving the text")
	hanNextLead = defineHan("rivals", "neighbour_lead", "lead over the best edit of a character beside it, within ±10")
	hanFarBest  = defineHan("rivals", "other_best", "noisy-channel score of the best edit elsewhere in the query")

	hanCharsGain = defineHan("lm", "chars_gain", "log probability gained under the character model")
	hanOwn       = defineSides("lm", "own", "log probability of the characters after those before them")
	hanNext      = defineSides("lm", "next", "log probability of the character after them")
	hanPrior     = defineSides("lm", "prior", "log probability of the rarest of the characters, out of context")
	hanBondLeft  = defineSides("lm", "left", "how much the character before raises their log probability")
	hanBondRight = defineSides("lm", "right", "how much they raise the log probability of the character after")
	hanWordsGain = defineHan("words", "words_gain", "log probability gained by the likeliest words of the query")
	hanWordSize  = defineSides("words", "word_length", "characters in their word")
	hanWordPrior = defineSides("words", "word_prior", "log probability of their word")
	hanAnyWord   = defineSides("words", "best_word", "log probability of the likeliest word that they may be part of")

	hanLeft    = defineSides("counts", "count_left", "1 + ln of the site's count with the character before")
	hanRight   = defineSides("counts", "count_right", "1 + ln of the site's count with the character after")
	hanBoth    = defineSides("counts", "count_both", "1 + ln of the site's count with both")
	hanTwo     = defineSides("counts", "count_two", "1 + ln of the site's greatest count with two neighbours")
	hanThree   = defineSides("counts", "count_three", "1 + ln of the site's greatest count with three neighbours")
	hanRuns    = defineSides("counts", "runs_known", "runs with its neighbours that any source holds")
	hanCatalog = defineSides("sources", "catalog", "summed 1 + ln(count) in the catalog of the best run of each length")
	_          = defineSides("sources", "log", "the same in the log")
	_          = defineSides("sources", "labelled", "the same in the labels' answers")

	hanLength  = defineHan("query", "query_length", "ln of the number of characters and other tokens")
	hanBefore  = defineHan("query", "characters_before", "Chinese characters right before it, up to 3")
	hanAfter   = defineHan("query", "characters_after", "Chinese characters right after it, up to 3")
	hanRepeats = defineSides("query", "repeated", "the query has the first of the characters elsewhere too")
	hanSize    = defineHan("site", "site_size", "1 + ln of the number of lines in the site's largest source")
)

var byHanGenerator = func() int {
	first := len(chinese)
	for _, name := range candidates.GeneratorNames[candidates.Alphabetic:] {
		chinese = append(chinese, Feature{"by_" + name, "generators", "the " + name + " generator proposed the edit"})
	}
	return first
}()

// hanSpans holds, for so many neighbours on each side, the counts feature of a run. Those with none have no feature.
var hanSpans = [han.Order][han.Order]int{
	{0, hanRight, hanTwo, hanThree}, {hanLeft, hanBoth, hanThree}, {hanTwo, hanThree}, {hanThree},
}

// describeHan takes the part of a row that has the Chinese features.
func (x *Extractor) describeHan(row []float32, index int) {
	e := &x.lattice.Edits[index]
	h := e.Han
	typed := h.Text.Symbols[h.From:h.To]
	x.describeHanError(row, e, typed)
	x.describeHanRivals(row, index)
	describeHanRewrites(row, h)
	describeHanSide(row, h, typed, &h.AsTyped)
	describeHanSide(row[1:], h, h.Meant, &h.AsMeant)
	for set := uint64(e.Generators) >> candidates.Alphabetic; set != 0; set &= set - 1 {
		row[byHanGenerator+bits.TrailingZeros64(set)] = 1
	}
	row[hanCharsGain], row[hanWordsGain] = h.AsMeant.Chars-h.AsTyped.Chars, h.AsMeant.Words-h.AsTyped.Words
	row[hanLength], row[hanSize] = lm.Ln(float32(len(h.Text.Symbols)-1)), h.Text.Run(0, 1).SiteCount()
	for at := h.From - 1; at >= h.From-3 && h.Text.Symbols[at].IsCharacter(); at-- {
		row[hanBefore]++
	}
	for at := h.To; at < h.To+3 && h.Text.Symbols[at].IsCharacter(); at++ {
		row[hanAfter]++
	}
}

func (x *Extractor) describeHanError(row []float32, e *candidates.Edit, typed []han.Symbol) {
	chars, meant := x.dict.Pack.Han, e.Han.Meant
	row[hanCost], row[hanInLog] = min(e.Cost.Best, -leastLogPrior), float32(e.Han.InLog)/2
	if len(typed) > 0 && !typed[0].IsCharacter() {
		row[kindHanPinyin], row[hanLetters] = 1, float32(e.End-e.Start)
		row[hanCost], row[hanLatin] = 0, max(lm.Ln(x.lattice.Slots[e.First].Term.Prior), leastLogPrior)
		return
	}
	least := han.SameSyllable
	for i := 0; len(typed) == len(meant) && i < len(typed); i++ {
		sound, sameTone := chars.Sound(typed[i], meant[i])
		least = min(least, sound)
		row[hanSound], row[hanTone] = float32(least), row[hanTone]+flag(sameTone)/float32(len(typed))
		row[hanShape] = max(row[hanShape], float32(chars.Shape(typed[i], meant[i])))
	}
	row[hanLonger] = float32(len(meant) - len(typed))
	switch {
	case len(typed) != 1 || len(meant) != 1:
		row[kindHanRun] = 1
	case least >= han.OtherReading:
		row[kindHanSound] = 1
	default:
		row[kindHanOther] = 1
	}
}

func (x *Extractor) describeHanRivals(row []float32, index int) {
	e := &x.lattice.Edits[index]
	score := rivalScore(e)
	rival, beside, far, share := float32(noRival), float32(noRival), float32(-mostLead), float32(1)
	for slot := max(e.First-han.Longest, 0); slot < min(e.Last+han.Longest, len(x.rivals)); slot++ {
		r := &x.rivals[slot]
		switch best := r.score.bestBut(index); {
		case slot < e.First-1 || slot > e.Last:
			far = max(far, best)
		case slot < e.First || slot == e.Last:
			beside = max(beside, best)
		default:
			rival, share = max(rival, best), min(share, exp(min(score-max(r.score.first, 0), 0))/max(r.mass, 1))
		}
	}
	row[hanChannel], row[hanShare], row[hanFarBest] = max(e.Score(), leastLogPrior), share, far
	row[hanLead] = min(max(score-rival, -mostLead), mostLead)
	row[hanNextLead] = min(max(score-beside, -mostLead), mostLead)
}

func describeHanRewrites(row []float32, h *candidates.HanEdit) {
	if len(h.Text.Model.Rewrites.Items) == 0 {
		return
	}
	var same, all, left [2]float32
	around := &h.AsTyped.Around
	for i, key := range han.RewriteKeys(h.Text.Symbols, h.From, h.To) {
		beside := min(i, 1)
		for _, rewrite := range h.Text.Model.Rewrites.Get(key) {
			all[beside] += float32(rewrite.Count)
			same[beside] += float32(rewrite.Count) * flag(slices.Equal(rewrite.Meant.Symbols(), h.Meant))
		}
		if count := around[i%2][i/2].Count(han.Labelled); count > 0 {
			left[beside] += exp(count - 1)
		}
	}
	odds := func(changed, left float32) float32 { return lm.Ln((changed + unseenUses) / (left + unseenUses)) }
	row[hanRewrite], row[hanOdds], row[hanOddsAny] = lm.Ln(1+same[0]), odds(same[0], left[0]), odds(all[0], left[0])
	row[hanBeside], row[hanBesideOdd] = lm.Ln(1+same[1]), odds(same[1], left[1])
	row[hanBesideNot] = lm.Ln(1 + all[1] - same[1])
}

// describeHanSide sets the features that both sides have. For the new one, row starts a column later.
func describeHanSide(row []float32, h *candidates.HanEdit, side []han.Symbol, r *han.Reading) {
	if len(side) == 0 {
		return
	}
	t := h.Text
	row[hanOwn], row[hanNext] = max(r.Own, leastLogPrior), r.Next
	row[hanWordSize], row[hanWordPrior], row[hanAnyWord] = float32(r.WordLength), r.WordLogP, leastLogPrior
	row[hanBondLeft], row[hanBondRight] = t.Bond(t.Symbols[h.From-1], side[0]), t.Bond(side[len(side)-1], t.Symbols[h.To])
	for _, symbol := range side {
		row[hanPrior] = min(row[hanPrior], t.Prior(symbol))
	}
	row[hanRepeats] = flag(slices.Contains(t.Symbols[:h.From], side[0]) || slices.Contains(t.Symbols[h.To:], side[0]))
	var best [han.Order][han.Sources]float32
	for before, runs := range hanSpans {
		for after, column := range runs[:han.Order-before] {
			g := r.Around[before][after]
			if g == 0 || before+after+len(side) == 1 {
				continue
			}
			if column != 0 {
				row[column] = max(row[column], g.SiteCount())
			}
			row[hanRuns], row[hanAnyWord] = row[hanRuns]+1, max(row[hanAnyWord], g.WordLogP(leastLogPrior))
			for s := range han.Sources {
				count := max(g.Count(s)-best[before+after][s], 0)
				best[before+after][s] += count
				row[hanCatalog+2*int(s)] += count
			}
		}
	}
}
