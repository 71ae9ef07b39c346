package index

import (
	"bytes"
	"cmp"
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/cenkalti/backoff/v5"
)

const (
	// mostRetries waits about a minute in all, which outlasts the restart of a node.
	mostRetries = 7
	firstPause  = 500 * time.Millisecond
	// mostFirstRetries holds while no connection has been made, when a wrong address is the likeliest cause.
	mostFirstRetries = 2
	longestPause     = time.Minute
	connectTimeout   = 10 * time.Second
	requestTimeout   = 2 * time.Minute
	// maxReplySize is after unzipping. A larger page is asked for again in smaller ones.
	maxReplySize = 64 << 20
)

var errTooLarge = fmt.Errorf("a reply is larger than the limit of %d MiB", maxReplySize>>20)

// passing is a failure that a retry may mend.
type passing struct{ error }

func (p passing) Unwrap() error { return p.error }

// client asks one engine, and no other host.
type client struct {
	address
	options     Options
	credentials credentials
	http        *http.Client
	reached     bool
}

func newClient(a address, o Options) (*client, error) {
	credentials, credentialsErr := credentialsFor(a)
	secure, trustErr := trust()
	return &client{address: a, options: o, credentials: credentials, http: &http.Client{
		Transport: &http.Transport{
			Proxy: http.ProxyFromEnvironment, DialContext: (&net.Dialer{Timeout: connectTimeout}).DialContext,
			TLSClientConfig: secure, TLSHandshakeTimeout: connectTimeout,
		},
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
		Timeout:       requestTimeout,
	}}, errors.Join(credentialsErr, trustErr)
}

// retry runs attempt until it succeeds, fails for good, or has had its turns.
func (c *client) retry(attempt func() error) error {
	pauses := &backoff.ExponentialBackOff{InitialInterval: cmp.Or(c.options.firstPause, firstPause), Multiplier: 2,
		MaxInterval: longestPause}
	tries := 0
	_, err := backoff.Retry(context.Background(), func() (none struct{}, err error) {
		tries++
		err = attempt()
		failure, mayPass := errors.AsType[passing](err)
		switch {
		case !mayPass:
			return none, backoff.Permanent(err)
		case tries > mostRetries || !c.reached && tries > mostFirstRetries:
			return none, backoff.Permanent(fmt.Errorf("%w (tried %d times)", failure.error, tries))
		}
		return none, err
	}, backoff.WithBackOff(pauses), backoff.WithMaxElapsedTime(0),
		backoff.WithNotify(func(err error, pause time.Duration) {
			c.options.Warn(fmt.Sprintf("%v; trying again in %v", err, pause))
		}))
	return err
}

// send makes one request to a path below the root, and decodes the reply. body is JSON, unless it is nil.
func (c *client) send(method, path string, body, reply any) error {
	var encoded []byte
	if body != nil {
		encoded, _ = json.Marshal(body) // strings, numbers and what was decoded always encode
	}
	request, err := http.NewRequest(method, c.root+path, bytes.NewReader(encoded))
	if err != nil {
		return err
	}
	request.Header.Set("Accept", "application/json")
	request.Header.Set("User-Agent", "spellrank")
	if body != nil {
		request.Header.Set("Content-Type", "application/json")
	}
	if c.credentials.header != "" {
		request.Header.Set("Authorization", c.credentials.header)
	}
	response, err := c.http.Do(request)
	if err != nil {
		return c.unreachable(err)
	}
	defer response.Body.Close()
	c.reached = true
	content, err := io.ReadAll(io.LimitReader(response.Body, maxReplySize+1))
	switch {
	case response.StatusCode != http.StatusOK:
		return c.refusalOf(response, content)
	case err != nil:
		return passing{fmt.Errorf("the reply broke off: %w", err)}
	case len(content) > maxReplySize:
		return errTooLarge
	}
	decoder := json.NewDecoder(bytes.NewReader(content))
	decoder.UseNumber()
	err = decoder.Decode(reply)
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return passing{errors.New("the reply broke off")}
	}
	if err != nil {
		return errNoEngine
	}
	return nil
}

var errNoEngine = errors.New("the reply is not a search engine's; the URL must look like " + urlForms +
	", and that of a Solr under another path must end in /select")

func (c *client) unreachable(err error) error {
	if located, ok := errors.AsType[*url.Error](err); ok {
		err = located.Err
	}
	if _, untrusted := errors.AsType[*tls.CertificateVerificationError](err); untrusted {
		return fmt.Errorf("%w; name the file of a private certificate authority in %s", err, authorityVariable)
	}
	if errors.Is(err, http.ErrSchemeMismatch) {
		return errors.New("the engine speaks plain HTTP; write http:// for https://")
	}
	if !c.reached && strings.HasPrefix(c.root, "http:") && errors.Is(err, io.EOF) {
		return passing{errors.New("the engine closed the connection, as it does if it wants https://")}
	}
	return passing{errors.New(c.quote(err.Error()))}
}
