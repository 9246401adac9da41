package kernel

import (
	"regexp"
	"slices"
	"strings"
	"sync"
)

// thisSession numbers the only session that there is: history ends with the kernel.
const thisSession = 1

// history holds the cells that were run with store_history.
type history struct {
	mu      sync.Mutex
	entries []historyEntry
}

type historyEntry struct {
	count        int
	code, result string
}

type historyRequest struct {
	Access  string `json:"hist_access_type"`
	Output  bool   `json:"output"`
	Session int    `json:"session"` // 0 is the current one
	Start   int    `json:"start"`
	Stop    int    `json:"stop"` // not included; 0 for no end
	N       *int   `json:"n"`
	Pattern string `json:"pattern"`
	Unique  bool   `json:"unique"`
}

type historyReply struct {
	Status  outcome  `json:"status"`
	History [][3]any `json:"history"` // session, count, and the code alone or paired with its result
}

func (h *history) add(count int, code, result string) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.entries = append(h.entries, historyEntry{count, code, result})
}

func (h *history) answer(r historyRequest) historyReply {
	reply := historyReply{Status: succeeded, History: [][3]any{}}
	for _, entry := range h.find(r) {
		var cell any = entry.code
		if r.Output && entry.result == "" {
			cell = [2]*string{&entry.code, nil}
		} else if r.Output {
			cell = [2]string{entry.code, entry.result}
		}
		reply.History = append(reply.History, [3]any{thisSession, entry.count, cell})
	}
	return reply
}

func (h *history) find(r historyRequest) []historyEntry {
	h.mu.Lock()
	defer h.mu.Unlock()
	wanted := func(historyEntry) bool { return true }
	switch r.Access {
	case "range":
		r.N = nil
		wanted = func(e historyEntry) bool {
			return (r.Session == 0 || r.Session == thisSession) && e.count >= r.Start && (r.Stop == 0 || e.count < r.Stop)
		}
	case "search":
		pattern, seen := glob(r.Pattern), map[string]bool{}
		wanted = func(e historyEntry) bool {
			again := seen[e.code]
			seen[e.code] = r.Unique
			return !again && pattern.MatchString(e.code)
		}
	}
	var found []historyEntry
	for _, entry := range slices.Backward(h.entries) {
		if r.N != nil && len(found) >= *r.N {
			break
		}
		if wanted(entry) {
			found = append(found, entry)
		}
	}
	slices.Reverse(found)
	return found
}

// glob compiles a pattern in which * and ? are the wildcards.
func glob(pattern string) *regexp.Regexp {
	if pattern == "" {
		pattern = "*"
	}
	wild := strings.NewReplacer(`\*`, ".*", `\?`, ".", `\\`, `\\`).Replace(regexp.QuoteMeta(pattern))
	return regexp.MustCompile("(?s)^" + wild + "$")
}
