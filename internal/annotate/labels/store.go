// Package labels keeps labelled queries, their history and the queue of queries to label, in SQLite or PostgreSQL.
//
// Labels are only ever added or marked as undone. What they amount to for a query is worked out by settle and
// kept in the query's row, and running totals are kept beside it, so that no page has to scan the store.
package labels

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/spellrank/spellrank/internal/input/database"
)

// Errors that a caller can test for with errors.Is.
var (
	ErrNotFound = errors.New("not found")
	ErrInvalid  = errors.New("invalid")
	// ErrBusy ends a change that has waited for WriteWait.
	ErrBusy = errors.New("the store is busy with another change, such as a large import: try again when that has ended")
)

// WriteWait is how long a change waits, in all, for those ahead of it: twice an import of a million pairs.
const WriteWait = 2 * time.Minute

// Reads are short, so a few connections serve a team.
const (
	maxReaders     = 8
	maxIdleReaders = 4
)

// Store is safe for concurrent use, also by several processes.
type Store struct {
	// writer is a connection apart from db, so that no number of readers keeps a label waiting.
	db, writer *sql.DB
	name       string
	postgres   bool
	// turn queues this process's changes in their order.
	turn chan struct{}
	wait time.Duration
	now  func() time.Time
	// copyFolder, unless empty, holds the private copy that stands for a read-only store.
	copyFolder string
}

// Open opens a store, and creates or upgrades it as needed.
func Open(ctx context.Context, address string) (*Store, error) { return open(ctx, address, true) }

// OpenExisting is Open, except that a missing store is an error.
func OpenExisting(ctx context.Context, address string) (*Store, error) {
	return open(ctx, address, false)
}

func open(ctx context.Context, address string, create bool) (s *Store, err error) {
	defer func() {
		if err != nil {
			err = fmt.Errorf("%s: %w", database.DisplayName(address), err)
		}
	}()
	s = &Store{name: database.DisplayName(address), postgres: database.IsPostgres(address), turn: make(chan struct{}, 1),
		wait: WriteWait, now: time.Now}
	connect := func(time.Duration) (*sql.DB, error) { return database.OpenPostgres(address, "") }
	if !s.postgres {
		if err := checkSQLitePath(address, create); err != nil {
			return nil, err
		}
		connect = func(wait time.Duration) (*sql.DB, error) { return connectSQLite(address, wait) }
	}
	if s.db, err = connect(readWait); err != nil {
		return nil, err
	}
	if s.writer, err = connect(lockPoll); err != nil {
		return nil, errors.Join(err, s.db.Close())
	}
	s.db.SetMaxOpenConns(maxReaders)
	s.db.SetMaxIdleConns(maxIdleReaders)
	s.writer.SetMaxOpenConns(1)
	if err := s.migrate(ctx, create); err != nil {
		s.Close()
		return nil, explainSQLite(err)
	}
	return s, nil
}

// Close releases the store's connections.
func (s *Store) Close() error {
	err := errors.Join(s.writer.Close(), s.db.Close())
	if s.copyFolder != "" {
		err = errors.Join(err, os.RemoveAll(s.copyFolder))
	}
	return err
}

// Name is the store's address without its password.
func (s *Store) Name() string { return s.name }

// IsStore reports whether address is that of PostgreSQL or of an SQLite file.
func IsStore(address string) bool {
	return database.IsPostgres(address) || database.IsSQLiteFile(address)
}
