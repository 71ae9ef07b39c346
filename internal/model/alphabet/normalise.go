package alphabet

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/language"
	"golang.org/x/text/unicode/norm"
)

// Reading says what was done to a text, beyond lowering its case, to get its codes.
type Reading uint8

const (
	// Respelt is set with any of it: the codes no longer spell the text.
	Respelt Reading = 1 << iota
	// Unaccented says that a letter lost a mark that the alphabet lacks.
	Unaccented
	// Lookalike says that a letter of another script was read as the one that it looks like.
	Lookalike
)

// Read appends the codes of s to dst. One text gets the same codes however it is encoded: composed or not,
// with ligatures, full-width letters, soft hyphens or look-alike letters.
func (a *Alphabet) Read(dst []byte, s string) ([]byte, Reading) {
	start := len(dst)
	for _, r := range s {
		code := a.Code(r)
		if r >= utf8.RuneSelf && (code == Foreign || a.needsContext[code] || a.isFolded(r, code)) {
			return a.readNormalised(dst[:start], s)
		}
		dst = append(dst, code)
	}
	return dst, 0
}

func (a *Alphabet) isFolded(r rune, code byte) bool {
	return r != a.runes[code] && code != '\'' && unicode.ToLower(r) != a.runes[code] || r == 'Σ'
}

func (a *Alphabet) readNormalised(dst []byte, s string) ([]byte, Reading) {
	var reading Reading
	surface := a.Surface(s)
	if surface != a.Lower(s) {
		reading = Respelt
	}
	if unmasked := a.unmask(s); unmasked != s {
		surface, reading = a.Surface(unmasked), Respelt|Lookalike
	}
	for _, r := range surface {
		if codes, folded := a.folds[r]; folded {
			dst, reading = append(dst, codes...), reading|Respelt
		} else if code := a.Code(r); code != Foreign {
			dst = append(dst, code)
		} else {
			var lost Reading
			dst, lost = a.appendParts(dst, r)
			reading |= Respelt | lost
		}
	}
	return dst, reading
}

// appendParts reads a character that has no code as its letter without its marks, or as the letters of its syllable.
func (a *Alphabet) appendParts(dst []byte, r rune) (_ []byte, lost Reading) {
	if plain, ok := struck[r]; ok {
		return append(dst, a.Code(plain)), Unaccented
	}
	for _, part := range norm.NFD.String(string(r)) {
		switch code := a.Code(part); {
		case code == Foreign && unicode.IsMark(part):
			lost = Unaccented
		case !unicode.Is(unicode.Cf, part):
			dst = append(dst, code)
		}
	}
	return dst, lost
}

// Surface returns s as a correction would spell it: composed, in lower case, and with plain letters for ligatures and
// full-width forms. Of the invisible characters only the joiners stay, which some scripts spell with.
func (a *Alphabet) Surface(s string) string {
	var plain strings.Builder
	for _, r := range s {
		switch {
		case r < utf8.RuneSelf:
			plain.WriteRune(r)
		case unicode.In(r, unicode.L, unicode.N):
			plain.WriteString(norm.NFKD.String(string(r)))
		case !unicode.Is(unicode.Cf, r) || unicode.Is(unicode.Join_Control, r):
			plain.WriteRune(r)
		}
	}
	return a.Lower(norm.NFC.String(plain.String()))
}

// Lower returns s in lower case, by the alphabet's casing.
func (a *Alphabet) Lower(s string) string {
	if strings.Contains(s, "Σ") { // its lower case depends on its place
		return cases.Lower(language.Und).String(s)
	}
	return strings.ToLowerSpecial(a.casing, s)
}

// Casing returns the language's exceptions to Unicode's letter case. They may be nil.
func (a *Alphabet) Casing() unicode.SpecialCase { return a.casing }

// unmask replaces the look-alikes in a word that also has letters of the alphabet.
func (a *Alphabet) unmask(s string) string {
	if !strings.ContainsFunc(s, func(r rune) bool { return IsLetter(a.Code(r)) }) {
		return s
	}
	return strings.Map(func(r rune) rune {
		if latin, ok := lookalikes[r]; ok && a.Code(r) == Foreign {
			return latin
		}
		return r
	}, s)
}

// PlainLetter returns a letter without its accents. Cyrillic й and ї are letters of their own, and so is a syllable.
func PlainLetter(r rune) rune {
	if plain, ok := struck[r]; ok {
		return plain
	}
	parts := []rune(norm.NFD.String(string(r)))
	if unicode.Is(unicode.Cyrillic, r) || !unicode.IsLetter(r) || !unicode.IsMark(parts[len(parts)-1]) {
		return r
	}
	return parts[0]
}

// struck gives the plain letter of those that Unicode does not decompose.
var struck = pairs("øołlđdħhŧtıi")

// lookalikes gives the Latin letter that a letter of another script can pass for, in the usual typefaces.
var lookalikes = pairs("ΑAΒBΕEΖZΗHΙIΚKΜMΝNΟOΡPΤTΥYΧXαaεeιiκkνvοoρpτtυuχxϲcϹCϳjγy" + // Greek
	"АAВBЕEКKМMНHОOРPСCТTУYХXЅSІIЈJԚQԜWӀIаaеeкkоoрpсcуyхxѕsіiјjԁdԛqԝwһhӏlүyѵv" + // Cyrillic
	"ՕOՍUՏSռLօoսuոnհhզqցg" + // Armenian
	"ᎪAᏴBᏟCᎠDᎬEᏀGᎻHᎫJᏦKᏞLᎷMᏢPᏚSᎢTᏙVᎳWᏃZ" + // Cherokee
	"ꓮAꓐBꓚCꓓDꓰEꓝFꓖGꓧHꓲIꓙJꓗKꓡLꓟMꓠNꓳOꓑPꓣRꓢSꓔTꓴUꓦVꓪWꓫXꓬYꓜZ" + // Lisu
	"ⲟoⲢPⲣpⲥcⲞOⲤCⲀAⲎHⲔKⲘMⲚNⲦT" + // Coptic
	"ɑaɡgɩiᴄcᴏoᴠvᴡwᴢzꜱs") // phonetic letters

func pairs(text string) map[rune]rune {
	table := map[rune]rune{}
	for pair := range slices.Chunk([]rune(text), 2) {
		table[pair[0]] = pair[1]
	}
	return table
}
