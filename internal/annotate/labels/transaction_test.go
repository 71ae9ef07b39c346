package labels

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"sync"
	"testing"
	"time"

	"github.com/spellrank/spellrank/internal/input"
)

// hold keeps the write lock until the returned function is called.
func (f fixture) hold() (release func()) {
	locked, done := make(chan struct{}), make(chan struct{})
	var holder sync.WaitGroup
	holder.Go(func() {
		check(f.write(f.ctx, func(*transaction) error {
			close(locked)
			<-done
			return nil
		}))
	})
	<-locked
	return func() {
		close(done)
		holder.Wait()
	}
}

func TestAChangeBehindAnotherGivesUpInTime(t *testing.T) {
	onEach(t, func(t *testing.T, f fixture) {
		other := opened(t, f.address)
		for _, holder := range []fixture{f, other} {
			release := holder.hold()
			// Were each given its wait only once its turn came, these would outlast the test's ten minutes.
			f.wait = 200 * time.Millisecond
			var team sync.WaitGroup
			for range 3000 {
				team.Go(func() {
					if _, err := f.Next(f.ctx, "kim", 0); !errors.Is(err, ErrBusy) {
						t.Errorf("a change behind the lock gave %v", err)
					}
				})
			}
			team.Wait()

			f.wait = time.Hour
			ctx, interrupt := context.WithCancel(f.ctx)
			time.AfterFunc(50*time.Millisecond, interrupt)
			if _, err := f.Next(ctx, "kim", 0); !errors.Is(err, context.Canceled) {
				t.Errorf("an interrupted wait gave %v", err)
			}
			must(f.Progress(f.ctx))
			release()
			f.judge("kim", "dor", "door")
		}
	})
}

func TestAStalledFileHoldsNoLock(t *testing.T) {
	onEach(t, func(t *testing.T, f fixture) {
		stalled := make(chan struct{})
		ctx, interrupt := context.WithCancel(f.ctx)
		go func() {
			<-stalled
			f.judge("lee", "mta", "mat")
			interrupt()
		}()
		_, err := f.Import(ctx, []string{f.file(manyRows(350))}, ImportOptions{Annotator: "kim", Seen: func(p input.Pair) {
			if p.Line == 250 {
				close(stalled)
				<-f.ctx.Done()
			}
		}})
		if !errors.Is(err, context.Canceled) {
			t.Errorf("the interrupted import gave %v", err)
		}
		f.expect(Selection{}, "mta>mat")
	})
}

func TestStrictDefaultIsolation(t *testing.T) {
	for _, level := range []string{"repeatable read", "serializable"} {
		address := postgresAddress(t) + "&default_transaction_isolation=" + url.PathEscape(level)
		const annotators, each = 4, 10
		var team sync.WaitGroup
		for a := range annotators {
			team.Go(func() {
				f := opened(t, address)
				for i := range each {
					f.judge(fmt.Sprint(a), fmt.Sprint("query ", i), "answer")
					must(f.Search(f.ctx, Search{}))
				}
			})
		}
		team.Wait()
		f := opened(t, address)
		f.checkTotals()
		if n := f.number(`SELECT COUNT(*) FROM label_history`); n != annotators*each {
			t.Errorf("%s: %d labels", level, n)
		}
	}
}

func (f fixture) number(statement string) int64 {
	c := f.read(f.ctx)
	n := c.number(statement)
	check(c.err)
	return n
}

func TestAFailedStatementUndoesItsWholeChange(t *testing.T) {
	onEach(t, func(t *testing.T, f fixture) {
		err := f.write(f.ctx, func(t *transaction) error {
			for _, id := range []int{1, 1, 2} {
				t.exec(`INSERT INTO label_skips VALUES ('kim', ?)`, id)
			}
			return errRollBack // which must not hide the failure
		})
		if n := f.number(`SELECT COUNT(*) FROM label_skips`); err == nil || n != 0 {
			t.Errorf("%d rows are kept after %v", n, err)
		}
	})
}
