package kernel

import (
	"context"
	"log"
	"os"
	"os/signal"
	"strconv"
	"syscall"

	"github.com/cahier-go/cahier/kernel/engine"
)

// Run makes this process the kernel that a connection file describes, and
// reports version as its own. It returns when Jupyter shuts the kernel down or
// dies, when ctx ends, or on a signal to terminate. SIGINT interrupts the
// running cell. Set-up notices appear under a cell, not through config.Progress.
func Run(ctx context.Context, connectionFile, version string, config engine.Config) error {
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	defer signal.Stop(interrupts)
	// The log is Jupyter's standard error, which may die with it.
	brokenPipe := make(chan os.Signal, 1)
	signal.Notify(brokenPipe, syscall.SIGPIPE)
	defer signal.Stop(brokenPipe)
	ctx, stop := signal.NotifyContext(ctx, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()

	c, err := readConnection(connectionFile)
	if err != nil {
		return err
	}
	s, err := newServer(ctx, c, version, log.New(os.Stderr, "cahier: ", 0))
	if err != nil {
		return err
	}
	go func() {
		for {
			select {
			case <-interrupts:
				s.interrupt()
			case <-s.life.Done():
				return
			}
		}
	}()
	if jupyter, err := strconv.Atoi(os.Getenv("JPY_PARENT_PID")); err == nil && jupyter > 1 {
		go func() {
			if awaitJupyter(jupyter) {
				s.stop()
			}
		}()
	}
	config.Progress = s.notify
	return s.serve(session{engine.Open(config)})
}

// A session is the real backend.
type session struct{ *engine.Session }

func (session) IsComplete(code string) (engine.Completeness, string) { return engine.IsComplete(code) }
