package sandbox

import "golang.org/x/sys/unix"

const architecture = unix.AUDIT_ARCH_X86_64

var harmlessHere = []uint32{unix.SYS_ARCH_PRCTL, unix.SYS_DUP2, unix.SYS_POLL, unix.SYS_EPOLL_WAIT}
