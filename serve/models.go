package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/spellrank/spellrank/internal/server/live"
	"github.com/spellrank/spellrank/internal/server/wire"
)

type tenantFlags struct {
	Models       string   `placeholder:"FOLDER" help:"Serve each NAME.spellrank in it as NAME, with NAME.rules."`
	IndexModel   []string `placeholder:"PATTERN=MODEL" help:"Model or _default for indexes, as shop_*=shop; repeat it."`
	UnknownIndex string   `placeholder:"default|none" help:"For other indexes: default, or none (with --models)."`
}

// liveConfig says what to serve. Its error is one of usage.
func (f *flags) liveConfig() (live.Config, error) {
	config := live.Config{Folder: f.Models, RulesPath: f.Rules, CacheBytes: f.CacheMiB << 20}
	if len(f.Model) > 0 || f.Models == "" {
		config.Load = live.Files(f.Model...)
	}
	if !slices.Contains([]string{"", "default", "none"}, f.UnknownIndex) {
		return config, errors.New("--unknown-index must be default or none")
	}
	// Among tenants, the default model is somebody else's.
	config.Indexes.NoDefault = f.UnknownIndex == "none" || f.UnknownIndex == "" && f.Models != ""
	for _, given := range f.IndexModel {
		pattern, err := wire.ParseIndexPattern(given)
		if err != nil {
			return config, fmt.Errorf("--index-model: %w", err)
		}
		config.Indexes.Patterns = append(config.Indexes.Patterns, pattern)
	}
	folder, _ := os.Stat(f.Models) // loading reports a folder that is missing
	for _, path := range f.Model {
		if parent, err := os.Stat(filepath.Dir(path)); err == nil && os.SameFile(parent, folder) {
			return config, fmt.Errorf("%s is in --models already; to make it the default, give --index-model '*=NAME' "+
				"in place of --model", path)
		}
	}
	return config, nil
}
