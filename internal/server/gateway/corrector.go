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

// startSpelling does work with the corrector on each search, within the time limit. Only the time spent in wait counts
// as added to the request.
func (x *exchange) startSpelling(searches []*search, work func(*search, *wire.Session) error) (wait func() error) {
	place := wire.Share{Budget: &x.spelling}
	if err := place.Add(min(len(searches), 1)); err != nil || searches == nil {
		return func() error { return err }
	}
	// The work gets copies, since it may go on after its time is up.
	copies := make([]search, len(searches))
	for i, s := range searches {
		copies[i] = *s
	}
	ctx, cancel := context.WithTimeout(x.context, x.left)
	var models []wire.Answerer
	done := make(chan error, 1)
	go func() {
		defer place.Release()
		defer cancel()
		done <- x.guard(func() (err error) {
			session, release := x.config.Session(ctx)
			defer release()
			corrector := session.Corrector
			for i := 0; i < len(copies) && err == nil; i++ {
				copies[i].doubts, session.Corrector = nil, wary{corrector, &copies[i]}
				err = work(&copies[i], session)
			}
			models = session.Answered
			return err
		})
	}()
	return func() (err error) {
		defer x.spend(time.Now())
		<-ctx.Done() // the work has ended, or its time
		select {
		case err = <-done:
		default:
			err = ctx.Err()
		}
		if err != nil {
			return err
		}
		for i, s := range searches {
			*s = copies[i]
		}
		for _, model := range models {
			if !slices.Contains(x.models, model) {
				x.models = append(x.models, model)
			}
		}
		return nil
	}
}

// spend takes the time since start from what may be added to the search.
func (x *exchange) spend(start time.Time) { x.left -= time.Since(start) }
