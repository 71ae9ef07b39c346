package searchlog

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"time"
)

const (
	// maxWaiting bounds the bytes that wait for the disk: some 15,000 lines.
	maxWaiting = 4 << 20
	// writeInterval gathers a busy server's lines into few writes. It is also what a crash can lose.
	writeInterval = 50 * time.Millisecond
)

// Writer appends searches to a log without ever waiting for the disk. It is safe for concurrent use.
type Writer struct {
	// Written and Dropped count lines.
	Written, Dropped atomic.Uint64

	out    io.Writer
	key    *VisitKey
	logger *slog.Logger

	mutex   sync.Mutex
	waiting []byte
	closed  bool

	wake, closing, done chan struct{}
}

// Open starts a log at path, which with its rotated files stays within maxBytes.
func Open(path string, maxBytes int64, key *VisitKey, logger *slog.Logger) (*Writer, error) {
	out := newRotation(path, maxBytes)
	// A wrong path must stop the server from starting, and a full disk must not.
	if _, err := out.Write(nil); err != nil && !errors.Is(err, syscall.ENOSPC) && !errors.Is(err, syscall.EDQUOT) {
		return nil, fmt.Errorf("search log: %w", err)
	}
	return NewWriter(out, key, logger), nil
}

// NewWriter starts a log that goes to out.
func NewWriter(out io.Writer, key *VisitKey, logger *slog.Logger) *Writer {
	w := &Writer{
		out: out, key: key, logger: logger,
		wake: make(chan struct{}, 1), closing: make(chan struct{}), done: make(chan struct{}),
	}
	go w.run()
	return w
}

// Add logs a search, or counts it as dropped. It sets the version, the event and a missing time, and hashes the visit.
// A nil Writer does nothing, and a blank query is no search.
func (w *Writer) Add(r Record) {
	if w == nil || strings.TrimSpace(r.Query) == "" {
		return
	}
	if r.Time.IsZero() {
		r.Time = time.Now()
	}
	r.Version, r.Event, r.Time, r.Visit = Version, Search, r.Time.UTC().Truncate(time.Millisecond), w.key.Hash(r.Visit)
	var line bytes.Buffer
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	if encoder.Encode(r) != nil || !w.enqueue(line.Bytes()) {
		w.Dropped.Add(1)
		return
	}
	select {
	case w.wake <- struct{}{}:
	default:
	}
}

func (w *Writer) enqueue(line []byte) bool {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.closed || len(w.waiting)+len(line) > maxWaiting {
		return false
	}
	w.waiting = append(w.waiting, line...)
	return true
}

func (w *Writer) run() {
	defer close(w.done)
	var lines []byte
	for failing, closed := false, false; !closed; {
		select {
		case <-w.wake:
		case <-w.closing:
		}
		w.mutex.Lock()
		lines, w.waiting, closed = w.waiting, lines[:0], w.closed
		w.mutex.Unlock()
		if len(lines) > 0 {
			failing = w.write(lines, failing)
		}
		select {
		case <-time.After(writeInterval):
		case <-w.closing:
		}
	}
}

// write reports whether it failed. Only the first failure of a run is logged, and its end.
func (w *Writer) write(lines []byte, wasFailing bool) (failed bool) {
	n, err := w.out.Write(lines)
	w.Written.Add(uint64(bytes.Count(lines[:n], []byte{'\n'})))
	w.Dropped.Add(uint64(bytes.Count(lines[n:], []byte{'\n'})))
	switch {
	case err != nil && !wasFailing:
		w.logger.Error("the search log cannot be written; its lines are being dropped", "error", err)
	case err == nil && wasFailing:
		w.logger.Info("the search log is being written again", "dropped", w.Dropped.Load())
	}
	return err != nil
}

// Close writes the lines that wait, unless ctx ends first. Later searches are dropped.
func (w *Writer) Close(ctx context.Context) error {
	if w == nil {
		return nil
	}
	w.mutex.Lock()
	if !w.closed {
		w.closed = true
		close(w.closing)
	}
	w.mutex.Unlock()
	select {
	case <-w.done:
		return nil
	case <-ctx.Done():
		return fmt.Errorf("the last lines of the search log were not written: %w", ctx.Err())
	}
}
