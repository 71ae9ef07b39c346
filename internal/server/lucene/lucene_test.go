package lucene_test

import (
	"cmp"
	"strings"
	"testing"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/server/lucene"
	"github.com/spellrank/spellrank/internal/testenv/fake"
)

func correctWords(t testing.TB, query string) string {
	return lucene.RewriteWords(query, func(text lucene.Text) string {
		result, err := fake.New().WithRules(nil).Rank(text.Words, spellrank.Options{})
		if err != nil {
			t.Fatal(err)
		}
		changed, _ := text.Apply(result.Edits)
		return changed
	})
}

func TestOnlyWordsAreCorrected(t *testing.T) {
	for query, want := range map[string]string{
		`😀 Gardn  +hoze^2 AND "solr gardn"~2`:                             `😀 Garden  +hose^2 AND "solar garden"~2`,
		`gardn:hoze gardn :(solr OR hoze)`:                                `gardn:hose gardn :(solar OR hose)`,
		`-gardn !hoze NOT t:(solr (hoze)) -"a gardn" hoze`:                `-gardn !hoze NOT t:(solr (hoze)) -"a gardn" hose`,
		`gardn* ho?ze /a gardn/ [gardn TO hoze} t:>gardn a\ gardn "hoze"`: "",
		`gardenhose "a gardenhose" gardenhose^2 a OR gardenhose`:          `garden hose "a garden hose" (garden hose)^2 a OR (garden hose)`,
		`gardn|gardenhose|-solr solr* hoze~1`:                             `garden|(garden hose)|-solr solr* hose~1`,
		`)) "gardn`:                                                       `)) "garden`,
	} {
		if got := correctWords(t, query); got != cmp.Or(want, query) {
			t.Errorf("%s became %s", query, got)
		}
	}
}

func TestEditsLeaveSyntaxAlone(t *testing.T) {
	for _, c := range []struct{ query, from, to, want string }{
		{"key  board", "key board", "keyboard", "keyboard"},
		{"key board^2", "key board", "keyboard", "key board^2"},
		{"key OR board", "key board", "keyboard", "key OR board"},
		{`key "board"`, "key board", "keyboard", `key "board"`},
		{"ac", "ac", "a/c|d", `a\/c\|d`},
		{"ADN", "ADN", "AND", "and"},
		{"标题:耳鸡^2 -鸡", "耳鸡", "耳机", "标题:耳机^2 -鸡"},
		{"tv", "", "big ", "tv"},
	} {
		if got, _ := lucene.Query(c.query).Apply([]spellrank.Edit{{End: len([]rune(c.from)), From: c.from, To: c.to}}); got != c.want {
			t.Errorf("%s became %s", c.query, got)
		}
	}
}

func FuzzQuerySyntax(f *testing.F) {
	f.Add(`a:(gardn -"hoze) \" [solr TO b] gardenhose^`)
	f.Fuzz(func(t *testing.T, query string) {
		if got := correctWords(t, query); strings.Count(got, `"`) != strings.Count(query, `"`) {
			t.Errorf("%q became %q", query, got)
		}
	})
}
