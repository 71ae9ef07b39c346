package compat_test

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestFixturesAreNeverRewritten(t *testing.T) {
	unseen := map[string]string{}
	for line := range strings.Lines(string(must(os.ReadFile("testdata/SHA256SUMS")))) {
		sum, name, _ := strings.Cut(strings.TrimSpace(line), "  ")
		unseen[name] = sum
	}
	must(0, fs.WalkDir(os.DirFS("testdata"), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || !strings.HasPrefix(name, "v") {
			return err
		}
		if fmt.Sprintf("%x", sha256.Sum256(must(os.ReadFile(filepath.Join("testdata", name))))) != unseen[name] {
			t.Errorf("%s is not what a release wrote; restore it, and mend the code instead", name)
		}
		delete(unseen, name)
		return nil
	}))
	for name := range unseen {
		t.Errorf("%s is missing", name)
	}
}
