package packs

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/language"
)

// script is a writing system, by its ISO 15924 code and its name in package unicode.
type script struct{ code, name string }

var latin, chinese = script{"Latn", "Latin"}, script{"Hans", "Han"}

// spacedScripts names the scripts of living languages that have an alphabet, and spaces between words.
var spacedScripts = map[string]string{
	"Latn": "Latin", "Cyrl": "Cyrillic", "Grek": "Greek", "Arab": "Arabic", "Hebr": "Hebrew", "Armn": "Armenian",
	"Geor": "Georgian", "Deva": "Devanagari", "Beng": "Bengali", "Guru": "Gurmukhi", "Gujr": "Gujarati",
	"Orya": "Oriya", "Taml": "Tamil", "Telu": "Telugu", "Knda": "Kannada", "Mlym": "Malayalam", "Sinh": "Sinhala",
	"Thaa": "Thaana", "Syrc": "Syriac", "Ethi": "Ethiopic", "Tfng": "Tifinagh", "Nkoo": "Nko", "Adlm": "Adlam",
	"Olck": "Ol_Chiki", "Mtei": "Meetei_Mayek", "Mong": "Mongolian", "Cher": "Cherokee",
	"Cans": "Canadian_Aboriginal", "Kore": "Hangul", "Hang": "Hangul",
}

func (s script) has(r rune) bool { return s.name != "" && unicode.Is(unicode.Scripts[s.name], r) }

func (s script) isUsualFor(code string) bool {
	usual, _ := language.Make(code).Script()
	return usual.String() == s.code
}

var privateCode = regexp.MustCompile(`^[a-z]{2,8}$`)

// parseTag returns the language and the script of a tag such as de, pt_BR or sr-Latn. With ownPack, any code will do.
func parseTag(text string, ownPack bool) (string, script, error) {
	text = strings.ToLower(strings.TrimSpace(text))
	tag, err := language.Raw.Parse(text)
	base, sure := tag.Base()
	if err != nil || sure != language.Exact {
		if ownPack && privateCode.MatchString(text) {
			return text, script{}, nil
		}
		return "", script{}, fmt.Errorf("unknown language %q: give its ISO 639 code, such as de, el or hi", text)
	}
	written, sure := tag.Script()
	if base.String() == "zh" && strings.HasPrefix(written.String(), "Han") { // one model reads both scripts
		return base.String(), chinese, nil
	}
	if sure == language.No {
		return base.String(), script{}, nil
	}
	name, ok := spacedScripts[written.String()]
	if !ok {
		return "", script{}, fmt.Errorf("%q is not written with an alphabet and spaces between words, nor is it zh, so it "+
			"cannot be corrected; any model passes such text through", text)
	}
	return base.String(), script{written.String(), name}, nil
}

// scriptShares returns the share of the words that start in each script. Other scripts count under the empty one.
func scriptShares(words []Word) map[script]float64 {
	ofLetter, shares := map[rune]script{}, map[script]float64{}
	for _, word := range words {
		at := strings.IndexFunc(word.Text, unicode.IsLetter)
		if at < 0 {
			continue
		}
		first := []rune(word.Text[at:])[0]
		if _, seen := ofLetter[first]; !seen {
			ofLetter[first] = scriptOf(first)
		}
		shares[ofLetter[first]] += 1 / float64(len(words))
	}
	return shares
}

func scriptOf(r rune) script {
	if chinese.has(r) {
		return chinese
	}
	for _, code := range slices.Backward(slices.Sorted(maps.Keys(spacedScripts))) {
		if s := (script{code, spacedScripts[code]}); s.has(r) {
			return s
		}
	}
	return script{}
}

func commonest(shares map[script]float64) script {
	scripts := append(slices.Collect(maps.Keys(shares)), latin)
	return slices.MaxFunc(scripts, func(a, b script) int {
		return cmp.Or(cmp.Compare(shares[a], shares[b]), cmp.Compare(a.code, b.code))
	})
}

// Any catalog holds Latin brands and part numbers, often more of them than words of its own language. So a language in
// another script needs only a few of the words, and one in Latin letters needs many.
const leastLatinShare, leastOtherShare, usualShare = 1.0 / 3, 0.05, 0.5

// Check refuses sources that are in another script than the languages. It warns where much of them is.
func (d *Draft) Check(words []Word, warn func(string)) error {
	shares := scriptShares(words)
	own, least := map[script]bool{}, leastLatinShare
	for _, l := range d.languages {
		if l.script.code == "" {
			return nil
		}
		own[l.script] = true
		if l.script != latin {
			least = leastOtherShare
		}
		if l.script == chinese && shares[chinese] > 0 { // its words here are characters, of which there are few
			return nil
		}
	}
	var ownShare float64
	for s := range own {
		ownShare += shares[s]
		delete(shares, s)
	}
	rival := commonest(shares)
	name := cmp.Or(rival.name, "a script without spaces")
	fault := fmt.Sprintf(
		"only %.0f%% of the sources' words are in the script of %q, and %.0f%% are in %s; is --lang right?",
		100*ownShare, strings.Join(d.Codes(), ","), 100*shares[rival], name)
	switch {
	case ownShare < least || rival != latin && rival.code != "" && !own[latin] && shares[rival] > ownShare:
		return errors.New(fault)
	case ownShare < usualShare && rival != latin:
		warn(fault)
	}
	return nil
}
