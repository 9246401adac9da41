package examine

import (
	"fmt"
	"os"
	"os/exec"
	"syscall"

	"github.com/cahier-go/cahier/exercises/internal/trial"
)

// handOver lets cmd inherit files, and lists their handles in its environment.
func handOver(cmd *exec.Cmd, files ...*os.File) {
	if cmd.SysProcAttr == nil {
		cmd.SysProcAttr = &syscall.SysProcAttr{}
	}
	variable := trial.GradingVariable + "="
	for _, f := range files {
		handle := syscall.Handle(f.Fd())
		if err := syscall.SetHandleInformation(handle, syscall.HANDLE_FLAG_INHERIT, syscall.HANDLE_FLAG_INHERIT); err != nil {
			cmd.Err = err
		}
		variable += fmt.Sprint(uintptr(handle), " ")
		cmd.SysProcAttr.AdditionalInheritedHandles = append(cmd.SysProcAttr.AdditionalInheritedHandles, handle)
	}
	cmd.Env = append(cmd.Env, variable)
}
