package model

import (
	"context"

	"github.com/cahier-go/cahier/lib/internal/words"
	"github.com/cahier-go/cahier/lib/solver"
)

// A Propagator removes from the store values that its constraint rules out, and
// returns false if the constraint can no longer hold. It must never remove a
// value that belongs to a solution.
type Propagator func(s *Store) bool

// An Event is a kind of change to a domain. Each kind includes the next.
type Event int

const (
	OnChange Event = iota // a value was removed
	OnBounds              // the least or the greatest value was removed
	OnFix                 // one value is left
)

func (e Event) String() string {
	return words.Enum(e, OnChange, "on change", "on bounds", "on fix")
}

// A task is a propagator with its place in the queue.
type task struct {
	run        Propagator
	next       int32 // the task behind it in the queue
	queued     bool
	idempotent bool  // its own changes need not wake it
	lane       uint8 // which of the two queues it joins
	scope      []Var
}

// Cheap propagators reach their fixed point before a costly one runs.
const (
	cheap = iota
	costly
)

// A schedule knows which propagators may have something new to say.
// Invariant: every task that is not queued is at its own fixed point.
type schedule struct {
	tasks        []task               // tasks[0] is unused, so that 0 means none
	watchers     [][OnFix + 1][]int32 // by variable and event: the tasks that it wakes
	queues       [costly + 1]struct{ head, tail int32 }
	failed       int32 // the task that ended the last propagation, or 0
	propagations int64
	watch        *solver.Watch
}

// newStore copies the domains of m and queues the propagators of its constraints.
func newStore(m *Model, watch *solver.Watch) *Store {
	n := max(len(m.domains), firstID)
	s := &Store{cells: make([]cell, n), gaps: make([][]Interval, n)}
	s.schedule = schedule{tasks: make([]task, 1), watchers: make([][OnFix + 1][]int32, n), watch: watch}
	s.cells[unsetID].bits, s.cells[constantID].bits = 1, 1
	for _, x := range m.Vars() {
		d := x.declared()
		s.cells[x.id] = cell{min: d.Min(), max: d.Max(), size: d.Size()}
		s.gaps[x.id] = Range(d.Min(), d.Max()).Without(d).spans
		s.narrow(x.id)
	}
	for _, c := range m.constraints {
		s.install(c)
	}
	return s
}

func (s *Store) install(c Constraint) {
	if c.parts != nil {
		for _, part := range c.parts {
			s.install(part)
		}
		return
	}
	t := int32(len(s.tasks))
	s.tasks = append(s.tasks, task{run: c.propagator(s), idempotent: c.idempotent, lane: c.lane, scope: c.scope})
	for _, x := range c.scope {
		for event := c.wake; event <= OnFix; event++ {
			list := &s.watchers[x.id][event]
			if n := len(*list); n == 0 || (*list)[n-1] != t {
				*list = append(*list, t)
			}
		}
	}
	s.enqueue(t)
}

func (s *schedule) wake(id int, event Event) {
	for _, t := range s.watchers[id][event] {
		if !s.tasks[t].queued {
			s.enqueue(t)
		}
	}
}

func (s *schedule) enqueue(t int32) {
	task := &s.tasks[t]
	queue := &s.queues[task.lane&1]
	task.queued, task.next = true, 0
	if queue.head == 0 {
		queue.head = t
	} else {
		s.tasks[queue.tail].next = t
	}
	queue.tail = t
}

// dequeue returns the next task, still marked as queued, or 0 if there is none.
func (s *schedule) dequeue() int32 {
	queue := &s.queues[cheap]
	if queue.head == 0 {
		queue = &s.queues[costly]
	}
	t := queue.head
	queue.head = s.tasks[t].next
	return t
}

// propagate runs the queued propagators, and those that they wake, until none
// is left. It returns false if one fails or the context ends. It terminates
// because a propagator is woken only when a finite domain shrinks.
func (s *Store) propagate() bool {
	for t := s.dequeue(); t != 0; t = s.dequeue() {
		task := &s.tasks[t]
		s.propagations++
		task.queued = task.idempotent // if not, it may wake itself
		ok := task.run(s)
		if task.idempotent {
			task.queued = false
		}
		if !ok || s.watch.Stopped() {
			s.failed = t
			s.clear()
			return false
		}
	}
	return true
}

// clear empties the queues.
func (s *schedule) clear() {
	for t := s.dequeue(); t != 0; t = s.dequeue() {
		s.tasks[t].queued = false
	}
}

// A Fixpoint is what propagation alone makes of a model.
type Fixpoint struct {
	// Status is Unsat if a propagator failed, Sat if every variable is fixed,
	// and Unknown otherwise.
	Status  solver.Status
	Vars    []Var
	Domains []Domain // in the order of Vars; all empty if Status is Unsat
	Stats   Stats
}

// Domain returns the values that x has left.
func (f Fixpoint) Domain(x Var) Domain {
	if x.id == constantID {
		return x.Domain()
	}
	if x.id < firstID || x.id-firstID >= len(f.Vars) || f.Vars[0].model != x.model {
		panic("model: " + x.String() + " is not a variable of the model that was propagated")
	}
	return f.Domains[x.id-firstID].shift(x.offset)
}

// Propagate runs the propagators of m until none can remove a value.
func Propagate(ctx context.Context, m *Model) (Fixpoint, error) {
	if err := m.Err(); err != nil {
		return Fixpoint{}, err
	}
	s := newStore(m, solver.NewWatch(ctx, nil))
	ok := s.propagate()
	f := Fixpoint{Vars: m.Vars(), Stats: Stats{Propagations: s.propagations}}
	if !ok && ctx.Err() == nil {
		f.Status, f.Domains, f.Stats.Failures = solver.Unsat, make([]Domain, len(f.Vars)), 1
		return f, nil
	}
	f.Domains = s.domains(f.Vars)
	if ok && s.allFixed(f.Vars) {
		f.Status = solver.Sat
	}
	return f, nil
}

func (s *Store) domains(vars []Var) []Domain {
	domains := make([]Domain, len(vars))
	for i, x := range vars {
		domains[i] = s.Domain(x)
	}
	return domains
}

func (s *Store) allFixed(vars []Var) bool {
	for _, x := range vars {
		if !s.Fixed(x) {
			return false
		}
	}
	return true
}
