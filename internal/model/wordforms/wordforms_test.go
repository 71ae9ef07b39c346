package wordforms_test

import (
	"bytes"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/model/section"
	"github.com/spellrank/spellrank/internal/model/wordforms"
	"github.com/spellrank/spellrank/internal/train/hunspell"
)

const (
	aff = "COMPOUNDFLAG c\nCOMPOUNDMIN 2\nNOSUGGEST n\nCHECKCOMPOUNDDUP\nCHECKCOMPOUNDTRIPLE\nSIMPLIFIEDTRIPLE\n" +
		"CHECKCOMPOUNDPATTERN 1\nCHECKCOMPOUNDPATTERN d ca\nCHECKCOMPOUNDREP\nREP 1\nREP dd d\n" +
		"PFX P Y 1\nPFX P 0 d .\nSFX S Y 2\nSFX S 0 a [^a]\nSFX S a bd a\n"
	dic      = "7\nabb/cS\nbad/cP\nca/cSP\nDab/S\ndd/cn\nb\ncdcdc/S\n"
	alphabet = "abcd"
)

// sections returns a copy of the arrays of the invented dictionary, as a model file would hold them.
func sections(t testing.TB) map[string][]byte {
	d, err := hunspell.Parse("test", aff, dic)
	if err != nil {
		t.Fatal(err)
	}
	forms, err := d.Compile(func(text string) ([]byte, bool) { return []byte(strings.ToLower(text)), true })
	if err != nil {
		t.Fatal(err)
	}
	set := section.ForWriting()
	forms.Bind(set, "forms")
	for name, data := range set.Data {
		set.Data[name] = append(make([]byte, 0, 16*len(data)), data...) // a roomy block is aligned
	}
	return set.Data
}

func open(t testing.TB, data map[string][]byte) *wordforms.Forms {
	var forms wordforms.Forms
	set := section.ForReading(data)
	forms.Bind(set, "forms")
	if err := set.Err(); err != nil {
		t.Fatal(err)
	}
	return &forms
}

func TestLookup(t *testing.T) {
	forms := open(t, sections(t))
	for word, want := range map[string]wordforms.Form{
		"abba":                      {Kind: wordforms.Simple},
		"daba":                      {Kind: wordforms.Simple, Capitalised: true},
		"dd":                        {Kind: wordforms.Simple, NoSuggest: true},
		"cabadabb":                  {Kind: wordforms.Compound, Seams: 1<<2 | 1<<5},
		"cadd":                      {Kind: wordforms.Compound, Seams: 1 << 2, NoSuggest: true},
		"ab":                        {},
		"":                          {},
		strings.Repeat("abbca", 13): {},
	} {
		if got := forms.Lookup([]byte(word)); got != want {
			t.Errorf("%q: got %+v, want %+v", word, got, want)
		}
	}
}

// allWords returns every string of up to n letters, in byte order.
func allWords(start string, n int) []string {
	words := []string{start}
	for i := 0; i < len(alphabet) && n > 0; i++ {
		words = append(words, allWords(start+alphabet[i:i+1], n-1)...)
	}
	return words
}

func editDistance(a, b string, plain *[256]byte) int {
	var d [10][10]int
	for i := range len(a) + 1 {
		for j := range len(b) + 1 {
			if i == 0 || j == 0 {
				d[i][j] = i + j
				continue
			}
			d[i][j] = min(d[i-1][j], d[i][j-1], d[i-1][j-1]) + 1
			if plain[a[i-1]] == plain[b[j-1]] {
				d[i][j] = min(d[i][j], d[i-1][j-1])
			}
			if i > 1 && j > 1 && plain[a[i-1]] == plain[b[j-2]] && plain[a[i-2]] == plain[b[j-1]] {
				d[i][j] = min(d[i][j], d[i-2][j-2]+1)
			}
		}
	}
	return d[len(a)][len(b)]
}

func TestNearAndListAgreeWithAFullScan(t *testing.T) {
	forms := open(t, sections(t))
	offered := map[string]wordforms.Form{}
	var simple []string
	for _, word := range allWords("", 7) {
		if form := forms.Lookup([]byte(word)); form.Kind != wordforms.Unknown && !form.NoSuggest {
			offered[word] = form
			if form.Kind == wordforms.Simple {
				simple = append(simple, word)
			}
		}
	}
	if len(offered) < 2*len(simple) {
		t.Fatalf("%d of the %d forms are simple", len(simple), len(offered))
	}

	var exact [256]byte
	for i := range exact {
		exact[i] = byte(i)
	}
	accented := exact
	accented['d'] = 'a'
	var scratch wordforms.Scratch
	for _, typed := range allWords("", 5)[1:] {
		for given, plain := range map[*[256]byte]*[256]byte{nil: &exact, &accented: &accented} {
			for maxEdits := range wordforms.MaxEdits + 1 {
				got, want := map[string]int{}, map[string]int{}
				for word, form := range offered {
					edits := editDistance(typed, word, plain)
					if edits <= maxEdits && (form.Kind == wordforms.Simple || edits <= 1) {
						want[word] = edits
					}
				}
				forms.Near(&scratch, []byte(typed), maxEdits, given, func(word []byte, edits int, f wordforms.Form) {
					if _, again := got[string(word)]; again || f != offered[string(word)] {
						t.Fatalf("%s: %s came twice, or as %+v", typed, word, f)
					}
					got[string(word)] = edits
				})
				if !maps.Equal(got, want) {
					t.Fatalf("%s within %d: got %v, want %v", typed, maxEdits, got, want)
				}
			}
		}
	}
}

func TestSearchesDoNotAllocate(t *testing.T) {
	forms, scratch, word, found := open(t, sections(t)), new(wordforms.Scratch), []byte("dbadabba"), 0
	visit := func([]byte, int, wordforms.Form) { found++ }
	allocations := testing.AllocsPerRun(10, func() {
		forms.Lemma(word)
		forms.Lemma(word[:4])
		forms.Near(scratch, word, 2, nil, visit)
	})
	if allocations > 0 || found == 0 {
		t.Errorf("%v allocations, %d words found", allocations, found)
	}
}

func TestDamagedArraysNeitherPanicNorHang(t *testing.T) {
	sound, random := sections(t), rand.New(rand.NewPCG(1, 2))
	var scratch wordforms.Scratch
	for range 1000 {
		data := map[string][]byte{}
		for _, name := range slices.Sorted(maps.Keys(sound)) {
			data[name] = append(make([]byte, 0, cap(sound[name])), sound[name]...)
			for range random.IntN(4) {
				data[name][random.IntN(len(data[name]))] = byte(random.IntN(256) >> random.IntN(8))
			}
		}
		forms := open(t, data)
		for _, word := range [][]byte{[]byte("dcbd"), []byte("cabadabba"), bytes.Repeat([]byte("ca"), 31)} {
			if lemma, ok := forms.Lemma(word); ok && int(lemma.ID) >= forms.LemmaCount() {
				t.Fatalf("lemma %d of %d", lemma.ID, forms.LemmaCount())
			}
			forms.Near(&scratch, word, 2, nil, func([]byte, int, wordforms.Form) {})
		}
	}
}

func TestCheck(t *testing.T) {
	data := sections(t)
	if err := open(t, data).Check(); err != nil {
		t.Error(err)
	}
	if none := open(t, nil); none.Check() != nil || !none.Empty() || none.Lookup([]byte("b")) != (wordforms.Form{}) {
		t.Error("a model without forms must open, and know no word")
	}
	data["forms.states"] = data["forms.states"][:8]
	if open(t, data).Check() == nil {
		t.Error("a short automaton passed")
	}
}
