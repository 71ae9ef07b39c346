package live

import (
	"cmp"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/spellrank/spellrank/internal/query/rules"
)

const (
	modelExtension = ".spellrank"
	rulesExtension = ".rules"
)

// tenantNames lists those of the folder after those that have left it, whose memory is then free for the others.
func (l *Live) tenantNames() ([]string, error) {
	if l.config.Folder == "" {
		return nil, nil
	}
	entries, err := os.ReadDir(l.config.Folder)
	if err != nil {
		return nil, fmt.Errorf("--models: %w", err)
	}
	var present []string
	for _, entry := range entries {
		// Hidden files are copies on their way in, or the metadata of macOS.
		if name, ok := strings.CutSuffix(entry.Name(), modelExtension); ok && entry.Name()[0] != '.' {
			present = append(present, name)
		}
	}
	known := slices.AppendSeq(slices.Collect(maps.Keys(l.tenants)), maps.Keys(l.refused))
	return append(slices.DeleteFunc(known, func(name string) bool { return slices.Contains(present, name) }),
		present...), nil
}

func (l *Live) pathOf(name, extension string) string {
	return filepath.Join(l.config.Folder, name+extension)
}

// reloadTenant serves one tenant's files as they stand, or notes their fault and leaves the tenant as it is.
// It frees what it replaces before it returns, so that a reload of any number needs room for one model more.
func (l *Live) reloadTenant(name string) {
	if l.swapTenant(name) {
		// The first collection only ages the pooled scratch memory that still points into the old model.
		runtime.GC()
		debug.FreeOSMemory()
	}
}

func (l *Live) swapTenant(name string) (leftGarbage bool) {
	old := l.tenants[name]
	next, err := l.readTenant(name, old)
	if err != nil {
		l.refused[name] = err
		l.publish(nil)
		return true
	}
	if next == old && l.refused[name] == nil {
		return false
	}
	delete(l.refused, name)
	delete(l.tenants, name)
	if next != nil {
		l.tenants[name] = next
	}
	var retired Models
	if old != nil && (next == nil || next.models != old.models) {
		retired = old.models
	}
	l.publish(retired)
	return retired != nil
}

// readTenant reads those of a tenant's files that have changed. It gives old if none has, and nil if the model is gone.
func (l *Live) readTenant(name string, old *tenant) (*tenant, error) {
	modelPath, rulesPath := l.pathOf(name, modelExtension), l.pathOf(name, rulesExtension)
	modelFile, modelErr := stampOf(modelPath, stampedBytes)
	if modelErr == nil && modelFile == "" {
		return nil, nil
	}
	rulesFile, rulesErr := stampOf(rulesPath, rules.MaxFileSize)
	if err := errors.Join(modelErr, rulesErr); err != nil {
		return nil, err
	}
	if l.defaults.has(name) {
		return nil, fmt.Errorf("%s and a --model would both be the model %q; rename one", modelPath, name)
	}
	sameModel := old != nil && modelFile == old.modelFile
	if sameModel && rulesFile == old.rulesFile {
		return old, nil
	}
	var own *rules.Set
	if rulesFile != "" {
		own, rulesErr = rules.Load(rulesPath)
		if rulesErr != nil {
			return nil, rulesErr
		}
	}
	var next *tenant
	if sameModel {
		next = old.withRules(own, l.shared)
	} else {
		models, err := Files(modelPath)()
		if err != nil {
			return nil, err
		}
		next, l.loadedAt = newTenant(models, own, l.shared), time.Now()
	}
	next.modelFile, next.rulesFile = modelFile, rulesFile
	return next, nil
}

func (l *Live) changeTenantRules(name string, change rules.Change) (rules.Outcome, error) {
	t := l.tenants[name]
	if t == nil {
		return rules.Outcome{}, noTenant(name)
	}
	path, created := l.pathOf(name, rulesExtension), false
	// While rules are served, a missing file is a fault: a new one would drop them all.
	if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) && t.rules.Len() == 0 {
		if err := os.WriteFile(path, nil, 0o644); err != nil {
			return rules.Outcome{}, err
		}
		created = true
	}
	outcome, err := rules.Update(path, change)
	if err != nil {
		if created {
			_ = os.Remove(path) // an empty file that stays does no harm
		}
		return outcome, err
	}
	next := t.withRules(outcome.Set, l.shared)
	next.rulesFile = "changed" // which is no file's stamp
	l.tenants[name] = next
	return outcome, nil
}

// stampedBytes are read at each end of a model's file, which has its checksum there.
const stampedBytes = 4096

// stampOf returns what changes with a file, or nothing if there is none. Its size and time are not enough, since cp -p
// and reproducible builds keep the time, so it reads so many bytes at each end too. It fails for a link that leads
// nowhere, which is a broken file and not a removed one.
func stampOf(path string, ends int64) (string, error) {
	if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
		return "", nil
	}
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return "", cmp.Or(err, fmt.Errorf("%s is not a file", path))
	}
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	sum := crc32.NewIEEE()
	_, err = io.Copy(sum, io.MultiReader(io.NewSectionReader(file, 0, ends),
		io.NewSectionReader(file, max(info.Size()-ends, ends), ends)))
	return fmt.Sprint(info.Size(), info.ModTime().UnixNano(), sum.Sum32()), err
}
