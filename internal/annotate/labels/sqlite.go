package labels

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"path/filepath"
	"time"

	"modernc.org/sqlite"
	sqlitelib "modernc.org/sqlite/lib"

	"github.com/spellrank/spellrank/internal/input/database"
)

const (
	// lockPoll is how long SQLite itself waits for the write lock. Nothing interrupts that wait, so it is short
	// and repeated.
	lockPoll = 100 * time.Millisecond
	// readWait covers the moments in which even a reader must wait: a recovery, or another process's last checkpoint.
	readWait = 15 * time.Second
	// cacheKiB holds the busy parts of the indexes in an import of a million pairs.
	cacheKiB = 40_000
	// keptLogBytes is the size to which the write-ahead log shrinks after a large import.
	keptLogBytes = 16 << 20
)

var (
	errReadOnly = errors.New("the store cannot be changed: its file or its folder is read-only")
	errDiskFull = errors.New("the store's disk is full")
)

// checkSQLitePath reports in plain words why path can be no store.
func checkSQLitePath(path string, create bool) error {
	if path == "" || database.IsAddress(path) {
		return errors.New("a store is a file path, a postgres:// URL or a connection string of keywords")
	}
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, os.ErrNotExist) && !create:
		return errors.New("no such label store; `annotations import` or `annotations queue` creates one")
	case errors.Is(err, os.ErrNotExist):
		if _, err := os.Stat(filepath.Dir(path)); err != nil {
			return errors.New("its folder does not exist")
		}
	case err != nil:
		return errors.Unwrap(err)
	case info.IsDir():
		return errors.New("a folder, not a label store")
	case info.Size() > 0 && !database.IsSQLiteFile(path):
		return errors.New("not a label store: it is not a readable SQLite file")
	case !isWritable(path):
		// SQLite would open it, and leave -wal and -shm files of this user's beside it, which lock its owner out.
		return errReadOnly
	}
	return nil
}

func connectSQLite(path string, wait time.Duration) (*sql.DB, error) {
	return database.OpenSQLite(path, url.Values{"_txlock": {"immediate"}, "_pragma": {
		fmt.Sprintf("busy_timeout(%d)", wait.Milliseconds()),
		"synchronous(FULL)", // a confirmed label is on disk
		fmt.Sprintf("cache_size(-%d)", cacheKiB),
		fmt.Sprintf("journal_size_limit(%d)", keptLogBytes),
	}})
}

// explainSQLite replaces the failures that a user can mend with errors that say how.
func explainSQLite(err error) error {
	failure, ok := errors.AsType[*sqlite.Error](err)
	if !ok {
		return err
	}
	const primaryCode = 0xff
	switch failure.Code() & primaryCode {
	case sqlitelib.SQLITE_BUSY:
		return ErrBusy
	case sqlitelib.SQLITE_READONLY, sqlitelib.SQLITE_CANTOPEN:
		return errReadOnly
	case sqlitelib.SQLITE_FULL:
		return errDiskFull
	}
	return err
}

// whileBusy repeats an attempt for as long as another process holds SQLite's lock, and ctx lasts.
func whileBusy(ctx context.Context, attempt func() error) error {
	const pause = 5 * time.Millisecond // for the attempts that fail without a wait of SQLite's own
	for {
		if err := explainSQLite(attempt()); !errors.Is(err, ErrBusy) || ctx.Err() != nil {
			return err
		}
		time.Sleep(pause)
	}
}

func (s *Store) beginSQLite(ctx context.Context) (tx *sql.Tx, err error) {
	err = whileBusy(ctx, func() (err error) {
		tx, err = s.writer.BeginTx(ctx, nil)
		return err
	})
	return tx, err
}

// prepareSQLite turns on the write-ahead log, with which readers never wait for an import.
func (s *Store) prepareSQLite(ctx context.Context) error {
	c := s.read(ctx)
	if c.number(`SELECT COUNT(*) FROM sqlite_master WHERE type = 'table'
		AND NOT EXISTS (SELECT 1 FROM sqlite_master WHERE name = 'label_schema')`) > 0 || c.err != nil {
		return cmp.Or(c.err, errors.New("not a label store: it is another program's SQLite database"))
	}
	ctx, cancel := context.WithTimeout(ctx, s.wait)
	defer cancel()
	return whileBusy(ctx, func() error {
		_, err := s.writer.ExecContext(ctx, `PRAGMA journal_mode = WAL`)
		return err
	})
}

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
