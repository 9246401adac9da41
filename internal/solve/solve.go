package solve

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/lib/textin"
)

// Run solves the call's file and prints the answer. When ctx ends or the time
// is up, it prints the best that was found.
func Run(ctx context.Context, call Call) error {
	start := time.Now()
	if call.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, call.TimeLimit)
		defer cancel()
	}
	messages := &console{w: call.Stderr, columns: call.Columns}
	defer messages.close()
	if call.Columns > 0 {
		ctx = solver.WithProgress(ctx, func(p solver.Progress) {
			messages.progress(strings.TrimPrefix(p.Note+"; ", "; ") + describe(time.Since(start), p.Counts))
		})
	}

	solve, err := call.loadWithin(ctx, messages)
	if err != nil {
		return err
	}
	found, err := solve(ctx)
	if err != nil {
		return err
	}
	elapsed, stopped := time.Since(start), ctx.Err()
	if err := found.check(); err != nil {
		return fmt.Errorf("the answer failed verification, so it is withheld: %w; this is a fault in Cahier, and another --algorithm may avoid it", err)
	}

	messages.progress("")
	if found.status == solver.Unknown || found.status == solver.Feasible {
		if errors.Is(stopped, context.DeadlineExceeded) {
			messages.printf("stopped at the time limit of %v", call.TimeLimit)
		} else if stopped != nil {
			messages.printf("interrupted")
		}
	}
	if call.JSON {
		return found.printJSON(call.Stdout, elapsed)
	}
	if err := found.printText(call.Stdout); err != nil {
		return err
	}
	messages.printf("%s", describe(elapsed, found.stats))
	return nil
}

// loadWithin gives up on a long file or a silent pipe when ctx ends.
func (c Call) loadWithin(ctx context.Context, messages *console) (run, error) {
	if _, ok := formatOf(c.Format, ""); c.Format != "" && !ok {
		return nil, usageErrorf("there is no format %q: choose from %s", c.Format, strings.Join(FormatNames(), ", "))
	}
	var (
		solve run
		err   error
		done  = make(chan struct{})
	)
	go func() {
		defer close(done)
		solve, err = c.load(messages)
	}()
	select {
	case <-done:
		return solve, err
	case <-ctx.Done():
	}
	const grace = 100 * time.Millisecond // lets a small file be answered in its own format
	select {
	case <-done:
		return solve, err
	case <-time.After(grace):
		return func(context.Context) (answer, error) { return answer{}, nil }, nil
	}
}

func (c Call) load(messages *console) (run, error) {
	text, err := c.read()
	if err != nil {
		return nil, err
	}
	f, named := formatOf(c.Format, c.Path)
	if !named {
		if f, err = formatByContent(text); err != nil {
			return nil, err
		}
	}
	algorithm := strings.ToLower(c.Algorithm)
	if algorithm == "" {
		algorithm = f.algorithms[0]
	} else if !slices.Contains(f.algorithms, algorithm) {
		return nil, usageErrorf("the format %s has no algorithm %q: choose from %s", f.name, c.Algorithm, strings.Join(f.algorithms, ", "))
	}
	if err := flagValues(c.Flags).suit(f); err != nil {
		return nil, err
	}
	solve, err := f.load(request{text: spelt(text, f.name, messages.printf), algorithm: algorithm, seed: c.Seed, flags: c.Flags, warn: messages.printf})
	if err != nil && named {
		if best, fit := likeliest(text); fit == certain && len(best) == 1 && best[0].name != f.name {
			err = fmt.Errorf("%w (it was read as %s, but looks like %s: try --format %[3]s)", err, f.name, best[0].name)
		}
	}
	return solve, err
}

func (c Call) read() (textin.Text, error) {
	if c.Path == "-" {
		return textin.Read("standard input", c.Stdin)
	}
	return textin.ReadFile(c.Path)
}

// A console prints messages, and on a terminal keeps a line of progress below
// them. An abandoned load may still call it, hence the lock.
type console struct {
	mu      sync.Mutex
	w       io.Writer
	columns int
	shown   int // the length of the line of progress
}

func (c *console) printf(format string, args ...any) {
	c.progress("")
	c.mu.Lock()
	defer c.mu.Unlock()
	fmt.Fprintf(c.w, format+"\n", args...)
}

func (c *console) progress(line string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	runes := []rune(line)
	runes = runes[:min(len(runes), max(c.columns-1, 0))] // a line that wraps cannot be erased
	if c.shown > 0 || len(runes) > 0 {
		const echo = len("^C")
		fmt.Fprintf(c.w, "\r%s\r%s", strings.Repeat(" ", min(c.shown+echo, c.columns-1)), string(runes))
	}
	c.shown = len(runes)
}

func (c *console) close() {
	c.progress("")
	c.mu.Lock()
	defer c.mu.Unlock()
	c.w = io.Discard
}
