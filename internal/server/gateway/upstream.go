package gateway

import (
	"bytes"
	"cmp"
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"maps"
	"net"
	"net/http"
	"net/url"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/tidwall/gjson"

	"github.com/spellrank/spellrank/internal/server/wire"
)

const (
	// connectTimeout covers a lost SYN or two, and again the TLS handshake.
	connectTimeout = 10 * time.Second
	// maxIdle keeps a connection for each of the requests that a busy site has in flight.
	maxIdle = 256
	// idleTimeout closes a connection before the minute at which load balancers do it.
	idleTimeout = 30 * time.Second
	// bufferSize takes a usual search, or its reply, in one system call.
	bufferSize = 16 << 10
)

// Upstream is the engine, and the only host that the gateway talks to.
type Upstream struct {
	scheme, host, prefix string
	// address is the host with its port.
	address   string
	transport *http.Transport
}

// NewUpstream checks the engine's URL. caFile, if not empty, holds the only authorities to trust, in PEM form.
// No error repeats the URL, which may hold a password.
func NewUpstream(address, caFile string) (*Upstream, error) {
	parsed, err := url.Parse(address)
	switch {
	case err != nil || defaultPorts[parsed.Scheme] == "" || parsed.Hostname() == "":
		return nil, errors.New("the URL must look like http://HOST:PORT or https://HOST:PORT/PREFIX")
	case strings.Contains(address, "@"):
		return nil, errors.New("the URL must hold no credentials: each client sends its own, and they are passed on")
	case parsed.RawQuery != "" || parsed.Fragment != "":
		return nil, errors.New("the URL must have no query or fragment")
	case caFile != "" && parsed.Scheme != "https":
		return nil, errors.New("a certificate authority needs an https URL")
	}
	u := &Upstream{scheme: parsed.Scheme, host: parsed.Host, prefix: strings.TrimRight(parsed.EscapedPath(), "/")}
	u.address = net.JoinHostPort(parsed.Hostname(), cmp.Or(parsed.Port(), defaultPorts[parsed.Scheme]))
	// It uses no proxy, follows no redirect, and leaves a reply compressed.
	u.transport = &http.Transport{
		DialContext: (&net.Dialer{Timeout: connectTimeout}).DialContext, TLSHandshakeTimeout: connectTimeout,
		TLSClientConfig: &tls.Config{MinVersion: tls.VersionTLS12}, DisableCompression: true,
		MaxIdleConnsPerHost: maxIdle, IdleConnTimeout: idleTimeout, ReadBufferSize: bufferSize, WriteBufferSize: bufferSize,
	}
	if caFile != "" {
		u.transport.TLSClientConfig.RootCAs, err = readAuthorities(caFile)
		if err != nil {
			return nil, err
		}
	}
	return u, nil
}

var defaultPorts = map[string]string{"http": "80", "https": "443"}

func readAuthorities(path string) (*x509.CertPool, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	authorities := x509.NewCertPool()
	if !authorities.AppendCertsFromPEM(bytes.TrimPrefix(content, []byte("\uFEFF"))) {
		return nil, fmt.Errorf("%s holds no certificate in PEM form", path)
	}
	return authorities, nil
}

func (u *Upstream) String() string { return u.scheme + "://" + u.host + u.prefix }

// IsAt reports whether the upstream is plainly an address that this machine listens on.
func (u *Upstream) IsAt(listening string) bool {
	host, port, _ := net.SplitHostPort(u.address)
	ownHost, ownPort, _ := net.SplitHostPort(listening)
	local := []string{"", "0.0.0.0", "::", "localhost", "127.0.0.1"}
	return port == ownPort && (host == ownHost || slices.Contains(local, host) && slices.Contains(local, ownHost))
}

// Close closes the connections that are not in use.
func (u *Upstream) Close() { u.transport.CloseIdleConnections() }

// check refuses a request that asks for something other than the upstream.
func (u *Upstream) check(r *Request) *wire.Error {
	if r.Method == http.MethodConnect || !strings.HasPrefix(r.Path, "/") {
		return wire.Invalid("the gateway is no proxy: it takes only paths of its upstream")
	}
	// HTTP/2 lets these into a target, where they would end the request's first line.
	if hasSpace(r.Method) || hasSpace(r.Path) || hasSpace(r.Query) {
		return wire.Invalid("a space or a control character in the URL must be percent-encoded")
	}
	if u.prefix != "" && climbs(r.Path) {
		return wire.Invalid("the path must not leave the upstream's prefix")
	}
	return nil
}

func hasSpace(text string) bool {
	return strings.ContainsFunc(text, func(r rune) bool { return r <= ' ' })
}

// climbs reports whether any server might read a segment of the path as "..".
func climbs(path string) bool {
	decoded, err := url.PathUnescape(path)
	for segment := range strings.FieldsFuncSeq(decoded, func(r rune) bool { return r == '/' || r == '\\' }) {
		if segment == ".." || strings.HasPrefix(segment, "..;") {
			return true
		}
	}
	return err != nil
}

// outgoing is a request on its way to the engine.
type outgoing struct {
	Request
	// stream, if set, is the body, of the given length or -1.
	stream io.Reader
	length int64
	// repeatable is true if the request changes nothing, whatever its method.
	repeatable bool
}

// send gives the engine's reply as it is.
//
// When a reused connection dies, the transport sends a request again if its method or an idempotency key calls it safe
// and it can get the body again. Solr takes writes by GET, so only a repeatable request is given that chance.
func (u *Upstream) send(ctx context.Context, out outgoing) (*http.Response, error) {
	// An opaque path keeps the client's escapes, but must not look like a host.
	target := &url.URL{Scheme: u.scheme, Host: u.host, Opaque: u.prefix + out.Path, RawQuery: out.Query}
	if strings.HasPrefix(target.Opaque, "//") {
		target.Path, _ = url.PathUnescape(target.Opaque) // net/http has checked it
		target.RawPath, target.Opaque = target.Opaque, ""
	}
	r := &http.Request{Method: out.Method, URL: target, Header: maps.Clone(out.Header)}
	r.ContentLength = int64(len(out.Body))
	body := func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(out.Body)), nil }
	hasKey := r.Header["Idempotency-Key"] != nil || r.Header["X-Idempotency-Key"] != nil
	switch {
	case out.stream != nil:
		r.Body, r.ContentLength = io.NopCloser(out.stream), out.length
	case len(out.Body) > 0:
		r.Body, _ = body()
	case !out.repeatable && (hasKey || slices.Contains(safeMethods, r.Method)):
		// This sends no bytes, and yet is a body that cannot be had again.
		r.Body, _ = body()
		r.TransferEncoding = []string{"identity"}
	}
	if out.repeatable && out.stream == nil {
		if r.Body != nil {
			r.GetBody = body
		}
		if !hasKey {
			r.Header["Idempotency-Key"] = nil // a key without a value is not sent
		}
	}
	return u.transport.RoundTrip(r.WithContext(ctx))
}

var safeMethods = []string{http.MethodGet, http.MethodHead, http.MethodOptions, http.MethodTrace}

// describe words a failure for the log. Other errors than these may quote what was sent or received.
func describe(err error) string {
	if failure, ok := errors.AsType[*net.OpError](err); ok {
		return failure.Error()
	}
	if failure, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return failure.Error()
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return "it closed the connection; is http or https right?"
	}
	return "its reply is not HTTP, or came too late; is http or https right?"
}

// Getter sends the engine a GET that has no client behind it, and so no credentials. The status is 0 if no reply came.
type Getter func(target string) (status int, reply gjson.Result)

// Getter gives one that works until ctx ends.
func (u *Upstream) Getter(ctx context.Context) Getter {
	return func(target string) (int, gjson.Result) {
		path, query, _ := strings.Cut(target, "?")
		r := Request{Method: http.MethodGet, Path: path, Query: query, Header: http.Header{}}
		response, err := u.send(ctx, outgoing{Request: r, repeatable: true})
		if err != nil {
			return 0, gjson.Result{}
		}
		defer response.Body.Close()
		body, _ := io.ReadAll(io.LimitReader(response.Body, maxForwardedSize)) // a part of it proves no less
		return response.StatusCode, gjson.ParseBytes(body)
	}
}
