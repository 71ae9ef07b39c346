// Serve corrects search queries over HTTP. /openapi.json describes its routes, and --help its flags.
package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"os/signal"
	"syscall"

	"github.com/spellrank/spellrank/internal/server"
	"github.com/spellrank/spellrank/internal/server/live"
)

const (
	exitFailure = 1
	exitUsage   = 2
)

func main() {
	f, err := parseFlags(os.Args[1:])
	if err != nil {
		fmt.Fprintf(os.Stderr, "serve: %v\nRun serve --help for the flags.\n", err)
		os.Exit(exitUsage)
	}
	if err := serve(f); err != nil {
		fmt.Fprintf(os.Stderr, "serve: %v\n", err)
		if errors.Is(err, errNoIndex) {
			os.Exit(exitUsage)
		}
		os.Exit(exitFailure)
	}
}

func serve(f *flags) error {
	// Before the models load, since a SIGHUP that nobody waits for ends the process.
	hangUps := make(chan os.Signal, 1)
	signal.Notify(hangUps, syscall.SIGHUP)

	served, err := f.liveConfig()
	if err != nil {
		return err
	}
	source, err := live.New(served)
	if err != nil {
		return err
	}
	config := f.serverConfig(os.Stderr)
	if err := f.checkScope(source, config.Logger); err != nil {
		return err
	}
	if err := f.openLogs(&config); err != nil {
		return err
	}
	defer closeLogs(&config)
	s := server.New(source, config)
	go func() {
		for range hangUps {
			_ = s.Reload() // it logs its own failure
		}
	}()

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second signal ends the process at once
	listener, err := net.Listen("tcp", f.Addr)
	if err != nil {
		return err
	}
	others, err := f.openGateway(s)
	if err != nil {
		return err
	}
	return s.Run(ctx, listener, others...)
}
