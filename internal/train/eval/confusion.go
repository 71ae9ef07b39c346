package eval

import (
	"math"

	"github.com/sjwhitworth/golearn/base"
	"github.com/sjwhitworth/golearn/evaluation"
)

// ConfusionMatrix compares the actions taken with those wanted. Shares are percentages; a share of nothing is 0.
type ConfusionMatrix struct {
	// Actions is correct, suggest and keep.
	Actions []string `json:"actions"`
	// Counts[i][j] is how often Actions[i] was wanted and Actions[j] taken.
	Counts [][]int `json:"counts"`
	// Precision, Recall and F1 have one value for each of Actions.
	Precision []float64 `json:"precision"`
	Recall    []float64 `json:"recall"`
	F1        []float64 `json:"f1"`
	Accuracy  float64   `json:"accuracy"`
}

// Confusion counts each pair of wanted[i] and taken[i]. The lists must be of one length.
func Confusion(wanted, taken []string) ConfusionMatrix {
	counts, _ := evaluation.GetConfusionMatrix(column(wanted), column(taken)) // fails only for unequal lengths
	m := ConfusionMatrix{Actions: []string{"correct", "suggest", "keep"},
		Accuracy: percent(evaluation.GetAccuracy(counts))}
	for _, action := range m.Actions {
		row := counts[action]
		m.Counts = append(m.Counts, []int{row[m.Actions[0]], row[m.Actions[1]], row[m.Actions[2]]})
		m.Precision = append(m.Precision, percent(evaluation.GetPrecision(action, counts)))
		m.Recall = append(m.Recall, percent(evaluation.GetRecall(action, counts)))
		m.F1 = append(m.F1, percent(evaluation.GetF1Score(action, counts)))
	}
	return m
}

// column returns labels as golearn takes them.
func column(labels []string) base.FixedDataGrid {
	grid, class := base.NewDenseInstances(), base.NewCategoricalAttribute()
	spec := grid.AddAttribute(class)
	_, _ = grid.AddClassAttribute(class), grid.Extend(len(labels)) // neither fails for an attribute that was added
	for row, label := range labels {
		grid.Set(spec, row, class.GetSysValFromString(label))
	}
	return grid
}

// percent also maps to 0 the NaN that golearn gives for an action that was never taken or never wanted.
func percent(share float64) float64 {
	if math.IsNaN(share) {
		return 0
	}
	return 100 * share
}
