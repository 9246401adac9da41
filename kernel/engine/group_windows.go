package engine

import (
	"context"
	"os/exec"
	"syscall"
)

// detach keeps the console's Ctrl-C from a command.
func detach(command *exec.Cmd) {
	command.SysProcAttr = &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}

func killGroup(command *exec.Cmd) { _ = command.Process.Kill() }

func shellCommand(ctx context.Context, line string) *exec.Cmd {
	command := exec.CommandContext(ctx, "cmd.exe")
	detach(command)
	command.SysProcAttr.CmdLine = `cmd.exe /s /c "` + line + `"` // cmd has quoting rules of its own
	return command
}
