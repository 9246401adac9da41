//go:build unix

package setup

import (
	"os"
	"os/exec"
	"syscall"
)

// become replaces this process with cmd, which then gets its terminal and signals.
func become(cmd *exec.Cmd) error {
	if err := os.Chdir(cmd.Dir); err != nil {
		return err
	}
	return syscall.Exec(cmd.Path, cmd.Args, cmd.Environ())
}
