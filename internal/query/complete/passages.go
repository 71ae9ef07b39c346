package complete

import (
	"bytes"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/model/lang"
	"github.com/spellrank/spellrank/internal/model/titles"
	"github.com/spellrank/spellrank/internal/query/text"
)

// passage is a stretch of one title or of several, which holds what a lookup sought.
type passage struct {
	*lookup
	text, key []byte
	// before and after count the words that it adds to the query, but for little ones.
	before, after int
	// replacesHead says that it starts before the match, and holds the words of the lookup's head.
	replacesHead bool
	// spaces is how many more the title has than the query, where the two match.
	spaces int
	// starts says that a title's part starts with it, and marks are those of its last word in any title.
	starts bool
	marks  titles.Marks
	// weight is that of the titles that hold it, and ending of those that end with it. part is that of the sampled ones
	// that have it between commas or brackets, and name of those whose first such part it is.
	weight, ending, part, name float32
	// crosses says that it runs on over a colon or a bracket, and finishes that it has letters that were not typed.
	crosses, finishes bool
	// searched says that it is a logged query, and namesItem that it is the first part of a catalog's title.
	searched, namesItem, inCatalog bool
}

const (
	// sampled places of a lookup are read. A size or a code has more, since the words before it rule most of them out.
	sampled, sampledForCodes = 20, 80
	// A passage adds at most mostAdded words, or one more than were typed. So a long title comes in steps.
	mostAdded = 4
)

// lookUp proposes passages from a sample of a lookup's titles, and reports whether there were any.
func (c *Completer) lookUp(sought lookup) bool {
	if sought.places.Len() == 0 {
		return false
	}
	q, first, count := new(sought), len(c.passages), max(sampled, 2*c.top)
	q.weight = c.dict.Titles.Weight(q.places)
	if q.hasDigit && len(q.skipped) > 0 {
		count = max(count, sampledForCodes)
	}
	index := &c.dict.Titles
	c.matches = index.Sample(c.matches[:0], q.places, count)
	// Titles are mostly typed from their start, and the many that only hold the words would crowd those out.
	if q.places.Len() > count && len(q.skipped) == 0 {
		c.matches = slices.DeleteFunc(c.matches, func(m titles.Match) bool { return m.Word == 0 })
		c.matches = index.Sample(c.matches, index.Starting(q.places), count)
	}
	var previous []byte
	for i := range c.matches {
		if m := &c.matches[i]; m.Searches == 0 || float32(m.Searches) >= c.minCount {
			c.cut(q, m, previous, first)
			previous = m.Key[m.KeyStart(m.Word):]
		}
	}
	return len(c.passages) > first
}

// cut proposes the passages of a title: up to the end of the typed word, as far as it agrees with the previous title,
// and the parts between its commas and brackets. The lookup's passages start at an index.
func (c *Completer) cut(q *lookup, m *titles.Match, previous []byte, from int) {
	words, start := m.Words, m.KeyStart(m.Word)
	typed, last := c.typedWords(q, m)
	if last < 0 {
		return
	}
	var offered [][2]int
	offer := func(first, last int) {
		if span := [2]int{first, last}; !slices.Contains(offered, span) {
			offered = append(offered, span)
			c.offer(q, m, span, typed, from)
		}
	}
	if holdsAll(m, 0, len(words)-1, q.skipped) {
		for _, mark := range [...]titles.Marks{titles.Pause, titles.Stop} {
			first, end := m.Word, m.Until(last, mark)
			if end < 0 {
				continue
			}
			for first > 0 && words[first-1].Marks&mark == 0 {
				first--
			}
			if mark == titles.Stop && first > 0 { // what a bracket lists, such as a series and a number, is no one name
				continue
			}
			offer(m.Word, end)
			if first < m.Word && !q.hasSyntax && holdsAll(m, first, end, q.skipped) {
				offer(first, end)
			}
		}
	}
	offer(m.Word, last)
	for end := last + 1; end < len(words) && words[end-1].Marks&titles.Stop == 0 &&
		bytes.HasPrefix(previous, m.Key[start:words[end].KeyEnd]); end++ {
		if words[end].Marks&(titles.Little|titles.Tied) == 0 {
			last = end
		}
	}
	offer(m.Word, last)
}

// typedWords returns the last word of a title that the query reaches, and the last of the shortest passage, which is
// -1 if the title does not go on as the query does.
func (c *Completer) typedWords(q *lookup, m *titles.Match) (typed, last int) {
	words, end := m.Words, m.KeyStart(m.Word)+q.places.Depth
	for typed = m.Word; int(words[typed].KeyEnd) < end; {
		typed++
	}
	last, signs := typed, strings.TrimSpace(c.signs)
	if finished := int(words[typed].KeyEnd) == end; c.signs != "" && finished {
		last++
	} else if c.signs != "" && signs == "" {
		return typed, -1
	}
	if last == len(words) || !bytes.Contains(m.Text[words[m.Word].Start:words[last].End], []byte(signs)) {
		return typed, -1
	}
	dangles := func(m titles.Marks) bool { return last > typed && m&(titles.Little|titles.Pause) == titles.Little }
	for last+1 < len(words) && (words[last].Marks&titles.Tied != 0 || dangles(words[last].Marks)) {
		last++
	}
	return typed, last
}

// holdsAll reports whether a title has each of some keys as a word, from its first to its last.
func holdsAll(m *titles.Match, first, last int, keys [][]byte) bool {
	return !slices.ContainsFunc(keys, func(key []byte) bool {
		for word := first; word <= last; word++ {
			if bytes.Equal(key, m.Key[m.KeyStart(word):m.Words[word].KeyEnd]) {
				return false
			}
		}
		return true
	})
}

// offer counts a title towards the passage from its first to its last word.
func (c *Completer) offer(q *lookup, m *titles.Match, span [2]int, typed, from int) {
	first, last := span[0], span[1]
	key := m.Key[m.KeyStart(first):m.Words[last].KeyEnd]
	at := slices.IndexFunc(c.passages[from:], func(p passage) bool { return bytes.Equal(p.key, key) })
	if at < 0 {
		p := passage{
			lookup: q, key: key, text: m.Text[m.Words[first].Start:m.Words[last].End],
			before: countWords(m.Words[first:m.Word], titles.Little), after: countWords(m.Words[typed+1:last+1], titles.Little),
		}
		if p.before+p.after > max(mostAdded, len(c.tokens)+1) {
			return
		}
		stop := m.Until(first, titles.Stop)
		p.crosses, p.finishes = stop >= 0 && stop < last, len(key) > q.places.Depth
		// A word after a sign may be typed with a space or without.
		p.spaces = max(countWords(m.Words[m.Word:typed], 0)+1-q.words, 0) + min(typed+1-m.Word-q.words, 0)
		if first == m.Word {
			places := c.dict.Titles.Narrow(q.places, key[q.places.Depth:])
			p.weight, p.ending = c.dict.Titles.Weight(places), c.dict.Titles.Weight(c.dict.Titles.Ending(places))
		} else {
			p.replacesHead = true
		}
		at, c.passages = len(c.passages)-from, append(c.passages, p)
	}
	p, marks := &c.passages[from+at], m.Words[last].Marks
	starts := first == 0 || m.Words[first-1].Marks&titles.Pause != 0
	p.starts, p.marks, p.inCatalog = p.starts || starts, p.marks|marks, p.inCatalog || m.Searches == 0
	if starts && marks&titles.Pause != 0 {
		p.part, p.searched = p.part+m.Weight, p.searched || m.Searches > 0
		if first == 0 && m.Until(0, titles.Stop) >= last {
			p.name, p.namesItem = p.name+m.Weight, p.namesItem || m.Searches == 0
		}
	}
}

// countWords counts the words that a space follows, and that lack a mark.
func countWords(words []titles.Word, without titles.Marks) (count int) {
	for _, word := range words {
		if word.Marks&(titles.Unspaced|without) == 0 {
			count++
		}
	}
	return count
}

// whollyInCatalog reports whether a title of the catalog holds the passage with all that stands before it.
func (p *passage) whollyInCatalog() bool {
	return p.inCatalog && (len(p.skipped) == 0 || p.replacesHead)
}

// spelling returns the passage with what stands before it.
func (p *passage) spelling(pack *lang.Pack) string {
	s := string(p.text)
	if strings.Count(s, "(") != strings.Count(s, ")") {
		s = strings.Join(strings.FieldsFunc(s, func(r rune) bool { return r == '(' || r == ')' || r == ' ' }), " ")
	}
	if p.replacesHead {
		return text.Respell(pack, p.head+p.typed, s)
	}
	return p.head + text.Respell(pack, p.typed, s)
}
