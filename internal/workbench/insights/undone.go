package insights

import (
	"cmp"
	"maps"
	"slices"

	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/internal/workbench/traffic"
)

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
