package labels

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spellrank/spellrank/internal/input/database"
)

// logSuffix names the file in which SQLite keeps the newest changes while a store is open, and after a crash.
const logSuffix = "-wal"

// OpenToRead is OpenExisting for a caller that changes nothing. An SQLite store whose file or folder is read-only is
// read through a private copy, since indexing its log and upgrading its schema both need to write.
func OpenToRead(ctx context.Context, address string) (*Store, error) {
	s, err := OpenExisting(ctx, address)
	if !errors.Is(err, errReadOnly) {
		return s, err
	}
	folder, err := os.MkdirTemp("", "spellrank-store-")
	if err != nil {
		return nil, err
	}
	private := filepath.Join(folder, "copy.db")
	if err = copyStore(private, address); err == nil {
		s, err = open(ctx, private, false)
	}
	if err != nil {
		return nil, errors.Join(fmt.Errorf("%s: %w", database.DisplayName(address), err), os.RemoveAll(folder))
	}
	s.name, s.copyFolder = database.DisplayName(address), folder
	return s, nil
}

func isWritable(path string) bool {
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	return err == nil && file.Close() == nil
}

// copyStore takes no lock, so it fails if the store is written to meanwhile.
func copyStore(to, from string) error {
	from, err := filepath.EvalSymlinks(from)
	if err != nil {
		return err
	}
	stamp := func() (sizesAndTimes string) {
		for _, path := range []string{from, from + logSuffix} {
			if info, err := os.Stat(path); err == nil {
				sizesAndTimes += fmt.Sprintln(info.Size(), info.ModTime())
			}
		}
		return sizesAndTimes
	}
	before := stamp()
	if err := copyFile(to, from); err != nil {
		return err
	}
	if err := copyFile(to+logSuffix, from+logSuffix); err != nil && !errors.Is(err, os.ErrNotExist) {
		return err
	}
	if stamp() != before {
		return errors.New("the store changed while it was copied from its read-only place: try again")
	}
	return nil
}

func copyFile(to, from string) error {
	source, err := os.Open(from)
	if err != nil {
		return err
	}
	defer source.Close()
	target, err := os.Create(to)
	if err != nil {
		return err
	}
	_, err = io.Copy(target, source)
	return errors.Join(err, target.Close())
}
