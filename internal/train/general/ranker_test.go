package general

import (
	"bytes"
	"testing"

	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/lexicon"
	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/model/postings"
)

func TestTheRankerIsWrittenAsItWasRead(t *testing.T) {
	ranker, err := BuiltInRanker()
	if err != nil {
		t.Fatal(err)
	}
	var file bytes.Buffer
	if err := ranker.Write(&file); err != nil {
		t.Fatal(err)
	}
	got, err := unzip("the copy", file.Bytes(), rankerHeader)
	if want, _ := unzipBuiltIn(RankerFile, rankerHeader); err != nil || got != want {
		t.Errorf("wrote %d bytes (%v) that differ from the %d read", len(got), err, len(want))
	}
}

func TestACatalogsReachTakesInTheWordsThatItRepeats(t *testing.T) {
	word := func(count float64, rarity uint8) lm.Word {
		return lm.Word{Packed: lm.Packed{Count: [lm.Sources]uint8{lm.Catalog: lm.PackCount(count)}, Prior: rarity}}
	}
	for logWeight, want := range map[float32]uint8{0: 140, 0.5: 180} {
		d := &dictionary.Dictionary{Lexicon: lexicon.WithPrivate(nil, []string{"jones"}), Postings: postings.New(1, nil, nil)}
		d.LM = lm.New(
			[]lm.Word{word(2, 140), word(1, 150)}, []float32{lm.Log: logWeight}, make([]uint32, 3), nil, nil)
		if got := (Reach{180, 120}).Of(d); got != want {
			t.Errorf("with a log of weight %g the reach is %d, want %d", logWeight, got, want)
		}
	}
}
