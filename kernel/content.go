package kernel

import (
	"github.com/cahier-go/cahier/kernel/engine"
	"github.com/cahier-go/cahier/render/screen"
)

// The contents of messages, with the names that the Jupyter messaging
// specification gives them.

// An outcome is the status of a reply.
type outcome string

const (
	succeeded outcome = "ok"
	failed    outcome = "error"
	aborted   outcome = "aborted"
)

type plainReply struct {
	Status outcome `json:"status"`
}

type executionState string

const (
	starting executionState = "starting"
	busy     executionState = "busy"
	idle     executionState = "idle"
)

type statusContent struct {
	State executionState `json:"execution_state"`
}

type errorContent struct {
	Name      string   `json:"ename"`
	Value     string   `json:"evalue"`
	Traceback []string `json:"traceback"`
}

type errorReply struct {
	Status outcome `json:"status"`
	errorContent
}

type executeRequest struct {
	Code         string            `json:"code"`
	Silent       bool              `json:"silent"`
	StoreHistory bool              `json:"store_history"`
	Expressions  map[string]string `json:"user_expressions"`
	AllowStdin   bool              `json:"allow_stdin"`
	StopOnError  bool              `json:"stop_on_error"`
}

type executeInput struct {
	Code  string `json:"code"`
	Count int    `json:"execution_count"`
}

type executeReply struct {
	Status      outcome                    `json:"status"`
	Count       int                        `json:"execution_count"`
	Payload     []page                     `json:"payload"`
	Expressions map[string]expressionReply `json:"user_expressions"`
	*errorContent
}

type expressionReply struct {
	Status   outcome       `json:"status"`
	Data     screen.Bundle `json:"data,omitzero"`
	Metadata struct{}      `json:"metadata"`
	*errorContent
}

type page struct {
	Source string        `json:"source"`
	Data   screen.Bundle `json:"data"`
	Start  int           `json:"start"`
}

type streamContent struct {
	Name engine.Stream `json:"name"`
	Text string        `json:"text"`
}

type displayContent struct {
	Count     *int          `json:"execution_count,omitempty"` // of a result
	Data      screen.Bundle `json:"data"`
	Metadata  struct{}      `json:"metadata"`
	Transient transient     `json:"transient,omitzero"`
}

type transient struct {
	ID string `json:"display_id"`
}

type clearContent struct {
	Wait bool `json:"wait"`
}

type inputRequest struct {
	Prompt   string `json:"prompt"`
	Password bool   `json:"password"`
}

type inputReply struct {
	Value string `json:"value"`
}

// A helpRequest asks to complete, inspect or judge some code.
type helpRequest struct {
	Code   string `json:"code"`
	Cursor *int   `json:"cursor_pos"` // in code points; nil for the end
	Detail int    `json:"detail_level"`
}

type completeReply struct {
	Status   outcome  `json:"status"`
	Matches  []string `json:"matches"`
	Start    int      `json:"cursor_start"`
	End      int      `json:"cursor_end"`
	Metadata struct {
		Types []typedMatch `json:"_jupyter_types_experimental"`
	} `json:"metadata"`
}

type typedMatch struct {
	Start     int    `json:"start"`
	End       int    `json:"end"`
	Text      string `json:"text"`
	Type      string `json:"type"`
	Signature string `json:"signature"`
}

type inspectReply struct {
	Status   outcome       `json:"status"`
	Found    bool          `json:"found"`
	Data     screen.Bundle `json:"data"`
	Metadata struct{}      `json:"metadata"`
}

type isCompleteReply struct {
	Status engine.Completeness `json:"status"`
	Indent *string             `json:"indent,omitempty"` // only if incomplete
}

type kernelInfoReply struct {
	Status                outcome      `json:"status"`
	ProtocolVersion       string       `json:"protocol_version"`
	Implementation        string       `json:"implementation"`
	ImplementationVersion string       `json:"implementation_version"`
	Language              languageInfo `json:"language_info"`
	Banner                string       `json:"banner"`
	Debugger              bool         `json:"debugger"`
	HelpLinks             []helpLink   `json:"help_links"`
}

type languageInfo struct {
	Name           string `json:"name"`
	Version        string `json:"version"`
	MIME           string `json:"mimetype"`
	FileExtension  string `json:"file_extension"`
	PygmentsLexer  string `json:"pygments_lexer"`
	CodeMirrorMode string `json:"codemirror_mode"`
}

type helpLink struct {
	Text string `json:"text"`
	URL  string `json:"url"`
}

type commInfoReply struct {
	Status outcome  `json:"status"`
	Comms  struct{} `json:"comms"`
}

type commContent struct {
	ID   string   `json:"comm_id"`
	Data struct{} `json:"data"`
}

type shutdownContent struct {
	Status  outcome `json:"status"`
	Restart bool    `json:"restart"`
}
