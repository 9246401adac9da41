package kernel

import "syscall"

// awaitJupyter waits for the end of the process that JPY_PARENT_PID names,
// which on Windows is by an inherited handle. It returns false at once if that
// process cannot be watched.
func awaitJupyter(handle int) bool {
	event, err := syscall.WaitForSingleObject(syscall.Handle(handle), syscall.INFINITE)
	return err == nil && event == syscall.WAIT_OBJECT_0
}
