package trees

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Parse reads a model saved by XGBoost (JSON, UBJSON or the old binary format) or by LightGBM (text).
// The model must have been fitted on exactly the given features, in order. If its file has no names,
// or only default ones, their count alone is checked.
func Parse(data []byte, features []string) (*Ensemble, error) {
	s, err := readSource(data)
	if err != nil {
		return nil, err
	}
	if err := s.checkFeatures(features); err != nil {
		return nil, err
	}
	f, err := s.forest()
	if err != nil {
		return nil, err
	}
	return newEnsemble(f, math.MaxInt)
}

const saveHint = "save it with the booster's save_model"

func readSource(data []byte) (*source, error) {
	// The binary format goes first because it may open with any four bytes.
	if isXGBoostBinary(data) {
		return readXGBoostBinary(data)
	}
	if isUBJSON(data) {
		return readXGBoostUBJSON(data)
	}
	text, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), data)
	if err != nil {
		return nil, damaged("unreadable text: %v", err)
	}
	text = bytes.TrimSpace(text)
	startsWith := func(prefix string) bool { return bytes.HasPrefix(text, []byte(prefix)) }
	switch {
	case len(text) == 0:
		return nil, damaged("the file is empty")
	case startsWith("{"):
		return readXGBoostJSON(text)
	case startsWith("tree\n"), startsWith("tree\r\n"):
		return readLightGBM(string(text))
	case startsWith("booster["), startsWith("[") && bytes.Contains(text, []byte("nodeid")):
		return nil, unsupported("this is a dump, which lacks the base score; %s", saveHint)
	case len(text) > 1 && text[0] == 0x80 && text[1] <= 5:
		return nil, unsupported("this is a Python pickle; %s", saveHint)
	case startsWith("\x1f\x8b"), startsWith("PK\x03\x04"):
		return nil, unsupported("the file is compressed; unpack it first")
	}
	return nil, damaged("not XGBoost JSON, UBJSON or binary, nor LightGBM text")
}

func (s *source) checkFeatures(want []string) error {
	if len(s.names) > 0 && len(s.names) != s.features {
		return damaged("%d feature names for %d features", len(s.names), s.features)
	}
	var names []string
	var detail string
	if !defaultNames(s.names) {
		names = s.names
		detail = firstAbsent("; it lacks %q", want, names) + firstAbsent("; %.80q is not a feature", names, want)
	}
	if s.features != len(want) {
		return fmt.Errorf("%w: it has %d features, want %d%s", ErrFeatures, s.features, len(want), detail)
	}
	for i, name := range names {
		if plainName(name) != plainName(want[i]) {
			return fmt.Errorf("%w: feature %d is %.80q, want %q%s", ErrFeatures, i, name, want[i],
				cmp.Or(detail, "; the columns are in another order"))
		}
	}
	return nil
}

// plainName spells a name as LightGBM stores it.
func plainName(name string) string { return strings.ReplaceAll(name, " ", "_") }

// defaultNames reports whether the names are mere column numbers, as XGBoost, LightGBM and pandas make them.
func defaultNames(names []string) bool {
	for i, name := range names {
		if n := strconv.Itoa(i); name != "f"+n && name != "Column_"+n && name != n {
			return false
		}
	}
	return true
}

// firstAbsent words the first of the names that the other list lacks, if there is one.
func firstAbsent(format string, names, others []string) string {
	for _, name := range names {
		if !slices.ContainsFunc(others, func(other string) bool { return plainName(other) == plainName(name) }) {
			return fmt.Sprintf(format, name)
		}
	}
	return ""
}
