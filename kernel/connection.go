package kernel

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"os"
	"strconv"

	"github.com/go-zeromq/zmq4"

	"github.com/cahier-go/cahier/kernel/internal/socket"
)

// A connection is the file by which Jupyter tells a kernel where to listen.
type connection struct {
	Transport string `json:"transport"`
	IP        string `json:"ip"` // for "ipc", the stem of the sockets' paths
	Shell     int    `json:"shell_port"`
	Control   int    `json:"control_port"`
	Stdin     int    `json:"stdin_port"`
	IOPub     int    `json:"iopub_port"`
	Heartbeat int    `json:"hb_port"`
	Key       string `json:"key"`
	Scheme    string `json:"signature_scheme"`
}

func readConnection(path string) (connection, error) {
	c := connection{Transport: "tcp", IP: "127.0.0.1", Scheme: "hmac-sha256"}
	data, err := os.ReadFile(path)
	if err != nil {
		return c, err
	}
	err = json.Unmarshal(data, &c)
	switch {
	case err != nil:
	case c.Transport != "tcp" && c.Transport != "ipc":
		err = fmt.Errorf("the transport is %q, not tcp or ipc", c.Transport)
	case min(c.Shell, c.Control, c.Stdin, c.IOPub, c.Heartbeat) <= 0:
		err = errors.New("it does not give all five ports")
	}
	if err != nil {
		return c, fmt.Errorf("%s is not a connection file, which Jupyter writes when it starts a kernel: %w", path, err)
	}
	return c, nil
}

func (c connection) address(port int) (network, address string) {
	if c.Transport == "ipc" {
		return "unix", c.IP + "-" + strconv.Itoa(port)
	}
	host := c.IP
	switch host {
	case "*":
		host = "0.0.0.0"
	case "": // net.Listen would take this for every interface
		host = "127.0.0.1"
	}
	return "tcp", net.JoinHostPort(host, strconv.Itoa(port))
}

// channels holds the five sockets of a kernel.
type channels struct {
	shell, control, stdin, iopub, heartbeat *socket.Socket
}

func (c connection) listen() (channels, error) {
	var errs []error
	open := func(kind zmq4.SocketType, port int) *socket.Socket {
		network, address := c.address(port)
		s, err := socket.Listen(kind, network, address)
		errs = append(errs, err)
		return s
	}
	ch := channels{
		iopub:     open(zmq4.Pub, c.IOPub),
		stdin:     open(zmq4.Router, c.Stdin),
		control:   open(zmq4.Router, c.Control),
		shell:     open(zmq4.Router, c.Shell),
		heartbeat: open(zmq4.Rep, c.Heartbeat),
	}
	err := errors.Join(errs...)
	if err != nil {
		ch.close()
	}
	return ch, err
}

// close gives the clients a moment to take what is queued for them.
func (ch channels) close() {
	ctx, cancel := context.WithTimeout(context.Background(), lingerLimit)
	defer cancel()
	for _, s := range []*socket.Socket{ch.control, ch.shell, ch.iopub, ch.stdin, ch.heartbeat} {
		if s != nil {
			s.Close(ctx)
		}
	}
}
