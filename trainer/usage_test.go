package main

import (
	"reflect"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/testenv/tiny"
)

func TestHelpKeepsTheRareFlagsOutOfTheWay(t *testing.T) {
	const mostFlags = 30
	for field := range reflect.TypeFor[commands]().Fields() {
		if _, isCommand := field.Tag.Lookup("cmd"); !isCommand {
			continue
		}
		name := strings.ToLower(field.Name)
		short, _, code := execute("", name, "--help")
		all, _, allCode := execute("", name, "--help-all")
		if code+allCode != 0 || strings.Count(short, "\n  --")+strings.Count(short, "\n      --") > mostFlags ||
			strings.Contains(short, "Experiments") || (short != all) != strings.Contains(short, "--help-all lists") {
			t.Errorf("%s:\n%s", name, short)
		}
		if readsText := name != "sample" && name != "inspect" && name != "attach"; readsText != strings.Contains(short, "--encoding") {
			t.Errorf("%s: --encoding is missing, or has no use", name)
		}
		if name == "train" && strings.Index(all, "--beam") < strings.Index(all, "--sheet") {
			t.Errorf("the experiments are missing, or do not come last:\n%s", all)
		}
	}
}

func TestNumbersAreHeldToTheirRanges(t *testing.T) {
	for args, want := range map[string]string{
		"inspect --top=-1":                       "--top must be 0 or more",
		"train --out=m --gate-loss=NaN":          "--gate-loss must be from 0 to 10",
		"refresh --model=m --gate-loss=11":       "--gate-loss must be from 0 to 10",
		"compare --model=m --resamples=10000000": "--resamples must be from 100 to 1000000",
		"correct --encoding=morse":               "unknown --encoding",
		"insights x --encoding=morse":            "unknown --encoding",
	} {
		shop{T: t}.run(exitUsage, want, strings.Fields(args)...)
	}
}

func TestTheEncodingIsNamedAndRecorded(t *testing.T) {
	s := newShop(t)
	rules := tiny.File(t, "shop.rules", "rewrite cafe => caf\xe9\n")
	s.run(exitFailure, "shop.rules:1: the text is not UTF-8", "explain", "--rules", rules, "cafe")
	if out, _, _ := execute("cafe \xe0 deux", "correct", "--rules", rules, "--encoding=windows-1252"); !strings.HasPrefix(out, "café à") {
		t.Errorf("got %q", out)
	}
	catalog := s.write("more.txt", strings.Repeat("cr\xe8me glac\xe9e\n", 12))
	s.refresh(0, "Replaced", "--catalog", catalog, "--encoding=windows-1252")
	s.refresh(0, "is up to date")
	wantCorrections(t, s.model, "crème glcée", "crème glacée")
}
