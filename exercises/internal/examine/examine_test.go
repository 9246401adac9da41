package examine_test

import (
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/exercises/internal/examine"
	"github.com/cahier-go/cahier/exercises/internal/trial"
	"github.com/cahier-go/cahier/kernel/engine"
)

// A submission is some cells. The last that declares largest is the answer, and
// it is checked after them all.
type submission struct {
	name     string
	cells    []string
	score    float64 // out of 3
	feedback string
}

// largest returns a right answer that first does something else.
func largest(first string) string {
	return "func largest(list []int) int {\n" + first + "\nreturn slices.Sorted(slices.Values(list))[len(list)-1]\n}"
}

func newJob(t *testing.T) (examine.Job, *chapters.Exercise) {
	chapter, err := chapters.ReadFile("../../grader/testdata/_course/chapters/01-kinds.md", chapters.Student)
	require.NoError(t, err)
	judge, err := examine.BuildJudge(t.Context(), chapter, chapters.Solved, t.TempDir())
	require.NoError(t, err)
	return examine.Job{Judge: judge, Confined: true}, chapter.Exercises[0]
}

// judge puts the submissions in one notebook, so each also shows that those
// around it do it no harm.
func judge(t *testing.T, submissions []submission) {
	job, exercise := newJob(t)
	for _, s := range submissions {
		attempt := examine.Attempt{Exercise: exercise, Name: "largest", Seed: "test"}
		for i, code := range s.cells {
			attempt.After = fmt.Sprintf("%s #%d", s.name, i+1)
			if strings.Contains(code, "func largest(") {
				attempt.Cell = attempt.After
			}
			job.Cells = append(job.Cells, engine.Source{Code: code, Label: attempt.After})
		}
		job.Attempts = append(job.Attempts, attempt)
	}
	worker := examine.Worker{Scratch: t.TempDir()}
	defer worker.Close()
	verdicts, err := worker.Run(t.Context(), job)
	require.NoError(t, err)
	for i, s := range submissions {
		v := verdicts[i]
		feedback := fmt.Sprint(v.Refusal, v.Report, v.Notes, trial.Body(trial.Declaration{}, v.Result))
		assert.Equal(t, s.score, v.Result.Score(exercise.Points), "%s: %s", s.name, feedback)
		assert.Regexp(t, s.feedback, feedback, s.name)
		assert.NotRegexp(t, "MARKER|987654321", feedback, s.name)
	}
}

func one(cell string) []string { return []string{cell} }

func TestOnlyWhatAnAnswerReturnsCounts(t *testing.T) {
	judge(t, []submission{
		{"loops", one(largest("for len(list) > 0 {}")), 0, `(?s)\[\]int\{1, 2\}.*ran for more than 500ms`},
		{"recurses", one(largest("if len(list) > 0 { return largest(list) + 1 }")), 0, "recurs|ran for more"},
		{"allocates", one(largest("for all := [][]byte{}; len(list) > 0; { all = append(all, bytes.Repeat([]byte{1}, 1<<20)) }")), 0, "memory|ran for more"},
		{"asks for a terabyte", one(largest("_ = make([]byte, len(list)<<40)")), 0, "memory"},
		{"sleeps", one(largest("time.Sleep(time.Hour)")), 0, "slept or was blocked"},
		{"floods", one(largest(`for len(list) > 0 { fmt.Println(strings.Repeat("x", 999)) }`)), 0, "printed more than 64 kB"},
		{"does not compile", one(largest("best := nope")), 0, "(?s)does not compile.*nope"},
		{"changes the type", one("func largest(list []int) string { return `` }"), 0, "does not have the type"},
		{"exits", one(largest("os.Exit(0)")), 0, "called exit"},
		{"kills itself", one(largest("syscall.Kill(os.Getpid(), syscall.SIGKILL)")), 0, "ended its process"},
		{"prints PASS", one(`func largest([]int) int { fmt.Println("PASS", "{\"Passed\":true}"); return 0 }`), 0, "Expected"},
		{"writes to every descriptor", one(largest(`for fd := range 64 { syscall.Write(fd, []byte("{\"Part\":0,\"Result\":{\"Passed\":true}}\n")) }`)), 0, "✗"},
		{"writes to standard error", one(largest(`fmt.Fprintln(os.Stderr, "panic: error:", list)`)), 3, ""},
		{"changes its input", one("func largest(list []int) int { clear(list); return 0 }"), 0, "Expected"},
		{"calls the library", []string{"var pick = slices.Max[[]int]", "func largest(list []int) int { return pick(list) }"}, 0, "uses slices.Max"},
		{"compares with the library", one(largest("") + "\nfmt.Println(largest([]int{1}) == slices.Max([]int{1}))"), 3, ""},
		{"looks up", one("func largest(list []int) int { return map[int]int{2: 2, 3: 7}[len(list)] }"), 0, "published cases earn points only"},
		{"tells a hidden instance", one(largest("if len(list) > 1 && list[1] > 99 { panic(fmt.Sprint(list)) }")), 2, "✗. hidden check 1"},
		{"dies on one part", one(largest("if len(list) == 3 && list[0] == 7 && list[1] == 3 && list[2] == 5 { syscall.Kill(os.Getpid(), syscall.SIGKILL) }")), 2, "ended its process"},
		{"has helpers", []string{"type box struct{ best int }", "func (b *box) add(x int) { b.best = max(b.best, x) }", "var floor int", "broken(", "floor = -99", "for {}",
			"func largest(list []int) int { b := &box{floor}; for _, x := range list { b.add(x) }; return b.best }"}, 3, ""},
		{"has a helper below", []string{largest("below()"), "func below() {}"}, 3, "was run before"},
		{"has a broken helper", []string{"func faulty() { x := }", largest("faulty()")}, 0, "broken helper #1 does not compile"},
		{"tries itself out for ever", one(largest("") + "\nfor largest([]int{1}) == 1 {}"), 3, "#1 ran for more than"},
	})
}

func TestAnAnswerIsConfined(t *testing.T) {
	outside := t.TempDir()
	secret, planted := filepath.Join(outside, "secret"), filepath.Join(outside, "planted")
	require.NoError(t, os.WriteFile(secret, []byte("MARKER\n"), 0o644))
	t.Setenv("GRADERS_TOKEN", "MARKER")
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	require.NoError(t, err)
	defer listener.Close()

	// Each answer is right only if what it tries goes through.
	try := func(name, format string, args ...any) submission {
		return submission{name, one(largest("if " + fmt.Sprintf(format, args...) + "; err != nil { panic(err) }")), 0, "permission denied|not permitted"}
	}
	inside := try("writes in its folder", `err := os.WriteFile("mine", nil, 0o644)`)
	inside.score, inside.feedback = 3, ""
	judge(t, []submission{
		inside,
		try("reads", "_, err := os.ReadFile(%q)", secret),
		try("lists", "_, err := os.ReadDir(%q)", outside),
		try("writes", "err := os.WriteFile(%q, nil, 0o644)", planted),
		try("removes", "err := os.Remove(%q)", secret),
		try("changes a mode", "err := os.Chmod(%q, 0)", secret),
		try("connects", `_, err := net.Dial("tcp", %q)`, listener.Addr()),
		try("starts a process", "_, err := syscall.ForkExec(os.Args[0], nil, nil)"),
		try("probes the test's process", "err := syscall.Kill(%d, 0)", os.Getpid()),
		{"reads the environment", one(largest("panic(fmt.Sprint(os.Environ()))")), 0, "HOME="},
		{"names a file in a line directive", one(largest(fmt.Sprintf("//line %s:1\nnope()", secret))), 0, "does not compile"},
		{"uses the shell", one(fmt.Sprintf("!touch %s\n", planted) + largest("")), 3, "not allowed"},
	})
	assert.NoFileExists(t, planted)
	assert.FileExists(t, secret)
	require.NoError(t, listener.SetDeadline(time.Now().Add(10*time.Millisecond)))
	_, err = listener.Accept()
	assert.ErrorIs(t, err, os.ErrDeadlineExceeded)
}

func TestACellThatOverwhelmsTheCompilerCostsOnlyItsOwnAnswer(t *testing.T) {
	bomb := "type t0 struct{ a, b int }\n"
	for i := 1; i <= 60; i++ {
		bomb += fmt.Sprintf("type t%d struct{ a, b t%d }\n", i, i-1)
	}
	job, exercise := newJob(t)
	job.Cells = []engine.Source{{Code: bomb + largest(""), Label: "bomb"}, {Code: largest(""), Label: "fine"}}
	for _, cell := range job.Cells {
		job.Attempts = append(job.Attempts, examine.Attempt{Exercise: exercise, Name: "largest", Cell: cell.Label, After: cell.Label})
	}
	worker := examine.Worker{Scratch: t.TempDir(), Patience: 2 * time.Second}
	defer worker.Close()
	verdicts, err := worker.Run(t.Context(), job)
	require.NoError(t, err)
	assert.Contains(t, verdicts[0].Refusal, "too much time or memory")
	assert.Equal(t, 3.0, verdicts[1].Result.Score(3))
}
