package main

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spellrank/spellrank/internal/model/distance"
	"github.com/spellrank/spellrank/internal/model/han"
)

// shape is what Unihan says of how a character looks.
type shape struct {
	char string
	// cangjie names its parts in order, and corners the strokes at its corners.
	cangjie          []byte
	corners, radical string
	// phonetics numbers the parts that may give it its sound.
	phonetics []string
	strokes   int
}

func (c *chinese) shapesOf(chars []string) (shapes []shape) {
	for _, char := range chars {
		f := append(slices.Clone(c.tables[unihan][char]), make([]string, 5)...)
		s := shape{char: char, cangjie: []byte(strings.TrimLeft(f[0], "X")), corners: f[1][:min(len(f[1]), 4)]}
		s.phonetics = strings.Fields(strings.NewReplacer("*", "", "x", "").Replace(f[2]))
		s.radical, _, _ = strings.Cut(f[3], ".")
		strokes, _, _ := strings.Cut(f[4], " ")
		s.strokes, _ = strconv.Atoi(strokes)
		shapes = append(shapes, s)
	}
	return shapes
}

// likeness is about 1 for characters that differ by a stroke, and under a half for most that share only a radical.
func (s *shape) likeness(other *shape) float64 {
	longer := max(len(s.cangjie), len(other.cangjie), 2)
	likeness := 0.6 - 0.6*float64(distance.Damerau(s.cangjie, other.cangjie))/float64(longer)
	for i := range min(len(s.corners), len(other.corners)) {
		if s.corners[i] == other.corners[i] {
			likeness += 0.09
		}
	}
	if slices.ContainsFunc(s.phonetics, func(p string) bool { return slices.Contains(other.phonetics, p) }) {
		likeness += 0.3
	}
	if s.radical == other.radical {
		likeness += 0.05
	}
	gap := max(s.strokes-other.strokes, other.strokes-s.strokes)
	return likeness + 0.1 - 0.4*float64(gap)/float64(max(s.strokes, other.strokes, 1))
}

// lookalikes returns the common characters that look most like one, as a field for each grade.
func (c *chinese) lookalikes(char string, common []shape) string {
	const mostOfCommon, mostOfRare = 26, 6
	// A common character is the likelier one to have been meant, by so much for each nat.
	const usePerNat = 0.03
	least := [han.ShapeGrades]float64{0.8, 0.62, 0.42}
	type rival struct {
		char              string
		likeness, promise float64
	}
	var rivals []rival
	own, most := c.shapesOf([]string{char})[0], mostOfRare
	for i := range common {
		if common[i].char == char {
			most = mostOfCommon
		} else if likeness := own.likeness(&common[i]); likeness >= least[len(least)-1] && len(own.cangjie) > 0 {
			rivals = append(rivals, rival{common[i].char, likeness, likeness + usePerNat*math.Log(c.uses[common[i].char])})
		}
	}
	slices.SortStableFunc(rivals, func(a, b rival) int { return cmp.Compare(b.promise, a.promise) })
	var grades [han.ShapeGrades]string
	for _, r := range rivals[:min(len(rivals), most)] {
		grades[slices.IndexFunc(least[:], func(l float64) bool { return r.likeness >= l })] += r.char
	}
	for i := range grades {
		grades[i] = cmp.Or(grades[i], "-")
	}
	return strings.Join(grades[:], " ")
}
