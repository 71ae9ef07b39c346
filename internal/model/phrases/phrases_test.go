package phrases_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/model/phrases"
	"github.com/spellrank/spellrank/internal/model/section"
)

var titles = map[string]phrases.Counts{
	"gears of war": {Log: 900, Whole: 300}, "gears of war 3": {Log: 600, Whole: 600}, "gears of": {Log: 900},
	"xbox 360": {Log: 50, Whole: 20, Catalog: 7}, "kung fu panda": {Log: 2, Whole: 2}, "tv": {Catalog: 3},
}

func TestNear(t *testing.T) {
	index := phrases.New(titles)
	var searcher phrases.Searcher
	for _, row := range []struct {
		letters string
		limit   int
		least   float32
		want    string
	}{
		{"xbox360", 0, 0, "xbox 360"},
		{"gearsoffwar", 1, 0, "gears of war"},
		{"hearsofwar3", 1, 0, "gears of war 3"}, // found by its end
		{"gearsofwars", 1, 0, "gears of war,gears of war 3"},
		{"gearsofwars", 1, 700, "gears of war"},
		{"kunfupanda", 1, 0, "kung fu panda"},
		{"kunfupanda", 0, 0, ""},
		{"tv", 1, 0, ""},
		{strings.Repeat("gears", 60), 3, 0, ""},
	} {
		var got []string
		for _, match := range searcher.Near(&index, []byte(row.letters), slices.Repeat([]float32{row.least}, row.limit+1)) {
			got = append(got, string(index.Text(match.ID)))
		}
		if strings.Join(got, ",") != row.want {
			t.Errorf("%+v: got %q", row, got)
		}
	}
}

func TestAStoredIndexAnswersWithOrWithoutItsDerivedParts(t *testing.T) {
	for _, indexes := range []bool{true, false} {
		built, written := phrases.New(titles), section.ForWriting()
		built.Bind(written)
		if !indexes {
			delete(written.Data, "index.phrases.ids")
		}
		var index phrases.Index
		for name, data := range written.Data { // a file aligns its sections
			written.Data[name] = append(make([]byte, 0, 64+len(data)), data...)
		}
		index.Bind(section.ForReading(written.Data))
		if err := index.Complete(); err != nil {
			t.Fatal(err)
		}
		for phrase, want := range titles {
			if got := index.Find(phrases.KeyOf([]byte(phrase))); got != want {
				t.Errorf("%q: got %+v", phrase, got)
			}
		}
		if got := index.Find(phrases.KeyOf([]byte("war of gears"))); got != (phrases.Counts{}) {
			t.Errorf("got %+v", got)
		}
		written.Data["phrases.offsets"][4] = 200
		if index.Complete() == nil {
			t.Error("a wrong offset passed")
		}
	}
}
