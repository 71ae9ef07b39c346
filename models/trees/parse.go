package trees

import (
	"bytes"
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
		document, err := decodeUBJSON(data)
		if err != nil {
			return nil, err
		}
		return readXGBoostDocument(document)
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
		document, err := decodeJSON(text)
		if err != nil {
			return nil, err
		}
		return readXGBoostDocument(document)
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
	named := !defaultNames(s.names)
	if s.features != len(want) {
		detail := ""
		if named {
			detail = nameDifference(s.names, want)
		}
		return fmt.Errorf("%w: it has %d features, want %d%s", ErrFeatures, s.features, len(want), detail)
	}
	for i, name := range s.names {
		if named && plainName(name) != plainName(want[i]) {
			detail := nameDifference(s.names, want)
			if detail == "" {
				detail = "; the columns are in another order"
			}
			return fmt.Errorf("%w: feature %d is %.80q, want %q%s", ErrFeatures, i, name, want[i], detail)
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

// nameDifference names the first feature that the model lacks and the first that it should not have.
func nameDifference(have, want []string) string {
	detail := ""
	if name, ok := firstAbsent(want, have); ok {
		detail += fmt.Sprintf("; it lacks %q", name)
	}
	if name, ok := firstAbsent(have, want); ok {
		detail += fmt.Sprintf("; %.80q is not a feature", name)
	}
	return detail
}

func firstAbsent(names, from []string) (string, bool) {
	present := make(map[string]bool)
	for _, name := range from {
		present[plainName(name)] = true
	}
	i := slices.IndexFunc(names, func(name string) bool { return !present[plainName(name)] })
	if i < 0 {
		return "", false
	}
	return names[i], true
}
