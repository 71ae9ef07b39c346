package rules

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/spellrank/spellrank/internal/query/text"
)

// phrases is a trie of folded phrases. It is walked over the query's own characters, so that the
// cost does not grow with the number of rules, and signs ("c++", "a/c") match like letters.
type phrases struct {
	edges  map[edge]int32
	values map[int32]string // by the node at which a phrase ends
	// loose takes a sign that joins words for a space.
	loose bool
}

type edge struct {
	from int32
	char rune
}

// match is one phrase found in a query, with the tokens that it covers.
type match struct {
	start, end int
	tokens     []text.Token
	value      string
}

// foldRune makes characters equal that differ only in case, in the style of the apostrophe, or as ё and е.
func foldRune(r rune) rune {
	switch {
	case unicode.IsSpace(r):
		return ' '
	case r == '’':
		return '\''
	case r == 'ё', r == 'Ё':
		return 'е'
	}
	return unicode.ToLower(r)
}

// joinerAsSpace is a mapping for the signs that people put between the words of a name.
func joinerAsSpace(r rune) rune {
	if r == '-' || r == '_' || r == '/' || r >= utf8.RuneSelf && unicode.Is(unicode.Pd, r) {
		return ' '
	}
	return r
}

func fold(phrase string) string {
	return strings.Map(foldRune, squeeze(phrase))
}

func squeeze(phrase string) string {
	return strings.Join(strings.Fields(phrase), " ")
}

func (p *phrases) empty() bool { return len(p.values) == 0 }

func (p *phrases) add(phrase, value string) {
	if p.edges == nil {
		p.edges, p.values = map[edge]int32{}, map[int32]string{}
	}
	node := int32(0)
	for _, r := range strings.Map(dropInvisible, norm.NFKD.String(fold(phrase))) {
		next, ok := p.edges[edge{node, r}]
		if !ok {
			next = int32(len(p.edges) + 1)
			p.edges[edge{node, r}] = next
		}
		node = next
	}
	p.values[node] = value
}

// follow goes on from a node by a character's decomposition, so that a phrase matches however its accents, ligatures
// and widths are encoded. It returns 0 where no phrase goes on.
func (p *phrases) follow(node int32, r rune) int32 {
	if r < utf8.RuneSelf {
		return p.edges[edge{node, r}]
	}
	var buffer [utf8.UTFMax]byte
	character := utf8.AppendRune(buffer[:0], r)
	parts := norm.NFKD.Properties(character).Decomposition()
	if parts == nil && unicode.Is(unicode.Hangul, r) {
		parts = norm.NFKD.AppendString(nil, string(r))
	}
	if parts == nil {
		return p.edges[edge{node, r}]
	}
	for _, part := range string(parts) {
		node = p.edges[edge{node, part}]
		if node == 0 {
			break
		}
	}
	return node
}

// dropInvisible is a mapping that takes out soft hyphens and the like.
func dropInvisible(r rune) rune {
	if r >= utf8.RuneSelf && unicode.Is(unicode.Cf, r) {
		return -1
	}
	return r
}

// scan offers every match to take, from left to right, and the longest first at each place.
// When take returns true the scan goes on after that match.
func (p *phrases) scan(query string, tokens []text.Token, take func(match) bool) {
	if p.empty() {
		return
	}
	var room [4]match
	for start := 0; start < len(query); {
		for len(tokens) > 0 && tokens[0].End <= start {
			tokens = tokens[1:]
		}
		if len(tokens) > 0 && tokens[0].Start < start {
			start = tokens[0].End
			continue
		}
		_, size := utf8.DecodeRuneInString(query[start:])
		next := start + size
		for _, m := range slices.Backward(p.matchesAt(room[:0], query, start, tokens)) {
			if take(m) {
				next = m.end
				break
			}
		}
		start = next
	}
}

// matchesAt appends the phrases that begin at start, shortest first. No token begins before start.
func (p *phrases) matchesAt(found []match, query string, start int, tokens []text.Token) []match {
	if before, _ := utf8.DecodeLastRuneInString(query[:start]); inWord(before) &&
		(len(tokens) == 0 || tokens[0].Start != start) {
		return found
	}
	node, covered, previous := int32(0), 0, rune(0)
	for end := start; end < len(query); {
		r, size := utf8.DecodeRuneInString(query[end:])
		end += size
		if r = foldRune(r); p.loose {
			r = joinerAsSpace(r)
		}
		if r == ' ' && previous == ' ' {
			continue
		}
		previous = r
		if dropInvisible(r) < 0 && node != 0 {
			continue
		}
		node = p.follow(node, r)
		if node == 0 {
			break
		}
		value, ends := p.values[node]
		if !ends {
			continue
		}
		for covered < len(tokens) && tokens[covered].Start < end {
			covered++
		}
		after, _ := utf8.DecodeRuneInString(query[end:])
		// A token can end right before a letter, where the script changes.
		endsToken := covered > 0 && tokens[covered-1].End == end
		if endsToken || !inWord(after) && (covered == 0 || tokens[covered-1].End < end) {
			found = append(found, match{start, end, tokens[:covered], value})
		}
	}
	return found
}

func inWord(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)
}
