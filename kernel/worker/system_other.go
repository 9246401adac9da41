//go:build !unix

package worker

import "os"

// duplicate shares the file, whose lock keeps frames whole.
func duplicate(file *os.File) *os.File { return file }

func exit() { os.Exit(0) }
