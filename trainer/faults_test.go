package main

import (
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/testenv/tiny"
)

// The catalog is invented, and the rows model-labelled.
func TestACatalogAloneOnRareKindsOfInput(t *testing.T) {
	t.Parallel()
	model := trainWithGeneral(t, "--lang", "en", "--catalog", "testdata/unicode/catalog.txt")
	for kind, rows := range map[string]string{
		"run together with a typo": `blackletherbelt => black leather belt
			whiteshowercurtian => white shower curtain
			kitchenfaucetblak => kitchen faucet black
			memoryfoammatress => memory foam mattress`,
		"line-break hyphen": `refrig- erator => refrigerator
			shower cur- tain => shower curtain
			chande- lier => chandelier
			kitchen fau- cet => kitchen faucet
			indoor- outdoor rug
			sofa - black`,
		"sign inside a word": `kitchen fau&cet => kitchen faucet
			gar%den hose => garden hose
			ceil(ing fan => ceiling fan
			ket#tle => kettle
			salt&pepper
			light(s)`,
		"acronym": "SATA cable\nNEMA plug\nNEMA outlet\nVESA stand\nsata cable\nLETHER belt => LEATHER belt",
		"spelt by sound": `turkoys necklace => turquoise necklace
			shandaleer => chandelier
			hidrolik jack => hydraulic jack`,
	} {
		t.Run(kind, func(t *testing.T) { wantEach(t, model, rows) })
	}
}

func TestBadVectorsAreRefused(t *testing.T) {
	catalog, out := tiny.File(t, "catalog.txt", "oak table\n"), t.TempDir()+"/model"
	for flag, want := range map[string]string{
		"--vectors=missing.vec": "missing.vec",
		"--vectors=" + catalog:  "no vectors in its first lines",
	} {
		_, stderr, code := runTrainer(t, "", "train", "--lang=en", "--no-general-counts", "--catalog", catalog,
			"--out", out, flag)
		if code == 0 || !strings.Contains(stderr, want) {
			t.Errorf("%s: exit %d with %q, want %q", flag, code, stderr, want)
		}
	}
}
