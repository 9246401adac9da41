package cell

import (
	"slices"
	"strings"
)

// A cell that computes a variable from the last cell's imports that cell, which
// imports the one before, and the linker reads the whole chain. So once a chain
// is long, new variables go in a package of their own, which imports no
// statements. That costs one more run of the compiler, so short chains stay.
const longChain = 16

// detachStorage moves the new variables that need nothing from unit out of it,
// if it would extend a long chain. It returns the declarations that remain.
func (c *checker) detachStorage(unit *Unit, outdated []*decl) ([]*decl, error) {
	for _, d := range c.usedBy(c.run.Body) {
		if home := c.next.built[d.name].unit; home != unit {
			unit.depth = max(unit.depth, home.depth+1)
		}
	}
	if unit.depth < longChain {
		return outdated, nil
	}
	storage := &Unit{depth: longChain}
	e := newEmitter(c, storage)
	var parts []string
	remaining := slices.DeleteFunc(slices.Clone(outdated), func(d *decl) bool {
		built := c.next.built[d.name]
		// A struct type may need a shape that unit is about to declare.
		if d.kind != Variable || built.isCarried || strings.Contains(d.typeText, "struct{") {
			return false
		}
		for _, needed := range built.needs {
			if needed.unit == unit {
				return false
			}
		}
		built.unit, parts = storage, append(parts, e.storage(d))
		return true
	})
	if e.faults != nil {
		return nil, e.faults[:1]
	}
	if parts != nil {
		e.seal(parts)
		unit.Storage = storage
	}
	return remaining, nil
}
