package models_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/query/decode"
	"github.com/spellrank/spellrank/internal/testenv/tiny"
	"github.com/spellrank/spellrank/internal/train"
	"github.com/spellrank/spellrank/models"
)

var queries = []string{
	"Garge dor opener", "wireless mouse", "blutut speaker", "tom cat", "bedandbreakfast", "mug knife", "18 voult drill",
	"stainless refridgerator", "frig door", "shwartzneger", "дфзещз",
}

func answers(m *models.Model) (all [][]decode.Candidate) {
	var engine decode.Engine
	for _, query := range queries {
		all = append(all, engine.Decode(&decode.Request{Models: []*models.Model{m}, Top: 5}, query).Candidates)
	}
	return all
}

func encode(t testing.TB, m *models.Model, compact bool) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := m.Write(&file, compact); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestAStoredModelAnswersAsTheTrainedOne(t *testing.T) {
	trained := tiny.English.Model(t)
	for _, compact := range []bool{false, true} {
		path := filepath.Join(t.TempDir(), "shop.spellrank")
		if err := trained.Save(path, compact); err != nil {
			t.Fatal(err)
		}
		for _, load := range []func(string) (*models.Model, error){models.Open, models.Read} {
			m, err := load(path)
			if err != nil {
				t.Fatal(err)
			}
			if !reflect.DeepEqual(answers(m), answers(trained)) || len(m.ID) != 8 {
				t.Errorf("compact %t: model %q answers differently", compact, m.ID)
			}
			if !bytes.Equal(encode(t, m, false), encode(t, trained, false)) {
				t.Errorf("compact %t: written again, the bytes differ", compact)
			}
			if err := errors.Join(m.Close(), m.Close()); err != nil {
				t.Errorf("closing twice: %v", err)
			}
		}
	}
}

func TestTheSameInputAndSeedGiveTheSameBytes(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	build := func(cores int, seed uint64) []byte {
		runtime.GOMAXPROCS(cores)
		o := tiny.English.Options(t)
		o.Seed = seed
		result, err := train.Train(context.Background(), o)
		if err != nil {
			t.Fatal(err)
		}
		return encode(t, result.Model, false)
	}
	want := encode(t, tiny.English.Model(t), false)
	if !bytes.Equal(build(1, 1), want) || !bytes.Equal(build(5, 1), want) {
		t.Error("the bytes differ between runs, or with the number of cores")
	}
	if bytes.Equal(build(2, 2), want) {
		t.Error("the seed changes nothing")
	}
}

func TestABadFileIsRefusedByName(t *testing.T) {
	model := tiny.English.Model(t)
	plain, compact := encode(t, model, false), encode(t, model, true)
	flipped := func(file []byte, at int) []byte {
		file = slices.Clone(file)
		file[at] ^= 0x10
		return file
	}
	newer := slices.Clone(plain)
	binary.LittleEndian.PutUint32(newer[8:], models.FormatVersion+1)
	with := func(change func(*models.Header)) []byte {
		changed := *model
		changed.Features = slices.Clone(model.Features)
		change(&changed.Header)
		return encode(t, &changed, false)
	}
	for name, row := range map[string]struct {
		file  []byte
		cause string
	}{
		"empty":           {nil, "not a Spellrank model"},
		"text":            {[]byte("garage door opener\n"), "not a Spellrank model"},
		"cut-in-head":     {plain[:20], "cut short"},
		"cut-by-a-byte":   {plain[:len(plain)-1], "cut short"},
		"cut-compact":     {compact[:len(compact)/2], "cut short"},
		"cut-gzipped":     {[]byte{0x1f, 0x8b}, "cut short"},
		"longer":          {append(slices.Clone(plain), 0), "altered"},
		"altered-early":   {flipped(plain, 40), "altered"},
		"altered-late":    {flipped(plain, len(plain)-1), "altered"},
		"altered-compact": {flipped(compact, len(compact)/2), "damaged"},
		"newer":           {newer, "upgrade"},
		"feature":         {with(func(h *models.Header) { h.Features[7] = "telepathy" }), `"telepathy"`},
		"ranker":          {with(func(h *models.Header) { h.RankerKind = "oracle" }), `"oracle"`},
		"language":        {with(func(h *models.Header) { h.Language = "xx" }), `"xx"`},
		"decoder":         {with(func(h *models.Header) { h.Decoder.Kind = "guess" }), "decoder"},
		"few-features":    {with(func(h *models.Header) { h.Features = h.Features[:2] }), "wrong features"},
	} {
		path := tiny.File(t, name+".spellrank", string(row.file))
		if _, err := models.Open(path); err == nil || !strings.Contains(err.Error(), path) ||
			!strings.Contains(err.Error(), row.cause) {
			t.Errorf("%s: got %v, want %q", name, err, row.cause)
		}
	}
	for _, path := range []string{t.TempDir(), filepath.Join(t.TempDir(), "absent")} {
		if _, err := models.Open(path); err == nil || strings.Count(err.Error(), path) != 1 {
			t.Errorf("got %v", err)
		}
	}
}

func TestAnOpenModelSurvivesSavingOverIt(t *testing.T) {
	path := tiny.Save(t, tiny.English.Model(t), "shop.spellrank")
	m, err := models.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer m.Close()
	if err := tiny.English.Model(t).Save(path, true); err != nil {
		t.Fatal(err)
	}
	if left, _ := os.ReadDir(filepath.Dir(path)); len(left) != 1 ||
		!reflect.DeepEqual(answers(m), answers(tiny.English.Model(t))) {
		t.Errorf("the answers changed, or the folder holds %v", left)
	}
}

// A model of an earlier release has fewer features, and may have them in another order.
func TestFeaturesAreFoundByName(t *testing.T) {
	base := tiny.English.Model(t)
	weights := map[string]float32{"kind_non_word": -1, "noisy_channel": 0.7, "damerau": -0.3}
	build := func(names ...string) *models.Model {
		header, linear := base.Header, &models.Linear{Kinds: []int{0}, Terms: make([][]models.Term, 1)}
		header.RankerKind = models.KindLinear
		header.Features, header.Policy.Bias = names, map[string]float32{"kind_non_word": 0.5}
		for _, name := range []string{"kind_non_word", "noisy_channel", "damerau"} {
			linear.Terms[0] = append(linear.Terms[0], models.Term{Column: slices.Index(names, name), Weight: weights[name]})
		}
		m, err := models.New(header, base.Dictionary, linear)
		if err == nil {
			m, err = models.Load("test", encode(t, m, false))
		}
		if err != nil {
			t.Fatal(err)
		}
		return m
	}
	want := answers(build(base.Features...))
	if want[0][0].Text != "Garage door opener" ||
		!reflect.DeepEqual(answers(build("damerau", "noisy_channel", "kind_non_word")), want) {
		t.Errorf("three features alone answer otherwise than among all: %+v", want[0])
	}
}

func TestAModelLoadsFromBytesAtAnyAddress(t *testing.T) {
	trained := tiny.English.Model(t)
	m, err := models.Load("embedded", append([]byte{0}, encode(t, trained, true)...)[1:])
	if err != nil || !reflect.DeepEqual(answers(m), answers(trained)) {
		t.Errorf("the answers differ, or: %v", err)
	}
}
