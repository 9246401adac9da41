// Package kernel speaks Jupyter's messaging protocol, version 5.3, for the cell
// engine in [github.com/cahier-go/cahier/kernel/engine].
//
// Cells run one at a time, in the order of their requests. The control channel
// is always served, and so are completion and help once a cell has run for a
// second. A cell's output is sent in batches, up to a cap of 100,000 lines or
// 16 MiB of text and 5,000 displays or 32 MiB of them. No client can hold up
// the kernel or another client.
//
// It is part of the program, and its names carry no promise of compatibility.
package kernel
