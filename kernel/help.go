package kernel

import (
	"runtime"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/cahier-go/cahier/kernel/engine"
	"github.com/cahier-go/cahier/render/screen"
)

// patience is how long a cell runs before help stops waiting for it. Until
// then replies keep the order of their requests, and see the cell's names.
const patience = time.Second

// helpOutOfTurn completes and inspects while a long cell runs.
func (s *server) helpOutOfTurn() {
	ticker := time.NewTicker(patience / 10)
	defer ticker.Stop()
	isHelp := func(r *request) bool { return r.kind == "complete_request" || r.kind == "inspect_request" }
	for {
		select {
		case <-s.life.Done():
			return
		case <-ticker.C:
		}
		for s.longCellRuns() {
			item, ok := s.agenda.take(isHelp)
			if !ok {
				break
			}
			s.handle(item.request)
			s.stillBusy()
		}
	}
}

func (s *server) longCellRuns() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.running != nil && time.Since(s.running.started) > patience
}

func (s *server) kernelInfo() kernelInfoReply {
	return kernelInfoReply{
		Status:                succeeded,
		ProtocolVersion:       protocolVersion,
		Implementation:        "cahier",
		ImplementationVersion: s.version,
		Banner:                s.backend.Banner(),
		Language: languageInfo{
			Name:           "go",
			Version:        strings.TrimPrefix(runtime.Version(), "go"),
			MIME:           "text/x-go",
			FileExtension:  ".go",
			PygmentsLexer:  "go",
			CodeMirrorMode: "go",
		},
		HelpLinks: []helpLink{
			{"A Tour of Go", "https://go.dev/tour/"},
			{"Go's standard library", "https://pkg.go.dev/std"},
		},
	}
}

func (s *server) complete(r helpRequest) completeReply {
	cursor := r.offset()
	completion := s.backend.Complete(r.Code, cursor)
	if len(completion.Matches) == 0 {
		completion.Start, completion.End = cursor, cursor
	}
	reply := completeReply{
		Status:  succeeded,
		Matches: []string{},
		Start:   utf8.RuneCountInString(r.Code[:completion.Start]),
		End:     utf8.RuneCountInString(r.Code[:completion.End]),
	}
	reply.Metadata.Types = []typedMatch{}
	for _, m := range completion.Matches {
		reply.Matches = append(reply.Matches, m.Text)
		reply.Metadata.Types = append(reply.Metadata.Types, typedMatch{reply.Start, reply.End, m.Text, m.Kind, m.Signature})
	}
	return reply
}

func (s *server) inspect(r helpRequest) inspectReply {
	help := s.backend.Inspect(r.Code, r.offset(), r.Detail)
	if help == nil {
		return inspectReply{Status: succeeded, Data: screen.Bundle{}}
	}
	return inspectReply{Status: succeeded, Found: true, Data: help}
}

func (s *server) isComplete(r helpRequest) isCompleteReply {
	status, indent := s.backend.IsComplete(r.Code)
	if status != engine.Incomplete {
		return isCompleteReply{Status: status}
	}
	return isCompleteReply{status, &indent}
}

// longHelp returns the detailed help that a cell "??name" or "name??" asks
// for, which goes to the front end's pager. For any other cell it returns nil.
func (s *server) longHelp(code string) screen.Bundle {
	code = strings.TrimSpace(code)
	name, found := strings.CutPrefix(code, "??")
	if !found {
		name, found = strings.CutSuffix(code, "??")
	}
	name = strings.TrimSpace(name)
	foreign := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' && r != '.' }
	if !found || name == "" || strings.ContainsFunc(name, foreign) {
		return nil
	}
	if help := s.backend.Inspect(name, len(name), 1); help != nil {
		return help
	}
	return screen.Bundle{screen.Text: "Nothing is called " + name + "."}
}

// offset returns the cursor in bytes. A cursor outside the code is clamped:
// older front ends count in UTF-16 units, and so overshoot.
func (r helpRequest) offset() int {
	if r.Cursor != nil {
		left := *r.Cursor
		for offset := range r.Code {
			if left--; left < 0 {
				return offset
			}
		}
	}
	return len(r.Code)
}
