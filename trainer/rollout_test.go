package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/testenv/tiny"
)

// logged returns n lines of serve's logs, in n hours. With a visit, each has an id of its own.
func logged(n int, visit, fields string) (lines string) {
	for i := range n {
		id := ""
		if visit != "" {
			id = fmt.Sprintf(`,"visit":"%s%d"`, visit, i)
		}
		lines += fmt.Sprintf(`{"version":1,"time":"2026-03-%02dT%02d:00:00Z",%s%s}`+"\n", 1+i/24, i%24, fields, id)
	}
	return lines
}

func searched(n int, visit, model, query string) string {
	return logged(n, visit, fmt.Sprintf(`"event":"search","query":%q,"action":"keep","model":%q`, query, model))
}

func undone(n int, visit, query, correction string) string {
	return logged(n, visit,
		fmt.Sprintf(`"event":"correction_undone","query":%q,"correction":%q,"model":"shop"`, query, correction))
}

// holds reports whether the shop's model corrects to a word, or shows it.
func (s shop) holds(word string) bool {
	s.Helper()
	corrected, _, _ := execute(word[:4]+word[5:], "correct", "--model", s.model)
	completed, _, _ := execute(word[:4], "complete", "--model", s.model)
	return strings.Contains(corrected+completed, word) || bytes.Contains(s.read("shop.spellrank"), []byte(word))
}

func TestRefreshLearnsOnlyItsOwnModelsSearches(t *testing.T) {
	s := newShop(t)
	others := searched(30, "a", "clinic", "vandersloot")
	log := s.write("searches.jsonl", others)
	s.write("clinic.spellrank", "")
	s.refresh(0, `they do not name the model "shop"`, "--events", log)
	if s.holds("vandersloot") {
		t.Error("a tenant with no searches of its own learnt another's")
	}
	s.write("searches.jsonl", others+searched(30, "b", "shop", "quorvanto")+
		logged(30, "c", `"event":"search","query":"philippides","model":"shop","route":"gateway"`))
	s.refresh(0, "--old-gateway-lines")
	if !s.holds("quorvanto") || s.holds("vandersloot") || s.holds("philippides") {
		t.Error("the model lacks its own searches, or holds others")
	}
	page := filepath.Join(s.folder, "insights.html")
	s.run(exitFailure, `several models, ["clinic" "shop"]`, "insights", "--log", log, "--out", page)
	s.run(0, "Searches: 30.", "insights", "--log", log, "--out", page, "--events-of=shop")
	if info, err := os.Stat(page); err != nil || runtime.GOOS != "windows" && info.Mode().Perm() != 0o640 {
		t.Errorf("the page quotes searches, and must be as private as their log: %v, %v", info, err)
	}
}

func TestOneVisitorsFeedbackIsNotPublished(t *testing.T) {
	s := newShop(t)
	taken := `"event":"suggestion_taken","query":"wireless mous","correction":"wireless zofiakowal","model":"shop"`
	oneVisitor := func(lines string) string { return strings.Repeat(lines, 9) }
	s.refresh(0, "Replaced", "--events", s.write("feedback.jsonl", searched(9, "a", "shop", "wireless mouse")+
		undone(9, "", "vandersloot lamp", "vendor lamp")+oneVisitor(undone(1, "b", "philippides", "phillips"))+
		logged(9, "", taken)+oneVisitor(logged(1, "c", taken))))
	for _, word := range []string{"vandersloot", "philippides", "zofiakowal"} {
		if s.holds(word) {
			t.Errorf("the model holds %s", word)
		}
	}
}

func TestProtectedNamesOutliveTheirFeedback(t *testing.T) {
	const names, corrected = "cordless hammar drill\nwirless mouse", "cordless hammer drill\nwireless mouse"
	s := newShop(t)
	s.refresh(0, "Replaced", "--events", s.write("feedback.jsonl",
		undone(4, "a", "cordless hammar drill", "cordless hammer drill")+undone(4, "b", "wirless mouse", "wireless mouse")))
	s.write("feedback.jsonl", "")
	s.refresh(0, "Replaced")
	wantCorrections(t, s.model, names, names)
	s.refresh(0, "is up to date")
	s.refresh(0, "Replaced", "--forget=hammar", "--pairs", s.write("p.tsv", "query\tcorrection\nwirless mouse\twireless mouse\n"))
	wantCorrections(t, s.model, names, corrected)
}

func TestOneClientCannotBlockARefresh(t *testing.T) {
	for name, visit := range map[string]string{"no id": "", "forged ids": "robot"} {
		t.Run(name, func(t *testing.T) {
			s := newShop(t)
			s.refresh(0, "Replaced", "--events", s.write("searches.jsonl", searched(50, "a", "shop", "wireless mouse")+
				searched(200, visit, "shop", "garage opaner")+searched(200, visit, "shop", "cordlass")))
			wantCorrections(t, s.model, "cordlss\ngarage opner", "cordless\ngarage opener")
		})
	}
}

func TestTheCheckTriesTyposOfTheCatalogsWords(t *testing.T) {
	sources := []string{"--lang=en", "--catalog", tiny.File(t, "c.txt", strings.Repeat(shopCatalog, 12)+"kessick lamp\n")}
	good := trainQuickly(t, sources...)
	taught := trainQuickly(t, append(sources, "--reference", tiny.File(t, "r.txt", strings.Repeat("kessack\n", 900)),
		"--pairs", tiny.File(t, "p.tsv", "query\tcorrection\nkessck\tkessack\nkessck lamp\tkessack lamp\n"))...)
	// No search of the log shows the fault.
	shop{T: t}.run(exitFailure, `"kessck": was "kessick", now "kessack"`,
		"compare", "--model", good, "--model", taught, "--log", tiny.File(t, "log.txt", "wireless mouse\n"))
}
