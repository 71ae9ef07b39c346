package postings_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/model/postings"
	"github.com/spellrank/spellrank/internal/model/section"
	"github.com/spellrank/spellrank/internal/train/inverted"
)

// shares make lists of every kind: dense, sparse, at the border between them, and with blocks missing.
var shares = map[string]float64{
	"all": 1, "half": 0.5, "halt": 0.1, "border": 1.0 / postings.DenseShare, "bore": 0.02, "few": 0.0005,
	"fewer": 0.00002,
}

func randomCatalog(size int) (items [][]string, b *inverted.Builder) {
	random, b := rand.New(rand.NewPCG(1, 2)), new(inverted.Builder)
	for i := range size {
		var words []string
		for _, word := range []string{"all", "all", "half", "halt", "border", "bore", "few", "fewer"} {
			if random.Float64() < shares[word] {
				words = append(words, word)
				b.AddWord([]byte(word), []byte(word))
			}
		}
		items = append(items, words)
		b.EndText(uint64(i))
		if err := b.EndItem(); err != nil {
			panic(err)
		}
	}
	return items, b
}

func stored(t *testing.T, x postings.Index) (read postings.Index) {
	written := section.ForWriting()
	x.Bind(written)
	for name, data := range written.Data {
		written.Data[name] = append(make([]byte, 0, len(data)+64), data...) // aligned, as in a file
	}
	set := section.ForReading(written.Data)
	if read.Bind(set); set.Err() != nil || read.Validate() != nil {
		t.Fatal(set.Err(), read.Validate())
	}
	return read
}

func TestCountsAgreeWithAScan(t *testing.T) {
	words := []string{"all", "half", "halt", "border", "bore", "few", "fewer", "none"}
	for _, size := range []int{1, 70, 5000, postings.BlockItems, 2*postings.BlockItems + 900} {
		items, b := randomCatalog(size)
		x := stored(t, b.Build(nil))
		var c postings.Counter
		for i, first := range words {
			for _, query := range [][]string{{first}, {first, words[(i+1)%8]}, {first, "border"}, {"half", first, "bore"}} {
				var lists []postings.List
				for _, word := range query {
					lists = append(lists, x.Find([]byte(word)))
				}
				want, wantWithin := scan(items, query, "bor")
				var union postings.Union
				union.Reset(&x)
				union.AddPrefix(&x, []byte("bor"))
				got := fmt.Sprint(c.Count(&x, lists, postings.All), c.Count(&x, lists, 3),
					c.CountWithin(&x, lists, &union, postings.All))
				if got != fmt.Sprint(want, min(want, 3), wantWithin) || len(query) == 1 && x.Len(lists[0]) != want {
					t.Errorf("%d items, %v: got %s, want %d and %d", size, query, got, want, wantWithin)
				}
			}
		}
	}
}

func TestTheSharedItemsStandForTheirLists(t *testing.T) {
	items, b := randomCatalog(2*postings.BlockItems + 900)
	x := b.Build(nil)
	find := func(word string) postings.List { return x.Find([]byte(word)) }
	var c postings.Counter
	c.Count(&x, []postings.List{find("half"), find("few")}, postings.All)
	shared, listed := c.Shared()
	want, _ := scan(items, []string{"half", "few", "halt"}, "")
	if got := c.Count(&x, []postings.List{slices.Clone(shared), find("halt")}, postings.All); !listed || got != want {
		t.Errorf("listed: %v; got %d, want %d", listed, got, want)
	}
	for limit, word := range map[int]string{1: "few", postings.All: "halt"} { // cut short, and too dense to list
		c.Count(&x, []postings.List{find("half"), find(word)}, limit)
		if _, listed := c.Shared(); listed {
			t.Errorf("%q up to %d is listed", word, limit)
		}
	}
}

func scan(items [][]string, query []string, prefix string) (all, withPrefix int) {
	for _, item := range items {
		if !slices.ContainsFunc(query, func(word string) bool { return !slices.Contains(item, word) }) {
			all++
			if slices.ContainsFunc(item, func(word string) bool { return strings.HasPrefix(word, prefix) }) {
				withPrefix++
			}
		}
	}
	return all, withPrefix
}

func build(omit map[uint64]bool, order ...int) postings.Index {
	items := [][][2]string{{{"batteries", "battery"}, {"aa", "aa"}}, {{"battery", "battery"}}, {{"case", "case"}}}
	var b inverted.Builder
	for _, i := range order {
		for _, word := range items[i] {
			b.AddWord([]byte(word[0]), []byte(word[1]))
			b.EndText(uint64(i))
		}
		_ = b.EndItem()
	}
	return b.Build(omit)
}

func TestOrderOfItemsDoesNotMatter(t *testing.T) {
	if !reflect.DeepEqual(build(nil, 0, 1, 2), build(nil, 2, 1, 0)) {
		t.Error("the indexes differ")
	}
}

func TestPrefixOfAPlural(t *testing.T) {
	x := build(nil, 0, 1, 2)
	var union postings.Union
	union.Reset(&x)
	union.AddPrefix(&x, []byte("batteri"))
	if got := new(postings.Counter).CountWithin(&x, nil, &union, postings.All); got != 2 || !x.Starts([]byte("batteri")) {
		t.Errorf("got %d items, want 2", got)
	}
}

func TestOmit(t *testing.T) {
	x := build(map[uint64]bool{0: true}, 0, 1, 2)
	if x.Len(x.Find([]byte("battery"))) != 1 || x.Starts([]byte("a")) || !x.Starts([]byte("c")) {
		t.Errorf("the index holds %q of %d items", x.TermText(), x.Items())
	}
}

func TestValidateRefusesAMissingSection(t *testing.T) {
	x := build(nil, 0, 1, 2)
	x.DropStarts()
	if x.Validate() == nil {
		t.Error("no error")
	}
}
