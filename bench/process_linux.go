package main

import (
	"time"

	"golang.org/x/sys/unix"
)

// cpuTime is what all threads of a running process have used. The figures in /proc count only hundredths of a second.
func cpuTime(pid int) (time.Duration, error) {
	const schedulerClock = 2
	var used unix.Timespec
	err := unix.ClockGettime(int32(^pid<<3|schedulerClock), &used) // the id that clock_getcpuclockid(3) returns
	return time.Duration(used.Nano()), err
}
