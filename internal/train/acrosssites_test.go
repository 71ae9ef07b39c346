package train_test

import (
	"context"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/testenv/tiny"
	"github.com/spellrank/spellrank/internal/train"
	"github.com/spellrank/spellrank/models"
	"github.com/spellrank/spellrank/models/trees"
)

// stump returns one split, which scores an edit +size if the noisy channel favours it, and else −size.
func stump(names []string, size int) (*trees.Ensemble, error) {
	return trees.Parse(fmt.Appendf(nil, `tree
version=v4
num_class=1
max_feature_idx=%d
feature_names=%s

Tree=0
num_leaves=2
split_feature=%d
threshold=0
decision_type=2
left_child=-1
right_child=-2
leaf_value=%d %d

end of trees
`, len(names)-1, strings.Join(names, " "), slices.Index(names, "noisy_channel"), -size, size), names)
}

func TestTheGeneralPolicyIsTunedOnTreesThatLeftTheSiteOut(t *testing.T) {
	var pairs []input.Pair
	for _, query := range []string{"garage door", "cordless drill", "wireless mouse", "water filter", "rubber duck"} {
		pairs = append(pairs, input.Pair{Query: query, Accepted: []string{query}},
			input.Pair{Query: query[:3] + query[4:], Accepted: []string{query}})
	}
	model := tiny.English.Model(t)
	sites := []train.Site{
		{Fold: 0, Model: model, Pairs: pairs[:4]}, {Fold: 0, Model: model, Pairs: pairs[4:]},
		{Fold: 1, Model: model, Pairs: pairs, Tunes: true},
	}
	policy := func(sizes ...int) models.Policy {
		var fitted []*trees.Ensemble
		rankers, err := train.FitGeneral(t.Context(), sites,
			func(_ context.Context, names []string, groups []train.TreeGroup, folds int) ([]*trees.Ensemble, error) {
				if folds != 2 || groups[0].Fold != 0 || groups[len(groups)-1].Fold != 1 {
					t.Errorf("got %d folds, with groups from fold %d to %d", folds, groups[0].Fold, groups[len(groups)-1].Fold)
				}
				for _, size := range sizes {
					ensemble, err := stump(names, size)
					if err != nil {
						return nil, err
					}
					fitted = append(fitted, ensemble)
				}
				return fitted, nil
			})
		if err != nil || len(rankers) != len(sizes) {
			t.Fatalf("got %d rankers (%v)", len(rankers), err)
		}
		for i, ranker := range rankers {
			if ranker.Trees != fitted[i] || !reflect.DeepEqual(ranker.Policy, rankers[0].Policy) {
				t.Errorf("ranker %d has the trees of another, or a policy of its own", i)
			}
		}
		return rankers[0].Policy
	}
	plain := policy(1, 1, 1)
	if got := policy(-4, 1, -4); !reflect.DeepEqual(got, plain) {
		t.Errorf("trees that saw the site changed the policy from %+v to %+v", plain, got)
	}
	if got := policy(1, 4, 1); got.Scale == plain.Scale {
		t.Errorf("the trees that left the site out did not change the scale of %g", got.Scale)
	}
}
