//go:build amd64 || arm64

package sandbox

import (
	"os"
	"slices"
	"unsafe"

	"golang.org/x/sys/unix"
)

// harmless lists the calls that are allowed whatever their arguments. Those
// that take a path are bounded by Landlock.
var harmless = []uint32{
	// The scheduler, memory and signals.
	unix.SYS_FUTEX, unix.SYS_NANOSLEEP, unix.SYS_CLOCK_NANOSLEEP, unix.SYS_CLOCK_GETTIME, unix.SYS_GETTIMEOFDAY,
	unix.SYS_SCHED_YIELD, unix.SYS_SCHED_GETAFFINITY, unix.SYS_RESTART_SYSCALL, unix.SYS_EXIT, unix.SYS_EXIT_GROUP,
	unix.SYS_MUNMAP, unix.SYS_MADVISE, unix.SYS_MPROTECT, unix.SYS_MINCORE, unix.SYS_BRK,
	unix.SYS_RT_SIGACTION, unix.SYS_RT_SIGPROCMASK, unix.SYS_RT_SIGRETURN, unix.SYS_SIGALTSTACK,
	// Descriptors.
	unix.SYS_READ, unix.SYS_WRITE, unix.SYS_READV, unix.SYS_WRITEV, unix.SYS_PREAD64, unix.SYS_PWRITE64,
	unix.SYS_CLOSE, unix.SYS_LSEEK, unix.SYS_DUP, unix.SYS_DUP3, unix.SYS_PIPE2, unix.SYS_EVENTFD2,
	unix.SYS_EPOLL_CREATE1, unix.SYS_EPOLL_CTL, unix.SYS_EPOLL_PWAIT, unix.SYS_EPOLL_PWAIT2, unix.SYS_PPOLL, unix.SYS_PSELECT6,
	// Files.
	unix.SYS_FSTAT, unix.SYS_NEWFSTATAT, unix.SYS_GETDENTS64, unix.SYS_GETCWD,
	unix.SYS_UNLINKAT, unix.SYS_RENAMEAT, unix.SYS_FTRUNCATE, unix.SYS_FSYNC, unix.SYS_EXECVE,
	// Questions about itself.
	unix.SYS_GETPID, unix.SYS_GETPPID, unix.SYS_GETTID, unix.SYS_GETUID, unix.SYS_GETEUID, unix.SYS_GETGID, unix.SYS_GETEGID,
	unix.SYS_GETRUSAGE, unix.SYS_GETRANDOM, unix.SYS_UNAME,
}

// A program is a seccomp filter, in classic BPF. It reads the call's number,
// the architecture and the low halves of the arguments at these offsets.
type program []unix.SockFilter

const (
	numberAt       = 0
	architectureAt = 4
	argumentsAt    = 16

	allow = unix.SECCOMP_RET_ALLOW
	deny  = unix.SECCOMP_RET_ERRNO | uint32(unix.EPERM)
)

func load(offset uint32) program {
	return program{{Code: unix.BPF_LD | unix.BPF_W | unix.BPF_ABS, K: offset}}
}

func verdict(action uint32) program { return program{{Code: unix.BPF_RET | unix.BPF_K, K: action}} }

// when runs then if the loaded word equals value.
func when(value uint32, then program) program {
	return append(program{{Code: unix.BPF_JMP | unix.BPF_JEQ | unix.BPF_K, K: value, Jf: uint8(len(then))}}, then...)
}

// allowIf allows the call if some bits of an argument have one of the values.
func allowIf(argument, mask uint32, values ...uint32) program {
	p := append(load(argumentsAt+8*argument), unix.SockFilter{Code: unix.BPF_ALU | unix.BPF_AND | unix.BPF_K, K: mask})
	for _, value := range values {
		p = append(p, when(value, verdict(allow))...)
	}
	return append(p, verdict(deny)...)
}

func restrictCalls() error {
	const all = ^uint32(0)
	self := uint32(os.Getpid())
	// The calls of another architecture have other numbers.
	filter := slices.Concat(load(architectureAt),
		program{{Code: unix.BPF_JMP | unix.BPF_JEQ | unix.BPF_K, K: architecture, Jt: 1}},
		verdict(unix.SECCOMP_RET_KILL_PROCESS), load(numberAt))
	for _, call := range slices.Concat(harmless, harmlessHere) {
		filter = append(filter, when(call, verdict(allow))...)
	}
	filter = slices.Concat(filter,
		when(unix.SYS_CLONE, allowIf(0, unix.CLONE_THREAD, unix.CLONE_THREAD)),
		when(unix.SYS_TGKILL, allowIf(0, all, self)),
		when(unix.SYS_KILL, allowIf(0, all, self)),
		// Such memory would escape the limit on data.
		when(unix.SYS_MMAP, allowIf(3, unix.MAP_SHARED|unix.MAP_GROWSDOWN, 0)),
		// Old versions of Landlock take a truncating open for reading as a read.
		when(unix.SYS_OPENAT, allowIf(2, unix.O_ACCMODE|unix.O_TRUNC,
			unix.O_RDONLY, unix.O_WRONLY, unix.O_RDWR, unix.O_WRONLY|unix.O_TRUNC, unix.O_RDWR|unix.O_TRUNC)),
		// F_SETOWN would send signals to another process.
		when(unix.SYS_FCNTL, allowIf(1, all, unix.F_DUPFD, unix.F_DUPFD_CLOEXEC, unix.F_GETFD, unix.F_SETFD, unix.F_GETFL, unix.F_SETFL)),
		verdict(deny))
	header := unix.SockFprog{Len: uint16(len(filter)), Filter: &filter[0]}
	if _, _, errno := unix.Syscall(unix.SYS_PRCTL, unix.PR_SET_SECCOMP, unix.SECCOMP_MODE_FILTER, uintptr(unsafe.Pointer(&header))); errno != 0 {
		return errno
	}
	return nil
}
