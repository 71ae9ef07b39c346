package searchlog

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"
)

var quiet = slog.New(slog.DiscardHandler)

const version1 = `{"version":1,"time":"2026-01-02T03:04:05.678Z","event":"search","query":"gardn\n<hose>",` +
	`"action":"correct","correction":"garden hose","hits":0,"corrected_hits":12,"hits_from":"engine","model":"shop",` +
	`"model_id":"70139146","route":"gateway","visit":"9f70eb4f1d9f0194d58bc08c41ce2b3b"}` + "\n"

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func parse(line []byte) Record {
	var r Record
	err := json.Unmarshal(line, &r)
	return must(r, err)
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(lines []byte) (int, error) { return f(lines) }

func TestLinesAreOfVersion1(t *testing.T) {
	var out bytes.Buffer
	w := NewWriter(&out, NewVisitKey("0123456789abcdef"), quiet)
	w.Add(Record{
		Time: time.Date(2026, 1, 2, 4, 4, 5, 678900000, time.FixedZone("", 3600)), Query: "gardn\n<hose>", Action: Correct,
		Correction: "garden hose", Hits: new(0), CorrectedHits: new(12), HitsFrom: Engine, Model: "shop",
		ModelID: "70139146", Route: "gateway", Visit: "ann@example.com",
	})
	w.Add(Record{Query: " "})
	if err := w.Close(t.Context()); err != nil || out.String() != version1 {
		t.Errorf("%v: %s", err, &out)
	}
}

func TestRotationKeepsTheNewestLinesWithinTheSize(t *testing.T) {
	const searches, maxBytes = 500, 16000
	path := filepath.Join(t.TempDir(), "searches.jsonl")
	neighbour := filepath.Join(filepath.Dir(path), "searches-old.jsonl")
	ofFirstRelease := filepath.Join(filepath.Dir(path), "searches-20200102T030405.678Z.jsonl")
	for _, file := range []string{path, neighbour, ofFirstRelease} {
		if err := os.WriteFile(file, []byte(`{"cut`), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	w := must(Open(path, maxBytes, nil, quiet))
	if content := must(os.ReadFile(path)); string(content) != "{\"cut\n" {
		t.Errorf("a cut line was left as %q", content)
	}
	for i := range searches {
		w.Add(Record{Query: strconv.Itoa(i)})
	}
	if err := w.Close(t.Context()); err != nil || w.Written.Load() != searches || w.Dropped.Load() != 0 {
		t.Fatalf("%v, %d written, %d dropped", err, w.Written.Load(), w.Dropped.Load())
	}
	for len(Rotated(path)) >= parts { // the oldest files are deleted in the background
		time.Sleep(time.Millisecond)
	}
	var all []byte
	for file := range Files(path) {
		all = append(all, must(os.ReadFile(file))...)
	}
	if len(all) > maxBytes || len(all) < maxBytes/2 {
		t.Errorf("the log holds %d bytes", len(all))
	}
	lines := slices.Collect(bytes.Lines(all))
	for i, line := range lines {
		if want := strconv.Itoa(searches - len(lines) + i); parse(line).Query != want {
			t.Fatalf("found %s in place of search %s", line, want)
		}
	}
	if _, err := os.Stat(neighbour); err != nil {
		t.Error(err)
	}
}

func TestAHungDiskDropsLinesAndHoldsNobodyUp(t *testing.T) {
	const searches = 3 * maxWaiting / 1000
	free := make(chan struct{})
	w := NewWriter(writerFunc(func(lines []byte) (int, error) {
		<-free
		return len(lines), nil
	}), nil, quiet)
	for range searches {
		w.Add(Record{Query: strings.Repeat("a", 1000)})
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if err := w.Close(ended); !errors.Is(err, context.Canceled) {
		t.Errorf("closing gave %v", err)
	}
	close(free)
	if err := w.Close(t.Context()); err != nil || w.Dropped.Load() == 0 || w.Written.Load()+w.Dropped.Load() != searches {
		t.Errorf("%v, %d written, %d dropped", err, w.Written.Load(), w.Dropped.Load())
	}
}

func TestAFullDiskIsCountedAndToldOnce(t *testing.T) {
	var told bytes.Buffer
	outcomes := make(chan error)
	w := NewWriter(writerFunc(func(lines []byte) (int, error) {
		if err := <-outcomes; err != nil {
			return len(lines) / 2, err
		}
		return len(lines), nil
	}), nil, slog.New(slog.NewTextHandler(&told, nil)))
	full := errors.New("no space left")
	for _, outcome := range []error{full, full, nil} {
		w.Add(Record{Query: "hose"})
		outcomes <- outcome
	}
	err := w.Close(t.Context())
	if err != nil || w.Written.Load() != 1 || w.Dropped.Load() != 2 || strings.Count(told.String(), full.Error()) != 1 {
		t.Errorf("%v, %d written, %d dropped: %s", err, w.Written.Load(), w.Dropped.Load(), &told)
	}
}

func TestAFolderKeepsOneKey(t *testing.T) {
	folder, hashes := t.TempDir(), make([]string, 8)
	var group sync.WaitGroup
	for i := range hashes {
		group.Go(func() { hashes[i] = must(StoredVisitKey(folder)).Hash("10.0.0.1") })
	}
	group.Wait()
	elsewhere := must(StoredVisitKey(t.TempDir())).Hash("10.0.0.1")
	if len(slices.Compact(hashes)) != 1 || hashes[0] == elsewhere || len(must(os.ReadDir(folder))) != 1 {
		t.Errorf("hashes %q, and %q elsewhere", hashes, elsewhere)
	}
}

// BenchmarkAdd times what a search waits for.
func BenchmarkAdd(b *testing.B) {
	w := NewWriter(io.Discard, NewVisitKey("0123456789abcdef"), quiet)
	search := parse([]byte(version1))
	for b.Loop() {
		w.Add(search)
	}
	if err := w.Close(b.Context()); err != nil {
		b.Error(err)
	}
}
