// Package early answers a plain "cahier solve" before the rest of the program
// is initialised.
//
// The Markdown and HTML parsers build tables and regular expressions as their
// packages are initialised, which takes longer than solving a small file. Go
// initialises packages in order of import path as their imports become ready,
// so this one runs before them as long as package solve imports nothing late,
// such as net, regexp or a flag library. A test holds that order; the answer
// does not depend on it.
package early

import (
	"errors"
	"fmt"
	"os"

	"github.com/cahier-go/cahier/internal/solve"
)

func init() {
	if len(os.Args) < 2 || os.Args[1] != "solve" {
		return
	}
	call, plain := solve.PlainCall(os.Args[2:])
	if !plain {
		return // the command proper gives help, or says what is wrong
	}
	// An init is tied to one thread, which makes each switch of goroutines dear.
	go func() { os.Exit(answer(call)) }()
	select {}
}

// answer returns the exit status.
func answer(call solve.Call) int {
	err := solve.Main(call)
	if err == nil {
		return 0
	}
	fmt.Fprintln(os.Stderr, "cahier:", err)
	if errors.As(err, new(solve.UsageError)) {
		fmt.Fprintln(os.Stderr, "Run 'cahier solve --help' for usage.")
		return 2
	}
	return 1
}
