// Package sandbox confines a program, and measures what it uses.
//
// On Linux, a confined program can reach no file outside one folder (Landlock),
// and can make only the system calls that a Go computation needs (seccomp): it
// has no sockets, starts no process and signals none. Neither needs privileges.
//
// The rules are set by a copy of the running program, which then becomes the
// confined one. Importing this package is all that this takes.
package sandbox

import "time"

// A Policy says what a confined program may use. The kernel enforces its limits
// loosely, so a caller also watches [Usage].
type Policy struct {
	Dir    string        // the one folder that it may read and write
	Time   time.Duration // of the processor
	Memory int64         // bytes
}

// MaxFileSize is the largest file that a confined program can write.
const MaxFileSize = 16 << 20

// Usage is what a process has used so far.
type Usage struct {
	Time     time.Duration // of the processor
	Resident int64         // bytes of memory, now
}
