package han

import (
	"math"
	"slices"

	"github.com/spellrank/spellrank/internal/model/lm"
)

// Text is a query under a Model, ready to say how any change to it would read. It holds scratch memory.
type Text struct {
	Model *Model
	// Rules amends the Model's Grams. It may be nil.
	Rules map[uint64]Gram
	// MinCount, if not 0, makes more runs private than the Model does.
	MinCount float32
	// Symbols starts and ends with Edge.
	Symbols []Symbol

	// rows holds the runs that start at each symbol. before and after hold the log probability of the likeliest words up
	// to each, and from each on.
	rows, changedRows []row
	before, after     []float32
	changed           []Symbol
	reach             []float32
}

// row holds runs by their length, from 1.
type row [Longest]Gram

const impossible = -math.MaxFloat32 / 2

// Gram returns that of a key.
func (t *Text) Gram(key uint64) Gram {
	value, _ := t.Model.Grams.Get(key)
	g := Gram(value)
	if t.MinCount > 0 && g&Searched != 0 && g.SiteCount()-1 < lm.Ln(t.MinCount)+countFields[Log].step/2 {
		g = g&^probabilityField.mask() | Private
	}
	if t.Rules != nil {
		return g.amended(t.Rules[key])
	}
	return g
}

// Prior returns the log probability of a symbol out of context.
func (t *Text) Prior(s Symbol) float32 {
	if int(s) >= len(t.Model.Rarities) || t.Model.Rarities[s] == 0 {
		return unseenLogP
	}
	return -float32(t.Model.Rarities[s]) / lm.StepsPerNat
}

// Bond is Bonds.Get, and knows the words of the rules and MinCount.
func (t *Text) Bond(first, second Symbol) float32 {
	const ofAddedWord = 8
	if t.Rules != nil && t.Rules[Key(first, second)].Count(Catalog) > 0 {
		return ofAddedWord
	}
	if t.MinCount > 0 && t.Gram(Key(first, second))&Private != 0 {
		return Unbound
	}
	return t.Model.Bonds.Get(first, second)
}

// Run returns the Gram of so many symbols from a place on.
func (t *Text) Run(from, length int) Gram { return t.rows[from][length-1] }

// fill looks up the runs that text starts with, but for the shortest, which r has already.
func (t *Text) fill(r *row, text []Symbol, known int) {
	clear(r[known:])
	if known > 0 && r[known-1]&Continued == 0 {
		return
	}
	key := Key(text[:known]...)
	for n := known; n < min(len(text), Longest) && (n == known || r[n-1]&Continued != 0); n++ {
		key = Then(key, text[n])
		r[n] = t.Gram(key)
	}
}

// wordLogP takes any single symbol for a word.
func (r *row) wordLogP(length int) float32 {
	if length == 1 {
		return r[0].WordLogP(unseenLogP)
	}
	return r[length-1].WordLogP(impossible)
}

// Load looks up the Symbols.
func (t *Text) Load() {
	size := len(t.Symbols)
	t.rows = slices.Grow(t.rows[:0], size)[:size]
	t.before, t.after = slices.Grow(t.before[:0], size+1)[:size+1], slices.Grow(t.after[:0], size+1)[:size+1]
	t.before[0], t.after[size] = 0, 0
	for at := range size {
		t.fill(&t.rows[at], t.Symbols[at:], 0)
		t.before[at+1] = impossible
		for n := 1; n <= min(at+1, Longest); n++ {
			t.before[at+1] = max(t.before[at+1], t.before[at+1-n]+t.rows[at+1-n].wordLogP(n))
		}
	}
	for at := size - 1; at >= 0; at-- {
		t.after[at] = impossible
		for n := 1; n <= min(size-at, Longest); n++ {
			t.after[at] = max(t.after[at], t.rows[at].wordLogP(n)+t.after[at+n])
		}
	}
}

// IsAdded reports whether the symbol at a place is part of a word of the rules.
func (t *Text) IsAdded(place int) bool {
	for at := max(place-Longest+1, 0); at <= place && t.Rules != nil; at++ {
		if slices.ContainsFunc(t.rows[at][place-at:], func(g Gram) bool { return g&Added != 0 }) {
			return true
		}
	}
	return false
}

// HasBarredWord ignores a barred run that only the ends of other words spell, as 色情 in 黑色情侣装.
func (t *Text) HasBarredWord() bool {
	for at := range t.rows {
		cut := false
		for n, g := range t.rows[at][:min(Longest, len(t.rows)-at)] {
			if g&Barred != 0 && (!cut || t.EndsWord(at-1) && t.EndsWord(at+n)) {
				return true
			}
			cut = cut || t.EndsWord(at+n)
		}
	}
	return false
}

// EndsWord reports whether one of the text's likeliest words ends with the symbol at a place.
func (t *Text) EndsWord(at int) bool {
	const rounding = 0.01
	return t.before[at+1]+t.after[at+1] > t.after[0]-rounding
}

// Reading is what the Model makes of some symbols in their place.
type Reading struct {
	// Own is their log probability under the character model, Next that of the symbol after them, and Chars that of them
	// and all that they bear on. Words is that of the whole text, cut into its likeliest words.
	Own, Next, Chars, Words float32
	// WordLength and WordLogP are of the one of those words that holds their end.
	WordLength int
	WordLogP   float32
	// Around holds the runs that they make with so many symbols before them, and so many after.
	Around [Order][Order]Gram
	// Barred says that they are part of a word that may not be offered.
	Barred bool
}

// Read sets r to the reading of Symbols[from:to] as they are.
func (t *Text) Read(r *Reading, from, to int) {
	start := max(from-Longest+1, 0)
	t.read(r, t.rows[start:], start, from-start, to-start, to, 0)
}

// ReadChanged sets r to the reading of meant in place of Symbols[from:to]. It knows no private run.
func (t *Text) ReadChanged(r *Reading, from, to int, meant []Symbol) {
	start, end := max(from-Longest+1, 0), min(to+Longest-1, len(t.Symbols))
	t.changed = append(append(append(t.changed[:0], t.Symbols[start:from]...), meant...), t.Symbols[to:end]...)
	rows := append(t.changedRows[:0], t.rows[start:from]...)
	rows = slices.Grow(rows, len(meant))[:len(rows)+len(meant)]
	for at := range rows {
		t.fill(&rows[at], t.changed[at:], max(from-start-at, 0))
	}
	t.changedRows = append(rows, t.rows[to:end]...)
	t.read(r, t.changedRows, start, from-start, len(rows), to, Private)
}

// read takes rows[from:to] in rows that begin at Symbols[start], and go on with Symbols[resume].
func (t *Text) read(r *Reading, rows []row, start, from, to, resume int, hidden Gram) {
	if *r = (Reading{Words: impossible}); from == to {
		r.Words = t.before[start+from] + t.after[resume]
	}
	for at := from; at < min(to+Order-1, len(rows)); at++ {
		logP := charLogP(rows, at)
		if r.Chars += logP; at < to {
			r.Own += logP
		} else if at == to {
			r.Next = logP
		}
	}
	t.reach = append(t.reach[:0], t.before[start:start+from+1]...)
	for range to - from {
		t.reach = append(t.reach, impossible)
	}
	for at := range to {
		for end := max(at, from) + 1; end <= min(at+Longest, len(rows)); end++ {
			g, word := rows[at][end-at-1], rows[at].wordLogP(end-at)
			if g == 0 && end > at+1 {
				break
			}
			r.Barred = r.Barred || g&Barred != 0
			if end < to {
				t.reach[end] = max(t.reach[end], t.reach[at]+word)
				continue
			}
			if whole := t.reach[at] + word + t.after[resume+end-to]; whole > r.Words {
				r.Words, r.WordLength, r.WordLogP = whole, end-at, word
			}
			if at <= from && from-at < Order && end-to < Order && g&hidden == 0 {
				r.Around[from-at][end-to] = g
			}
		}
	}
}

// charLogP backs off from the longest context of the symbol at a place.
func charLogP(rows []row, at int) (logP float32) {
	for n := min(Order, at+1); n > 1; n-- {
		r := &rows[at-n+1]
		if r[n-1]&probabilityField.mask() != 0 {
			return logP + r[n-1].LogP()
		}
		logP += backoffField.logarithm(r[n-2], 0)
	}
	return logP + rows[at][0].LogP()
}

// Traditional returns the traditional form of text[at], as the sources write it beside its neighbours.
func (m *Model) Traditional(c *Characters, text []Symbol, at int) rune {
	for _, key := range FormKeys(text, at) {
		if form, ok := m.Forms.Get(key); ok && c.Simplify(rune(form)) == rune(text[at]) {
			return rune(form)
		}
	}
	return c.Traditional(text[at])
}

// IsTraditional reports whether an answer to a text should be. Where the text does not tell, the site does.
func (m *Model) IsTraditional(s Script) bool {
	_, site := m.Forms.Get(TraditionalSite)
	return s.Traditional > s.Simplified || s.Traditional == s.Simplified && site
}

// Symbols returns those of a word, or nothing unless it is all characters.
func (c *Characters) Symbols(word string) (symbols []Symbol) {
	for _, r := range word {
		if !Is(r) {
			return nil
		}
		symbols = append(symbols, c.Symbol(r))
	}
	return symbols
}

// Rules returns what Text.Rules needs to take the added words for common ones of the catalog, and to bar the blocked.
// It is nil if none is Chinese.
func Rules(c *Characters, added, blocked []string) map[uint64]Gram {
	const probability, asWord, count = 0.5, 1e-4, 10
	rules := map[uint64]Gram{}
	for i, word := range slices.Concat(added, blocked) {
		symbols := c.Symbols(word)
		whole, part := Barred, Gram(0)
		if i < len(added) {
			whole, part = Added|wordField.pack(asWord), NewGram(probability, 0, 0, [Sources]float32{Catalog: count})
		}
		for from := range symbols {
			for to := from + 1; to <= len(symbols); to++ {
				key, g := Key(symbols[from:to]...), Continued
				if to > from+1 {
					g |= part
				}
				if to-from == len(symbols) {
					g |= whole
				}
				rules[key] = rules[key].amended(g)
			}
		}
	}
	if len(rules) == 0 {
		return nil
	}
	return rules
}

// Written returns a text in one script.
func (m *Model) Written(c *Characters, text string, traditional bool) string {
	if !traditional {
		return c.Simplified(text)
	}
	runes, symbols := []rune(text), c.Around(text)
	for i, r := range runes {
		if Is(r) && c.Simplify(r) == r {
			runes[i] = m.Traditional(c, symbols, i+1)
		}
	}
	return string(runes)
}

// Around returns a symbol for each character of a text, which is Edge unless it is Chinese, and an Edge at either end.
func (c *Characters) Around(text string) []Symbol {
	symbols := []Symbol{Edge}
	for _, r := range text {
		if symbols = append(symbols, Edge); Is(r) {
			symbols[len(symbols)-1] = c.Symbol(r)
		}
	}
	return append(symbols, Edge)
}
