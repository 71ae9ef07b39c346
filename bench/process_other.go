//go:build !linux

package main

import (
	"errors"
	"time"
)

func cpuTime(int) (time.Duration, error) {
	return 0, errors.New("the benchmark reads the CPU time and memory of other processes, which it can do only on Linux")
}
