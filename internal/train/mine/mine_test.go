package mine

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/train/corpus"
)

// visit is a visitor's events, five seconds apart, each as query,hits,clicked,event,correction.
type visit []string

func times(n int, events ...string) []visit { return slices.Repeat([]visit{events}, n) }

// usual is the traffic of a shop in which nothing is mistyped.
var usual = slices.Concat(times(20, "garden hose,9"), times(9, "belt,9,1"), times(1, "garden gate,9"),
	times(1, "garden shed,9"), times(1, "garden light,9"))

func read(t *testing.T, rows []string) *Log {
	t.Helper()
	path := filepath.Join(t.TempDir(), "events.csv")
	if err := os.WriteFile(path, []byte(strings.Join(rows, "\n")), 0o644); err != nil {
		t.Fatal(err)
	}
	log, err := Read(context.Background(), []string{path}, input.Options{}, func() {})
	if err != nil {
		t.Fatal(err)
	}
	return log
}

func readVisits(t *testing.T, visits ...[]visit) *Log {
	var rows []string
	for id, v := range slices.Concat(visits...) {
		for i, event := range v {
			rows = append(rows, fmt.Sprintf("v%d,%d,%s", id, 1_700_000_000+5*i, event))
		}
	}
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
	return read(t, append([]string{"visit,time,query,hits,clicked,event,correction"}, rows...))
}

// answers holds "undone" or "right" for a text that stays.
func answers(log *Log) map[string]string {
	found := map[string]string{}
	for _, pair := range log.Pairs() {
		found[pair.Query] = pair.Accepted[0]
		if corpus.IsUndone(pair) {
			found[pair.Query] = "undone"
		} else if pair.Query == pair.Accepted[0] {
			found[pair.Query] = "right"
		}
	}
	return found
}

func TestWhatCountsAsEvidence(t *testing.T) {
	const undo = "kreg jig,,,correction_undone,keg jig"
	for name, row := range map[string]struct {
		visits      []visit
		query, want string
	}{
		"a retyped typo":      {times(1, "gardn hose,0", "garden hose,9"), "gardn hose", "garden hose"},
		"with no hits known":  {times(1, "gardn hose", "garden hose"), "gardn hose", "garden hose"},
		"with a fuzzy engine": {times(2, "gardn hose,3", "garden hose,9"), "gardn hose", "garden hose"},
		"in two tries":        {times(1, "grdn hose,0", "gardn hose,0", "garden hose,9"), "grdn hose", "garden hose"},
		"by way of others": {slices.Concat(times(2, "grdn hoze", "gardn hose"), times(3, "gardn hose", "garden hose")),
			"grdn hoze", "garden hose"},
		"a rare wish, by three": {times(3, "rail hieght,0", "rail height,0"), "rail hieght", "rail height"},
		"a rare wish, by two":   {times(2, "rail hieght,0", "rail height,0"), "rail hieght", ""},
		"a real word, by most": {slices.Concat(times(8, "belt cutter,0", "bolt cutter,0"), times(40, "belt sander,9,1")),
			"belt cutter", "bolt cutter"},
		"a real word, by some": {slices.Concat(times(3, "belt cutter,0", "bolt cutter,0"), times(9, "belt cutter,0"),
			times(40, "belt sander,9,1")), "belt cutter", ""},
		"a typo after a typo":   {times(1, "gardn hose,0", "gardn hoze,0"), "gardn hose", ""},
		"a change of mind":      {times(8, "bolt,7", "belt,9,1"), "bolt", ""},
		"its hits not recorded": {times(3, "bolt cutter", "boat cutter,9"), "bolt cutter", ""},
		"after a click":         {times(1, "garden hoes,2,1", "garden hose,9"), "garden hoes", ""},
		"a word less":           {times(2, "a garden hose,0", "garden hose,9"), "a garden hose", ""},
		"typing on":             {times(2, "garden hos,0", "garden hose,9"), "garden hos", ""},
		"another number":        {times(2, "hose 15m,0", "hose 25m,9"), "hose 15m", ""},
		"a script":              {times(1, slices.Repeat(visit{"gardn hose,0", "garden hose,9"}, 9)...), "gardn hose", ""},
		"an address":            {times(5, "zofia@mial.example,0", "zofia@mail.example,0"), "zofia@mial.example", ""},
		"suggestions taken":     {times(2, "fone,,,suggestion_taken,phone"), "fone", "phone"},
		"clicks as typed":       {times(2, "kreg,4,1"), "kreg", "right"},
		"clicks on their own":   {times(2, "kreg,4", "kreg,,,click"), "kreg", "right"},
		"one visitor's clicks":  {times(1, "kreg,4,1", "kreg,4,1", "kreg,4,1"), "kreg", ""},
		"corrected results":     {times(5, "gardn,9,,search,garden", "gardn,,,click"), "gardn", ""},
		"undone":                {times(3, undo), "kreg jig", "undone"},
		"undone by two":         {times(2, undo), "kreg jig", ""},
		"undone by one, often":  {times(1, slices.Repeat(visit{undo}, 50)...), "kreg jig", ""},
		"undone in three queries": {[]visit{{undo}, {"kreg saw,,,correction_undone,keg saw"},
			{"red kreg,,,correction_undone,red keg"}}, "kreg", "undone"},
		"undone by few of many": {slices.Concat(times(3, undo), times(7, "kreg jig,9,1,search,keg jig")), "kreg", ""},
	} {
		if got := answers(readVisits(t, usual, row.visits))[row.query]; got != row.want {
			t.Errorf("%s: %q gives %q, want %q", name, row.query, got, row.want)
		}
	}
}

func TestMoreVisitorsWeighMoreButLessThanALabel(t *testing.T) {
	previous := 0.0
	for _, visitors := range []int{1, 3, 500} {
		pair := readVisits(t, usual, times(visitors, "gardn hose,0", "garden hose,9")).Pairs()[0]
		if pair.Weight <= previous || pair.Weight >= 1 || pair.Evidence.Retyped != visitors {
			t.Errorf("%d visitors: %+v, %+v", visitors, pair, pair.Evidence)
		}
		previous = pair.Weight
	}
}

func TestTimeOrElseTheOrderOfRows(t *testing.T) {
	timed := read(t, []string{"visit,time,query,hits", "a,100,dor,0", "a,161,door,5", "b,160,mat,5", "b,100,mta,0"})
	untimed := read(t, []string{"visit,query,hits", "a,mta,0", "b,door,5", "a,mat,5", "b,dor,0"})
	for _, log := range []*Log{timed, untimed} {
		if got := answers(log); !maps.Equal(got, map[string]string{"mta": "mat"}) {
			t.Errorf("got %q", got)
		}
	}
	if got := answers(read(t, []string{"query,hits", "mta,0", "mat,5"})); len(got) > 0 {
		t.Errorf("rows with no visitor gave %q", got)
	}
}

func TestEventsAsALog(t *testing.T) {
	got := map[string]float64{}
	for _, line := range read(t, []string{"visit,query,correction", "a,Door", "a,door", "b,DOOR", ",mat", ",mat",
		"a,kreg,keg", "a,kreg,keg", "a,dor,door", "b,dor,door"}).Queries() {
		got[line.Text] = line.Count
	}
	if want := map[string]float64{"door": 2, "mat": 1, "dor": 2}; !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestARobotOfManyQueriesIsNoEvidence(t *testing.T) {
	robot := visit{"gardn hose,0", "garden hose,9"}
	for i := range mostSearchesADay {
		robot = append(robot, fmt.Sprint("item ", i))
	}
	if log := readVisits(t, usual, []visit{robot}); log.Robots != 1 || answers(log)["gardn hose"] != "" {
		t.Errorf("%d robots, and %q", log.Robots, answers(log))
	}
}
