//go:build unix

package kernel

import (
	"errors"
	"os"
	"syscall"
	"time"
)

// awaitJupyter waits for the end of the process that JPY_PARENT_PID names. It
// returns false at once if that process cannot be watched.
func awaitJupyter(pid int) bool {
	gone := func() bool { return errors.Is(syscall.Kill(pid, 0), syscall.ESRCH) }
	if os.Getppid() == pid {
		gone = func() bool { return os.Getppid() != pid } // true of a zombie too
	} else if gone() {
		return false // it is outside the kernel's container
	}
	for !gone() {
		time.Sleep(250 * time.Millisecond)
	}
	return true
}
