package server

import (
	"encoding/json"
	"math"
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/spellrank/spellrank"
	"github.com/spellrank/spellrank/internal/server/wire"
)

var (
	ordinaryTexts = rapid.StringOf(rapid.RuneFrom([]rune("ab \"\\/<&é語😀\x7f")))
	numbers       = rapid.OneOf(rapid.Float64(), rapid.Float64Range(0, 1),
		rapid.SampledFrom([]float64{0, math.Copysign(0, -1), 1e-6, 9.9e-7, 1e-9, 1e-10, 1e21, 1e-100, -2e-7}))
)

// fill draws every field, so that one which is added later is compared too.
func fill(t *rapid.T, v reflect.Value) {
	if rapid.IntRange(0, 3).Draw(t, "zero") == 0 {
		return
	}
	switch v.Kind() {
	case reflect.String:
		v.SetString(ordinaryTexts.Draw(t, "text"))
	case reflect.Float64:
		v.SetFloat(numbers.Draw(t, "number"))
	case reflect.Int:
		v.SetInt(int64(rapid.Int().Draw(t, "whole")))
	case reflect.Bool:
		v.SetBool(true)
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(t, v.Elem())
	case reflect.Slice:
		length := rapid.IntRange(0, 3).Draw(t, "length")
		v.Set(reflect.MakeSlice(v.Type(), length, length))
		for i := range length {
			fill(t, v.Index(i))
		}
	case reflect.Struct:
		for i := range v.NumField() {
			fill(t, v.Field(i))
		}
	default:
		t.Fatalf("cannot draw a %s", v.Type())
	}
}

// The faster encoder works with unsafe pointers, so it is held to the standard one.
func TestRepliesAreThoseOfEncodingJSON(t *testing.T) {
	same := func(t rapid.TB, value any) {
		reply, gotErr := wire.JSON(200, value)
		standard, wantErr := json.Marshal(value)
		var got, want any
		_, _ = json.Unmarshal(reply.Body, &got), json.Unmarshal(standard, &want) // both stay nil after an error
		if !reflect.DeepEqual(got, want) || (gotErr == nil) != (wantErr == nil) {
			t.Fatalf("got  %s (%v)\nwant %s (%v)", reply.Body, gotErr, standard, wantErr)
		}
	}
	rapid.Check(t, func(t *rapid.T) {
		for _, value := range []any{&rankReply{}, &spellrank.CompleteResult{}} {
			fill(t, reflect.ValueOf(value).Elem())
			same(t, value)
		}
		same(t, &rankReply{Result: spellrank.Result{Query: rapid.String().Draw(t, "any text")}})
	})
	for _, text := range []string{"\x00", "a\tb", "\xff", "\u2028", "\ufffd"} {
		same(t, &spellrank.Result{Query: text})
	}
	for _, number := range []float64{math.NaN(), math.Inf(1)} {
		same(t, &spellrank.Result{Confidence: number})
	}
}
