// Package meilisearch runs a real Meilisearch for tests and benchmarks.
package meilisearch

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/tidwall/gjson"

	"github.com/spellrank/spellrank/internal/testenv"
)

// Command makes the command that runs the program on a loopback address, with its data in folder.
// It is ready once /health answers.
func Command(ctx context.Context, program, folder, address string) *exec.Cmd {
	command := exec.CommandContext(ctx, program, "--no-analytics", "--log-level", "WARN", "--http-addr", address)
	command.Dir, command.Env = folder, []string{}
	return command
}

// Server is a Meilisearch at a URL without a path. Key is its master key, or empty if it asks for none.
type Server struct{ URL, Key string }

// Start runs the program that SPELLRANK_MEILISEARCH names until the test ends.
func Start(t testing.TB, masterKey string) Server {
	t.Helper()
	program := os.Getenv("SPELLRANK_MEILISEARCH")
	if program == "" {
		testenv.Missing(t, "SPELLRANK_MEILISEARCH does not name the program meilisearch")
	}
	free, err := testenv.FreeAddresses()
	if err != nil {
		t.Fatal(err)
	}
	s, command := Server{"http://" + free[0], masterKey}, Command(t.Context(), program, t.TempDir(), free[0])
	if masterKey != "" {
		command.Env = append(command.Env, "MEILI_MASTER_KEY="+masterKey)
	}
	process, err := testenv.StartServer(command, s.URL+"/health")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(process.Kill)
	return s
}

// Send sends JSON, and returns the reply. If that starts a task, as adding documents does, it waits for the task.
func (s Server) Send(method, path, body string) (gjson.Result, error) {
	const pause = 20 * time.Millisecond
	request, err := http.NewRequest(method, s.URL+path, strings.NewReader(body))
	if err != nil {
		return gjson.Result{}, err
	}
	if request.Header.Set("Content-Type", "application/json"); s.Key != "" { // an empty key would be refused
		request.Header.Set("Authorization", "Bearer "+s.Key)
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return gjson.Result{}, err
	}
	defer response.Body.Close()
	content, err := io.ReadAll(response.Body)
	reply := gjson.ParseBytes(content)
	switch status := reply.Get("status").Str; {
	case response.StatusCode >= http.StatusBadRequest, status == "failed":
		err = fmt.Errorf("%s %s: %s", method, path, content)
	case status == "enqueued", status == "processing":
		time.Sleep(pause)
		return s.Send(http.MethodGet, "/tasks/"+reply.Get("[taskUid,uid].0").Raw, "")
	}
	return reply, err
}
