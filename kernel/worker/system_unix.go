//go:build unix

package worker

import (
	"os"
	"syscall"
)

func duplicate(file *os.File) *os.File {
	fd, err := syscall.Dup(int(file.Fd()))
	if err != nil {
		return file
	}
	syscall.CloseOnExec(fd)
	return os.NewFile(uintptr(fd), file.Name())
}

// exit ends the worker, and with it the processes that cells have started.
func exit() {
	if group, err := syscall.Getpgid(0); err == nil && group == os.Getpid() {
		_ = syscall.Kill(-group, syscall.SIGKILL)
	}
	os.Exit(0)
}
