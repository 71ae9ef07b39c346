package spellrank_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/testenv/tiny"
)

func TestComplete(t *testing.T) {
	c, err := spellrank.Open(tiny.Save(t, tiny.English.Model(t), "shop.spellrank"))
	if err != nil {
		t.Fatal(err)
	}
	result, err := c.Complete("cordles dri", spellrank.CompleteOptions{Top: 1})
	if err != nil || len(result.Completions) != 1 || result.Model != "shop" {
		t.Fatalf("got %+v, %v", result, err)
	}
	ranked, _ := c.Rank("cordless drill", spellrank.Options{})
	if best := result.Completions[0]; best.Text != "cordless drill" || *best.Hits == 0 || *best.Hits != *ranked.Hits {
		t.Errorf("got %q with %d hits, want the %d of Rank", best.Text, *best.Hits, *ranked.Hits)
	}
	starter, err := spellrank.Open()
	if err != nil {
		t.Fatal(err)
	}
	defer starter.Close()
	if got, _ := starter.Complete("xbox 3", spellrank.CompleteOptions{RequireHits: true}); len(got.Warnings) != 1 ||
		!strings.Contains(fmt.Sprint(got.Completions), "xbox 360") {
		t.Errorf("without a catalog: got %+v", got)
	}
	for want, o := range map[error]spellrank.CompleteOptions{
		spellrank.ErrInvalidOption: {MinCount: -1}, spellrank.ErrUnknownModel: {Model: "x"},
	} {
		if _, err := c.Complete("a", o); !errors.Is(err, want) {
			t.Errorf("%+v: got %v, want %v", o, err, want)
		}
	}
	if _, err := c.Complete(strings.Repeat("a", 1001), spellrank.CompleteOptions{}); !errors.Is(err,
		spellrank.ErrQueryTooLong) {
		t.Errorf("a long query: %v", err)
	}
	if err := c.Close(); err != nil {
		t.Fatal(err)
	}
	if _, err := c.Complete("a", spellrank.CompleteOptions{}); !errors.Is(err, spellrank.ErrClosed) {
		t.Errorf("after Close: %v", err)
	}
}
