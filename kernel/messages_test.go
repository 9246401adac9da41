package kernel

import (
	"context"
	"errors"
	"io"
	"testing"

	"github.com/go-zeromq/zmq4"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/kernel/engine"
)

func TestEveryRequestIsBetweenBusyAndIdle(t *testing.T) {
	c := start(t, nil).connect(t)
	for _, kind := range []string{"kernel_info", "execute", "complete", "inspect", "is_complete", "history", "comm_info", "interrupt"} {
		reply, _ := c.ask(kind+"_request", object{})
		assert.Contains(t, []any{"ok", "complete"}, reply["status"], kind)
	}
	for _, kind := range []string{"unheard_of_request", "comm_msg", "comm_close"} {
		assert.Empty(t, c.iopub.outputs(c.shell.send(kind, object{})), kind)
		assert.Empty(t, c.iopub.outputs(c.control.send(kind, object{})), kind)
	}
	closing := c.iopub.outputs(c.shell.send("comm_open", object{"comm_id": "7", "data": object{"a": 1}}))
	require.Equal(t, []string{"comm_close"}, types(closing))
	assert.Equal(t, "7", closing[0].Content["comm_id"])

	info, _ := c.ask("kernel_info_request", object{}) // no stray reply precedes it
	assert.Subset(t, info, object{"protocol_version": "5.3", "banner": "a banner", "implementation_version": "v1.2.3"})
}

func TestMalformedContentGetsAnErrorReply(t *testing.T) {
	c := start(t, nil).connect(t)
	for _, kind := range []string{"execute_request", "complete_request", "inspect_request"} {
		reply, _ := c.ask(kind, object{"code": 5})
		assert.Equal(t, "error", reply["status"])
		assert.Contains(t, reply["evalue"], kind)
	}
}

func TestExecute(t *testing.T) {
	c := start(t, nil).connect(t)
	reply, outputs := c.run("value 42")
	assert.Subset(t, reply, object{"status": "ok", "execution_count": 1.0})
	require.Equal(t, []string{"execute_input", "execute_result"}, types(outputs))
	assert.Equal(t, object{"execution_count": 1.0, "data": object{"text/plain": "42"}, "metadata": object{}}, outputs[1].Content)

	reply, outputs = c.run("fail oh no")
	failure := object{"ename": "Compile error", "evalue": "oh no", "traceback": []any{"In[2]", "oh no"}}
	assert.Subset(t, reply, failure)
	require.Equal(t, []string{"execute_input", "error"}, types(outputs))
	assert.Equal(t, failure, outputs[1].Content)
}

func TestSilentAndUnstoredCells(t *testing.T) {
	k := start(t, nil)
	c := k.connect(t)
	for _, code := range []string{"print a", "value b", "fail c"} {
		reply, outputs := c.ask("execute_request", object{"code": code, "silent": true, "store_history": true})
		assert.Empty(t, outputs)
		assert.Equal(t, 0.0, reply["execution_count"])
	}
	reply, outputs := c.ask("execute_request", object{"code": "print d", "store_history": false})
	assert.Equal(t, "d", text(outputs, "stdout"))
	assert.Equal(t, 0.0, reply["execution_count"])
	assert.Len(t, k.script.cellsRun(), 4)
	reply, _ = c.ask("history_request", object{"hist_access_type": "tail", "n": 10})
	assert.Empty(t, reply["history"])
}

func TestUserExpressions(t *testing.T) {
	c := start(t, nil).connect(t)
	reply, outputs := c.ask("execute_request", object{"code": "", "user_expressions": object{"good": "value 1", "bad": "fail why"}})
	assert.Equal(t, []string{"execute_input"}, types(outputs))
	values := reply["user_expressions"].(object)
	assert.Equal(t, object{"status": "ok", "data": object{"text/plain": "1"}, "metadata": object{}}, values["good"])
	assert.Subset(t, values["bad"], object{"status": "error", "evalue": "why"})
}

func TestStopOnError(t *testing.T) {
	for stop, want := range map[bool]string{true: "aborted", false: "ok"} {
		k := start(t, nil)
		c := k.connect(t)
		c.shell.send("execute_request", object{"code": "loop", "stop_on_error": stop})
		waiting := c.shell.send("execute_request", object{"code": "print waiting"})
		c.shell.send("kernel_info_request", object{})
		c.iopub.until("stream")
		k.interrupt()
		assert.Equal(t, "error", c.shell.next().Content["status"])
		assert.Equal(t, want, c.shell.next().Content["status"])
		assert.Equal(t, "ok", c.shell.next().Content["status"], "only cells are aborted")
		assert.Equal(t, stop, len(c.iopub.outputs(waiting)) == 0)

		reply, _ := c.run("print later")
		assert.Equal(t, "ok", reply["status"])
	}
}

func TestInterruptByMessage(t *testing.T) {
	c := start(t, nil).connect(t)
	c.control.send("interrupt_request", object{}) // while idle, it must not linger
	c.control.next()
	c.shell.send("execute_request", object{"code": "loop"})
	c.iopub.until("stream")
	c.control.send("interrupt_request", object{})
	assert.Equal(t, "interrupt_reply", c.control.next().Header.Type)
	assert.Equal(t, "Interrupted", c.shell.next().Content["ename"])
}

func TestHelpWhileALongCellRuns(t *testing.T) {
	k := start(t, nil)
	c := k.connect(t)
	looping := c.shell.send("execute_request", object{"code": "loop"})
	id := c.shell.send("complete_request", object{"code": "ab", "cursor_pos": 2})
	assert.Equal(t, []any{"ab!"}, c.shell.next().Content["matches"])
	c.iopub.outputs(id)
	again := c.iopub.until("status")
	assert.Equal(t, looping, again.Parent.ID)
	assert.Equal(t, "busy", again.Content["execution_state"])
	k.interrupt()
}

func TestCursorsAreCodePointsAndClamped(t *testing.T) {
	c := start(t, nil).connect(t)
	for _, test := range []struct {
		cursor     any
		match      string
		start, end float64
	}{
		{5, "éa!", 3, 5},
		{6, "éab!", 3, 6},
		{8, "éab!", 3, 6}, // the end, in UTF-16 units
		{1 << 40, "éab!", 3, 6},
		{nil, "éab!", 3, 6},
		{-1, "!", 0, 0},
	} {
		reply, _ := c.ask("complete_request", object{"code": "𝔸𝔹 éab", "cursor_pos": test.cursor})
		assert.Subset(t, reply, object{"matches": []any{test.match}, "cursor_start": test.start, "cursor_end": test.end})
		typed := object{"start": test.start, "end": test.end, "text": test.match, "type": "function", "signature": "func()"}
		assert.Equal(t, object{"_jupyter_types_experimental": []any{typed}}, reply["metadata"])
	}
}

func TestInspectAndPager(t *testing.T) {
	k := start(t, nil)
	c := k.connect(t)
	reply, _ := c.ask("inspect_request", object{"code": "été", "cursor_pos": 2, "detail_level": 1})
	assert.Subset(t, reply, object{"found": true, "data": object{"text/plain": "more about ét"}})
	reply, _ = c.ask("inspect_request", object{"code": "nothing", "cursor_pos": 99})
	assert.Subset(t, reply, object{"found": false, "data": object{}})

	for _, code := range []string{"??fmt.Sprint", " fmt.Sprint??\n"} {
		reply, _ = c.run(code)
		assert.Equal(t, []any{object{"source": "page", "start": 0.0, "data": object{"text/plain": "more about fmt.Sprint"}}}, reply["payload"])
	}
	c.run("print // really??")
	assert.Equal(t, []string{"print // really??"}, k.script.cellsRun())
}

func TestIsComplete(t *testing.T) {
	c := start(t, nil).connect(t)
	reply, _ := c.ask("is_complete_request", object{"code": "for {"})
	assert.Equal(t, object{"status": "incomplete", "indent": "\t"}, reply)
	reply, _ = c.ask("is_complete_request", object{"code": "x"})
	assert.Equal(t, object{"status": "complete"}, reply)
}

func TestHistory(t *testing.T) {
	c := start(t, nil).connect(t)
	for _, code := range []string{"value a.c", "print abc", "value a.c", "print x\ny"} {
		c.run(code)
	}
	for _, test := range []struct {
		request object
		want    []float64
	}{
		{object{"hist_access_type": "tail", "n": 2}, []float64{3, 4}},
		{object{"hist_access_type": "tail", "n": 0}, nil},
		{object{"hist_access_type": "range", "session": 1, "start": 2, "stop": 4}, []float64{2, 3}},
		{object{"hist_access_type": "range", "session": 0, "start": 3, "stop": nil}, []float64{3, 4}},
		{object{"hist_access_type": "range", "session": -1}, nil},
		{object{"hist_access_type": "search", "pattern": "*a.c"}, []float64{1, 3}},
		{object{"hist_access_type": "search", "pattern": "*a?c", "unique": true}, []float64{2, 3}},
		{object{"hist_access_type": "search", "pattern": "print*", "n": 1}, []float64{4}},
	} {
		reply, _ := c.ask("history_request", test.request)
		var counts []float64
		for _, entry := range reply["history"].([]any) {
			counts = append(counts, entry.([]any)[1].(float64))
		}
		assert.Equal(t, test.want, counts, test.request)
	}
	reply, _ := c.ask("history_request", object{"hist_access_type": "tail", "n": 2, "output": true})
	assert.Equal(t, []any{[]any{1.0, 3.0, []any{"value a.c", "a.c"}}, []any{1.0, 4.0, []any{"print x\ny", nil}}}, reply["history"])
}

func echoInput(ctx context.Context, r engine.Request) *engine.Error {
	if r.Input == nil {
		return &engine.Error{Kind: engine.Panic, Message: "no input"}
	}
	for {
		line, err := r.Input(ctx)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return &engine.Error{Kind: engine.Interrupted}
		}
		r.Output.Stream(engine.Stdout, "<"+line+">")
	}
}

func TestStandardInput(t *testing.T) {
	k := start(t, map[string]cell{"echo": echoInput})
	c := k.connect(t)
	reply, _ := c.ask("execute_request", object{"code": "echo", "allow_stdin": false})
	assert.Equal(t, "no input", reply["evalue"])

	c.shell.send("execute_request", object{"code": "echo", "allow_stdin": true})
	c.stdin.until("input_request")
	k.interrupt()
	assert.Equal(t, "Interrupted", c.shell.next().Content["ename"])

	// This client's stdin channel connects after the question has been asked.
	shell := dial(t, k.shell.Addr(), zmq4.Dealer, "late")
	id := shell.send("execute_request", object{"code": "echo", "allow_stdin": true})
	stdin := dial(t, k.stdin.Addr(), zmq4.Dealer, "late")
	for _, answer := range []string{"é", "", "\x04"} {
		assert.Equal(t, id, stdin.until("input_request").Parent.ID)
		stdin.send("input_reply", object{"value": answer})
	}
	assert.Equal(t, "<é><>", text(c.iopub.outputs(id), "stdout"))
}

func TestSetUpNoticesShowUnderACell(t *testing.T) {
	var k *testKernel
	k = start(t, map[string]cell{"build": func(context.Context, engine.Request) *engine.Error {
		k.notify("during")
		return nil
	}})
	c := k.connect(t)
	k.notify("before")
	c.ask("execute_request", object{"code": "", "silent": true})
	_, outputs := c.run("build")
	assert.Equal(t, "before\nduring\n", text(outputs, "stderr"))
	_, outputs = c.run("print a")
	assert.Empty(t, text(outputs, "stderr"))
}

func TestAGoroutineOutlivesASilentCell(t *testing.T) {
	latest := make(chan engine.Output, 1)
	c := start(t, map[string]cell{"keep": func(_ context.Context, r engine.Request) *engine.Error {
		latest <- r.Output
		return nil
	}}).connect(t)
	_, outputs := c.run("print a")
	c.ask("execute_request", object{"code": "keep", "silent": true})
	(<-latest).Stream(engine.Stdout, "late")
	late := c.iopub.until("stream")
	assert.Equal(t, "late", late.Content["text"])
	assert.Equal(t, outputs[0].Parent.ID, late.Parent.ID)
}

func TestABugInTheEngineIsSurvived(t *testing.T) {
	c := start(t, nil).connect(t)
	reply, _ := c.run("unknown")
	assert.Equal(t, "Internal error", reply["ename"])
	reply, _ = c.run("print a")
	assert.Equal(t, "ok", reply["status"])
}

func TestShutdownFlushesOutput(t *testing.T) {
	for _, channel := range []string{"control", "shell"} {
		k := start(t, nil)
		c := k.connect(t)
		to, code, want := c.control, "loop", "looping"
		if channel == "shell" {
			to, code, want = c.shell, "print last words", "last words"
		}
		c.shell.send("execute_request", object{"code": code})
		c.iopub.until("execute_input")
		to.send("shutdown_request", object{"restart": true})
		<-k.ended
		assert.True(t, k.script.closed)
		assert.Equal(t, object{"status": "ok", "restart": true}, to.until("shutdown_reply").Content)
		assert.Equal(t, want, c.iopub.until("stream").Content["text"])
		c.iopub.until("shutdown_reply")
		assert.Equal(t, "idle", c.iopub.next().Content["execution_state"])
	}
}
