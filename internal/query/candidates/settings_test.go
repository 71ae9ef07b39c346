package candidates_test

import (
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/internal/testenv/tiny"
)

func TestSettingsAreStoredByName(t *testing.T) {
	want := candidates.DefaultSettings()
	want.Generators = candidates.Split | candidates.Soundex
	var got candidates.Settings
	data, err := json.Marshal(want)
	if err != nil || json.Unmarshal(data, &got) != nil || got != want ||
		!strings.Contains(string(data), `["soundex","split"]`) {
		t.Errorf("got %+v from %s, %v", got, data, err)
	}
	if err := json.Unmarshal([]byte(`{"generators":["telepathy"]}`), &got); err == nil ||
		!strings.Contains(err.Error(), "telepathy") {
		t.Errorf("got %v", err)
	}
}

// setNumbers sets each number of a struct to an end of its range: the lower if pick returns 0, the upper if 1.
func setNumbers(t *testing.T, value reflect.Value, pick func() int) {
	for field, member := range value.Fields() {
		if member.Kind() == reflect.Struct {
			setNumbers(t, member, pick)
		} else if ends, ok := field.Tag.Lookup("range"); ok {
			if err := json.Unmarshal([]byte(strings.Split(ends, ",")[pick()]), member.Addr().Interface()); err != nil {
				t.Fatal(err)
			}
		}
	}
}

func TestAnyValidSettingsAreSafe(t *testing.T) {
	queries := []string{
		"garge dor", "dri;;;; ;ocks la,p", "bedandbreakfast", "re frig er a tor", "18voult 18 voult 4in.x 4in.", "a",
		"ghbdtn xt jk дфзещз", "кто то молатком", "mouuuuuse can t", "frig refridgerator drill1", "break pads",
		strings.Repeat("dor ", 30),
	}
	random := rand.New(rand.NewPCG(1, 1))
	overlay := candidates.NewOverlay([]string{"quorvex", "dorr"}, nil)
	for _, shop := range []tiny.Text{tiny.English, tiny.Russian, tiny.Inflected} {
		var finder candidates.Finder
		dict, edits := shop.Dictionary(t), 0
		tokenizer := text.Tokenizer{Pack: dict.Pack}
		for range 40 {
			s := generous()
			setNumbers(t, reflect.ValueOf(&s).Elem(), func() int { return random.IntN(2) })
			if err := s.Validate(); err != nil {
				t.Fatal(err)
			}
			finder.Use(dict, s, overlay)
			for _, query := range queries {
				for _, e := range finder.Find(query, tokenizer.SplitQuery(query)).Edits {
					edits++
					if score := float64(e.Score()); math.IsNaN(score) || math.IsInf(score, 0) {
						t.Fatalf("%q: an edit scores %g under %+v", query, score, s)
					}
				}
			}
		}
		if edits == 0 {
			t.Errorf("%s: no settings gave an edit", shop.Language)
		}
	}
}

func TestSettingsOutOfRangeAreRefusedByName(t *testing.T) {
	for header, want := range map[string]string{
		`{"per_word":0}`: "beam width",
		`{"margin":-1}`:  "candidates.margin is -1",
	} {
		s := candidates.DefaultSettings()
		err := errors.Join(json.Unmarshal([]byte(header), &s), s.Validate())
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", header, err, want)
		}
	}
}
