package server

import (
	"strings"
	"testing"

	"github.com/spellrank/spellrank/internal/server/live"
)

const someRules = "rewrite tv => television\nprotect wirless\npattern keyb.rd\nword zorblat\nblock received\nprotect form"

func starterWithRules(t *testing.T) *Server {
	return New(newLive(t, live.Config{Load: live.Files(), RulesPath: tempFile(t, "rules", someRules)}), Config{})
}

func TestAnExplanationSaysWhatTheRulesChanged(t *testing.T) {
	s := starterWithRules(t)
	for query, want := range map[string]string{
		"big+tv": `"answer"`, "wirless": `"answer"`, "wirless's": `"answer"`, "keybord": `"answer"`,
		"zorblatt": `"answer"`, "recieved": `"answer"`, "form": `"candidates"`, "garden+hosse": `null`,
	} {
		t.Run(query, func(t *testing.T) {
			wantAt(t, call(s, "GET /rank?explain&q="+query, ""), "rules_changed", want)
			wantAt(t, call(s, "GET /rank?q="+query, ""), "rules_changed", `null`)
		})
	}
}

func TestAnExplanationNamesTheRulesThatDecided(t *testing.T) {
	s := starterWithRules(t)
	for query, want := range map[string]string{
		"%F0%9F%98%80+big+TV": "rewrite tv => television", "wirless+form": "protect wirless",
		"wirless's": "protect wirless", "keybord": "pattern …", "zorblatt": "word zorblat", "recieved": "block …",
		"wirless+tv": "rewrite tv => television|protect wirless", "garden+hosse+form": "",
	} {
		reply := decode[rankReply](t, call(s, "GET /rank?explain&q="+query, "").Body.String())
		if got := strings.Join(reply.Rules, "|"); got != want {
			t.Errorf("%s: got %q, want %q", query, got, want)
		}
		wantAt(t, call(s, "GET /rank?q="+query, ""), "rules", `null`)
	}
}

func TestEveryNameInAnExplanationHasAMeaning(t *testing.T) {
	s := starterWithRules(t)
	about := map[string]string{}
	for _, entry := range decode[map[string][]featureEntry](t, call(s, "GET /features", "").Body.String())["features"] {
		about[entry.Name] = entry.About
	}
	reply := call(s, "GET /rank?explain&q=mousse&candidates=elephant", "")
	named := decode[rankReply](t, reply.Body.String()).Candidates[0].Features
	if len(named) == 0 {
		t.Fatalf("no features in %s", reply.Body)
	}
	for _, feature := range named {
		if about[feature.Name] == "" {
			t.Errorf("/features does not explain %s", feature.Name)
		}
	}
}
