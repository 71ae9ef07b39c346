package knowledge

import (
	"math"

	"github.com/spellrank/spellrank/internal/model/lm"
	"github.com/spellrank/spellrank/internal/train/corpus"
)

// holdOut parts a source's lines into about so many that are held out, and the rest. A log gives up that share of the
// searches for each query, since a popular query is still known when it is searched for again.
func holdOut(source lm.Source, lines []corpus.Line, count int) (held, kept []corpus.Line) {
	if source != lm.Log || count == 0 {
		return lines[:count], lines[count:]
	}
	share := float64(count) / float64(len(lines))
	for i, line := range lines {
		// The lines are in a random order, so a line's place may decide how its share is rounded.
		part := math.Floor(line.Count*share + 1 - (float64(i)+0.5)/float64(len(lines)))
		if part > 0 {
			held = append(held, corpus.Line{Text: line.Text, Count: part})
		}
		if part < line.Count {
			kept = append(kept, corpus.Line{Text: line.Text, Count: line.Count - part})
		}
	}
	return held, kept
}
