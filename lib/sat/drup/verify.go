package drup

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/solver"
)

// Verify returns nil if proof refutes f, and otherwise names the first wrong
// step. If ctx ends first, it returns the context's error.
func Verify(ctx context.Context, f boolean.Formula, proof Proof) error {
	if err := f.Validate(); err != nil {
		return err
	}
	db, watch := newDatabase(f.Vars), solver.NewWatch(ctx, nil)
	for _, c := range f.Clauses {
		if watch.Stopped() {
			return ctx.Err()
		}
		db.add(c)
	}
	watch = solver.NewWatch(ctx, nil) // a lemma costs far more than a clause, so look more often
	for i, step := range proof {
		switch {
		case watch.Stopped():
			return ctx.Err()
		case !db.knows(step.Clause):
			return fmt.Errorf("step %d: %v has a literal that is not of the formula", i+1, step.Clause)
		case step.Delete:
			if !db.delete(step.Clause) {
				return fmt.Errorf("step %d deletes (%s), which is not there", i+1, f.Describe(step.Clause...))
			}
		case !db.implies(step.Clause):
			return fmt.Errorf("step %d: (%s) does not follow by unit propagation", i+1, f.Describe(step.Clause...))
		case len(step.Clause) == 0:
			return nil
		default:
			db.add(step.Clause)
		}
	}
	return errors.New("the proof never reaches the empty clause")
}

// A database holds the current clauses, and the literals that unit propagation
// draws from them with no assumption. Such a literal stays true when the clause
// that gave it is deleted, which is sound: the formula still implies it.
type database struct {
	vars     int
	byKey    map[string][]*clause
	watchers [][]watcher // by literal: the clauses that have it in their first two places
	isTrue   []bool      // by literal
	trail    []boolean.Lit
	refuted  bool // propagation fails with no assumption
}

// A clause has no literals once it is deleted.
type clause struct{ lits boolean.Clause }

type watcher struct {
	clause *clause
	other  boolean.Lit // another of its literals: if that is true, there is nothing to do
}

func newDatabase(vars int) *database {
	return &database{
		vars:     vars,
		byKey:    map[string][]*clause{},
		watchers: make([][]watcher, 2*vars),
		isTrue:   make([]bool, 2*vars),
	}
}

func (db *database) holds(l boolean.Lit) bool { return db.isTrue[l.Index()] }

func (db *database) knows(c boolean.Clause) bool {
	return !slices.ContainsFunc(c, func(l boolean.Lit) bool { return l == 0 || int(l) > db.vars || int(l) < -db.vars })
}

func key(normal boolean.Clause) string {
	var bytes []byte
	for _, l := range normal {
		bytes = binary.AppendVarint(bytes, int64(l))
	}
	return string(bytes)
}

func (db *database) add(lits boolean.Clause) {
	lits, _ = lits.Normal()
	c, k := &clause{lits}, key(lits)
	db.byKey[k] = append(db.byKey[k], c)
	open := 0 // the literals that are not false go to the front
	for i, l := range lits {
		if !db.holds(-l) {
			lits[i], lits[open] = lits[open], l
			open++
		}
	}
	switch open {
	case 0:
		db.refuted = true
	case 1:
		db.refuted = db.refuted || !db.assume(lits[0])
	default:
		db.watch(c, lits[0], lits[1])
		db.watch(c, lits[1], lits[0])
	}
}

func (db *database) watch(c *clause, l, other boolean.Lit) {
	db.watchers[l.Index()] = append(db.watchers[l.Index()], watcher{c, other})
}

func (db *database) delete(lits boolean.Clause) (found bool) {
	lits, _ = lits.Normal()
	k := key(lits)
	copies := db.byKey[k]
	if len(copies) == 0 {
		return false
	}
	copies[0].lits = nil
	if db.byKey[k] = copies[1:]; len(copies) == 1 {
		delete(db.byKey, k)
	}
	return true
}

// implies reports whether making c false leads to a conflict.
func (db *database) implies(c boolean.Clause) bool {
	kept := len(db.trail)
	conflict := db.refuted || slices.ContainsFunc(c, func(l boolean.Lit) bool { return !db.assume(-l) })
	for _, l := range db.trail[kept:] {
		db.isTrue[l.Index()] = false
	}
	db.trail = db.trail[:kept]
	return conflict
}

// assume makes l true and propagates. It returns false on a conflict.
func (db *database) assume(l boolean.Lit) bool {
	next := len(db.trail)
	ok := db.set(l)
	for ; ok && next < len(db.trail); next++ {
		ok = db.visit(-db.trail[next])
	}
	return ok
}

func (db *database) set(l boolean.Lit) (ok bool) {
	if db.holds(-l) {
		return false
	}
	if !db.holds(l) {
		db.isTrue[l.Index()] = true
		db.trail = append(db.trail, l)
	}
	return true
}

// visit looks at the clauses that watch a literal that has just become false.
func (db *database) visit(falsified boolean.Lit) (ok bool) {
	ok = true
	watchers := db.watchers[falsified.Index()]
	kept := watchers[:0]
	for _, w := range watchers {
		if !ok || db.holds(w.other) {
			kept = append(kept, w)
			continue
		}
		lits := w.clause.lits
		if lits == nil {
			continue
		}
		if lits[0] == falsified {
			lits[0], lits[1] = lits[1], lits[0]
		}
		i := 2
		for i < len(lits) && db.holds(-lits[i]) {
			i++
		}
		if i < len(lits) {
			lits[1], lits[i] = lits[i], lits[1]
			db.watch(w.clause, lits[1], lits[0])
			continue
		}
		kept = append(kept, watcher{w.clause, lits[0]})
		ok = db.set(lits[0])
	}
	db.watchers[falsified.Index()] = kept
	return ok
}
