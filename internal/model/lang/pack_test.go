package lang

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/spellrank/spellrank/internal/model/alphabet"
)

func mustPack(t testing.TB, code string) *Pack {
	t.Helper()
	p, err := For(code)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func forEachPack(t *testing.T, test func(*testing.T, *Pack)) {
	for _, code := range Codes() {
		t.Run(code, func(t *testing.T) { test(t, mustPack(t, code)) })
	}
}

func TestUnknownLanguageListsTheCodes(t *testing.T) {
	if _, err := For("zz"); err == nil || !strings.Contains(err.Error(), `"zz" has no pack: there are `) {
		t.Errorf("got %v", err)
	}
}

func TestLetters(t *testing.T) {
	for _, c := range []struct {
		lang          string
		letter        rune
		native, vowel bool
	}{
		{"en", 'a', true, true}, {"en", 'y', true, true}, {"en", 'b', true, false}, {"fr", 'é', true, true},
		{"en", 'ж', false, false}, {"en", '1', false, false},
		{"es", 'ñ', true, false}, {"es", 'ü', true, true}, {"es", 'y', true, false},
		{"ru", 'ё', true, true}, {"ru", 'й', true, false}, {"ru", 'і', false, true}, {"ru", 'a', false, true},
	} {
		p := mustPack(t, c.lang)
		code := p.Alphabet.Code(c.letter)
		if p.Native(code) != c.native || p.IsVowel(code) != c.vowel {
			t.Errorf("%+v: got native %v, vowel %v", c, p.Native(code), p.IsVowel(code))
		}
	}
}

func TestPackIsComplete(t *testing.T) {
	name := regexp.MustCompile(`^pattern_[a-z_]+$`)
	forEachPack(t, func(t *testing.T, p *Pack) {
		for _, code := range p.Letters {
			if len(p.Desktop.Neighbours(code)) < 2 || len(p.Phone.Neighbours(code)) < 2 {
				t.Errorf("%c is not on both keyboards", p.Alphabet.Rune(code))
			}
		}
		names := slices.Compact(slices.Sorted(slices.Values(p.PatternNames())))
		if len(names) != len(p.PatternNames()) || len(names) == 0 || len(names) > 64 {
			t.Errorf("want 1 to 64 distinct patterns, got %q", p.PatternNames())
		}
		for _, n := range names {
			if !name.MatchString(n) {
				t.Errorf("bad pattern name %q", n)
			}
		}
		if len(p.Units()) == 0 || len(p.homophones) == 0 || len(p.Offensive()) == 0 {
			t.Error("a word list is empty")
		}
		if p.HyphensMatter != (p.Code == "ru" || p.Code == "uk") {
			t.Errorf("HyphensMatter is %v", p.HyphensMatter)
		}
	})
}

func TestAnyBytesAreSafe(t *testing.T) {
	forEachPack(t, func(t *testing.T, p *Pack) {
		words := rapid.SliceOfN(rapid.OneOf(rapid.Byte(), rapid.SampledFrom(p.Letters)), 0, 200)
		rapid.Check(t, func(t *rapid.T) {
			word, other := words.Draw(t, "word"), words.Draw(t, "other")
			before := bytes.Clone(word)
			folded, _ := p.FoldLookalikes([]byte("s"), word)
			switched, _ := p.SwitchLayout([]byte("s"), string(word))
			if folded[0] != 's' || switched[0] != 's' {
				t.Error("dst was overwritten")
			}
			if got, want := p.PhoneticKey([]byte("s"), word), "s"+string(p.PhoneticKey(nil, word)); string(got) != want {
				t.Errorf("the key depends on dst: %q, want %q", got, want)
			}
			if stem := p.Stem(word); stem > len(word) || stem < min(len(word), minStem) {
				t.Errorf("stem %d of %d letters", stem, len(word))
			}
			counts := make([]float32, len(p.PatternNames()))
			if p.CountPatterns(counts, word, word); slices.Max(counts) != 0 {
				t.Errorf("equal words differ by %v", counts)
			}
			p.CountPatterns(counts, word, other)
			p.CountPatterns(nil, word, other)
			p.Soundex(word)
			if !bytes.Equal(word, before) {
				t.Error("the word was changed")
			}
		})
	})
}

func TestNothingAllocates(t *testing.T) {
	forEachPack(t, func(t *testing.T, p *Pack) {
		for _, text := range []string{"schwarzenegger", "здравствуйте", "cигнал", strings.Repeat("xя", 65)} {
			allocations := testing.AllocsPerRun(10, func() {
				var wordBuffer, dst [256]byte // they must stay on the stack
				var counts [64]float32
				word := letters.Append(wordBuffer[:0], text)
				p.PhoneticKey(dst[:0], word)
				p.FoldLookalikes(dst[:0], word)
				p.SwitchLayout(dst[:0], text)
				p.CountPatterns(counts[:], word, word[2:])
				p.Soundex(word)
				p.Stem(word)
				p.IsUnit(word)
				p.Homophones(word)
			})
			if allocations != 0 {
				t.Errorf("%s: %v allocations", text, allocations)
			}
		}
	})
}

func BenchmarkPack(b *testing.B) {
	for _, c := range [][3]string{{"en", "refridgerater", "refrigerator"}, {"es", "labavagillas", "lavavajillas"},
		{"ru", "халадильник", "холодильник"}} {
		p, typed, meant := mustPack(b, c[0]), letters.Encode(c[1]), letters.Encode(c[2])
		dst, counts := make([]byte, 0, 64), make([]float32, 64)
		run := func(name string, work func()) {
			b.Run(c[0]+"/"+name, func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					work()
				}
			})
		}
		run("PhoneticKey", func() { p.PhoneticKey(dst, meant) })
		run("Soundex", func() { p.Soundex(meant) })
		run("Stem", func() { p.Stem(meant) })
		run("CountPatterns", func() { p.CountPatterns(counts, typed, meant) })
	}
}

// letters is the alphabet that the packs of English and Russian share.
var letters = func() *alphabet.Alphabet {
	pack, _ := For("en")
	return pack.Alphabet
}()
