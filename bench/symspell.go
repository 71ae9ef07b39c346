package main

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/spellrank/spellrank/internal/input"
)

var letters = regexp.MustCompile(`\pL+(?:'\pL+)?`)

// symspell is symspell_rs in its compound mode, built for this machine's processor. It knows the words and word pairs
// of the set's clean text, and behind them those of its count files.
func (b *bench) symspell() (system, error) {
	// siteWeight is what a use in the site's text counts for, on the scale of SymSpell's own lists. Of the powers of ten,
	// it gives the best F1 on the shop.
	const siteWeight = 100_000_000
	if _, err := exec.LookPath("cargo"); err != nil {
		return system{}, unavailable("install Rust, with cargo")
	}
	lines, err := b.set.cleanText()
	counts := [2]map[string]int64{{}, {}}
	for _, line := range lines {
		words := letters.FindAllString(strings.ToLower(line), -1)
		for i, word := range words {
			if counts[0][word] += siteWeight; i > 0 {
				counts[1][words[i-1]+" "+word] += siteWeight
			}
		}
	}
	for source := range slices.Chunk(b.set.only("--counts"), 2) {
		err = cmp.Or(err, input.Counts(filepath.Join(b.Data, source[1]), input.Options{},
			func(words []string, count int64) error {
				counts[len(words)-1][strings.Join(words, " ")] += count
				return nil
			}))
	}
	paths := []string{b.path("words.txt"), b.path("pairs.txt")}
	for i, path := range paths {
		var content []byte
		for text, count := range counts[i] {
			content = fmt.Appendln(content, text, count)
		}
		err = cmp.Or(err, os.WriteFile(path, content, 0o644))
	}
	if err != nil {
		return system{}, err
	}
	build := b.command("cargo", "build", "--release", "--features", "symspell_rs/gxhash", "--target-dir", b.kept("symspell"),
		"--manifest-path", filepath.Join("bench", "symspell", "Cargo.toml"))
	build.Env = append(os.Environ(), "RUSTFLAGS=-C target-cpu=native")
	return system{start: func() (process, error) {
		return startPipe(b.command(b.kept("symspell", "release", "symspell-peer"), paths...))
	}}, runQuietly(build)
}
