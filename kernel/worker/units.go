package worker

import (
	"fmt"
	"slices"

	"github.com/cahier-go/cahier/kernel/worker/rt"
	"github.com/cahier-go/cahier/kernel/worker/wire"
)

// units holds the cells' packages and the state of their guards.
type units struct {
	load     Loader
	loaded   map[string]rt.Unit
	diverted map[wire.GuardID]bool
}

func newUnits(load Loader) *units {
	return &units{load: load, loaded: map[string]rt.Unit{}}
}

func (u *units) get(path, plugin string) (rt.Unit, error) {
	unit, ok := u.loaded[path]
	if !ok {
		var err error
		if unit, err = u.load(path, plugin); err != nil {
			return unit, err
		}
		rt.Watch(unit)
		u.loaded[path] = unit
	}
	return unit, nil
}

// setGuards diverts the listed guards and clears all others. It clears first,
// so that a running goroutine never meets a cycle of forwarded calls.
func (u *units) setGuards(guards []wire.Guard) error {
	diverted := map[wire.GuardID]bool{}
	for _, guard := range guards {
		diverted[guard.ID] = true
	}
	for id := range u.diverted {
		if !diverted[id] {
			u.loaded[id.Unit].Guards[id.Index].Clear()
		}
	}
	u.diverted = map[wire.GuardID]bool{}
	for _, guard := range guards {
		if err := u.divert(guard); err != nil {
			return err
		}
		u.diverted[guard.ID] = true
	}
	return nil
}

func (u *units) divert(guard wire.Guard) error {
	unit, err := u.get(guard.ID.Unit, "")
	if err != nil {
		return err
	}
	if guard.Reason != "" {
		unit.Guards[guard.ID.Index].Forbid(guard.Reason)
		return nil
	}
	from, err := u.entry(guard.ID)
	if err != nil {
		return err
	}
	to, err := u.entry(guard.To)
	if err != nil {
		return err
	}
	unit.Guards[guard.ID.Index].Forward(from, to)
	return nil
}

func (u *units) entry(id wire.GuardID) (rt.Entry, error) {
	unit, err := u.get(id.Unit, "")
	if err != nil {
		return rt.Entry{}, err
	}
	i := slices.IndexFunc(unit.Entries, func(e rt.Entry) bool { return e.Guard == id.Index })
	if i < 0 {
		return rt.Entry{}, fmt.Errorf("guard %d of %s has no entry", id.Index, id.Unit)
	}
	return unit.Entries[i], nil
}

// Linked returns the loader of a program that has all its units linked in.
func Linked(all map[string]func() rt.Unit) Loader {
	return func(path, _ string) (rt.Unit, error) {
		if unit, ok := all[path]; ok {
			return unit(), nil
		}
		return rt.Unit{}, fmt.Errorf("%s is not part of this program", path)
	}
}
