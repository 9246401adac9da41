package kernel

import (
	"context"
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/go-zeromq/zmq4"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/kernel/engine"
)

func TestALateSubscriberLosesNothing(t *testing.T) {
	for i := range 100 {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			k := start(t, nil)
			shell := dial(t, k.shell.Addr(), zmq4.Dealer, "client")
			id := shell.send("execute_request", object{"code": "print early"})
			if i%2 == 0 { // else they race
				shell.next()
			}
			assert.Equal(t, "early", text(dial(t, k.iopub.Addr(), zmq4.Sub, "").outputs(id), "stdout"))
		})
	}
}

func TestASubscriberThatNeverReads(t *testing.T) {
	const chunk, cells = 4 << 20, 40
	k := start(t, map[string]cell{"much": func(_ context.Context, r engine.Request) *engine.Error {
		r.Output.Stream(engine.Stdout, strings.Repeat("x", chunk))
		return nil
	}})
	c := k.connect(t)
	c.run("") // c has subscribed
	dial(t, k.iopub.Addr(), zmq4.Sub, "")
	for range cells {
		c.shell.send("execute_request", object{"code": "much"})
		for size := 0; size < chunk; {
			m, err := c.iopub.RecvMsg()
			require.NoError(t, err)
			size = len(m.Frames[len(m.Frames)-1])
		}
	}
	var memory runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&memory)
	assert.Less(t, memory.HeapAlloc, uint64(chunk*cells*2/3))
}

func TestAConnectionThatNeverGreets(t *testing.T) {
	k := start(t, nil)
	for _, address := range []net.Addr{k.shell.Addr(), k.control.Addr(), k.stdin.Addr(), k.iopub.Addr(), k.heartbeat.Addr()} {
		dialRaw(t, address)
	}
	_, outputs := k.connect(t).run("print served")
	assert.Equal(t, "served", text(outputs, "stdout"))

	heart := dial(t, k.heartbeat.Addr(), zmq4.Req, "")
	require.NoError(t, heart.SendCmd(zmq4.CmdPing, []byte{0, 0}))
	_, err := heart.RecvCmd()
	require.NoError(t, err)
	ping := zmq4.NewMsgFrom([]byte{}, []byte("ping"))
	require.NoError(t, heart.SendMsg(ping))
	echo, err := heart.RecvMsg()
	require.NoError(t, err)
	assert.Equal(t, ping.Frames, echo.Frames)
}

func TestMalformedFramesAreRefused(t *testing.T) {
	greeting := "\xff" + strings.Repeat("\x00", 8) + "\x7f\x03\x00NULL" + strings.Repeat("\x00", 48)
	ready := func(properties string) string {
		return "\x04" + string([]byte{byte(6 + len(properties))}) + "\x05READY" + properties
	}
	dealer := greeting + ready("\x0bSocket-Type\x00\x00\x00\x06DEALER")
	k := start(t, nil)
	for name, bytes := range map[string]string{
		"a huge handshake":     greeting + "\x06\x00\x00\x10\x00\x00\x00\x00\x00",
		"a huge frame":         dealer + "\x02\x00\x00\x10\x00\x00\x00\x00\x00",
		"a negative length":    dealer + "\x02\xff\xff\xff\xff\xff\xff\xff\xff",
		"frames without end":   dealer + strings.Repeat("\x01\x00", 1024),
		"a truncated property": greeting + ready("\x03ab"),
		"no socket type":       greeting + ready(""),
		"a web browser":        "GET / HTTP/1.1\r\nHost: localhost\r\n" + strings.Repeat("\r\n", 20),
	} {
		conn := dialRaw(t, k.shell.Addr())
		_, err := io.WriteString(conn, bytes)
		require.NoError(t, err)
		_, err = io.ReadAll(conn)
		assert.NotErrorIs(t, err, os.ErrDeadlineExceeded, "the kernel hangs up on %s", name)
	}
	_, outputs := k.connect(t).run("print alive")
	assert.Equal(t, "alive", text(outputs, "stdout"))
}

func TestReconnectingDuringACell(t *testing.T) {
	for _, hungUp := range []bool{true, false} {
		k := start(t, nil)
		iopub := dial(t, k.iopub.Addr(), zmq4.Sub, "")
		first := dial(t, k.shell.Addr(), zmq4.Dealer, "same")
		id := first.send("execute_request", object{"code": "loop"})
		iopub.until("stream")
		if hungUp {
			first.Close()
		}
		second := dial(t, k.shell.Addr(), zmq4.Dealer, "same")
		second.send("complete_request", object{})
		second.until("complete_reply")
		k.interrupt()
		assert.Equal(t, id, second.next().Parent.ID)
	}
}

func TestTwoClientsWithoutIdentity(t *testing.T) {
	k := start(t, nil)
	a, b := dial(t, k.shell.Addr(), zmq4.Dealer, ""), dial(t, k.shell.Addr(), zmq4.Dealer, "")
	fromA, fromB := a.send("kernel_info_request", object{}), b.send("kernel_info_request", object{})
	assert.Equal(t, fromA, a.next().Parent.ID)
	assert.Equal(t, fromB, b.next().Parent.ID)
}

func TestIPCWithAStaleSocketFile(t *testing.T) {
	dir, err := os.MkdirTemp("", "ipc") // a socket's path must be short
	require.NoError(t, err)
	t.Cleanup(func() { os.RemoveAll(dir) })
	c := connection{Transport: "ipc", IP: filepath.Join(dir, "k"), Shell: 1, Control: 2, Stdin: 3, IOPub: 4, Heartbeat: 5, Key: testKey}
	stale, err := net.ListenUnix("unix", &net.UnixAddr{Name: c.IP + "-1"})
	require.NoError(t, err)
	stale.SetUnlinkOnClose(false)
	stale.Close()

	k := startOn(t, c, nil)
	_, err = c.listen()
	require.Error(t, err, "a live kernel's sockets are not taken over")
	_, outputs := k.connect(t).run("print local")
	assert.Equal(t, "local", text(outputs, "stdout"))
}

func TestForgedAndRepeatedMessagesAreIgnored(t *testing.T) {
	k := start(t, nil)
	c := k.connect(t)
	_, forged := compose("another key", "execute_request", object{"code": "print forged"})
	_, unsigned := compose(testKey, "execute_request", object{"code": "print unsigned"})
	unsigned.Frames[1] = nil
	_, once := compose(testKey, "execute_request", object{"code": "print once"})
	for _, m := range []zmq4.Msg{forged, unsigned, once, once, zmq4.NewMsgString("<IDS|MSG>")} {
		require.NoError(t, c.shell.SendMsg(m))
	}
	c.shell.next()
	c.run("print last")
	assert.Equal(t, []string{"print once", "print last"}, k.script.cellsRun())
}

func TestBadConnectionFiles(t *testing.T) {
	for content, want := range map[string]string{
		`hello`:                "is not a connection file",
		`{"transport": "udp"}`: `the transport is "udp"`,
		`{"shell_port": 1}`:    "all five ports",
	} {
		path := filepath.Join(t.TempDir(), "kernel.json")
		require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
		_, err := readConnection(path)
		assert.ErrorContains(t, err, want)
	}
	_, err := newCodec("rot13", "key")
	assert.ErrorContains(t, err, "hmac-sha256")
}
