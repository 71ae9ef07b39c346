package labels

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
)

const (
	// writeLock is the key of the advisory lock that every change takes: "SpelRank" in ASCII.
	writeLock = 0x5370656c52616e6b
	// frozenAfter is when the server ends the change of a silent client, such as a laptop that went to sleep in an
	// import. It is shorter than WriteWait, so that the labels behind it get through.
	frozenAfter = time.Minute
)

func (s *Store) beginPostgres(ctx context.Context) (*sql.Tx, error) {
	// At a stricter level, which may be the server's default, the snapshot would date from before the lock was granted.
	tx, err := s.writer.BeginTx(ctx, &sql.TxOptions{Isolation: sql.LevelReadCommitted})
	if err != nil {
		return nil, err
	}
	// Every lookup here has an index, which the planner would pass over in a table that was small when last analysed.
	_, err = tx.ExecContext(ctx, fmt.Sprintf(`SET LOCAL enable_seqscan = off; SET LOCAL jit = off;
		SET LOCAL lock_timeout = %d; SET LOCAL idle_in_transaction_session_timeout = %d;
		SELECT pg_advisory_xact_lock(%d)`, s.wait.Milliseconds(), frozenAfter.Milliseconds(), int64(writeLock)))
	if err == nil {
		return tx, nil
	}
	_ = tx.Rollback() // err says more
	const lockTimeout, statementTimeout = "55P03", "57014"
	failure, ok := errors.AsType[*pgconn.PgError](err)
	if ok && (failure.Code == lockTimeout || failure.Code == statementTimeout) {
		return nil, ErrBusy
	}
	return nil, err
}

// bind rewrites the ? of a statement as PostgreSQL's $1, $2 and so on.
func (s *Store) bind(statement string) string {
	if !s.postgres {
		return statement
	}
	var bound strings.Builder
	for i, part := range strings.Split(statement, "?") {
		if i > 0 {
			bound.WriteString("$" + strconv.Itoa(i))
		}
		bound.WriteString(part)
	}
	return bound.String()
}
