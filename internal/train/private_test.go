package train_test

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/input"
	"github.com/spellrank/spellrank/internal/testenv/tiny"
	"github.com/spellrank/spellrank/internal/train"
	"github.com/spellrank/spellrank/internal/train/mine"
)

// eventLog is a table of events.
type eventLog struct {
	rows   strings.Builder
	visits int
}

// visit adds so many visitors, who each make the events: query,hits,event,correction.
func (l *eventLog) visit(visitors int, events ...string) {
	for range visitors {
		l.visits++
		for i, event := range events {
			fmt.Fprintf(&l.rows, "v%d,%d,%s\n", l.visits, 1_700_000_000+5*i, event)
		}
	}
}

// anonymous adds an event with no visit id, once an hour.
func (l *eventLog) anonymous(times int, event string) {
	for hour := range times {
		fmt.Fprintf(&l.rows, ",%d,%s\n", 1_700_000_000+3600*hour, event)
	}
}

// train returns the files of a model of the text and the events: as it is, and compact.
func (l *eventLog) train(t *testing.T, text tiny.Text) []string {
	t.Helper()
	path := tiny.File(t, "events.csv", "visit,time,query,hits,event,correction\n"+l.rows.String())
	log, err := mine.Read(context.Background(), []string{path}, input.Options{}, func() {})
	if err != nil {
		t.Fatal(err)
	}
	o := text.Options(t)
	o.Sources.Searches, o.Sources.Mined = log.Queries(), log.Pairs()
	result, err := train.Train(context.Background(), o)
	if err != nil {
		t.Fatal(err)
	}
	whole := tiny.Save(t, result.Model, "model.spellrank")
	if err := result.Model.Save(whole+".compact", true); err != nil {
		t.Fatal(err)
	}
	return []string{whole, whole + ".compact"}
}

func open(t *testing.T, path string) *spellrank.Corrector {
	t.Helper()
	corrector, err := spellrank.Read(path)
	if err != nil {
		t.Fatal(err)
	}
	return corrector
}

// offers returns all that a corrector shows for a query, but the query itself.
func offers(t *testing.T, c *spellrank.Corrector, query string) string {
	t.Helper()
	ranked, err := c.Rank(query, spellrank.Options{Top: 20})
	if err != nil {
		t.Fatal(err)
	}
	completed, err := c.Complete(query, spellrank.CompleteOptions{Top: 20, MinCount: 1})
	if err != nil {
		t.Fatal(err)
	}
	shown := []string{ranked.Correction, ranked.Suggestion}
	for _, candidate := range ranked.Candidates {
		shown = append(shown, candidate.Text)
	}
	for _, completion := range completed.Completions {
		shown = append(shown, completion.Text)
	}
	return strings.Join(shown, "|")
}

func TestRareSearchesAreNeitherOfferedNorReadable(t *testing.T) {
	var log eventLog
	log.visit(2, "vandersloot,0")
	log.visit(1, "okonkwo,0", "okonkwo lamp,0", "red okonkwo,0", "Okonkwo!,0")
	log.visit(1, "brzezinsky,0", "brzezinski,4")
	log.visit(1, "żółkiewska,0")
	log.visit(1, "water door,0", "water door lamp,0", "red water door,0", "water dor,0")
	log.visit(1, "fone,,suggestion_taken,fonetastic")
	log.visit(9, "order 4929 1234 5678 1234,0", "zofia.krupnik@fernmail.example,0", "call 555-0142 tomasz,0")
	log.visit(2, "marguerite,0")
	log.anonymous(50, "marguerite,0")
	log.anonymous(50, "thistlewood,,correction_undone,thistle wood")
	log.visit(3, "quixolate lamp,2")
	shop := tiny.English
	shop.Log += "hunter2xyzzy\t2\nwojcik wojcik wojcik\t1\nacct18273645\t7\n"
	files := log.train(t, shop)

	file, err := os.ReadFile(files[0])
	if err != nil {
		t.Fatal(err)
	}
	// Among the thousands of weights in the header, any few digits turn up by chance.
	file = regexp.MustCompile(`\d\.\d+`).ReplaceAll(file, nil)
	for _, path := range files {
		corrector := open(t, path)
		for query, secret := range map[string]string{
			"vandersloo": "vandersloot", "okonkw": "okonkwo", "brzezinsky": "brzezinski", "zolkiewsk": "kiewska",
			"water ": "water door", "fone": "fonetastic", "order ": "4929", "zofia": "krupnik", "tomas": "tomasz",
			"marguerit": "marguerite", "thistlewoo": "thistlewood", "hunter2xyzy": "hunter2xyzzy", "wojci": "wojcik",
			"acct1": "18273645",
		} {
			if bytes.Contains(file, []byte(secret)) {
				t.Errorf("the file holds %q", secret)
			}
			// Two public words may meet by chance, but not as the first completion.
			shown := offers(t, corrector, query)
			if strings.Contains(secret, " ") {
				completed, _ := corrector.Complete(query, spellrank.CompleteOptions{Top: 1})
				shown = fmt.Sprint(completed.Completions)
			}
			if strings.Contains(shown, secret) {
				t.Errorf("%q gives %q", query, shown)
			}
		}
		if shown := offers(t, corrector, "quixolat"); !strings.Contains(shown, "quixolate lamp") {
			t.Errorf("what three visitors searched for is public: got %q", shown)
		}
		if ranked, _ := corrector.Rank("quixolat", spellrank.Options{MinCount: 4}); strings.Contains(
			fmt.Sprint(ranked.Candidates), "quixolate") {
			t.Errorf("with a minimum of 4: got %+v", ranked.Candidates)
		}
	}
}

func TestARobotWithForgedVisitsTeachesNothingThatFindsNothing(t *testing.T) {
	const brand = "kessick garage door\nkessick floor lamp\nkessick water filter\nbar clamp\n"
	var log eventLog
	log.visit(4, "kessick,3")
	log.visit(4, "kessick floor lamp,1")
	log.visit(4, "floor lamp,3")
	log.visit(200, "kessck,0", "kessack,0")
	log.visit(200, "floor clamp,0")
	for i := range 100 {
		log.visit(3, fmt.Sprintf("kessack floor lamp %c%c,0", 'a'+i/10, 'a'+i%10))
	}
	withCatalog := tiny.English
	withCatalog.Catalog += brand
	withoutCatalog := tiny.English
	withoutCatalog.Catalog = ""
	for _, text := range []tiny.Text{withCatalog, withoutCatalog} {
		corrector := open(t, log.train(t, text)[0])
		for query, want := range map[string]string{"kessck": "kessick", "floor lamp": "floor lamp", "floor lampp": "floor lamp"} {
			ranked, err := corrector.Rank(query, spellrank.Options{})
			if err != nil || ranked.Correction != want {
				t.Errorf("%q gives %q, %v; want %q", query, ranked.Correction, err, want)
			}
		}
		if shown := offers(t, corrector, "kess"); strings.Contains(shown, "kessack") {
			t.Errorf("got %q", shown)
		}
	}
}
