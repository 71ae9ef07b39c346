package main

import (
	"io"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"unicode"

	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/sys/atomicfile"
	"github.com/spellrank/spellrank/internal/train/general"
)

// buildAttested joins SCOWL's lists, as Debian names them, the words of speech and the lists of names.
func buildAttested(data, scowl, path string) error {
	type lineReader func(word string, count float64) dictionary.Attestation
	spelling := func(commonness dictionary.Attestation) lineReader {
		return func(word string, _ float64) dictionary.Attestation {
			if word != strings.ToLower(word) {
				return dictionary.FamilyName
			}
			return commonness
		}
	}
	names := func(kind dictionary.Attestation) lineReader {
		return func(string, float64) dictionary.Attestation { return kind }
	}
	spoken := func(_ string, count float64) dictionary.Attestation {
		return dictionary.Attestation(min(max(math.Log(count), 1), 7)) * dictionary.SpokenStep
	}
	lists := map[string]lineReader{
		scowl + "/american-english-insane":              spelling(1),
		scowl + "/british-english-insane":               spelling(1),
		scowl + "/american-english-huge":                spelling(2),
		scowl + "/american-english":                     spelling(3),
		data + "/open/en-spoken-words.txt":              spoken,
		data + "/open/names/given-names.txt":            names(dictionary.GivenName),
		data + "/open/names/family-names.txt":           names(dictionary.FamilyName),
		data + "/open/names/places.txt":                 names(dictionary.FamilyName),
		data + "/open/names/wikidata.txt":               names(dictionary.KnownName),
		data + "/open/names/drugs.txt":                  names(dictionary.KnownName),
		data + "/open/names/brands-nsi.txt":             names(dictionary.KnownName),
		data + "/open/names/brands-simple-icons.txt":    names(dictionary.KnownName),
		data + "/open/names/software-and-companies.txt": names(dictionary.KnownName),
	}
	attested := map[string]dictionary.Attestation{}
	for file, read := range lists {
		content, err := os.ReadFile(filepath.FromSlash(file))
		if err != nil {
			return err
		}
		for line := range strings.Lines(string(content)) {
			_, last, _ := strings.Cut(strings.TrimSpace(line), "\t")
			count, _ := strconv.ParseFloat(last, 64)
			for word := range strings.FieldsFuncSeq(line, func(r rune) bool { return !unicode.IsLetter(r) }) {
				if lower := strings.ToLower(word); len(word) > 2 && strings.TrimFunc(word, isLatin) == "" {
					attested[lower] = merge(attested[lower], read(word, count))
				}
			}
		}
	}
	return atomicfile.Write(path, func(w io.Writer) error { return general.WriteAttested(w, attested) })
}

func isLatin(r rune) bool { return unicode.Is(unicode.Latin, r) }

// merge takes the greater of each scale, and every mark.
func merge(a, b dictionary.Attestation) dictionary.Attestation {
	const commonness, spoken = dictionary.Commonness, dictionary.Spoken
	return max(a&commonness, b&commonness) | max(a&spoken, b&spoken) | (a|b)&^(commonness|spoken)
}
