package input

import (
	_ "embed"
	"strings"

	"golang.org/x/text/unicode/norm"
)

//go:embed columns.txt
var columnsFile string

// The usual names of columns, as foldName leaves them, likeliest first.
var (
	queryNames        = usualNames("query")
	correctionNames   = usualNames("correction")
	alternativeNames  = usualNames("alternative")
	preprocessedNames = usualNames("preprocessed")
	typoFlagNames     = usualNames("typo-flag")
	kindNames         = usualNames("kind")
	annotatorNames    = usualNames("annotator")
	eventNames        = usualNames("event")
	weightNames       = usualNames("weight")
	countNames        = usualNames("count")
	wordNames         = usualNames("word")
)

func usualNames(kind string) (names []string) {
	kind += " "
	for line := range strings.Lines(columnsFile) {
		if rest, found := strings.CutPrefix(line, kind); found {
			for _, name := range strings.Fields(rest)[1:] {
				names = append(names, foldName(name))
			}
		}
	}
	return names
}

// unaccented are the letters that have no accent to take off, but are typed as if they had.
var unaccented = strings.NewReplacer("ı", "i", "ł", "l")

// foldName is fold without accents, and without the prefix of Google Merchant's attributes.
func foldName(name string) string {
	if !strings.ContainsFunc(name, func(r rune) bool { return r < 'a' || r > 'z' }) {
		return name
	}
	return unaccented.Replace(fold(norm.NFD.String(strings.TrimPrefix(name, "g:"))))
}
