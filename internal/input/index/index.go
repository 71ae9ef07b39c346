// Package index reads the documents of an index of OpenSearch, Elasticsearch, Solr or Meilisearch.
package index

import (
	"errors"
	"fmt"
	"hash/maphash"
	"slices"
	"time"
)

const (
	// pageSize is large enough that round trips cost little, and within every engine's default limit.
	pageSize = 1000
	// sampleSize documents are read whole, to learn the names of the fields.
	sampleSize = 100
	// mostRestarts bounds how often the reading starts over because the engine has lost its place.
	mostRestarts   = 3
	reportInterval = 5 * time.Second
)

// Options say what to read.
type Options struct {
	// Fields picks those to read, given the first documents whole. lacks reports whether the engine is sure that it
	// has no such field.
	Fields func(sample []map[string]any, lacks func(field string) bool) ([]string, error)
	// Warn is told of each retry and doubt, and Report how far the reading has come.
	Warn, Report func(message string)

	firstPause time.Duration
}

// document has the id of a document, which is unique in the whole search, and its fields.
type document struct {
	id     string
	fields map[string]any
}

// page is some documents, and the number in the whole search, which is -1 if the engine did not say.
type page struct {
	documents []document
	total     int64
}

// engine is what differs between the engines.
type engine interface {
	// sample gives some documents with all their fields.
	sample(size int) (page, error)
	// lacks reports whether the engine is sure that it has no such field.
	lacks(field string) bool
	// next gives the following page, which is empty at the end. After errLostPlace it starts over.
	next(fields []string, size int) (page, error)
	// fixed reports whether the pages come from one unchanging view of the index.
	fixed() bool
	close()
}

var (
	errLostPlace = errors.New("the engine has lost its place in the index, as it does when a node restarts")
	errStuck     = errors.New("the engine gives the same page again; a proxy may be dropping a part of the request")
)

// Read calls visit with the fields of each document at a URL.
// It fails rather than read only a part of the index. No error or warning quotes the URL.
func Read(source string, o Options, visit func(fields map[string]any) error) error {
	a, err := parseAddress(source)
	if err != nil {
		return err
	}
	c, err := newClient(a, o)
	if err != nil {
		return err
	}
	defer c.http.CloseIdleConnections()
	var from engine = &elastic{client: c}
	if a.solr {
		from = &solr{client: c}
	} else if a.meili {
		from = &meili{client: c}
	}
	defer from.close()

	size := sampleSize
	sample, err := shrinking(&size, from.sample)
	if err != nil {
		return err
	}
	if len(sample.documents) == 0 {
		return errors.New("the search finds no document; if they were just indexed, refresh or commit first")
	}
	var documents []map[string]any
	for _, d := range sample.documents {
		documents = append(documents, d.fields)
	}
	fields, err := o.Fields(documents, from.lacks)
	if err != nil {
		return err
	}
	return eachDocument(o, from, fields, func(d document) error { return visit(d.fields) })
}

func countOf(total int64) string {
	if total < 0 {
		return "all"
	}
	return fmt.Sprint(total)
}

// shrinking asks for fewer documents for as long as the page is too large for us or for the engine.
func shrinking(size *int, ask func(size int) (page, error)) (page, error) {
	for {
		const divisor = 4
		p, err := ask(*size)
		if *size == 1 || !errors.Is(err, errTooLarge) && !refusedWith(err, "max_result_window") {
			return p, err
		}
		*size = max(*size/divisor, 1)
	}
}

// eachDocument visits every document once, even if the reading has to start over.
func eachDocument(o Options, from engine, fields []string, visit func(document) error) error {
	var (
		seed = maphash.MakeSeed()
		// visited holds the hashes of the ids. The first earlier of them, from before the last restart, are sorted.
		visited           []uint64
		earlier, restarts int
		// passed and total count the documents since the last restart.
		passed, total int64
		reported      = time.Now()
	)
	for size := pageSize; ; {
		p, err := shrinking(&size, func(size int) (page, error) { return from.next(fields, size) })
		if errors.Is(err, errLostPlace) && restarts < mostRestarts {
			o.Warn(err.Error() + "; starting over, without the documents that were read")
			slices.Sort(visited)
			earlier, restarts, passed = len(visited), restarts+1, 0
			continue
		}
		if err != nil {
			return err
		}
		if passed == 0 {
			total = p.total
		}
		if len(p.documents) == 0 {
			break
		}
		for _, d := range p.documents {
			hash := maphash.String(seed, d.id)
			if _, seen := slices.BinarySearch(visited[:earlier], hash); seen {
				continue
			}
			visited = append(visited, hash)
			if err := visit(d); err != nil {
				return err
			}
		}
		passed += int64(len(p.documents))
		if time.Since(reported) >= reportInterval {
			o.Report(fmt.Sprintf("read %d of %s documents", len(visited), countOf(total)))
			reported = time.Now()
		}
	}
	if passed < total && from.fixed() {
		return fmt.Errorf("the engine gave only %d of its %d documents", passed, total)
	}
	if passed < total {
		o.Warn(fmt.Sprintf("read %d documents of the %d that there were at the start; the others were deleted "+
			"meanwhile, or share their id with one that was read", passed, total))
	}
	o.Report(fmt.Sprintf("read %d documents", len(visited)))
	return nil
}
