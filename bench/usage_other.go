//go:build !linux

package main

import "time"

func cpuTime(int) (time.Duration, error) { return 0, errNeedsLinux }
