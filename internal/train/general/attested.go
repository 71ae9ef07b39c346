package general

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/spellrank/spellrank/internal/model/alphabet"
	"github.com/spellrank/spellrank/internal/model/dictionary"
	"github.com/spellrank/spellrank/internal/model/table"
)

// AttestedFile is gzipped text: attestedHeader, then a line for each attestation, with its number and all its words.
const AttestedFile = "attested.gz"

const attestedHeader = "spellrank attested words 1\n"

// WriteAttested stores what the large lists say of each word.
func WriteAttested(w io.Writer, words map[string]dictionary.Attestation) error {
	lines := map[dictionary.Attestation][]string{}
	for _, word := range slices.Sorted(maps.Keys(words)) {
		lines[words[word]] = append(lines[words[word]], word)
	}
	text := []byte(attestedHeader)
	for _, attestation := range slices.Sorted(maps.Keys(lines)) {
		text = fmt.Appendln(text, attestation, strings.Join(lines[attestation], " "))
	}
	return zip(w, text)
}

// Attested returns the lists' words in an alphabet. Unless the model is English, it leaves out the
// words that only an English spelling dictionary has, since no other language borrows them.
func Attested(letters *alphabet.Alphabet, english bool) (none dictionary.Attested, err error) {
	body, err := unzipBuiltIn(AttestedFile, attestedHeader)
	if err != nil {
		return none, err
	}
	entries := map[uint64]dictionary.Attestation{}
	var codes []byte
	for line := range strings.Lines(body) {
		number, words, _ := strings.Cut(line, " ")
		attestation, err := strconv.ParseUint(number, 10, 8)
		if err != nil {
			return none, fmt.Errorf("%s: %w", AttestedFile, err)
		}
		if !english && dictionary.Attestation(attestation)&^dictionary.Commonness == 0 {
			continue
		}
		for word := range strings.FieldsSeq(words) {
			codes = letters.Append(codes[:0], word)
			key := table.Hash(codes)
			entries[key] = max(entries[key], dictionary.Attestation(attestation))
		}
	}
	return dictionary.NewAttested(entries), nil
}
