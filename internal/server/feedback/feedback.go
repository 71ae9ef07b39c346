// Package feedback records what searchers did with corrections, as JSON Lines for labelling and training.
package feedback

import (
	"bytes"
	"errors"
	"fmt"
	"net/http"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/spellrank/spellrank/internal/input/searchlog"
	"github.com/spellrank/spellrank/internal/server/wire"
)

// Log appends events to a file. It is safe for concurrent use.
type Log struct {
	path     string
	maxBytes int64
	key      *searchlog.VisitKey
	writing  sync.Mutex
}

// Open checks that the file can be appended to, and creates it if need be. It will not grow past maxBytes.
func Open(path string, maxBytes int64, key *searchlog.VisitKey) (*Log, error) {
	l := &Log{path: path, maxBytes: maxBytes, key: key}
	file, err := l.open()
	if err != nil {
		return nil, err
	}
	return l, file.Close()
}

// open is called for each event, so that the file can be moved away for import at any time.
func (l *Log) open() (*os.File, error) {
	file, err := os.OpenFile(l.path, os.O_RDWR|os.O_APPEND|os.O_CREATE, 0o640)
	if err != nil {
		return nil, fmt.Errorf("feedback: %w", err)
	}
	return file, nil
}

// Append returns once the event is on disk. A fault of the event's is a *wire.Error.
func (l *Log) Append(event Event) error {
	if err := event.check(); err != nil {
		return err
	}
	var line bytes.Buffer
	event.Visit = wire.Visit(l.key.Hash(string(event.Visit)))
	precision := time.Second
	if event.Visit != "" {
		precision = time.Millisecond // to fall in order with the visit's searches
	}
	at := time.Now().UTC().Truncate(precision)
	record := Record{Version: searchlog.Version, Time: at.Format(time.RFC3339Nano), Event: event}
	if err := wire.Append(&line, record); err != nil {
		return err
	}
	file, err := l.open()
	if err != nil {
		return err
	}
	defer file.Close()
	if err := l.write(file, line.Bytes()); err != nil {
		return err
	}
	// Outside the lock, so that concurrent events share the wait for the disk.
	return file.Sync()
}

func (l *Log) write(file *os.File, line []byte) error {
	l.writing.Lock()
	defer l.writing.Unlock()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	if info.Size()+int64(len(line)) > l.maxBytes {
		return wire.Errorf(http.StatusInsufficientStorage, "feedback_full",
			"the feedback file is at its limit of %d MiB (--feedback-max-mib); move it away", l.maxBytes>>20)
	}
	if err := searchlog.EndLine(file, info.Size()); err != nil {
		return err
	}
	_, err = file.Write(line)
	return err
}

// Event is the body of POST /feedback.
type Event struct {
	Query      string `json:"query"`
	Correction string `json:"correction"`
	// Event is one of searchlog's events, but a search.
	Event string `json:"event"`
	Model string `json:"model"`
	// Visit is the caller's id in a body, and its hash in a Record.
	Visit wire.Visit `json:"visit,omitempty"`
	// Position is that of a clicked result, from 1.
	Position int `json:"position,omitempty"`
}

// Record is one line of a feedback file. Its fields are among those of searchlog.Record.
type Record struct {
	Version int `json:"version"`
	// Time is in RFC 3339 form, in UTC.
	Time string `json:"time"`
	Event
}

func (e Event) check() error {
	switch {
	case e.Event != searchlog.SuggestionTaken && e.Event != searchlog.CorrectionUndone && e.Event != searchlog.Click:
		return wire.Invalid("event must be %s, %s or %s", searchlog.SuggestionTaken, searchlog.CorrectionUndone,
			searchlog.Click)
	case e.Event != searchlog.Click && (strings.TrimSpace(e.Query) == "" || strings.TrimSpace(e.Correction) == ""):
		return wire.Invalid("query and correction are both needed")
	case strings.TrimSpace(e.Query) == "":
		return wire.Invalid("a click needs its query, as it was typed")
	case e.Position < 0:
		return wire.Invalid("position must not be negative")
	}
	return errors.Join(wire.CheckText("query", e.Query), wire.CheckText("correction", e.Correction),
		wire.CheckText("model", e.Model))
}
