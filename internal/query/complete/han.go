package complete

import (
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/model/han"
	"github.com/spellrank/spellrank/internal/query/filing"
)

// lookUpSpoken finds Chinese that goes on in pinyin, as in 蓝牙er. Titles are filed wholly in the one or the other, so it
// seeks the pinyin of all, and keeps the passages that have the typed characters.
func (c *Completer) lookUpSpoken(l *lead) bool {
	chars := c.dict.Pack.Han
	if chars == nil || c.last.Han || !c.last.HasLetter || !han.In(l.text) {
		return false
	}
	k := c.read(l.text + l.typed)
	written := slices.Clone(k.key)
	k.key = filing.AppendSpoken(k.key[:0], chars, written)
	for i, start := range k.starts {
		k.starts[i] = len(filing.AppendSpoken(c.meant[:0], chars, written[:start]))
	}
	q, from := c.lookupFrom(l, k, 0), len(c.passages)
	c.lookUp(q)
	onlyChinese := func(s string) string {
		return strings.Join(strings.FieldsFunc(chars.Simplified(s), func(r rune) bool { return !han.Is(r) }), "")
	}
	kept := slices.DeleteFunc(c.passages[from:], func(p passage) bool {
		return !strings.Contains(onlyChinese(string(p.text)), onlyChinese(q.typed))
	})
	c.passages = c.passages[:from+len(kept)]
	return len(kept) > 0
}

// inScript returns a completion in the query's Chinese script, if that shows one and the completion has the other.
func (c *Completer) inScript(spelt string) string {
	chars := c.dict.Pack.Han
	if chars == nil {
		return spelt
	}
	switch typed, own := chars.Script(c.query), chars.Script(spelt); {
	case typed.Japanese || own.Japanese:
	case typed.Traditional > typed.Simplified && own.Simplified > 0:
		return c.dict.Han.Written(chars, spelt, true)
	case typed.Simplified > typed.Traditional && own.Traditional > 0:
		return chars.Simplified(spelt)
	}
	return spelt
}

// hasBarredChinese reports whether a text has a Chinese word that is offensive or blocked.
func (f *filter) hasBarredChinese(s string) bool {
	chars := f.dict.Pack.Han
	if chars == nil {
		return false
	}
	f.chinese.Model, f.chinese.Rules, f.chinese.Symbols = &f.dict.Han, f.request.Overlay.HanRules(chars), chars.Around(s)
	f.chinese.Load()
	return f.chinese.HasBarredWord()
}
