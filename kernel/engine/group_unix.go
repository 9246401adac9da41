//go:build unix

package engine

import (
	"context"
	"os/exec"
	"syscall"
)

// detach gives a command its own process group. Jupyter signals the kernel's
// whole group to interrupt a cell, and that must not end the worker.
func detach(command *exec.Cmd) { command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }

func killGroup(command *exec.Cmd) {
	_ = syscall.Kill(-command.Process.Pid, syscall.SIGKILL)
	_ = command.Process.Kill()
}

func shellCommand(ctx context.Context, line string) *exec.Cmd {
	command := exec.CommandContext(ctx, "/bin/sh", "-c", line)
	detach(command)
	return command
}
