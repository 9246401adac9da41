//go:build amd64 || arm64

package sandbox

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"time"
)

// The fields of /proc/PID/stat, counted from the one after the name.
const (
	stateField    = 0
	userField     = 11
	systemField   = 12
	residentField = 21

	clockTick = 10 * time.Millisecond // fixed by the kernel's interface
)

func readStat(path string) []string {
	data, _ := os.ReadFile(path) // the process may have ended
	text := string(data)
	if fields := strings.Fields(text[strings.LastIndexByte(text, ')')+1:]); len(fields) > residentField {
		return fields
	}
	return nil
}

// CanMeasure says whether [Measure] works here.
const CanMeasure = true

// Measure returns the usage of a process, which is zero once it has ended.
func Measure(pid int) Usage {
	fields := readStat(fmt.Sprintf("/proc/%d/stat", pid))
	if fields == nil {
		return Usage{}
	}
	number := func(field int) int64 {
		n, _ := strconv.ParseInt(fields[field], 10, 64) // the kernel wrote it
		return n
	}
	return Usage{
		Time:     time.Duration(number(userField)+number(systemField)) * clockTick,
		Resident: number(residentField) * int64(os.Getpagesize()),
	}
}

// Runnable reports whether a process is running, or waits only for a processor or
// a disk. It costs several times as much as [Measure].
func Runnable(pid int) bool {
	threads, _ := os.ReadDir(fmt.Sprintf("/proc/%d/task", pid))
	for _, thread := range threads {
		fields := readStat(fmt.Sprintf("/proc/%d/task/%s/stat", pid, thread.Name()))
		if fields != nil && (fields[stateField] == "R" || fields[stateField] == "D") {
			return true
		}
	}
	return false
}

// Switches returns how often a process's threads have left a processor. It
// stays the same only while none of them runs.
func Switches(pid int) (total int64) {
	threads, _ := os.ReadDir(fmt.Sprintf("/proc/%d/task", pid))
	for _, thread := range threads {
		status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/task/%s/status", pid, thread.Name()))
		for line := range strings.Lines(string(status)) {
			if _, count, ok := strings.Cut(line, "ctxt_switches:"); ok {
				n, _ := strconv.ParseInt(strings.TrimSpace(count), 10, 64) // the kernel wrote it
				total += n
			}
		}
	}
	return total
}
