package engine

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/render/screen"
)

// The files of testdata hold cases, each a list of cells with what they should do:
//
//	== title        starts a case; "[session]" in it keeps it from programs and replay
//	--              starts a cell; its code follows
//	=> text         a line of its output; a cell without any must print nothing
//	~> text         its output or error report contains text, and may hold more
//	!> Kind: text   it fails with an error of that kind whose message contains text
//	#> text         its output and error report do not contain text
//	<< line         a line of input
//	^C              interrupt it once it has printed "go"
type testCase struct {
	title string
	cells []*testCell
}

type testCell struct {
	code, output, has, lacks, input []string
	failure                         string
	interrupt                       bool
}

func readCases(t *testing.T, file string) (cases []*testCase) {
	data, err := os.ReadFile(filepath.Join("testdata", file))
	require.NoError(t, err)
	var c *testCell
	for line := range strings.SplitSeq(string(data), "\n") {
		mark, text, _ := strings.Cut(line, " ")
		switch mark {
		case "==":
			cases, c = append(cases, &testCase{title: text}), new(testCell)
		case "--":
			c = new(testCell)
			cases[len(cases)-1].cells = append(cases[len(cases)-1].cells, c)
		case "=>":
			c.output = append(c.output, text)
		case "~>":
			c.has = append(c.has, text)
		case "#>":
			c.lacks = append(c.lacks, text)
		case "!>":
			c.failure = text
		case "<<":
			c.input = append(c.input, text)
		case "^C":
			c.interrupt = true
		default:
			c.code = append(c.code, line)
		}
	}
	require.NotEmpty(t, cases)
	return cases
}

func (c *testCell) source() string { return strings.TrimSpace(strings.Join(c.code, "\n")) }

// A transcript is a cell's output as plain text.
type transcript struct {
	mu       sync.Mutex
	text     strings.Builder
	displays []Display
	onGo     func()
}

func (o *transcript) Stream(_ Stream, text string) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.text.Len() < 1<<22 {
		o.text.WriteString(text)
	}
	if o.onGo != nil && strings.HasPrefix(o.text.String(), "go\n") {
		o.onGo()
		o.onGo = nil
	}
}

func (o *transcript) Display(d Display) {
	o.mu.Lock()
	o.displays = append(o.displays, d)
	o.mu.Unlock()
	if !d.IsProgress {
		o.Stream(Stdout, d.Data[screen.Text]+"\n")
	}
}

func (o *transcript) Clear(bool) { o.Stream(Stdout, "<clear>\n") }

func (o *transcript) String() string {
	o.mu.Lock()
	defer o.mu.Unlock()
	return strings.TrimSpace(o.text.String())
}

var generated = regexp.MustCompile(`[Ꞩꞩ]|cahier\.cell|cell-[0-9a-f]{8}|\.go:\d|generated|plugin|\brt\.`)

func (c *testCell) verify(t *testing.T, run func(context.Context, Output) *Error) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	defer cancel()
	out := new(transcript)
	if c.interrupt {
		out.onGo = func() { time.AfterFunc(50*time.Millisecond, cancel) }
	}
	failure := run(ctx, out)
	all := out.String()
	if failure != nil {
		all += "\n" + strings.Join(failure.Report, "\n")
	}
	about := "cell:\n" + c.source() + "\ngave:\n" + all[:min(len(all), 2000)]
	if kind, message, _ := strings.Cut(c.failure, ":"); c.failure != "" {
		require.NotNil(t, failure, about)
		assert.EqualValues(t, kind, failure.Kind, about)
		assert.Contains(t, failure.Message, strings.TrimSpace(message), about)
	} else {
		require.True(t, failure == nil, about)
	}
	if c.output != nil || c.has == nil && !c.interrupt {
		assert.Equal(t, strings.Join(c.output, "\n"), out.String(), about)
	}
	for _, text := range c.has {
		assert.True(t, strings.Contains(all, strings.ReplaceAll(text, `\n`, "\n")), "no %q in %s", text, about)
	}
	for _, text := range c.lacks {
		assert.False(t, strings.Contains(all, text), "%q in %s", text, about)
	}
	assert.Empty(t, generated.FindString(all), about)
}

func (c *testCell) request(number int, out Output) Request {
	request := Request{Code: c.source(), Label: label(number), Output: out}
	if lines := c.input; lines != nil {
		request.Input = func(context.Context) (string, error) {
			if len(lines) == 0 {
				return "", io.EOF
			}
			defer func() { lines = lines[1:] }()
			return lines[0], nil
		}
	}
	return request
}

func label(number int) string { return "In[" + strconv.Itoa(number+1) + "]" }

func open(t *testing.T) *Session {
	s := Open(Config{})
	t.Cleanup(func() { require.NoError(t, s.Close()) })
	return s
}

func runInSession(t *testing.T, c *testCase) {
	s := open(t)
	s.workspace.dir = t.TempDir()
	for i, cell := range c.cells {
		cell.verify(t, func(ctx context.Context, out Output) *Error { return s.Execute(ctx, cell.request(i, out)) })
	}
}

var languageFiles = []string{"cells.txt", "types.txt", "redefinition.txt", "errors.txt"}

func TestCasesInSessions(t *testing.T) {
	setup, err := Examine(t.Context())
	require.NoError(t, err)
	require.True(t, setup.Plugins, setup.NoPlugins)
	for _, file := range append(languageFiles, "faults.txt", "magics.txt") {
		for _, c := range readCases(t, file) {
			t.Run(file+"/"+c.title, func(t *testing.T) {
				t.Parallel()
				runInSession(t, c)
			})
		}
	}
}

// The cases of a file make one program, and each runs in a process of its own.
func TestCasesInPrograms(t *testing.T) {
	for _, file := range languageFiles {
		var sources []Source
		var cases []*testCase
		for _, c := range readCases(t, file) {
			if !strings.Contains(c.title, "[session]") {
				cases, sources = append(cases, c), append(sources, Source{Code: "%reset"})
				for i, cell := range c.cells {
					sources = append(sources, Source{Code: cell.source(), Label: label(i)})
				}
			}
		}
		program, err := Compile(t.Context(), Config{}, sources)
		require.NoError(t, err)
		next := 0
		for _, c := range cases {
			first := next + 1
			next += 1 + len(c.cells)
			t.Run(file+"/"+c.title, func(t *testing.T) {
				process, err := program.Start(Launch{Dir: t.TempDir()})
				require.NoError(t, err)
				defer process.Close()
				for i, cell := range c.cells {
					cell.verify(t, func(ctx context.Context, out Output) *Error { return process.Run(ctx, first+i, out) })
				}
			})
		}
	}
}

func TestCasesInReplay(t *testing.T) {
	t.Setenv("CGO_ENABLED", "0")
	assert.Contains(t, open(t).Banner(), "Replay mode, because cgo is turned off")
	for _, c := range readCases(t, "replay.txt") {
		t.Run(c.title, func(t *testing.T) { runInSession(t, c) })
	}
}
