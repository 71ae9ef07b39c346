package gateway

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"time"

	"github.com/spellrank/spellrank/internal/server/wire"
)

// maxSpelling bounds the searches that wait for the corrector. More would only run out of time.
const maxSpelling = 1024

var errPanic = errors.New("panic")

// guard turns a panic into an error.
func (g *Gateway) guard(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = errPanic
			g.warn("a search went through without spelling", fmt.Sprintf("panic: %v\n%s", cause, debug.Stack()))
		}
	}()
	return work()
}

// startSpelling runs work with the corrector, within the time limit. Only the time spent in wait counts as added to the
// search. After an error work may still be running, so nothing that it writes may be read.
func (x *exchange) startSpelling(work func(*wire.Session) error) (wait func() error) {
	place := wire.Share{Budget: &x.spelling}
	if err := place.Add(1); err != nil {
		return func() error { return err }
	}
	ctx, cancel := context.WithTimeout(x.context, x.left)
	var models []wire.Answerer
	done := make(chan error, 1)
	go func() {
		defer place.Release()
		defer cancel()
		done <- x.guard(func() error {
			session, release := x.config.Session(ctx)
			defer release()
			err := work(session)
			models = session.Answered
			return err
		})
	}()
	return func() error {
		defer x.spend(time.Now())
		<-ctx.Done() // the work has ended, or its time
		select {
		case err := <-done:
			for _, model := range models {
				if !slices.Contains(x.models, model) {
					x.models = append(x.models, model)
				}
			}
			return err
		default:
			return ctx.Err()
		}
	}
}

// spend takes the time since start from what may be added to the search.
func (x *exchange) spend(start time.Time) { x.left -= time.Since(start) }
