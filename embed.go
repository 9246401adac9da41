// Package cahier carries the source that the program needs at run time.
//
// It is part of the program, and its names carry no promise of compatibility.
package cahier

import "embed"

// Source holds the packages that cells link, so that the worker builds offline,
// and the built-in course. It never holds solutions.
//
//go:embed lib render exercises chapters notebooks kernel/worker internal/supervise internal/lazy
var Source embed.FS
