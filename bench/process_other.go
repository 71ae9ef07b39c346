//go:build !linux

package main

import (
	"os"
	"os/exec"
	"time"
)

func cpuTime(int) (time.Duration, error) { return 0, errNeedsLinux }

func finishedMegabytes(*os.ProcessState) float64 { return 0 }

func leaveRoot(*exec.Cmd, string, ...string) error { return errNeedsLinux }
