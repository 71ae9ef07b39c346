package general

import (
	"bytes"
	"testing"

	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/lang"
)

func TestAttestedWordsAreWrittenByTheirAttestation(t *testing.T) {
	var file bytes.Buffer
	if err := WriteAttested(&file, map[string]dictionary.Attestation{"oak": 3, "ann": 32, "elm": 3}); err != nil {
		t.Fatal(err)
	}
	if got, err := unzip("the copy", file.Bytes(), attestedHeader); got != "3 elm oak\n32 ann\n" {
		t.Errorf("got %q (%v)", got, err)
	}
}

func TestOtherLanguagesGetTheNamesButNotTheRareEnglishWords(t *testing.T) {
	pack, err := lang.For("en")
	if err != nil {
		t.Fatal(err)
	}
	for _, english := range []bool{true, false} {
		var dict dictionary.Dictionary
		if dict.Attested, err = Attested(pack.Alphabet, english); err != nil {
			t.Fatal(err)
		}
		of := func(word string) dictionary.Attestation { return dict.Attestation(pack.Alphabet.Encode(word)) }
		if of("table")&dictionary.Commonness != 3 || of("jennifer")&dictionary.GivenName == 0 || of("tabqle") != 0 ||
			(of("quadrupedantic") != 0) != english {
			t.Errorf("English %t: got %b, %b, %b and %b", english, of("table"), of("jennifer"), of("tabqle"),
				of("quadrupedantic"))
		}
	}
}
