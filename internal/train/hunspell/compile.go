package hunspell

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/model/wordforms"
)

// Encoder spells text in the model's alphabet, in lower case, or refuses it. It gets whole words and pieces of them,
// such as an affix, but never the empty string. The codes of a word must be those of its pieces in a row.
// It may reuse the slice that it returns.
type Encoder func(text string) (codes []byte, ok bool)

// compiler holds the state of one call of Compile.
type compiler struct {
	*Dictionary
	encoder   Encoder
	fullStrip bool
	partRules partRules

	grammar   *grammar
	meanings  map[flag]traits
	suffixes  map[flag]*suffixClass
	readings  *readings
	automaton *automaton
	prefixes  map[[2]string]bool // the codes that each prefix in use adds and strips
	steps     int

	classes []*suffixClass // scratch
	// recent holds the last text encoded of each length, as an entry's classes ask for the same few starts.
	recent [64]encoded

	out   *wordforms.Forms
	spans map[string]wordforms.Span
}

type encoded struct {
	text, codes string
	ok          bool
}

// Compile returns the forms of the dictionary, less those that encode refuses. The same input gives the same bytes.
func (d *Dictionary) Compile(encode Encoder) (*wordforms.Forms, error) {
	g, err := newGrammar(d.affixes)
	if err != nil {
		return nil, fmt.Errorf("%s.aff: %w", d.Path, err)
	}
	c := &compiler{
		Dictionary: d, encoder: encode, grammar: g, readings: newReadings(),
		fullStrip: d.affixes.switches["FULLSTRIP"],
		partRules: partRules{d.affixes.switches["COMPOUNDMORESUFFIXES"], d.affixes.switches["CHECKCOMPOUNDCASE"]},
		prefixes:  map[[2]string]bool{},
		out:       &wordforms.Forms{Header: make([]wordforms.Header, 1)}, spans: map[string]wordforms.Span{},
	}
	c.automaton = newAutomaton(c.readings.combine)
	c.indexMeanings()
	c.indexSuffixes()
	if err := c.writeAutomaton(c.allForms()); err != nil {
		return nil, fmt.Errorf("%s.dic: %w", d.Path, err)
	}
	if err := c.writeCompounding(); err != nil {
		return nil, fmt.Errorf("%s.aff: %w", d.Path, err)
	}
	c.writeLemmas()
	c.writeConversions()
	return c.out, nil
}

func (c *compiler) exhausted() bool { return c.steps > maxSteps || c.automaton.full() }

func (c *compiler) encode(text string) (string, bool) {
	if text == "" {
		return "", true
	}
	last := &c.recent[len(text)%len(c.recent)]
	if last.text != text {
		codes, ok := c.encoder(c.affixes.written(text))
		*last = encoded{text, string(codes), ok && len(codes) <= wordforms.MaxLength && !slices.Contains(codes, 0)}
	}
	return last.codes, last.ok
}

func (c *compiler) indexMeanings() {
	c.meanings = map[flag]traits{}
	flags := slices.Collect(maps.Keys(c.affixes.properties))
	flags = slices.AppendSeq(slices.AppendSeq(flags, maps.Keys(c.grammar.roleOf)), maps.Keys(c.grammar.markOf))
	for _, f := range flags {
		properties := c.affixes.properties[f]
		if properties&rare != 0 && c.affixes.switches["FORBIDWARN"] {
			properties |= forbidden
		}
		c.meanings[f] = traits{c.grammar.roleOf[f], c.grammar.markOf[f], properties &^ rare}
	}
}

func (c *compiler) traits(flags flagSet) (all traits) {
	for _, f := range flags {
		t := c.meanings[f]
		all = traits{all.roles | t.roles, all.marks | t.marks, all.properties | t.properties}
	}
	return all
}

func (c *compiler) notePrefix(added, strip string) {
	if stripped, ok := c.encode(strip); ok && added != stripped {
		c.prefixes[[2]string{added, stripped}] = true
	}
}

func (c *compiler) span(codes string) wordforms.Span {
	span, known := c.spans[codes]
	if !known {
		span = wordforms.Span(len(c.out.Text)<<8 | len(codes))
		c.spans[codes], c.out.Text = span, append(c.out.Text, codes...)
	}
	return span
}

// tag keeps of a reading what serving needs, which lets more states merge.
func (c *compiler) tag(r reading) wordforms.Tag {
	simple := r.lower.right() || r.capital.right()
	tag := wordforms.Tag{Class: c.grammar.class(r.part), Cut: r.lemma.cut, Restore: c.span(r.lemma.restore)}
	if len(c.affixes.seams) > 0 {
		tag.Marks = r.marks
	}
	set := func(trait wordforms.Traits, holds bool) {
		if holds {
			tag.Traits |= trait
		}
	}
	set(wordforms.IsSimple, simple)
	set(wordforms.IsCapitalised, simple && !r.lower.right())
	set(wordforms.IsSuggested, simple && r.suggested)
	set(wordforms.IsForbidden, !simple && max(r.lower, r.capital) != unlisted)
	set(wordforms.StartsCapital, r.part.inner != 0 && !r.startsLower)
	set(wordforms.ForcesCapital, r.part.last != 0 && !r.endsLower)
	set(wordforms.PartSuggested, r.partSuggested)
	set(wordforms.SecondSuffix, r.lemma.second)
	return tag
}

func (c *compiler) writeAutomaton(root state) error {
	if c.exhausted() {
		return fmt.Errorf("the affixes make too many forms: the limits are %d million steps and %d MB",
			maxSteps/1_000_000, maxCells*8>>20)
	}
	c.automaton.unions, c.automaton.slots = nil, nil
	c.span("")
	c.out.Tags = []wordforms.Tag{{}}
	ids := map[wordforms.Tag]uint32{{}: 0}
	final, root := c.automaton.retagged(root, func(reading uint32) uint32 {
		if reading == 0 {
			return 0
		}
		tag := c.tag(c.readings.list[reading])
		if _, known := ids[tag]; !known {
			ids[tag], c.out.Tags = uint32(len(c.out.Tags)), append(c.out.Tags, tag)
		}
		return ids[tag]
	})
	if len(final.cells) > wordforms.MaxAutomaton || len(c.out.Tags) > wordforms.MaxTags {
		return fmt.Errorf("the forms take more than the limit of %d MB", wordforms.MaxAutomaton*4>>20)
	}
	cells := make([]uint32, len(final.cells))
	for s := state(0); int(s) < len(cells); s += 1 + state(len(final.edges(s))) {
		var leads uint32
		tag := c.out.Tags[final.tag(s)]
		if tag.Traits&wordforms.IsSuggested != 0 {
			leads |= wordforms.LeadsToSuggestion
		}
		if tag.Class != 0 {
			leads |= wordforms.LeadsToPart
		}
		for i, e := range final.edges(s) {
			cells[int(s)+1+i] = wordforms.Edge(letterOf(e), uint32(e))
			leads |= cells[state(e)] & (wordforms.LeadsToSuggestion | wordforms.LeadsToPart)
		}
		cells[s] = wordforms.StateHead(len(final.edges(s)), leads, final.tag(s))
	}
	if cells[root]&wordforms.LeadsToSuggestion == 0 {
		return errors.New("none of its words is in the model's alphabet")
	}
	c.out.Automaton = cells
	c.out.Header[0].Version, c.out.Header[0].Root = wordforms.Version, uint32(root)
	return nil
}

var checkOptions = map[string]wordforms.Checks{
	"CHECKCOMPOUNDDUP": wordforms.NoRepeat, "CHECKCOMPOUNDTRIPLE": wordforms.NoTriple,
	"SIMPLIFIEDTRIPLE": wordforms.ShortTriple,
}

func (c *compiler) writeCompounding() (err error) {
	if len(c.grammar.classes) == 1 {
		return nil
	}
	header := &c.out.Header[0]
	header.Classes, header.MinPart = uint32(len(c.grammar.classes)), uint32(max(1, c.affixes.minPart))
	for option, check := range checkOptions {
		if c.affixes.switches[option] {
			header.Checks |= check
		}
	}
	for _, pattern := range c.affixes.seams {
		seam := wordforms.Seam{LeftMarks: c.grammar.markOf[pattern.left], RightMarks: c.grammar.markOf[pattern.right]}
		if pattern.end == "0" {
			pattern.end, seam.LeftMarks = "", seam.LeftMarks|unchangedMark
		}
		if letters, ok := c.swap(pattern.end, pattern.begin); ok {
			seam.End, seam.Begin = letters.From, letters.To
			c.out.BadSeams = append(c.out.BadSeams, seam)
		}
	}
	for _, pair := range c.affixes.replacements {
		if !c.affixes.switches["CHECKCOMPOUNDREP"] || pair.atStart || pair.atEnd {
			continue
		}
		if fault, ok := c.swap(pair.from, pair.to); ok {
			c.out.Faults = append(c.out.Faults, fault)
		}
	}
	c.out.Joins, err = c.grammar.table()
	return err
}

func (c *compiler) swap(from, to string) (wordforms.Swap, bool) {
	fromCodes, fromOK := c.encode(from)
	toCodes, toOK := c.encode(to)
	if !fromOK || !toOK {
		return wordforms.Swap{}, false
	}
	return wordforms.Swap{From: c.span(fromCodes), To: c.span(toCodes)}, true
}

// writeConversions keeps the ICONV rules that the model's alphabet can tell from the dictionary's own spelling.
// Where it reads é as e, a rule for é would hit every e.
func (c *compiler) writeConversions() {
	if len(c.affixes.conversions) == 0 {
		return
	}
	var letters, used string
	for r := range c.Letters() {
		codes, _ := c.encode(string(r))
		letters, used = letters+strings.ToLower(string(r)), used+codes
	}
	isFolded := func(r rune) bool {
		codes, _ := c.encode(string(r))
		return !strings.ContainsRune(letters, r) && (codes == "" || strings.IndexByte(used, codes[0]) >= 0)
	}
	for _, rule := range c.affixes.conversions {
		from, ok := c.encode(rule.from)
		to, spelt := c.encode(rule.to)
		if !spelt {
			to = "\x00" // no word has this code
		}
		if ok && from != "" && from != to && !hasCapital(rule.from) && !strings.ContainsFunc(rule.from, isFolded) {
			c.out.Conversions = append(c.out.Conversions, wordforms.Conversion{
				Swap: wordforms.Swap{From: c.span(from), To: c.span(to)}, AtStart: bit(rule.atStart), AtEnd: bit(rule.atEnd)})
		}
	}
	// The longest rule wins, and of those alike, the one that is bound to more ends of the word.
	rank := func(c wordforms.Conversion) int { return int(byte(c.From))<<2 | int(c.AtEnd)<<1 | int(c.AtStart) }
	slices.SortStableFunc(c.out.Conversions, func(a, b wordforms.Conversion) int { return rank(b) - rank(a) })
}

func bit(set bool) uint16 {
	if set {
		return 1
	}
	return 0
}

func (c *compiler) writeLemmas() {
	c.out.Lemmas = make([]uint16, len(c.entries)*4/3+1)
	for _, e := range c.entries {
		if codes, ok := c.encode(e.word); ok && c.traits(e.flags).properties&forbidden == 0 {
			slot, _ := wordforms.LemmaSlot(c.out.Lemmas, []byte(codes))
			c.out.Lemmas[slot] = wordforms.Fingerprint([]byte(codes))
		}
	}
	shortestFirst := func(a, b [2]string) int {
		return cmp.Or(len(a[0])-len(b[0]), strings.Compare(a[0], b[0]), strings.Compare(a[1], b[1]))
	}
	for _, prefix := range slices.SortedFunc(maps.Keys(c.prefixes), shortestFirst) {
		c.out.Prefixes = append(c.out.Prefixes, wordforms.Swap{From: c.span(prefix[0]), To: c.span(prefix[1])})
	}
}
