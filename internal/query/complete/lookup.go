package complete

import (
	"cmp"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/model/titles"
	"github.com/spellrank/spellrank/internal/query/filing"
	"github.com/spellrank/spellrank/internal/query/text"
)

// lookup is the end of a reading of the query, and the places at which titles hold it.
type lookup struct {
	lead *lead
	// head is the text before that end, and typed the end itself. skipped are the keys of the head's words.
	head, typed string
	skipped     [][]byte
	words       int
	hasDigit    bool
	// hasSyntax says that the head holds an operator, a quotation mark or a field's name, and so must stay.
	hasSyntax bool
	// cost is that of a slip, in nats, or 0.
	cost   float32
	places titles.Range
	weight float32
}

// keyedText is a reading of the query, with its key.
type keyedText struct {
	text   string
	tokens []text.Token
	key    []byte
	// starts holds where each token starts in the key, and where the last ends.
	starts []int
	// first is the first token that a title may replace. Search syntax stands before it.
	first int
}

// proposePassages looks the readings of the query up in the titles. If none is there, it tries them with a slip, and
// without their first words.
func (c *Completer) proposePassages() {
	if c.dict.Titles.Len() == 0 {
		return
	}
	words := c.options
	c.uncorrected = lead{kind: uncorrected, text: c.query[:c.last.Start], typed: c.query[c.last.Start:]}
	leads := make([]*lead, 0, mostLeads+1)
	for i := range c.leads {
		if c.leads[i].kind == plain {
			leads = append(leads, &c.leads[i])
		}
	}
	hasLead := len(leads) > 0
	if !slices.ContainsFunc(leads, func(l *lead) bool { return l.text == c.uncorrected.text }) {
		leads = append(leads, &c.uncorrected)
	}
	found := false
	for _, l := range leads {
		found = c.lookUp(c.lookupFrom(l, c.read(l.text+l.typed), 0)) || found
		found = c.lookUpSpoken(l) || found
	}
	for i, l := range leads {
		if !found && (i == 0 || l.text == c.uncorrected.text) {
			c.lookUpWithSlip(l, c.read(l.text+l.typed))
		}
	}
	if hasLead && (!found || c.last.HasDigit && c.dict.Postings.Items() > 0) {
		c.lookUpEnd(leads[0], c.read(leads[0].text+leads[0].typed))
	}
	// The lexicon's search goes further: to two slips, and to another keyboard layout.
	if !found && len(words) > 0 && words[0].slipped {
		l := words[0].lead
		q := c.lookupFrom(l, c.read(l.text+c.spellWord(&words[0])), 0)
		q.cost = words[0].cost
		c.lookUp(q)
	}
}

// read returns the key of a text. It is valid until the next call.
func (c *Completer) read(s string) *keyedText {
	k := &c.keyed
	*k = keyedText{text: s, tokens: c.keyer.SplitQuery(s), key: k.key[:0], starts: k.starts[:0]}
	c.request.Rules.Protect(s, k.tokens)
	c.model[0].Protect(s, k.tokens)
	mayHaveOperator := text.MayHaveOperator(s)
	for i, token := range k.tokens {
		k.starts = append(k.starts, len(k.key))
		k.key = filing.AppendKey(k.key, c.dict.Pack, s, k.tokens, i)
		if titles.IsNumberSign(k.key[k.starts[i]]) && k.starts[i]+1 < len(k.key) {
			k.starts[i]++
		}
		if text.IsOperatorWord(s[token.Start:token.End]) {
			k.first = i + 1
		} else if token.Gap != text.GapHyphen && mayHaveOperator && text.OperatorOf(s, token.Start) != text.NoOperator ||
			token.Gap == text.GapSign && s[token.Start-1] == ':' && !token.HasDigit {
			k.first = i
		}
	}
	k.starts = append(k.starts, len(k.key))
	if c.signs == "/" || c.signs == "." || c.signs == "," {
		k.key = filing.AppendNumberSign(k.key, c.signs)
	}
	return k
}

// lookupFrom finds the text from a token on.
func (c *Completer) lookupFrom(l *lead, k *keyedText, first int) lookup {
	if first = max(first, k.first); first >= len(k.tokens) {
		return lookup{}
	}
	start := k.tokens[first].Start
	q := lookup{lead: l, head: k.text[:start], typed: k.text[start:], words: len(k.tokens) - first,
		hasDigit: k.tokens[len(k.tokens)-1].HasDigit, places: c.dict.Titles.Find(k.key[k.starts[first]:])}
	q.hasSyntax = k.first > 0 || strings.ContainsAny(q.head, `+-":(`)
	for i := 0; i < first && q.places.Len() > 0; i++ {
		q.skipped = append(q.skipped, c.keep(k.key[k.starts[i]:k.starts[i+1]]))
	}
	return q
}

// lookUpEnd finds the longest end of the text that titles hold. A size or a code is also sought alone.
func (c *Completer) lookUpEnd(l *lead, k *keyedText) {
	const mostWords = 5
	found := false
	for first := max(k.first+1, len(k.tokens)-mostWords); first < len(k.tokens); first++ {
		token, last := &k.tokens[first], &k.tokens[len(k.tokens)-1]
		isCode := token.Chunk == last.Chunk && last.HasDigit
		// The rest of 1/2 or 2.5 is no number of its own.
		if inNumber := token.Chunk == k.tokens[first-1].Chunk && k.tokens[first-1].HasDigit; !inNumber && (!found || isCode) {
			found = c.lookUp(c.lookupFrom(l, k, first)) || found
		}
	}
}

// lookUpWithSlip finds the text with one letter added, dropped, changed or swapped.
func (c *Completer) lookUpWithSlip(l *lead, k *keyedText) {
	const (
		shortest, mostKept = 5, 3
		// The slip is within reach of where the titles stop matching. Any letter is tried only among mostBranched places.
		reach, mostBranched = 8, 1000
	)
	index, key, q := &c.dict.Titles, k.key, c.lookupFrom(l, k, 0)
	if len(key) < shortest || k.first > 0 {
		return
	}
	c.ranges, c.slipped = c.ranges[:0], c.slipped[:0]
	for r := index.Find(nil); r.Len() > 0 && r.Depth < len(key)-1; r = index.Narrow(r, key[r.Depth:][:1]) {
		c.ranges = append(c.ranges, r)
	}
	try := func(r titles.Range, at int, letters, rest []byte) {
		c.meant = append(append(append(c.meant[:0], key[:at]...), letters...), rest...)
		q.places = index.Narrow(r, c.meant[r.Depth:])
		if q.places.Len() > 0 && !slices.ContainsFunc(c.slipped, func(o lookup) bool { return o.places == q.places }) {
			q.cost, q.weight = c.scorer.Rough(c.dict.Channel, key, c.meant), index.Weight(q.places)
			c.slipped = append(c.slipped, q)
		}
	}
	for _, r := range c.ranges[max(len(c.ranges)-reach, 0):] {
		at := r.Depth
		if !k.maySlip(at) {
			continue
		}
		try(r, at, nil, key[at+1:])
		if k.maySlip(at + 1) {
			try(r, at, []byte{key[at+1], key[at]}, key[at+2:])
		}
		if r.Len() <= mostBranched {
			index.Branches(r, func(next byte, branch titles.Range) {
				try(branch, at, []byte{next}, key[at+1:])
				if k.maySlip(max(at-1, 0)) {
					try(branch, at, []byte{next}, key[at:])
				}
			})
		}
	}
	rank := func(q lookup) float32 { return q.cost - lm.Ln(q.weight) }
	slices.SortStableFunc(c.slipped, func(a, b lookup) int { return cmp.Compare(rank(a), rank(b)) })
	for _, q := range c.slipped[:min(len(c.slipped), mostKept)] {
		c.lookUp(q)
	}
}

// maySlip reports whether a byte of the key may be a slip.
func (k *keyedText) maySlip(at int) bool {
	after, _ := slices.BinarySearch(k.starts, at+1)
	if after > len(k.tokens) {
		return false
	}
	token := &k.tokens[after-1]
	return !token.Protected && !token.Han && !token.HasDigit &&
		(token.End < len(k.text) || len(token.Codes) >= shortestForSlip)
}
