package cell

import (
	"fmt"
	"maps"
	"slices"

	"github.com/cahier-go/cahier/kernel/worker/wire"
)

// A guard describes one compiled function, so that it can be told whether its
// code is still what the user means.
type guard struct {
	index int
	owner *instance // nil for a function literal
	// reads holds the variables and constants that it names, with what they
	// then were. The functions that it calls have guards of their own.
	reads    map[string]*instance
	isBroken bool
}

// guardSettings lists the compiled functions that must not run as they are.
func (s *State) guardSettings() (settings []wire.Guard) {
	for _, unit := range slices.Sorted(maps.Keys(s.guards)) {
		for _, g := range s.guards[unit] {
			id := wire.GuardID{Unit: unit, Index: g.index}
			if to, reason := s.judge(id, g); reason != "" || to != id {
				settings = append(settings, wire.Guard{ID: id, To: to, Reason: reason})
			}
		}
	}
	return settings
}

// judge returns the function that should run in place of g, or why none can.
func (s *State) judge(id wire.GuardID, g guard) (to wire.GuardID, reason string) {
	const remedy = " Run again the cell that made the value which holds it."
	if g.owner != nil {
		name := g.owner.decl.name
		switch now := s.built[name]; {
		case now == nil && s.broken[name]:
			return id, name + " no longer compiles. Call it by name to see why."
		case now == nil || now.decl.function() == nil:
			return id, name + " is no longer a function of this notebook." + remedy
		case now.unit.Path == id.Unit:
			if g.isBroken {
				return id, name + " no longer compiles. Call it by name to see why."
			}
		case now.signature != g.owner.signature:
			return id, "this is an old version of " + name + ", whose signature or types have since changed." + remedy
		case now.signature != "":
			return wire.GuardID{Unit: now.unit.Path, Index: now.guard}, ""
		case now.fingerprint != g.owner.fingerprint:
			return id, "this is an old version of the generic " + name + "." + remedy
		}
	}
	for _, name := range slices.Sorted(maps.Keys(g.reads)) {
		if !isSameValue(g.reads[name], s.built[name]) {
			return id, fmt.Sprintf("this function was made before the %s %s changed.%s", g.reads[name].decl.kind, name, remedy)
		}
	}
	return id, ""
}

func isSameValue(was, now *instance) bool {
	if now == nil || now.decl.kind != was.decl.kind {
		return false
	}
	if was.decl.kind == Constant {
		return was.value == now.value
	}
	return was.unit.Path == now.unit.Path
}
