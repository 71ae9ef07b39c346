package trees

import (
	"bytes"
	"slices"
	"testing"
)

// versionOne is a stored ensemble of two features, spelled out.
const versionOne = "TREE" + "\x01\x00\x00\x00" + "\x02\x00\x00\x00" + "\x02\x00\x00\x00" +
	"\x00\x00\x00\x00\x00\x00\xe0\x3f" + // base 0.5
	"\x00\x00\x00\x00\x00\x00\xf0\x3f" + "\x00\x00\x00\x00\x00\x00\x00\x40" + // gains 1 and 2
	"\x01\x00\x00\x00\x80\x3f" + // feature 0 <= 1 or missing:
	"\xff\xff\x00\x00\x00\x40" + //   2
	"\x06\x00\x00\x00\x80\x3f" + // else feature 1 <= 1, and neither zero nor missing:
	"\xff\xff\x00\x00\x80\x40" + //   4
	"\xff\xff\x00\x00\x00\x41" + // else 8
	"\xff\xff\x00\x00\x80\xbf" //   the second tree is a leaf of -1

func TestVersionOne(t *testing.T) {
	e, err := Unmarshal([]byte(versionOne), 2)
	if err != nil {
		t.Fatal(err)
	}
	scores := scoreAll(e, []float32{1, 0, nan, 0, 2, 1, 2, 0, 2, nan, 2, 2})
	if !slices.Equal(scores, []float32{1.5, 1.5, 3.5, 7.5, 7.5, 7.5}) {
		t.Errorf("scores = %v", scores)
	}
	if e.Trees() != 2 || !slices.Equal(e.Gains(), []float64{1, 2}) {
		t.Errorf("%d trees with gains %v", e.Trees(), e.Gains())
	}
	if got := marshal(t, e); string(got) != versionOne {
		t.Errorf("stored as %q", got)
	}
}

func TestUnmarshalRefusals(t *testing.T) {
	const nodes = 40
	for _, c := range []struct {
		at    int
		bytes string
		kind  error
		text  string
	}{
		{0, "X", ErrDamaged, "do not begin"},
		{4, "\x02", ErrUnsupported, "version 2, want 1"},
		{12, "\x01", ErrDamaged, "6 bytes follow"},
		{12, "\x03", ErrDamaged, "end early, in stored tree 2"},
		{15, "\x7f", ErrUnsupported, "the limit is 100000"},
		{22, "\xf8\x7f", ErrDamaged, "base score of NaN"},
		{31, "\xbf", ErrDamaged, "gain is -1"},
		{nodes, "\x08", ErrDamaged, "splits on feature 2"},
		{nodes + 4, "\xc0\x7f", ErrDamaged, "no threshold"},
		{nodes + 10, "\x80\x7f", ErrDamaged, "leaf has the value +Inf"},
	} {
		data := []byte(versionOne)
		copy(data[c.at:], c.bytes)
		_, err := Unmarshal(data, 2)
		wantError(t, err, c.kind, c.text)
	}
	_, err := Unmarshal([]byte(versionOne), 3)
	wantError(t, err, ErrFeatures, "it has 2 features, want 3")
	_, err = Unmarshal(append([]byte(versionOne[:nodes]), bytes.Repeat([]byte{0}, 2*maxDepth*storedNodeSize)...), 2)
	wantError(t, err, ErrUnsupported, "more than 1000 levels")
	for size := range len(versionOne) {
		_, err := Unmarshal([]byte(versionOne[:size]), 2)
		wantError(t, err, ErrDamaged, "")
	}
}
