package train

import (
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/internal/train/corpus"
)

// notOverruled returns the mined pairs that no label speaks against or repeats. Labels speak of their whole queries,
// and of each word that they always change or always keep.
func notOverruled(mined, labels []input.Pair) []input.Pair {
	if len(mined) == 0 {
		return nil
	}
	answers, changed, kept := map[string]string{}, map[string]bool{}, map[string]bool{}
	for _, label := range labels {
		answers[text.Plain(label.Query)] = text.Plain(label.Accepted[0])
		for _, stretch := range changedStretches(label) {
			changed[stretch] = true
		}
		for word := range strings.FieldsSeq(text.Plain(label.Accepted[0])) {
			kept[word] = true
		}
	}
	isTypo := func(stretch string) bool { return changed[stretch] && !kept[stretch] }
	isRight := func(stretch string) bool { return kept[stretch] && !changed[stretch] }
	return slices.DeleteFunc(input.Distinct(mined), func(pair input.Pair) bool {
		query := text.Plain(pair.Query)
		answer, labelled := answers[query]
		switch {
		case corpus.IsUndone(pair): // where a label agrees, the text is protected all the same
			return labelled && answer != query || changed[query] || slices.ContainsFunc(strings.Fields(query), isTypo)
		case pair.Query == pair.Accepted[0]:
			return labelled || slices.ContainsFunc(strings.Fields(query), isTypo)
		}
		return labelled || slices.ContainsFunc(changedStretches(pair), isRight)
	})
}

func changedStretches(pair input.Pair) (stretches []string) {
	for _, edit := range text.Diff(pair.Query, pair.Accepted[0]) {
		stretches = append(stretches, text.Plain(pair.Query[edit.Start:edit.End]))
	}
	return stretches
}

// withoutLoneCorrections leaves out the corrections in which one visitor alone replaces a word of the site's own text.
// Mining knows only the log, where such a word may be rare.
func withoutLoneCorrections(c *corpus.Corpus, mined []input.Pair) []input.Pair {
	tokenizer := c.Tokenizer()
	isSiteWord := func(stretch string) bool {
		tokens := tokenizer.Split(stretch)
		if len(tokens) != 1 {
			return false
		}
		id := c.Lexicon.ID(tokens[0].Codes)
		return c.Tallies[lm.Catalog].Count(id)+c.Tallies[lm.Reference].Count(id) > 1
	}
	return slices.DeleteFunc(slices.Clone(mined), func(pair input.Pair) bool {
		stretches := changedStretches(pair)
		return pair.Evidence.Retyped+pair.Evidence.Taken == 1 && len(stretches) == 1 && isSiteWord(stretches[0])
	})
}

// undoneTexts returns what the model must leave alone. One name among a thousand pairs would not move the ranker.
func undoneTexts(mined []input.Pair) (texts []string) {
	for _, pair := range mined {
		if corpus.IsUndone(pair) {
			texts = append(texts, pair.Query)
		}
	}
	slices.Sort(texts)
	return texts
}
