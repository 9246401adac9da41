//go:build !windows

package examine

import (
	"fmt"
	"os"
	"os/exec"

	"github.com/cahier-go/cahier/exercises/internal/trial"
)

// handOver lets cmd inherit files, and lists their numbers in its environment.
func handOver(cmd *exec.Cmd, files ...*os.File) {
	const firstExtra = 3
	variable := trial.GradingVariable + "="
	for _, f := range files {
		variable += fmt.Sprint(firstExtra+len(cmd.ExtraFiles), " ")
		cmd.ExtraFiles = append(cmd.ExtraFiles, f)
	}
	cmd.Env = append(cmd.Env, variable)
}
