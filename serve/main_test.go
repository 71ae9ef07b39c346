//go:build unix

package main

import (
	"bytes"
	"net"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"
)

func TestServesTheStarterInEveryProtocol(t *testing.T) {
	p := start(t, nil)
	p.want("/healthz", "", 200, "ok")
	p.want("/rank", `{"query":"Wirless mouse"}`, 200, `"correction":"Wireless mouse"`)
	p.want("/rank", `{"query":"wirless","candidates":["fearless","wireless"]}`, 200, `"candidates":[{"text":"wireless"`)
	p.want("/x/_search", `{"suggest":{"text":"😀 Wirless mouse","s":{"term":{"field":"t"}}}}`, 200,
		`{"text":"wirless","offset":3,"length":7,"options":[{"text":"wireless"`)
	p.want("/x/_search",
		`{"suggest":{"text":"wirless mouse","s":{"phrase":{"field":"t","highlight":{"pre_tag":"[","post_tag":"]"}}}}}`, 200,
		`"options":[{"text":"wireless mouse","highlighted":"[wireless] mouse"`)
	p.want("/solr/x/spell?spellcheck.collate=true&q=title:wirless+mouse", "", 200,
		`"collations":["collation","title:wireless mouse"]`)
	p.want("/complete?q=wirless+keyb", "", 200, `"completions":[{"text":"wireless keyboard"`)
	p.want("/admin/reload", "{}", 403, "--admin-token")
	p.signal(syscall.SIGHUP)
	p.waitForLog(`"reloaded"`)
	if code := p.stop(syscall.SIGTERM); code != 0 || strings.Contains(p.logged(), "irless") {
		t.Errorf("exit code %d, log:\n%s", code, p.logged())
	}
}

func TestExitCodes(t *testing.T) {
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer taken.Close()
	model := tinyModel(t)
	gateway := []string{"--upstream", "http://" + taken.Addr().String(), "--gateway-addr", "127.0.0.1:0"}
	for _, c := range []struct {
		args  []string
		code  int
		words string
	}{
		{[]string{"--version"}, 0, "spellrank "},
		{[]string{"--help"}, 0, "$SPELLRANK_CACHE_MIB"},
		{[]string{"--cors-origin", "shop.example"}, 2, "--cors-origin"},
		{[]string{"--min-count", "0"}, 2, "--min-count"},
		{[]string{"--nonsense"}, 2, "--nonsense"},
		{[]string{"--addr", "8080"}, 2, "HOST:PORT"},
		{[]string{"--cache-mib=-1"}, 2, "--cache-mib"},
		{[]string{"--read-timeout", "0s"}, 2, "timeout"},
		{[]string{"--feedback", filepath.Join(t.TempDir(), "f")}, 2, "--feedback-token"},
		{[]string{"--addr", ":0", "--admin-token", "x"}, 2, "--admin-token needs at least 16"},
		{[]string{"--addr", "0.0.0.0:0", "--feedback-token", "x"}, 2, "--feedback-token needs at least 16"},
		{[]string{"--unknown-index", "other"}, 2, "--unknown-index"},
		{append(gateway, "--rescue"), 2, "--index-model"},
		{append(gateway, "--rescue", "--index-model", "shop=absent"), 2, "--index-model"},
		{append(gateway, "--search-log", filepath.Join(t.TempDir(), "s")), 2, "--index-model"},
		{[]string{"--model", "absent.spellrank"}, 1, "absent.spellrank"},
		{[]string{"--model", tempFile(t, "cut.spellrank", model[:len(model)/2])}, 1, "cut.spellrank"},
		{[]string{"--model", tempFile(t, "a.spellrank", model), "--model", tempFile(t, "a.bin", model)}, 1,
			`both be the model "a"`},
		{[]string{"--rules", tempFile(t, "bad.rules", []byte("\nwrod x"))}, 1, "bad.rules:2"},
		{[]string{"--addr", taken.Addr().String()}, 1, "in use"},
	} {
		var stdout, stderr bytes.Buffer
		cmd := command(t, []string{"SPELLRANK_VERSION=1.0"}, c.args...)
		cmd.Stdout, cmd.Stderr = &stdout, &stderr
		_ = cmd.Run() // the exit code tells
		output := stderr.String()
		if c.code == 0 {
			output = stdout.String()
		}
		if code := cmd.ProcessState.ExitCode(); code != c.code || !strings.Contains(output, c.words) {
			t.Errorf("%q: exit code %d, stdout %q, stderr %q", c.args, code, &stdout, &stderr)
		}
	}
}

func TestFlagsFromTheEnvironment(t *testing.T) {
	t.Setenv("SPELLRANK_MODEL", "a.spellrank, b.spellrank,")
	for _, unset := range []string{"ADDR", "READ_TIMEOUT", "LOG_FORMAT", "LOG_REQUESTS", "MAX_IN_FLIGHT"} {
		t.Setenv("SPELLRANK_"+unset, "")
	}
	t.Setenv("SPELLRANK_ADMIN_TOKEN", token+"\n")
	t.Setenv("SPELLRANK_CACHE_MIB", "0")
	t.Setenv("SPELLRANK_LOG_QUERIES", "true")
	f, err := parseFlags(nil)
	if err != nil || !reflect.DeepEqual(f.Model, []string{"a.spellrank", "b.spellrank"}) || f.AdminToken != token ||
		f.CacheMiB != 0 || !f.LogQueries {
		t.Errorf("%+v, %v", f, err)
	}
	f, err = parseFlags([]string{"--model", "c,d.spellrank", "--cache-mib", "3"})
	if err != nil || !reflect.DeepEqual(f.Model, []string{"c,d.spellrank"}) || f.CacheMiB != 3 {
		t.Errorf("flags did not win: %+v, %v", f, err)
	}
}

func TestTenantsHaveNoDefaultModel(t *testing.T) {
	for args, want := range map[string]bool{
		"": false, "--models m": true, "--models m --unknown-index default": false, "--unknown-index none": true,
	} {
		f, err := parseFlags(strings.Fields(args))
		if err != nil {
			t.Fatal(err)
		}
		if config, _ := f.liveConfig(); config.Indexes.NoDefault != want {
			t.Errorf("%q: NoDefault is not %t", args, want)
		}
	}
}

// The help is the reference for the flags, and the manual's commands must keep to it.
func TestHelpHasEveryFlag(t *testing.T) {
	help, err := command(t, nil, "--help").Output()
	if err != nil {
		t.Fatal(err)
	}
	flag := regexp.MustCompile(`--[a-z-]+`)
	names := flag.FindAllString(string(help), -1)
	if len(names) < reflect.TypeFor[flags]().NumField() {
		t.Errorf("the help names only %q", names)
	}
	pages, _ := filepath.Glob("../docs/*.md")
	for _, page := range append(pages, "../README.md") {
		for _, line := range regexp.MustCompile(`(?m)^serve --.*`).FindAllString(string(read(t, page)), -1) {
			for _, name := range flag.FindAllString(line, -1) {
				if !slices.Contains(names, name) {
					t.Errorf("%s uses %s, which the help lacks", page, name)
				}
			}
		}
	}
}

var modelID = regexp.MustCompile(`"model_id":"\w+"`)

func TestModelOverwrittenInPlace(t *testing.T) {
	starter := read(t, starterPath)
	path := tempFile(t, "shop.spellrank", starter)
	p := start(t, nil, "--model", path, "--admin-token", token, "--cache-mib", "0")
	first := modelID.FindString(p.want("/rank?q=wirless", "", 200, `"model":"shop"`))

	write(t, path, starter[:1000])
	p.want("/rank?q=wirless+mouse", "", 200, "wireless mouse")
	p.signal(syscall.SIGHUP)
	if line := p.waitForLog("reload refused"); !strings.Contains(line, "shop.spellrank") {
		t.Errorf("the file is not named: %s", line)
	}
	p.want("/admin/reload", "{}", 422, "shop.spellrank")
	p.want("/rank?q=wirless", "", 200, first)

	write(t, path, tinyModel(t))
	p.signal(syscall.SIGHUP)
	p.waitForLog(`"reloaded"`)
	if second := modelID.FindString(p.want("/rank?q=wirless", "", 200, `"model":"shop"`)); second == first {
		t.Error("the old model still answers")
	}
	if code := p.stop(syscall.SIGINT); code != 0 {
		t.Errorf("exit code %d, log:\n%s", code, p.logged())
	}
}

func TestAcknowledgedChangesSurviveAKill(t *testing.T) {
	feedback := filepath.Join(t.TempDir(), "feedback.jsonl")
	env := []string{"SPELLRANK_ADMIN_TOKEN=" + token, "SPELLRANK_RULES=" + tempFile(t, "shop.rules", nil),
		"SPELLRANK_FEEDBACK=" + feedback}
	p := start(t, env)
	p.want("/rank?q=wirless+mouse", "", 200, `"changed":true`)
	p.want("/rank?q=keybord", "", 200, `"text":"keyboard"`)
	p.want("/admin/rules", `{"add":[{"kind":"word","text":"Zentrovia"},{"kind":"protect","text":"wirless"},
		{"kind":"block","text":"keyboard"},{"kind":"rewrite","text":"a/c","to":"air conditoner"},
		{"kind":"rewrite","text":"ps5","to":"playstation 5"}]}`, 200, `"added":5`)
	p.want("/feedback", `{"query":"dor","correction":"door","event":"suggestion_taken"}`, 200, "recorded")
	p.stop(syscall.SIGKILL)

	p = start(t, env)
	for query, correction := range map[string]string{
		"zentrovia chair": "zentrovia chair", "Zentrovai chair": "Zentrovia chair", "wirless mouse": "wirless mouse",
		"window a/c": "window air conditoner", "window air conditoner": "window air conditoner",
		"ps5 games": "playstation 5 games",
	} {
		p.want("/rank", `{"query":"`+query+`"}`, 200, `"correction":"`+correction+`"`)
	}
	if reply := p.want("/rank?q=keybord&top=100", "", 200, "keybord"); strings.Contains(reply, `"keyboard"`) {
		t.Errorf("a blocked word is offered: %s", reply)
	}
	if content := read(t, feedback); !bytes.Contains(content, []byte(`"query":"dor","correction":"door"`)) {
		t.Errorf("the feedback file holds %q", content)
	}
}
