package kernel_test

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/cahier-go/cahier/kernel"
	"github.com/cahier-go/cahier/kernel/engine"
)

// Jupyter starts a kernel with the path of a file that says where to listen.
// A program becomes a Go kernel by passing that path on.
func ExampleRun() {
	if err := kernel.Run(context.Background(), os.Args[1], "1.0", engine.Config{}); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// Without its connection file, the kernel starts nothing.
func ExampleRun_noConnectionFile() {
	err := kernel.Run(context.Background(), "no-such-file.json", "1.0", engine.Config{})
	fmt.Println(errors.Is(err, os.ErrNotExist))
	// Output: true
}
