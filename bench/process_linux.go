package main

import (
	"errors"
	"os"
	"os/exec"
	"syscall"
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

// finishedMegabytes is the peak resident size of a process that has ended.
func finishedMegabytes(state *os.ProcessState) float64 {
	return float64(state.SysUsage().(*syscall.Rusage).Maxrss) * 1024 / 1e6
}

// leaveRoot has root run a command as the user nobody, who may pass through parent and write to the folders.
func leaveRoot(command *exec.Cmd, parent string, folders ...string) error {
	const nobody = 65534
	if os.Geteuid() != 0 {
		return nil
	}
	command.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
	errs := []error{os.Chmod(parent, 0o711)}
	for _, folder := range folders {
		errs = append(errs, os.Chown(folder, nobody, nobody))
	}
	return errors.Join(errs...)
}
