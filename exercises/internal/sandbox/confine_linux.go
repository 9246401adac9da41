//go:build amd64 || arm64

package sandbox

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"sync"
	"syscall"
	"time"

	"github.com/landlock-lsm/go-landlock/landlock"
	landlockcall "github.com/landlock-lsm/go-landlock/landlock/syscall"
	"golang.org/x/sys/unix"
)

// gateName is the name under which the running program is started again to set
// the rules. Its arguments are the policy, then the program and its arguments.
const gateName = "cahier-sandbox"

func init() {
	if len(os.Args) >= 2 && os.Args[0] == gateName {
		if err := gate(os.Args[1], os.Args[2:]); err != nil {
			fmt.Fprintln(os.Stderr, err)
			os.Exit(125)
		}
		os.Exit(0)
	}
}

// Available returns nil if programs can be confined here, and else the reason.
// It finds out by trying.
func Available() error { return available() }

var available = sync.OnceValue(func() error {
	cmd := exec.Command("/proc/self/exe")
	cmd.Args = []string{gateName, "{}"}
	if output, err := cmd.CombinedOutput(); len(output) > 0 && err != nil {
		return fmt.Errorf("%s", bytes.TrimSpace(output))
	} else if err != nil {
		return err
	}
	return nil
})

// Confine changes cmd, a statically linked program, so that it runs confined.
func Confine(cmd *exec.Cmd, policy Policy) {
	text, _ := json.Marshal(policy) // cannot fail
	cmd.Args = append([]string{gateName, string(text), cmd.Path}, cmd.Args[1:]...)
	cmd.Path = "/proc/self/exe"
	Tether(cmd)
}

// Tether makes cmd's process end when this one does, even by a kill.
func Tether(cmd *exec.Cmd) {
	if cmd.SysProcAttr == nil {
		cmd.SysProcAttr = &syscall.SysProcAttr{}
	}
	cmd.SysProcAttr.Pdeathsig = syscall.SIGKILL
}

// gate confines this thread, and makes it the only one by becoming the program.
// With no program, it only shows that it could.
func gate(text string, program []string) error {
	runtime.LockOSThread()
	var policy Policy
	if err := json.Unmarshal([]byte(text), &policy); err != nil {
		return err
	}
	if err := unix.Prctl(unix.PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0); err != nil {
		return fmt.Errorf("cannot give up privileges: %w", err)
	}
	rules := []landlock.Rule{landlock.RWFiles(os.DevNull)}
	if len(program) > 0 {
		const files = landlockcall.AccessFSReadFile | landlockcall.AccessFSWriteFile | landlockcall.AccessFSTruncate |
			landlockcall.AccessFSReadDir | landlockcall.AccessFSMakeReg | landlockcall.AccessFSRemoveFile
		rules = append(rules, landlock.ROFiles(program[0]), landlock.PathAccess(files, policy.Dir))
	}
	if err := restrictFiles(rules); err != nil {
		return fmt.Errorf("this kernel does not offer Landlock (Linux 5.13 or later does, where it is enabled): %w", err)
	}
	if len(program) > 0 {
		if err := limitResources(policy); err != nil {
			return fmt.Errorf("cannot limit resources: %w", err)
		}
	}
	if err := restrictCalls(); err != nil {
		return fmt.Errorf("this kernel does not offer seccomp filters: %w", err)
	}
	if len(program) == 0 {
		return nil
	}
	return syscall.Exec(program[0], program, os.Environ())
}

func restrictFiles(rules []landlock.Rule) error {
	// BestEffort would settle for no rules at all. What the first version
	// lacks (truncation, sockets, signals), the filter of calls makes up for.
	if _, err := landlockcall.LandlockGetABIVersion(); err != nil {
		return err
	}
	ruleset, flags, err := landlock.V6.BestEffort().NewRulesetFD(rules...)
	if err != nil {
		return err
	}
	defer unix.Close(ruleset)
	if _, _, errno := unix.Syscall(unix.SYS_LANDLOCK_RESTRICT_SELF, uintptr(ruleset), uintptr(flags), 0); errno != 0 {
		return errno
	}
	return nil
}

func limitResources(policy Policy) error {
	const runtimeRoom = 256 << 20 // Go maps more than it touches
	for resource, limit := range map[int]int64{
		unix.RLIMIT_CPU:    int64(policy.Time/time.Second) + 2,
		unix.RLIMIT_DATA:   2*policy.Memory + runtimeRoom,
		unix.RLIMIT_FSIZE:  MaxFileSize,
		unix.RLIMIT_NOFILE: 64,
		unix.RLIMIT_CORE:   0,
	} {
		if err := lower(resource, uint64(limit)); err != nil {
			return err
		}
	}
	return nil
}

func lower(resource int, limit uint64) error {
	var now syscall.Rlimit
	if err := syscall.Getrlimit(resource, &now); err != nil {
		return err
	}
	limit = min(limit, now.Max)
	return syscall.Setrlimit(resource, &syscall.Rlimit{Cur: limit, Max: limit})
}

// LimitOwnMemory bounds the memory of this process, and of each that it starts.
func LimitOwnMemory(bytes int64) { _ = lower(unix.RLIMIT_DATA, uint64(bytes)) } // lowering is always allowed
