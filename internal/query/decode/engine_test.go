package decode_test

import (
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/spellrank/spellrank/internal/query/candidates"
	"github.com/spellrank/spellrank/internal/query/decode"
	"github.com/spellrank/spellrank/internal/query/rules"
	"github.com/spellrank/spellrank/internal/query/text"
	"github.com/spellrank/spellrank/internal/testenv/tiny"
	"github.com/spellrank/spellrank/models"
)

// byChannel returns a model that ranks by the noisy channel alone, so that nothing depends on training.
func byChannel(t *testing.T, shop tiny.Text, decoder models.Decoder) *models.Model {
	t.Helper()
	header := models.Header{
		Language: shop.Language, Features: []string{"noisy_channel"}, Candidates: candidates.DefaultSettings(),
		Decoder: decoder,
		Policy:  models.Policy{Scale: 1, Confidence: models.PlainConfidence, Correct: 0.5, Suggest: 0.1},
	}
	model, err := models.New(header, shop.Dictionary(t),
		&models.Linear{Kinds: []int{0}, Terms: [][]models.Term{{{Weight: 1}}}})
	if err != nil {
		t.Fatal(err)
	}
	return model
}

var fixedPoint = models.Decoder{Kind: models.FixedPoint}

func request(list ...*models.Model) *decode.Request { return &decode.Request{Models: list, Top: 5} }

func TestEachQueryGoesToTheModelOfItsLanguage(t *testing.T) {
	list := []*models.Model{byChannel(t, tiny.Spanish, fixedPoint), byChannel(t, tiny.Russian, fixedPoint),
		byChannel(t, tiny.English, fixedPoint)}
	var engine decode.Engine
	for range 2 {
		for _, row := range [][3]string{
			{"garge door opener", "en", "garage door opener"}, {"wireless mouse", "en", "wireless mouse"},
			{"дфзещз", "en", "laptop"},
			{"стиральная машына", "ru", "стиральная машина"}, {"ghbdtn", "ru", "привет"},
			{"[jkjlbkmybr", "ru", "холодильник"}, {"yf,tht;yfz", "ru", "набережная"},
			{"телефон samsung", "ru", "телефон samsung"},
			{"lampara de mesa", "es", "lámpara de mesa"}, {"cuchilo", "es", "cuchillo"}, {"2031", list[0].Language, "2031"},
			{"", list[0].Language, ""},
		} {
			if out := engine.Decode(request(list...), row[0]); out.Model.Language != row[1] ||
				out.Candidates[0].Text != row[2] {
				t.Errorf("%q: got %s and %q, want %s and %q", row[0], out.Model.Language, out.Candidates[0].Text,
					row[1], row[2])
			}
		}
		slices.Reverse(list)
	}
}

func TestThresholdsPickTheAction(t *testing.T) {
	model := byChannel(t, tiny.English, fixedPoint)
	for _, row := range []struct {
		correct, suggest float64
		want             decode.Action
	}{{0, 0, decode.Correct}, {1, 0, decode.Suggest}, {1, 1, decode.Keep}} {
		r := request(model)
		r.Correct, r.Suggest = &row.correct, &row.suggest
		if out := new(decode.Engine).Decode(r, "garge door"); out.Action != row.want || row.want != decode.Keep &&
			out.Change.Text != "garage door" {
			t.Errorf("%+v: got %s and %q", row, out.Action, out.Change.Text)
		}
	}
}

var walkQueries = []string{"garge dor opener", "mug knife", "wireless mouse", "dorr", "mut", "brek", "tom cat", "frig",
	"stainles refridgerater", "flor lam", "the mat"}

func TestRandomWalkEndsWhereMostProbabilityDoes(t *testing.T) {
	decoder := models.Decoder{Kind: models.RandomWalk, Steps: 2, Gamma: 0.6, Alpha: 0.3}
	walking, stepping := request(byChannel(t, tiny.English, decoder)), request(byChannel(t, tiny.English, fixedPoint))
	var engine decode.Engine
	for _, query := range walkQueries {
		mass := map[string]float64{query: 1}
		for range decoder.Steps {
			next := map[string]float64{}
			for from, share := range mass {
				moves, total := engine.Step(stepping, from).Candidates, 0.0
				for _, move := range moves {
					total += math.Pow(move.Probability, decoder.Gamma)
				}
				for _, move := range moves {
					next[move.Text] += share * math.Pow(move.Probability, decoder.Gamma) / total
				}
			}
			mass = next
		}
		want, most := query, slices.Max(slices.Collect(maps.Values(mass)))
		for end, share := range mass {
			if share == most && share >= decoder.Alpha {
				want = end
			}
		}
		out := engine.Decode(walking, query)
		if got := append(out.Iterations, query)[0]; got != want {
			t.Errorf("%q: got %q, want %q of %v", query, got, want, mass)
		}
		if out.Action == decode.Correct &&
			(text.Apply(query, out.Change.Edits) != out.Change.Text || out.Candidates[0].Text != out.Change.Text) {
			t.Errorf("%q: got %+v", query, out)
		}
	}
}

func TestContributionsAddUpUnderEitherDecoder(t *testing.T) {
	for _, decoder := range []models.Decoder{fixedPoint, {Kind: models.RandomWalk, Steps: 4, Gamma: 0.2, Alpha: 0.01}} {
		r := request(byChannel(t, tiny.English, decoder))
		r.Explain = true
		for _, query := range walkQueries {
			for _, c := range new(decode.Engine).Decode(r, query).Candidates {
				checkExplanation(t, c)
			}
		}
	}
}

func TestGivenCandidates(t *testing.T) {
	r := request(byChannel(t, tiny.English, fixedPoint))
	var engine decode.Engine
	for _, row := range []struct {
		query  string
		given  []string
		best   string
		action decode.Action
	}{
		{"garge door", []string{"large door", "garge door", "garage door", "coffee mug", ""}, "garage door",
			decode.Correct},
		{"garge door", []string{"Garage Door!"}, "Garage Door!", decode.Correct},
		{"garage door", []string{"garbage door", "GARAGE DOOR", "garage door"}, "garage door", decode.Keep},
		{"garage door", []string{"coffee mug"}, "coffee mug", decode.Keep},
		{`"garge door"`, []string{`"garage door"`, `"garge door"`}, `"garge door"`, decode.Keep},
		{"shiit", []string{"shit", "shirt"}, "shirt", decode.Correct},
	} {
		out := engine.Rank(r, row.query, row.given)
		if out.Candidates[0].Text != row.best || out.Action != row.action || len(out.Candidates) != len(row.given) {
			t.Errorf("%q of %q: got %s, %+v", row.query, row.given, out.Action, out.Candidates)
		}
		if out.Action == decode.Correct && text.Apply(row.query, out.Change.Edits) != row.best {
			t.Errorf("%q: the edits %+v do not give %q", row.query, out.Change.Edits, row.best)
		}
		for _, c := range out.Candidates {
			if alone := engine.Rank(r, row.query, []string{c.Text}).Candidates[0].Score; alone != c.Score {
				t.Errorf("%q scores %g among others, and %g alone", c.Text, c.Score, alone)
			}
		}
	}
}

func TestAGivenCandidateScoresAsAGeneratedOne(t *testing.T) {
	r := request(byChannel(t, tiny.English, fixedPoint))
	var engine decode.Engine
	for _, query := range walkQueries {
		for _, c := range engine.Step(r, query).Candidates {
			if got := engine.Rank(r, query, []string{c.Text}).Candidates[0].Score; math.Abs(got-c.Score) > 1e-3 {
				t.Errorf("%q to %q: given %g, generated %g", query, c.Text, got, c.Score)
			}
		}
	}
}

func TestAGivenCandidateMayHoldAnAddedWord(t *testing.T) {
	r := request(byChannel(t, tiny.English, fixedPoint))
	score := func() float64 { return new(decode.Engine).Rank(r, "kworvix", []string{"quorvex"}).Candidates[0].Score }
	unknown := score()
	if r.Overlay = candidates.NewOverlay([]string{"quorvex"}, nil); score() <= unknown {
		t.Errorf("it scores %g as an added word, and %g as an unknown one", score(), unknown)
	}
}

func TestAGivenCandidateThatARuleForcesWins(t *testing.T) {
	r := request(byChannel(t, tiny.English, fixedPoint))
	var err error
	if r.Rules, err = rules.Parse("rules", []byte("rewrite mouse => pointer\n")); err != nil {
		t.Fatal(err)
	}
	out := new(decode.Engine).Rank(r, "wireless mouse", []string{"wireless mouse", "wireless house", "wireless pointer"})
	if out.Action != decode.Correct || out.Change.Text != "wireless pointer" || out.Candidates[0].Probability < 0.99 {
		t.Errorf("got %+v", out)
	}
}

func TestATextGoesToAModelThatCanSpellIt(t *testing.T) {
	german, russian := byChannel(t, tiny.German, fixedPoint), byChannel(t, tiny.Russian, fixedPoint)
	for query, want := range map[string]string{"стиральная машына": "ru", "grüne bürtse": "de", "щфъ": "ru"} {
		for _, r := range []*decode.Request{request(german, russian), request(russian, german)} {
			if got := new(decode.Engine).Decode(r, query).Model.Language; got != want {
				t.Errorf("%q went to %s", query, got)
			}
		}
	}
}

func TestAGivenCandidateMayKeepAnElidedWord(t *testing.T) {
	r := request(byChannel(t, tiny.French, fixedPoint))
	r.Explain = true
	best := new(decode.Engine).Rank(r, "huile d'olvie", []string{"huile d'olvie", "huile d'olive"}).Candidates[0]
	if best.Text != "huile d'olive" || len(best.Charges) > 0 {
		t.Errorf("got %q with %v", best.Text, best.Charges)
	}
}

// byLength returns a model of one generator, whose scores are a term of the typed word's length.
func byLength(t *testing.T, shop tiny.Text, generator candidates.Generator, term models.Term) *models.Model {
	t.Helper()
	header := models.Header{
		Language: shop.Language, Features: []string{"typed_length"}, Candidates: candidates.DefaultSettings(),
		Decoder: fixedPoint,
		Policy:  models.Policy{Scale: 1, Confidence: models.PlainConfidence, Correct: 0.8, Suggest: 0.2},
	}
	header.Candidates.Generators = generator
	model, err := models.New(header, shop.Dictionary(t), &models.Linear{Kinds: []int{0}, Terms: [][]models.Term{{term}}})
	if err != nil {
		t.Fatal(err)
	}
	return model
}

func TestEachEditIsDecidedByItself(t *testing.T) {
	// The edit of 11 letters has a probability of about 0.95, and that of 8 letters 0.45, 0.55 or 0.92.
	for weight, want := range map[float32]string{
		-0.025: "bluetoth refrigerator", 0.025: "bluetoth refrigerator", 0.3: "bluetooth refrigerator",
	} {
		r := request(byLength(t, tiny.English, candidates.EditDistance, models.Term{Weight: weight, Knot: 8, Bend: 1}))
		step := new(decode.Engine).Step(r, "bluetoth refrigeratr")
		if step.Action != decode.Correct || step.Change.Text != want || step.Candidates[0].Text != want {
			t.Errorf("weight %g: %s to %q among %+v, want %q", weight, step.Action, step.Change.Text, step.Candidates, want)
		}
	}
}

func TestAWholePolicyMakesEveryEditOrNone(t *testing.T) {
	for weight, want := range map[float32]decode.Action{0.025: decode.Suggest, 0.3: decode.Correct} {
		model := byLength(t, tiny.English, candidates.EditDistance, models.Term{Weight: weight, Knot: 8, Bend: 1})
		model.Policy.Whole = true
		step := new(decode.Engine).Step(request(model), "bluetoth refrigeratr")
		if step.Action != want || step.Change.Text != "bluetooth refrigerator" {
			t.Errorf("weight %g: %s %q, want %s", weight, step.Action, step.Change.Text, want)
		}
	}
}

func TestAQueryThatFindsNothingGetsAnUnlikelySuggestion(t *testing.T) {
	shop := tiny.Text{Language: "en", Catalog: "high waist jeans\nwaste bin\nhigh chair\nblue jeans\n"}
	// The edit has a probability of 0.08 at the weight −0.5, and of 0.007 at −1.
	for _, row := range []struct {
		weight    float32
		threshold *float64
		action    decode.Action
		want      string
	}{
		{-0.5, nil, decode.Suggest, "high waist jeans"}, {-0.5, new(0.2), decode.Keep, ""}, {-1, nil, decode.Keep, ""},
	} {
		r := request(byLength(t, shop, candidates.Catalog, models.Term{Weight: row.weight}))
		r.Suggest = row.threshold
		if step := new(decode.Engine).Step(r, "high waste jeans"); step.Action != row.action || step.Change.Text != row.want {
			t.Errorf("%+v: %s %q among %+v", row, step.Action, step.Change.Text, step.Candidates)
		}
	}
}
