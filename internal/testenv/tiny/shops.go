package tiny

import (
	"embed"
	"strings"
)

//go:embed testdata
var testdata embed.FS

func read(name string) string {
	content, err := testdata.ReadFile("testdata/" + name)
	if err != nil {
		panic(err)
	}
	return string(content)
}

// often repeats the lines of a file, so that their words are common ones.
func often(name string) string { return strings.Repeat(read(name), 12) }

// English is an invented shop with all five sources.
var English = Text{Language: "en", Catalog: often("english-catalog.txt") + "walnut trellis\n",
	Log: read("english-log.txt"), Reference: often("english-reference.txt"), Counts: read("english-counts.txt"),
	Pairs: read("english-pairs.txt")}

// Russian is an invented shop with a catalog alone.
var Russian = Text{Language: "ru", Catalog: often("russian-catalog.txt")}

// Spanish is an invented shop with a catalog alone.
var Spanish = Text{Language: "es", Catalog: often("spanish-catalog.txt")}

// Inflected holds two cases of seventeen Russian nouns, and only one of молоток.
var Inflected = Text{Language: "ru", Catalog: read("inflected-catalog.txt")}

// German is an invented shop with a dictionary, which knows forms and compounds that its catalog lacks.
var German = Text{Language: "de", Catalog: often("german-catalog.txt"), Affixes: read("german.aff"),
	Entries: read("german.dic")}

// French is an invented shop with elision.
var French = Text{Language: "fr", Catalog: often("french-catalog.txt")}

// Games is the log of a shop where a few titles are most of the searches. Some of its typos are words.
var Games = Text{Language: "en", Log: read("games-log.txt")}
