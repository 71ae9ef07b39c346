// Package refresh puts a new model in the place of one that is being served: it holds the file against other runs,
// replaces it while keeping the old one, and tells servers.
package refresh

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"

	"github.com/gofrs/flock"
	"github.com/natefinch/atomic"
)

// ErrBusy means that another program is working on the same model.
var ErrBusy = errors.New("another refresh of it is running, or another program has replaced it")

// File is a model file that no other refresh can take.
type File struct {
	// target is path without symbolic links.
	path, target string
	info         os.FileInfo
	lock         *flock.Flock
}

// Hold takes the file at once, or fails with ErrBusy. The system lets go of it when the process ends, however it ends.
// Hold removes what a run that was killed had begun to write.
func Hold(path string) (f *File, err error) {
	f = &File{path: path}
	if f.info, err = os.Stat(path); err != nil {
		return nil, fmt.Errorf("model %s: %w", path, errors.Unwrap(err))
	}
	if f.target, err = filepath.EvalSymlinks(path); err != nil || !f.info.Mode().IsRegular() {
		return nil, fmt.Errorf("model %s: not a regular file", path)
	}
	// A lock on the model itself leaves nothing behind, but Windows does not replace a file that is open.
	if f.lock = flock.New(f.target); runtime.GOOS == "windows" {
		f.lock = flock.New(f.target + ".lock")
	}
	locked, err := f.lock.TryLock()
	if err == nil && (!locked || f.isReplaced()) {
		err = ErrBusy
	}
	if err != nil {
		return nil, errors.Join(fmt.Errorf("model %s: %w", path, err), f.Close())
	}
	f.removeDrafts()
	return f, nil
}

// Close lets go of the file.
func (f *File) Close() error { return f.lock.Close() }

func (f *File) isReplaced() bool {
	now, err := os.Stat(f.path)
	return err != nil || !os.SameFile(f.info, now) || !now.ModTime().Equal(f.info.ModTime())
}

// Previous is where the old model is kept. A server does not take a file of that name for a model of its folder.
func (f *File) Previous() string { return f.path + ".previous" }

// Replace puts the new model in place, and keeps the old one. At every moment the path holds one of the two, whole.
func (f *File) Replace(model []byte) error {
	defer f.removeDrafts()
	old, err := os.ReadFile(f.path)
	if err != nil {
		return err
	}
	// Both are written before either is renamed, so that a full disk costs nothing.
	if err := errors.Join(f.writeDraft(f.Previous(), old), f.writeDraft(f.target, model)); err != nil {
		return err
	}
	if f.isReplaced() {
		return fmt.Errorf("model %s: %w", f.path, ErrBusy)
	}
	if err := atomic.ReplaceFile(draftOf(f.Previous()), f.Previous()); err != nil {
		return fmt.Errorf("keeping the old model: %w", err)
	}
	return atomic.ReplaceFile(draftOf(f.target), f.target)
}

// draftOf names a file in a hidden folder beside path. The name is fixed, so that the next run finds it.
func draftOf(path string) string {
	return filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+".refresh", "draft")
}

func (f *File) writeDraft(path string, content []byte) error {
	if err := os.Mkdir(filepath.Dir(draftOf(path)), 0o700); err != nil {
		return err
	}
	if err := atomic.WriteFile(draftOf(path), bytes.NewReader(content)); err != nil {
		return err
	}
	return os.Chmod(draftOf(path), f.info.Mode().Perm())
}

func (f *File) removeDrafts() {
	for _, path := range []string{f.Previous(), f.target} {
		_ = os.RemoveAll(filepath.Dir(draftOf(path))) // one that stays fails the next writeDraft
	}
}
