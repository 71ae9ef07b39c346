package refresh

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"net/http"
	"net/url"
	"os"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/spellrank/spellrank"
)

const (
	reloadRoute = "/admin/reload"
	// reloadTimeout allows a server to read many large models from a slow disk.
	reloadTimeout = 5 * time.Minute
	maxReplyBytes = 16 << 20
)

// Servers says whom to tell of a new model. The tags let a program embed it in its kong flags.
type Servers struct {
	Reload     []string `sep:"none" placeholder:"URL" help:"Tell this server to reload, by its admin route: http://127.0.0.1:8080."`
	AdminToken string   `env:"SPELLRANK_ADMIN_TOKEN" placeholder:"TOKEN" help:"The server's --admin-token."`
	ReloadPid  []string `sep:"none" placeholder:"PID" help:"Send SIGHUP to this process, given by its id or by a file that holds it."`
}

// Validate finds wrong usage before the long work.
func (s Servers) Validate() error {
	for _, address := range s.Reload {
		if _, err := routeOf(address); err != nil {
			return err
		}
	}
	for _, process := range s.ReloadPid {
		if pid, err := strconv.Atoi(process); process == "" || err == nil && pid < 1 {
			return fmt.Errorf("--reload-pid: %q is neither the id of a process nor a file", process)
		}
	}
	if len(s.Reload) > 0 && strings.TrimSpace(s.AdminToken) == "" {
		return errors.New("--reload needs the server's token, in SPELLRANK_ADMIN_TOKEN or --admin-token")
	}
	return nil
}

func routeOf(address string) (*url.URL, error) {
	if !strings.Contains(address, "://") {
		address = "http://" + address
	}
	route, err := url.Parse(address)
	if err != nil || route.Hostname() == "" || route.Scheme != "http" && route.Scheme != "https" {
		return nil, errors.New("--reload takes a server's address, such as http://127.0.0.1:8080")
	}
	route.Path = strings.TrimSuffix(strings.TrimRight(route.Path, "/"), reloadRoute) + reloadRoute
	return route, nil
}

// Tell asks every server to reload, even after one has failed, and reports each success to done.
func (s Servers) Tell(ctx context.Context, modelID string, done func(message string)) (failures error) {
	for _, address := range s.Reload {
		route, err := routeOf(address)
		if err != nil {
			return err
		}
		if err := s.post(ctx, route, modelID); err != nil {
			failures = errors.Join(failures, fmt.Errorf("%s: %w", route.Host, err))
		} else {
			done(fmt.Sprintf("%s serves the model %s.", route.Host, modelID))
		}
	}
	for _, process := range s.ReloadPid {
		if pid, err := hangUp(process); err != nil {
			failures = errors.Join(failures, fmt.Errorf("--reload-pid %s: %w", process, err))
		} else {
			done(fmt.Sprintf("Sent SIGHUP to process %d.", pid))
		}
	}
	return failures
}

// post judges by what is served afterwards: a server may reload without fault, yet from another file.
func (s Servers) post(ctx context.Context, route *url.URL, modelID string) error {
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, route.String(), nil)
	if err != nil {
		return err
	}
	request.Header.Set("Authorization", "Bearer "+strings.TrimSpace(s.AdminToken))
	client := http.Client{Timeout: reloadTimeout,
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}
	response, err := client.Do(request)
	if err != nil {
		return errors.Unwrap(err)
	}
	defer response.Body.Close()
	var reply struct {
		Models []spellrank.ModelInfo
		Error  struct{ Message string }
	}
	err = json.NewDecoder(io.LimitReader(response.Body, maxReplyBytes)).Decode(&reply)
	switch {
	case reply.Error.Message != "":
		return fmt.Errorf("status %d: %s", response.StatusCode, reply.Error.Message)
	case err != nil || response.StatusCode != http.StatusOK:
		return fmt.Errorf("status %d, and no reply of a Spellrank server", response.StatusCode)
	case !slices.ContainsFunc(reply.Models, func(m spellrank.ModelInfo) bool { return m.ID == modelID }):
		return fmt.Errorf("it reloaded, but does not serve the model %s; it reads another file", modelID)
	}
	return nil
}

// hangUp reads a pid file only now, since the server may have been started again during the training.
func hangUp(process string) (int, error) {
	pid, err := pidOf(process)
	if err != nil {
		return 0, err
	}
	found, err := os.FindProcess(pid)
	if err != nil {
		return 0, err
	}
	return pid, found.Signal(syscall.SIGHUP)
}

func pidOf(process string) (int, error) {
	pid, err := strconv.Atoi(process)
	if err != nil {
		content, err := os.ReadFile(process)
		if err != nil {
			return 0, errors.Unwrap(err)
		}
		pid, _ = strconv.Atoi(strings.TrimSpace(string(content)))
	}
	// To the system, 0 and the numbers below it stand for whole groups of processes.
	if pid < 1 || pid > math.MaxInt32 {
		return 0, errors.New("no id of a process")
	}
	return pid, nil
}
