package testenv

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"net"
	"net/http"
	"os/exec"
	"time"
)

// FreeAddresses returns two loopback addresses on which nothing listens. Their ports lie below those that the system
// hands out, so that nothing takes one while its server starts or restarts.
func FreeAddresses() (addresses [2]string, err error) {
	const firstPort, portCount = 10000, 20000
	for found, tries := 0, 0; tries < portCount; tries++ {
		listener, err := net.Listen("tcp", fmt.Sprint("127.0.0.1:", firstPort+rand.IntN(portCount)))
		if err != nil {
			continue
		}
		defer listener.Close() // only at the end, so that the ports differ
		addresses[found] = listener.Addr().String()
		if found++; found == len(addresses) {
			return addresses, nil
		}
	}
	return addresses, errors.New("no port is free")
}

// Server is a running HTTP server.
type Server struct {
	command *exec.Cmd
	ended   chan struct{}
}

// StartServer runs a command, and returns once a GET of readyURL succeeds.
func StartServer(command *exec.Cmd, readyURL string) (*Server, error) {
	const patience, pause = 10 * time.Minute, 20 * time.Millisecond
	var log bytes.Buffer
	command.Stdout, command.Stderr, command.WaitDelay = &log, &log, time.Second
	if err := command.Start(); err != nil {
		return nil, err
	}
	s := &Server{command, make(chan struct{})}
	go func() {
		_ = command.Wait() // it ends by being killed; an earlier end shows in the log
		close(s.ended)
	}()
	for deadline := time.After(patience); ; {
		reply, err := (&http.Client{Timeout: patience}).Get(readyURL)
		if err == nil && reply.Body.Close() == nil && reply.StatusCode == http.StatusOK {
			return s, nil
		}
		select {
		case <-time.After(pause):
			continue
		case <-deadline:
		case <-s.ended:
		}
		s.Kill()
		return nil, fmt.Errorf("%s did not answer at %s:\n%s", command.Path, readyURL, &log)
	}
}

// PID returns the id of the server's process.
func (s *Server) PID() int { return s.command.Process.Pid }

// Kill ends the server without warning, and waits for that.
func (s *Server) Kill() {
	_ = s.command.Process.Kill()
	<-s.ended
}
