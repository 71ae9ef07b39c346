package insights

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/spellrank/spellrank/internal/query/rules"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/internal/workbench/traffic"
)

// parsed returns nil unless the line of a rule reads back as this very rule, whatever its text holds.
func parsed(rule rules.Rule) *rules.Set {
	set, err := rules.Parse("", []byte(rule.String()))
	if err != nil || !slices.Equal(set.Rules(), []rules.Rule{rule}) {
		return nil
	}
	return set
}

func tidy(s string) string { return norm.NFC.String(strings.Join(strings.Fields(s), " ")) }

func tokensOf(query string) []text.Token {
	var tokenizer text.Tokenizer
	return tokenizer.Split(query)
}

// protecting returns the rule that keeps a query's corrected words as typed. Several make one phrase, since any one of
// them may be a typo that other queries need mended.
func protecting(query, correction string) []string {
	edits := text.QuickDiff(query, correction)
	if len(edits) == 0 {
		return protectingPhrase(query, query)
	}
	return protectingPhrase(query[edits[0].Start:edits[len(edits)-1].End], query)
}

// protectingPhrase returns the rule that protects a phrase, or else the whole query that holds it.
func protectingPhrase(phrase, query string) []string {
	// A pattern can hold what a phrase cannot, such as a lone # or quotes.
	pattern := "(?:" + strings.ReplaceAll(regexp.QuoteMeta(tidy(query)), "#", `\x23`) + ")"
	for _, rule := range []rules.Rule{{Kind: rules.KindProtect, Text: tidy(strings.ToLower(phrase))},
		{Kind: rules.KindProtect, Text: tidy(query)}, {Kind: rules.KindPattern, Text: pattern}} {
		if tidy(query) != "" && parsed(rule) != nil {
			return []string{rule.String()}
		}
	}
	return nil
}

// rewriting returns the rule that turns a query into the target, if there is one.
// It names the whole query, since the same words may be right in another.
func rewriting(query, target string) []string {
	rule := rules.Rule{Kind: rules.KindRewrite, Text: tidy(strings.ToLower(query)), To: tidy(target)}
	if len(parsed(rule).Rewrites(query, tokensOf(query))) == 0 {
		return nil
	}
	return []string{rule.String()}
}

func adding(word string) []string {
	rule := rules.Rule{Kind: rules.KindWord, Text: tidy(word)}
	if parsed(rule) == nil {
		return protecting(word, "")
	}
	return []string{rule.String()}
}

// draft is a rewrite that waits for its target. As a comment, it is harmless in a rules file.
func draft(query string) []string {
	visible := strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, query)
	return []string{"# " + rules.Rule{Kind: rules.KindRewrite, Text: tidy(visible)}.String()}
}

// mendEmpty looks for a text that finds something, the best evidence first.
func mendEmpty(t *traffic.Traffic, q *traffic.Query, shorter string) Row {
	if q.Latest.Corrected && q.Latest.TypedHits > 0 {
		return Row{Query: q, Rules: protecting(q.Text, q.Latest.Correction), Target: q.Text,
			Why: "as typed, it finds something"}
	}
	var options []Row
	for _, follower := range q.Followers {
		if next := t.Find(follower.Text); next != nil && next.Latest.Hits > 0 &&
			(follower.Visitors > 1 || q.Visitors < traffic.DefaultMinVisitors) {
			options = append(options, Row{Target: foundBy(next),
				Why: fmt.Sprintf("%d of its visitors went on to it", follower.Visitors)})
		}
	}
	if offered := q.Latest.Correction; offered != "" && !q.Latest.Corrected {
		if known := t.Find(offered); known == nil || known.Latest.Hits != 0 {
			options = append(options, Row{Target: offered, Why: "it was suggested"})
		}
	}
	if shorter != "" {
		options = append(options, Row{Target: shorter, Why: "with fewer words, it finds something"})
	}
	for _, row := range options {
		row.Query, row.Rules = q, rewriting(q.Text, row.Target)
		if row.Rules != nil {
			return row
		}
	}
	return Row{Query: q}
}

// foundBy returns the text whose results a query's visitors saw.
func foundBy(q *traffic.Query) string {
	if q.Latest.Corrected {
		return q.Latest.Correction
	}
	return traffic.Key(q.Text)
}

// wordsOf returns the words that a query's visitors got the results of.
func wordsOf(q *traffic.Query) []string { return strings.Fields(traffic.Key(foundBy(q))) }

// shorten gives each query the most of its words, and at least half, that some logged query with hits also holds:
// what finds all of that query's words finds these. It gives "" where there are none.
func shorten(t *traffic.Traffic, queries []*traffic.Query) []string {
	holders, words := map[string][]int{}, make([][]string, len(queries))
	for i, q := range queries {
		words[i] = wordsOf(q)
		for _, word := range slices.Compact(slices.Sorted(slices.Values(words[i]))) {
			holders[word] = append(holders[word], i)
		}
	}
	type part struct {
		words    []string
		visitors int64
	}
	best := make([]part, len(queries))
	for _, entry := range t.Queries() {
		if entry.Value.Latest.Hits <= 0 {
			continue
		}
		found := wordsOf(&entry.Value)
		for _, word := range found {
			for _, i := range holders[word] {
				shared := slices.DeleteFunc(slices.Clone(words[i]), func(w string) bool { return !slices.Contains(found, w) })
				isBetter := cmp.Or(cmp.Compare(len(shared), len(best[i].words)),
					cmp.Compare(entry.Value.Visitors, best[i].visitors)) > 0
				if isBetter && len(shared) < len(words[i]) && 2*len(shared) >= len(words[i]) {
					best[i] = part{shared, entry.Value.Visitors}
				}
			}
		}
	}
	shorter := make([]string, len(queries))
	for i := range best {
		shorter[i] = strings.Join(best[i].words, " ")
	}
	return shorter
}

// undoWorth is how many visitors who went along with a correction one undo outweighs, since it takes more effort.
const undoWorth = 2

// verdicts count, for some corrected words, what the visitors of all their queries did.
type verdicts struct {
	// undoneAlone is in the queries with no other edit, and unopposed in the queries that nobody undid.
	undone, undoneAlone, unopposed int64
}

// isTypo reports whether most visitors want the words corrected.
func (v verdicts) isTypo() bool { return v.unopposed > undoWorth*v.undone }

func keyOf(q *traffic.Query, edit text.Edit) string { return traffic.Key(q.Text[edit.Start:edit.End]) }

func countVerdicts(t *traffic.Traffic) map[string]verdicts {
	all := map[string]verdicts{}
	for _, entry := range t.Queries() {
		q := &entry.Value
		if q.Correction == "" {
			continue
		}
		edits := text.QuickDiff(q.Text, q.Correction)
		for _, edit := range edits {
			v := all[keyOf(q, edit)]
			if v.undone += q.Undone; q.Undone == 0 {
				v.unopposed += q.Corrected
			} else if len(edits) == 1 {
				v.undoneAlone += q.Undone
			}
			all[keyOf(q, edit)] = v
		}
	}
	return all
}

// disputed returns the words that a query's visitors most likely wanted back. An undo does not say which edit it is
// about, so where other queries do not tell either, it returns the phrase that spans them.
func disputed(q *traffic.Query, all map[string]verdicts) string {
	edits := slices.DeleteFunc(text.QuickDiff(q.Text, q.Correction),
		func(e text.Edit) bool { return all[keyOf(q, e)].isTypo() })
	if len(edits) == 0 {
		return traffic.Key(q.Text)
	}
	alone := func(e text.Edit) int64 { return all[keyOf(q, e)].undoneAlone }
	most := alone(slices.MaxFunc(edits, func(a, b text.Edit) int { return cmp.Compare(alone(a), alone(b)) }))
	edits = slices.DeleteFunc(edits, func(e text.Edit) bool { return alone(e) < most })
	return traffic.Key(q.Text[edits[0].Start:edits[len(edits)-1].End])
}

// mostUndone has a row for each disputed name: its most undone query, with the counts of all its queries.
func mostUndone(t *traffic.Traffic, top int) (list []Row) {
	all, rows := countVerdicts(t), map[string]*Row{}
	for _, q := range busiest(t, len(t.Queries()), func(q *traffic.Query) int64 { return q.Undone }) {
		switch name := disputed(q, all); {
		case rows[name] != nil:
			rows[name].Undone += q.Undone
			rows[name].Corrected += q.Corrected
			rows[name].Others++
		case all[name].isTypo():
			rows[name] = &Row{Query: new(*q), Why: "Most who type it take the correction, so no rule is offered."}
		default:
			rows[name] = &Row{Query: new(*q), Rules: protectingPhrase(name, q.Text)}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(rows)) {
		list = append(list, *rows[name])
	}
	slices.SortStableFunc(list, func(a, b Row) int { return cmp.Compare(b.Undone, a.Undone) })
	return list[:min(top, len(list))]
}
