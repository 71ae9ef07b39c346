package gateway

import (
	"bytes"
	"compress/gzip"
	"io"
	"maps"
	"net/http"
	"strconv"
	"strings"
	"sync"
)

const (
	// maxMemory bounds what the bodies of all searches take together. Past it, searches are only streamed.
	maxMemory = 256 << 20
	// copies is how many times its size a body may take while it is read, parsed, edited and written.
	copies = 8
	// freeBytes of each body are not counted, so that large ones cannot keep spelling from small ones.
	freeBytes = 16 << 10
	// maxReplySize is the largest reply that is held in memory to be edited.
	maxReplySize = 32 << 20
	// maxForwardedSize is the largest that is held only to be looked at. A larger one has hits, and is streamed.
	maxForwardedSize = 4 << 20
)

// gzipWriters are kept, since a compressor's state is hundreds of kilobytes.
var gzipWriters = sync.Pool{New: func() any {
	w, _ := gzip.NewWriterLevel(nil, gzip.BestSpeed) // the level is valid
	return w
}}

// newResponse makes a whole reply, compressed if its header says so.
func newResponse(status int, header http.Header, body []byte) *http.Response {
	if strings.EqualFold(header.Get("Content-Encoding"), "gzip") {
		var zipped bytes.Buffer
		writer := gzipWriters.Get().(*gzip.Writer)
		defer gzipWriters.Put(writer)
		writer.Reset(&zipped)
		_, _ = writer.Write(body) // a buffer takes everything
		_ = writer.Close()
		body = zipped.Bytes()
	}
	header.Set("Content-Length", strconv.Itoa(len(body)))
	return &http.Response{
		StatusCode: status, Header: header, ContentLength: int64(len(body)), Body: io.NopCloser(bytes.NewReader(body)),
	}
}

// readableHeader copies a request's headers, less the encodings of a reply that we could not undo.
func readableHeader(header http.Header) http.Header {
	header = maps.Clone(header)
	accepted := strings.Join(header.Values("Accept-Encoding"), ",")
	header.Del("Accept-Encoding")
	for encoding := range strings.SplitSeq(accepted, ",") {
		if name, _, _ := strings.Cut(encoding, ";"); strings.EqualFold(strings.TrimSpace(name), "gzip") {
			header.Set("Accept-Encoding", strings.TrimSpace(encoding))
		}
	}
	return header
}
