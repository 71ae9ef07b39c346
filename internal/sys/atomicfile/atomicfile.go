// Package atomicfile replaces a file so that a reader, or a crash, sees the old content or the new and nothing between.
package atomicfile

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/natefinch/atomic"
)

// Write stores what write produces at path. An existing file keeps its permissions, and a symbolic link keeps pointing
// at it.
func Write(path string, write func(io.Writer) error) error { return store(path, 0o644, write) }

// WritePrivate is Write for a file that quotes searches. A new one is, like their log, for its owner and group alone.
func WritePrivate(path string, write func(io.Writer) error) error { return store(path, 0o640, write) }

func store(path string, newMode os.FileMode, write func(io.Writer) error) error {
	resolved, _ := filepath.EvalSymlinks(path) // empty for a new file
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("write %s: not a regular file", path)
	}
	reader, writer := io.Pipe()
	stored := make(chan error, 1)
	go func() {
		err := atomic.WriteFile(cmp.Or(resolved, path), reader)
		reader.CloseWithError(err)
		stored <- err
	}()
	buffered := bufio.NewWriter(writer)
	err := cmp.Or(write(buffered), buffered.Flush())
	writer.CloseWithError(err)
	if err = cmp.Or(err, <-stored); err != nil {
		return fmt.Errorf("write %s: %w", path, err)
	}
	// This makes the rename itself outlast a power cut, where the system can sync a folder.
	if folder, err := os.Open(filepath.Dir(cmp.Or(resolved, path))); err == nil {
		_, _ = folder.Sync(), folder.Close()
	}
	if resolved == "" {
		return os.Chmod(path, newMode) // the library leaves a new file to its owner alone
	}
	return nil
}
