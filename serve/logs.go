package main

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spellrank/spellrank/internal/input/searchlog"
	"github.com/spellrank/spellrank/internal/server"
	"github.com/spellrank/spellrank/internal/server/feedback"
)

// openLogs opens the search log and the feedback file, with one key for the visits of both.
func (f *flags) openLogs(config *server.Config) (err error) {
	if f.SearchLog == "" && f.Feedback == "" {
		return nil
	}
	key, keyErr := f.visitKey()
	if keyErr != nil {
		// A feedback file may be writable in a folder that is not.
		key = searchlog.NewVisitKey(rand.Text())
	}
	if f.Feedback != "" {
		config.Feedback, err = feedback.Open(f.Feedback, int64(f.FeedbackMaxMiB)<<20, key)
	}
	if err == nil && f.SearchLog != "" {
		config.SearchLog, err = searchlog.Open(f.SearchLog, config.SearchLogBytes, key, config.Logger)
	}
	if err == nil && keyErr != nil {
		config.Logger.Warn("visits will hash differently after a restart; set --visit-key", "error", keyErr)
	}
	return err
}

func (f *flags) visitKey() (*searchlog.VisitKey, error) {
	if f.VisitKey != "" {
		return searchlog.NewVisitKey(f.VisitKey), nil
	}
	beside := cmp.Or(f.SearchLog, f.Feedback)
	if info, err := os.Lstat(beside); err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is no plain file, so no key is kept beside it", beside)
	}
	return searchlog.StoredVisitKey(filepath.Dir(beside))
}

// closeLogs writes the last searches. A disk that hangs must not keep the process alive.
func closeLogs(config *server.Config) {
	ctx, cancel := context.WithTimeout(context.Background(), config.ShutdownTimeout)
	defer cancel()
	if err := config.SearchLog.Close(ctx); err != nil {
		config.Logger.Error("shutting down", "error", err)
	}
}
