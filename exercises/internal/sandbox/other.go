//go:build !linux || !(amd64 || arm64)

package sandbox

import (
	"fmt"
	"os/exec"
	"runtime"
)

// Available returns nil if programs can be confined here, and else the reason.
func Available() error {
	return fmt.Errorf("there is no sandbox for %s on %s", runtime.GOOS, runtime.GOARCH)
}

// Confine makes cmd fail to start.
func Confine(cmd *exec.Cmd, _ Policy) { cmd.Err = Available() }

// Tether does nothing here.
func Tether(*exec.Cmd) {}

// CanMeasure says whether [Measure] works here.
const CanMeasure = false

// Measure returns zero.
func Measure(int) Usage { return Usage{} }

// Runnable returns true.
func Runnable(int) bool { return true }

// LimitOwnMemory does nothing here.
func LimitOwnMemory(int64) {}

// Switches returns zero.
func Switches(int) int64 { return 0 }
