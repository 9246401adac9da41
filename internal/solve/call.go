package solve

import (
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"golang.org/x/term"
)

// A Call is one use of the command.
type Call struct {
	Path      string // "-" for standard input
	Format    string // empty to go by the extension, then the content
	Algorithm string // empty for the format's default
	TimeLimit time.Duration
	Seed      uint64
	JSON      bool
	Flags     map[string]string // the formats' own flags that were given; a switch is "true"

	Stdin          io.Reader
	Stdout, Stderr io.Writer
	Columns        int // the width of Stderr if it is a terminal, else 0
}

// Set gives the call one of [Flags].
func (c *Call) Set(flag Flag, value string) (err error) {
	if flag.Switch {
		on, err := strconv.ParseBool(value)
		if err != nil {
			return errors.New("want true or false")
		}
		value = strconv.FormatBool(on)
	}
	switch flag.Name {
	case "format":
		c.Format = value
	case "algorithm":
		c.Algorithm = value
	case "json":
		c.JSON = value == "true"
	case "time-limit":
		c.TimeLimit, err = parseTimeLimit(value)
	case "seed":
		if c.Seed, err = strconv.ParseUint(value, 10, 64); err != nil {
			return errors.New("want a whole number, 0 or more")
		}
	default:
		if c.Flags == nil {
			c.Flags = map[string]string{}
		}
		c.Flags[flag.Name] = value
	}
	return err
}

// parseTimeLimit takes a bare number as seconds.
func parseTimeLimit(text string) (time.Duration, error) {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	limit, err := time.ParseDuration(text)
	if err != nil || limit < 0 {
		return 0, errors.New("want a time such as 500ms, 10s or 2m")
	}
	return limit, nil
}

// PlainCall reads arguments that are one file and well-formed [Flags]. It
// declines anything else, a request for help included.
func PlainCall(args []string) (call Call, ok bool) {
	flags := slices.Clip(commonFlags)
	for _, f := range formats {
		flags = append(flags, f.flags...)
	}
	var paths []string
	for ; len(args) > 0; args = args[1:] {
		if args[0] == "-" || !strings.HasPrefix(args[0], "-") {
			paths = append(paths, args[0])
			continue
		}
		name, value, joined := strings.Cut(strings.TrimPrefix(args[0], "--"), "=")
		i := slices.IndexFunc(flags, func(flag Flag) bool { return flag.Name == name })
		switch {
		case i < 0:
			return Call{}, false
		case joined:
		case flags[i].Switch:
			value = "true"
		case len(args) == 1:
			return Call{}, false
		default:
			value, args = args[1], args[1:]
		}
		if call.Set(flags[i], value) != nil {
			return Call{}, false
		}
	}
	if len(paths) != 1 {
		return Call{}, false
	}
	call.Path = paths[0]
	return call, true
}

// Main is [Run] on the process's own streams and signals.
func Main(call Call) error {
	call.Stdin, call.Stdout, call.Stderr = os.Stdin, os.Stdout, os.Stderr
	if columns, _, err := term.GetSize(int(os.Stderr.Fd())); err == nil {
		if call.Columns = columns; columns == 0 {
			call.Columns = 80 // a terminal that does not know its size
		}
	}
	ctx, interrupt := context.WithCancel(context.Background())
	defer interrupt()
	// Listening for signals starts two threads, which a small file need not wait for.
	const moment = 5 * time.Millisecond
	listening := time.AfterFunc(moment, func() {
		signalled, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
		<-signalled.Done()
		stop() // a second Ctrl-C ends the program
		interrupt()
	})
	defer listening.Stop()
	return Run(ctx, call)
}
