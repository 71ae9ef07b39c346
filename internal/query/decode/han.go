package decode

import (
	"github.com/spellrank/spellrank/internal/model/han"
	"github.com/spellrank/spellrank/internal/query/text"
)

// A rule in either Chinese script holds for both, so the rules also read the query in the other. Its characters then
// keep their places.

// otherScripts visits the query in each script in which it reads otherwise.
func (e *Engine) otherScripts(r *Request, query string, visit func(other string)) {
	d := e.model.Dictionary
	if d.Pack.Han == nil || r.Rules.Len() == 0 || d.Pack.Han.Script(query).Japanese {
		return
	}
	for _, traditional := range [...]bool{false, true} {
		if other := d.Han.Written(d.Pack.Han, query, traditional); other != query && len(other) == len(query) {
			visit(other)
		}
	}
}

// rewritesInOtherScripts returns the edits of the rules that match so, in the query's own script.
func (e *Engine) rewritesInOtherScripts(r *Request, query string, tokens []text.Token) (edits []text.Edit) {
	d := e.model.Dictionary
	e.otherScripts(r, query, func(other string) {
		if len(edits) > 0 {
			return
		}
		for _, edit := range r.rewrites(other, tokens) {
			edit.To = d.Han.Written(d.Pack.Han, edit.To, d.Han.IsTraditional(d.Pack.Han.Script(query)))
			if edit.To != query[edit.Start:edit.End] && han.In(query[edit.Start:edit.End]) {
				edits = append(edits, edit)
			}
		}
	})
	return edits
}
