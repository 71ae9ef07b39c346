package packs

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/spellrank/spellrank/internal/model/lang"
)

// words spells out each head with each tail, the first ones commonest.
func words(heads, tails string) (list []Word) {
	for head := range strings.FieldsSeq(heads) {
		for tail := range strings.FieldsSeq(tails) {
			list = append(list, Word{head + strings.TrimPrefix(tail, "-"), 1 / float64(len(list)+1)})
		}
	}
	return list
}

func complete(t *testing.T, language string, list []Word) *lang.Pack {
	t.Helper()
	draft, err := Open(Request{Languages: language})
	if err != nil {
		t.Fatal(err)
	}
	pack, err := draft.Complete(list, "")
	if err != nil {
		t.Fatal(err)
	}
	return pack
}

func TestLettersVowelsAndEndingsComeFromTheWords(t *testing.T) {
	// Armenian has no script pack, so nothing is known beforehand.
	pack := complete(t, "hy", words("սեղան բադիկ դանակ մատիտ սանիկ կարագ բանան գարոն տոպակ լիմոն", "- եր ով"))
	for letter, vowel := range map[rune]bool{'ա': true, 'ո': true, 'ի': true, 'ն': false, 'կ': false} {
		if code := pack.Alphabet.Code(letter); !pack.Native(code) || pack.IsVowel(code) != vowel {
			t.Errorf("%c: native %t, vowel %t", letter, pack.Native(code), pack.IsVowel(code))
		}
	}
	word := pack.Alphabet.Encode("դանակով")
	if stem := pack.Alphabet.Decode(word[:pack.Stem(word)]); stem != "դանակ" || !pack.Inflected || pack.Links != nil {
		t.Errorf("stem %s, inflected %t, links %q", stem, pack.Inflected, pack.Links)
	}
}

func TestCompoundsAndTheirLinksAreFound(t *testing.T) {
	const heads, tails = "arbets kontors garden sommar", "lampan bordet stolen"
	list := slices.Concat(words("arbet kontor garden sommar "+tails, "-"), words(heads, tails))
	for i := range list {
		list[i].Share = 1 / float64(i+1)
	}
	if pack := complete(t, "sv", list); string(bytes.Join(pack.Links, []byte(","))) != ",s" {
		t.Errorf("got the links %q", pack.Links)
	}
}

func TestAnAccentOfAFewNamesIsNoLetter(t *testing.T) {
	const syllables = "ba ka da ma na sa ta la pa ra"
	var stems []string
	for _, word := range words(syllables, syllables) {
		stems = append(stems, word.Text)
	}
	pack := complete(t, "cs", append(words(strings.Join(stems, " "), syllables+" ře ny"), Word{"piña", 1}))
	if !pack.Native(pack.Alphabet.Code('ř')) || pack.Alphabet.Decode(pack.Alphabet.Encode("piña")) != "pina" {
		t.Errorf("got the letters %s", pack.Alphabet.Decode(pack.Letters))
	}
}

func TestLanguageTags(t *testing.T) {
	for tags, want := range map[string]string{"DE": "de", "pt_BR, en": "pt en", "de,de-AT": "de", "sr-Latn": "sr"} {
		if draft, err := Open(Request{Languages: tags}); err != nil || strings.Join(draft.Codes(), " ") != want {
			t.Errorf("%s: %v", tags, err)
		}
	}
	for _, tags := range []string{"", "de,", "german", "../de", "ja", "th", "ru,he", "de,fr,it,nl,pl"} {
		if _, err := Open(Request{Languages: tags}); !errors.Is(err, ErrLanguage) {
			t.Errorf("%q: got %v", tags, err)
		}
	}
}

func TestAnyTwoPacksMix(t *testing.T) {
	for _, first := range lang.Codes() {
		for _, second := range lang.Codes() {
			_, err := Open(Request{Languages: first + "," + second})
			if err != nil && (!strings.Contains(first+second, "zh") || !strings.Contains(err.Error(), "one script")) {
				t.Errorf("%s,%s: %v", first, second, err)
			}
		}
	}
}

func manyWords(n int) string {
	var line []byte
	for i := range n {
		line = append(line, byte('a'+i%26), byte('a'+i/26%26), byte('a'+i/676%26), byte('a'+i/17576), ' ')
	}
	return string(line)
}

func TestAPacksFilesAsPeopleSaveThem(t *testing.T) {
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("fuß\r\n")
	for _, row := range [][3]string{
		{"units.txt", "\ufefffuß\r\n", ""}, {"UNITS.TXT", utf16, ""},
		{"units.txt", "kg\nfu\xdf", "units.txt:2: the text is not UTF-8"}, {"unit.txt", "fuß", "is no file of a pack"},
		{"units.txt", strings.Repeat("x", maxListBytes+1), "at most 1024 KiB"}, {"README.txt", "", "holds no file"},
		{"pack.txt", "plurals " + strings.Repeat("s= ", 210_000), "at most 32 KiB"},
		{"respellings.txt", "a " + strings.Repeat("e ", 315_000), "at most 32 KiB"},
		{"pack.txt", "letters abc\nplurals \u00ad=s", "plurals: want an ending"},
		{"misspellings.txt", "a b\nc " + strings.Repeat("x", 630_000), "misspellings.txt:2: more than 256 characters"},
		{"homophones.txt", manyWords(100_000), "homophones.txt:1: \"aaaa\" has more than 100 homophones"},
		{"homophones.txt", strings.Repeat(manyWords(100)+"\n", 2000), "spells out more than 1000000"},
		{"endings.txt", strings.Repeat("a b c d e f g h i j + ", 30) + "s", "endings.txt:1: the pack spells out more"},
		{"patterns.txt", "p " + strings.Repeat("any:abcdefghijklmnopqrstuvwxyz ", 1000), "more than 20000 rules"},
	} {
		folder := t.TempDir()
		if err := os.WriteFile(filepath.Join(folder, row[0]), []byte(row[1]), 0o600); err != nil {
			t.Fatal(err)
		}
		draft, err := Open(Request{Languages: "de", Folders: []string{folder}})
		if row[2] != "" || err != nil {
			if row[2] == "" || err == nil || !strings.Contains(err.Error(), row[2]) {
				t.Errorf("%s: got %v, want %q", row[0], err, row[2])
			}
			continue
		}
		pack, _ := draft.Complete(nil, "")
		if len(pack.Units()) != 1 || !pack.IsUnit(pack.Alphabet.Encode("fuß")) || pack.Links == nil {
			t.Errorf("%s: the file must replace the units, and nothing else", row[0])
		}
	}
}

func TestAPackMustTellItsLanguage(t *testing.T) {
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "units.txt"), []byte("kg"), 0o600); err != nil {
		t.Fatal(err)
	}
	for languages, clear := range map[string]bool{"de": true, "en,cs": true, "de,en": false, "cs,sv": false} {
		if _, err := Open(Request{Languages: languages, Folders: []string{folder}}); (err == nil) != clear {
			t.Errorf("%s: got %v", languages, err)
		}
	}
}
