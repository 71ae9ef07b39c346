package main

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"os/exec"
	"strings"
)

// pipe is a process that takes a query a line on its standard input.
type pipe struct {
	command    *exec.Cmd
	in         io.Writer
	out        *bufio.Reader
	complaints bytes.Buffer
	// prefix goes before each query.
	prefix     string
	readAnswer func(out *bufio.Reader, query string) (string, error)
}

func startPipe(command *exec.Cmd) (*pipe, error) {
	in, err := command.StdinPipe()
	if err != nil {
		return nil, err
	}
	out, err := command.StdoutPipe()
	if err != nil {
		return nil, err
	}
	p := &pipe{command: command, in: in, out: bufio.NewReaderSize(out, 1<<16), readAnswer: readLine}
	command.Stderr = &p.complaints
	return p, command.Start()
}

func readLine(out *bufio.Reader, _ string) (string, error) {
	line, err := out.ReadString('\n')
	return strings.TrimSuffix(line, "\n"), err
}

func (p *pipe) answer(queries ...string) ([][]string, error) {
	// A write fails only if the process has ended, and then the read fails too.
	send := func() { _, _ = io.WriteString(p.in, p.prefix+strings.Join(queries, "\n"+p.prefix)+"\n") }
	if len(queries) == 1 {
		send()
	} else {
		go send()
	}
	answers := make([][]string, len(queries))
	for i, query := range queries {
		answer, err := p.readAnswer(p.out, query)
		if answers[i] = []string{answer}; err != nil {
			p.stop()
			return nil, fmt.Errorf("%s: no answer to %q: %w\n%s", p.command, query, err, &p.complaints)
		}
	}
	return answers, nil
}

func (p *pipe) pid() int { return p.command.Process.Pid }

func (p *pipe) stop() {
	_ = p.command.Process.Kill()
	_ = p.command.Wait()
}
