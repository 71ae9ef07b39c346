package models_test

import (
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/testenv/tiny"
	"github.com/spellrank/spellrank/models"
)

func TestAModelKeepsItsOwnSettings(t *testing.T) {
	m := *tiny.English.Model(t)
	m.Candidates.KeepMargin, m.Decoding.Given.Charge = 0, 7
	loaded, err := models.Load("test", encode(t, &m, false))
	if err != nil {
		t.Fatal(err)
	}
	if loaded.Candidates != m.Candidates || loaded.Decoding != m.Decoding {
		t.Errorf("got %+v and %+v", loaded.Candidates, loaded.Decoding)
	}
}

func TestSettingsOutOfRangeAreRefusedAtLoad(t *testing.T) {
	m := *tiny.English.Model(t)
	m.Candidates.KeepMargin, m.Decoding.WalkWidth = -1, 1<<30
	_, err := models.Load("test", encode(t, &m, false))
	for _, want := range []string{"candidates.keep_margin", "decoding.walk_width"} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
