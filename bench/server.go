package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os/exec"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/tidwall/gjson"

	"github.com/spellrank/spellrank/internal/testenv"
)

// server is a process of the benchmark's own that listens on loopback.
type server struct {
	*testenv.Server
	ctx  context.Context
	url  string
	http *http.Client
}

// startServer returns once a GET of the path succeeds.
func (b *bench) startServer(command *exec.Cmd, address, readyPath string) (*server, error) {
	started, err := testenv.StartServer(command, "http://"+address+readyPath)
	if err != nil {
		return nil, err
	}
	transport := &http.Transport{MaxIdleConnsPerHost: b.Connections, DisableCompression: true}
	return &server{started, b, "http://" + address, &http.Client{Transport: transport}}, nil
}

func (s *server) pid() int { return s.PID() }

func (s *server) stop() { s.Kill() }

// send returns the body of the reply.
func (s *server) send(method, path, body string) ([]byte, error) {
	request, err := http.NewRequestWithContext(s.ctx, method, s.url+path, strings.NewReader(body))
	if err != nil {
		return nil, err
	}
	request.Header.Set("Content-Type", "application/json")
	reply, err := s.http.Do(request)
	if err != nil {
		return nil, err
	}
	defer reply.Body.Close()
	content, err := io.ReadAll(reply.Body)
	if err == nil && reply.StatusCode != http.StatusOK {
		err = fmt.Errorf("%s %s: %s: %.500s", method, path, reply.Status, content)
	}
	return content, err
}

// endpoint says how to post a query. The body has %s for it, and answers is the gjson path of those in the reply.
type endpoint struct{ path, body, answers string }

func jsonString(text string) string {
	quoted, _ := json.Marshal(text) // a string cannot fail
	return string(quoted)
}

// client is the process of a server's endpoint.
type client struct {
	*server
	endpoint
	connections int
	// shared keeps the server up for other rows.
	shared bool
}

// answer has each connection send its next query as soon as its last is answered.
func (c *client) answer(queries ...string) ([][]string, error) {
	answers, errs := make([][]string, len(queries)), make([]error, min(c.connections, len(queries)))
	var taken atomic.Int64
	var senders sync.WaitGroup
	for sender := range errs {
		senders.Go(func() {
			for i := taken.Add(1) - 1; i < int64(len(queries)) && errs[sender] == nil; i = taken.Add(1) - 1 {
				var reply []byte
				reply, errs[sender] = c.send(http.MethodPost, c.path, fmt.Sprintf(c.body, jsonString(queries[i])))
				for _, found := range gjson.GetBytes(reply, c.answers).Array() {
					answers[i] = append(answers[i], found.String())
				}
			}
		})
	}
	senders.Wait()
	return answers, errors.Join(errs...)
}

func (c *client) stop() {
	if !c.shared {
		c.server.stop()
	}
}
