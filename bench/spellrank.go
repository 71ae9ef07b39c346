package main

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"

	"github.com/spellrank/spellrank/internal/testenv"
)

// models gives, for each kind of model, the flags that train it on a set. With none, it is the embedded starter.
var models = map[string]func(*dataSet) []string{
	"linear":     func(s *dataSet) []string { return s.recipe },
	"lambdamart": func(s *dataSet) []string { return append([]string{"--ranker", "lambdamart"}, s.recipe...) },
	"catalog":    func(s *dataSet) []string { return s.only("--lang", "--catalog", "--columns", "--popularity-column") },
	"no-pairs": func(s *dataSet) []string {
		return s.only("--lang", "--catalog", "--columns", "--log", "--counts")
	},
	"starter": func(*dataSet) []string { return nil },
}

// modelFlags returns what makes a version's programs use a model, which it trains if need be.
func (v version) modelFlags(b *bench, model string) ([]string, error) {
	recipe := models[model](&b.set)
	if recipe == nil {
		return nil, nil
	}
	path := b.kept(string(v), b.Set+"-"+model+".spellrank")
	if exists(path) {
		return []string{"--model", path}, nil
	}
	python := cmp.Or(os.Getenv("SPELLRANK_PYTHON"), "python3")
	if slices.Contains(recipe, "lambdamart") && b.command(python, "-c", "import xgboost").Run() != nil {
		return nil, unavailable("install XGBoost in the Python that SPELLRANK_PYTHON names")
	}
	trainer, err := v.program(b, "trainer")
	if err := cmp.Or(err, os.MkdirAll(filepath.Dir(path), 0o755)); err != nil {
		return nil, err
	}
	b.note("training the %s model of %s", model, v)
	command := b.command(trainer, append([]string{"train", "--out", path}, recipe...)...)
	command.Dir = b.Data
	return []string{"--model", path}, runQuietly(command)
}

// prepare returns a program's path, and the flags that make it use a model.
func (v version) prepare(b *bench, program, model string) (path string, flags []string, err error) {
	if flags, err = v.modelFlags(b, model); err == nil {
		path, err = v.program(b, program)
	}
	return path, flags, err
}

// correcting is `trainer correct`, on one thread.
func (v version) correcting(model string) func(*bench) (system, error) {
	return func(b *bench) (system, error) {
		trainer, flags, err := v.prepare(b, "trainer", model)
		return system{start: func() (process, error) {
			return startPipe(b.command(trainer, append([]string{"correct", "--threads", "1"}, flags...)...))
		}}, err
	}
}

var (
	rankEndpoint     = endpoint{"/rank", `{"query":%s}`, "correction"}
	completeEndpoint = endpoint{"/complete", `{"query":%s}`, "completions.#.text"}
)

// serving is a route of serve.
func (v version) serving(model string, route endpoint) func(*bench) (system, error) {
	return v.serve(model, route, func(address, _ string) []string { return []string{"--addr", address} })
}

// gateway is serve in front of OpenSearch.
func gateway(model string, flags ...string) func(*bench) (system, error) {
	return func(b *bench) (system, error) {
		if _, err := b.catalogSearch(); err != nil {
			return system{}, err
		}
		return checkout.serve(model, searchEndpoint, func(address, spare string) []string {
			return append([]string{"--addr", spare, "--gateway-addr", address, "--upstream", b.engine.url,
				"--index-model", "*=_default"}, flags...)
		})(b)
	}
}

// serve runs with its cache off. listen returns the flags that make it answer at the first of two free addresses.
func (v version) serve(model string, route endpoint, listen func(string, string) []string) func(*bench) (system,
	error) {
	return func(b *bench) (system, error) {
		serve, flags, err := v.prepare(b, "serve", model)
		return system{staysUp: true, start: func() (process, error) {
			free, err := testenv.FreeAddresses()
			if err != nil {
				return nil, err
			}
			args := slices.Concat(flags, []string{"--cache-mib", "0"}, listen(free[0], free[1]))
			s, err := b.startServer(b.command(serve, args...), free[0], "/")
			return &client{server: s, endpoint: route, connections: b.Connections}, err
		}}, err
	}
}
