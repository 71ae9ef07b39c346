package decode

import (
	"bytes"
	"slices"
	"strings"
	"unicode"

	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/internal/query/text"
)

// markUnfinished protects the last word if the user may be on the way to a known one. A space or a sign finishes it.
func (e *Engine) markUnfinished(query string, tokens []text.Token) {
	if len(tokens) == 0 {
		return
	}
	last := &tokens[len(tokens)-1]
	if last.End == len(query) && e.finder.StartsKnownWord(last.Codes) {
		last.Protected, last.Unfinished = true, true
	}
}

// find builds the lattice, without the edits that would change what an operator covers.
func (e *Engine) find(query string, tokens []text.Token) {
	e.model.Protect(query, tokens) // only now, so that an operator's rewrite comes first
	e.lattice = e.finder.Find(query, tokens)
	e.keepOperators()
}

func (e *Engine) keepOperators() {
	if query := e.lattice.Query; text.MayHaveOperator(query) {
		e.lattice.Edits = slices.DeleteFunc(e.lattice.Edits, func(edit candidates.Edit) bool {
			return movesOperator(query, edit.Start, edit.End, bytes.IndexByte(edit.Meant, ' ') >= 0)
		})
	}
}

// forced returns the edits that are not ranked: the rewrites of the rules, or else the catalog's model numbers.
func (e *Engine) forced(r *Request, query string, tokens []text.Token) []text.Edit {
	if edits := r.rewrites(query, tokens); len(edits) > 0 {
		return edits
	}
	if edits := e.rewritesInOtherScripts(r, query, tokens); len(edits) > 0 {
		return edits
	}
	dict := e.model.Dictionary
	edits := e.numbers.Respell(dict, query, tokens)
	if len(edits) == 0 {
		return nil
	}
	// In tokens, a model number is protected by its shape. Only the other reasons count here.
	bare := (&text.Tokenizer{Pack: dict.Pack}).SplitSyntax(query)
	r.Rules.Protect(query, bare)
	e.model.Protect(query, bare)
	return slices.DeleteFunc(edits, func(edit text.Edit) bool {
		return r.Partial && edit.End == len(query) || text.OperatorOf(query, edit.Start) != text.NoOperator ||
			slices.ContainsFunc(bare, func(t text.Token) bool {
				return edit.Start <= t.Start && t.End <= edit.End &&
					(t.Protected || r.Overlay.Adds(dict.Pack.Alphabet, t.Codes))
			}) ||
			slices.ContainsFunc((&text.Tokenizer{Pack: dict.Pack}).Split(edit.To), func(t text.Token) bool {
				return r.Overlay.Blocks(dict.Pack.Alphabet, t.Codes)
			})
	})
}

// rewrites returns the edits that the rules force, less those that would change an unfinished word or what an operator
// covers.
func (r *Request) rewrites(query string, tokens []text.Token) []text.Edit {
	return slices.DeleteFunc(r.Rules.Rewrites(query, tokens), func(edit text.Edit) bool {
		last := &tokens[len(tokens)-1]
		return last.Unfinished && edit.End > last.Start ||
			movesOperator(query, edit.Start, edit.End, strings.Contains(edit.To, " "))
	})
}

// movesOperator reports whether replacing a stretch splits a term that is under an operator, or joins it to another.
// Engines group words in different ways, so no brackets can be added: `-garage door` must not come of `-garagedoor`.
func movesOperator(query string, start, end int, bringsSpace bool) bool {
	if !bringsSpace && !strings.ContainsFunc(query[start:end], unicode.IsSpace) {
		return false
	}
	return text.OperatorOf(query, start) != text.NoOperator || text.OperatorOf(query, end) != text.NoOperator
}
