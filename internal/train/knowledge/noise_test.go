package knowledge

import (
	"maps"
	"slices"
	"testing"
)

func TestACycleOfTyposEndsInItsMostTrustedWord(t *testing.T) {
	noise := noiseOf(map[uint32]Reading{10: {First: 11, Odds: 1}, 11: {First: 12, Odds: 1}, 12: {First: 11, Odds: 1},
		13: {First: 20, Odds: 1}, 14: {First: 20, Odds: -1}}, func(id uint32) float64 { return float64(id) })
	if got := slices.Sorted(maps.Keys(noise)); !slices.Equal(got, []uint32{10, 11, 13}) || noise[10].First != 12 {
		t.Errorf("still noise: %v", got)
	}
}
