package corpus

import (
	"slices"

	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/model/phrases"
)

// Search is a distinct query of a log of events.
type Search struct {
	Line
	// Visitors has a number for each visitor with an id who made the query.
	Visitors []uint32
	// Hits is the most results that it had, or input.UnknownHits.
	Hits int64
}

// audience is who searched for a run of words, up to MinCount of them, and how many searches for it have been counted.
type audience struct {
	visitors []uint32
	counted  int
}

// audiences holds each word, and each run that is one word longer than one with enough visitors.
type audiences map[phrases.Key]*audience

// readSearches counts events as a log in which a count stands for visitors. One visitor can put a name into many
// queries, so a run of words with fewer than MinCount visitors is counted no more often than it has visitors.
func (r *reader) readSearches() {
	searches := r.sources.Searches
	words := make([][]phrases.Key, len(searches))
	for i, search := range searches {
		words[i] = r.wordKeys(search.Text)
	}
	all := newAudiences(searches, words, r.sources.MinCount)
	var uncounted []int
	for i, search := range searches {
		if i%reportEvery == 0 && r.sources.Progress != nil {
			r.sources.Progress("the events as a log", int64(i))
		}
		count := int(search.Count)
		if search.Hits == 0 { // else a robot could make it the first completion
			count = min(count, r.sources.MinCount)
		}
		all.each(words[i], func(a *audience) {
			if len(a.visitors) < r.sources.MinCount {
				count = min(count, len(a.visitors)-a.counted)
			}
		})
		if count > 0 && len(search.Visitors) > 0 {
			all.each(words[i], func(a *audience) { a.counted += count })
			r.addQuery(search.Text, int64(count))
		} else if r.sources.MinCount > 1 && r.labelled[r.queryKey(search.Text)] == 0 {
			uncounted = append(uncounted, i)
		}
		if (i+1)%reportEvery == 0 {
			r.keepWithinBudget()
		}
	}
	// What was not counted still shows that its words exist. Each counts once, unless the log has it already.
	for _, i := range uncounted {
		line := searches[i].Text
		for j, token := range slices.Clone(r.tokenizer.Split(line)) {
			word, a := line[token.Start:token.End], all[phrases.Key(0).Then(words[i][j])]
			if a.counted == 0 && r.entries[r.ids[string(r.pack.Alphabet.Encode(word))]].counts[lm.Log] == 0 {
				a.counted++
				r.addQuery(word, 1)
			}
		}
	}
}

func (r *reader) wordKeys(line string) (keys []phrases.Key) {
	for _, token := range r.tokenizer.Split(line) {
		if token.Foreign { // the alphabet is not settled yet
			token.Codes = []byte(r.queryKey(r.pack.Han.Simplified(line[token.Start:token.End])))
		}
		keys = append(keys, phrases.WordKey(token.Codes))
	}
	return keys
}

// newAudiences goes from short runs to long ones, so that it never holds the many runs around a rare one.
func newAudiences(searches []Search, words [][]phrases.Key, enough int) audiences {
	all := audiences{}
	for length := 1; length <= phrases.MaxWords+1; length++ {
		for i, search := range searches {
			eachRun(words[i], length, func(run, front phrases.Key) {
				if length > 1 && (all[front] == nil || len(all[front].visitors) < enough) {
					return
				}
				if all[run] == nil {
					all[run] = new(audience)
				}
				for a, rest := all[run], search.Visitors; len(a.visitors) < enough && len(rest) > 0; rest = rest[1:] {
					if !slices.Contains(a.visitors, rest[0]) {
						a.visitors = append(a.visitors, rest[0])
					}
				}
			})
		}
	}
	return all
}

func (all audiences) each(words []phrases.Key, visit func(*audience)) {
	for length := 1; length <= phrases.MaxWords+1; length++ {
		eachRun(words, length, func(run, _ phrases.Key) {
			if a := all[run]; a != nil {
				visit(a)
			}
		})
	}
}

// eachRun visits the runs of so many words, each with the next shorter run that it starts with. Past phrases.MaxWords,
// a model keeps only whole queries, so that is the one run.
func eachRun(words []phrases.Key, length int, visit func(run, front phrases.Key)) {
	shorter := length - 1
	if length > phrases.MaxWords {
		length = max(length, len(words))
	}
	for ; len(words) >= length; words = words[1:] {
		var run, front phrases.Key
		for i, word := range words[:length] {
			if run = run.Then(word); i < shorter {
				front = run
			}
		}
		visit(run, front)
	}
}
