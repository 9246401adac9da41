package engine

import (
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/cahier-go/cahier/internal/lazy"
	"github.com/cahier-go/cahier/kernel/worker/wire"
)

const (
	defaultMemory = 1 << 30
	defaultStack  = 128 << 20
	minLimit      = 16 << 20
	// The runtime lets no stack grow to 2 GiB, and the watchdog needs it to double once.
	maxStack = 512 << 20
)

// defaultLimits stay well inside a container's memory, since the system kills
// without warning, and a slice that grows needs room for two copies.
func defaultLimits() wire.Limits {
	limits := wire.Limits{Memory: defaultMemory}
	group, _ := os.ReadFile("/sys/fs/cgroup/memory.max")
	for _, setting := range []string{string(group), os.Getenv("MEM_LIMIT")} { // JupyterHub sets the latter
		if allowed, err := strconv.ParseUint(strings.TrimSpace(setting), 10, 64); err == nil {
			limits.Memory = max(min(limits.Memory, allowed/3), minLimit)
		}
	}
	return withStackFor(limits.Memory)
}

func withStackFor(memory uint64) wire.Limits {
	stack := uint64(defaultStack)
	for stack > minLimit && 2*stack > memory {
		stack /= 2
	}
	return wire.Limits{Memory: memory, Stack: stack}
}

var sizePattern = lazy.Regexp(`(?i)^(\d+(?:\.\d+)?) *([MG])(?:i?B)?$`)

func parseSize(text string) (uint64, error) {
	match := sizePattern().FindStringSubmatch(text)
	if match == nil {
		return 0, fmt.Errorf("%q is not a size: write it like 512MiB or 4GiB", text)
	}
	size, _ := strconv.ParseFloat(match[1], 64)
	if size *= 1 << 20; strings.EqualFold(match[2], "G") {
		size *= 1 << 10
	}
	if size < minLimit || size > 1<<50 {
		return 0, fmt.Errorf("%s is out of range: the least is %s", text, formatSize(minLimit))
	}
	return uint64(size), nil
}

func formatSize(bytes uint64) string {
	if bytes >= 1<<30 {
		return fmt.Sprintf("%.4g GiB", float64(bytes)/(1<<30))
	}
	return fmt.Sprintf("%d MiB", bytes>>20)
}
