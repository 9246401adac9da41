// Package trial runs an exercise's checks on an answer, and reports the result.
//
// It is the untyped core of package check. The same code runs in a notebook,
// with the answer at hand, and in the grader's judge, with a stand-in for it.
// Its types have no exported fields, since check's types are defined from them.
package trial

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"time"
)

// ErrTodo is what a starter panics with.
var ErrTodo = errors.New("this part of the answer is not written yet")

// The environment variables that checks read.
const (
	EditionSeedVariable = "CAHIER_SEED"    // varies the instances that statements show
	GradingVariable     = "CAHIER_GRADING" // in a student's process, the descriptors that lead to the judge
	TurnVariable        = "CAHIER_TURN"    // and which of its answers is being judged
)

// A Declaration is what the chapter says about an exercise.
type Declaration struct {
	Name   string // "ch01.CountAttacks"
	Title  string // Markdown: "Exercise 1.2: Count the attacks"
	Points float64
	Hints  []string
	Forbid []string
	Time   time.Duration
}

// An Exercise is a list of parts.
type Exercise struct {
	declared Declaration
	parts    []Part
	subject  reflect.Type                         // of what the tests receive
	adapt    func(ctx context.Context, a any) any // makes that of the answer; nil if they are the same
}

// A Handle holds an Exercise, but does not mention its type. The compiler goes
// through all the types that a cell can reach, and those of package reflect would
// double its time.
type Handle struct{ exercise any }

// Hold returns a handle on e.
func Hold(e *Exercise) *Handle { return &Handle{e} }

// HeldBy returns the exercise that h holds.
func HeldBy(h *Handle) *Exercise { return h.exercise.(*Exercise) }

var declared = map[string]*Exercise{}

// New returns an exercise whose tests receive a value of type subject: the
// answer or, if adapt is not nil, what adapt makes of it.
func New(subject reflect.Type, adapt func(context.Context, any) any) *Exercise {
	return &Exercise{subject: subject, adapt: adapt, declared: Declaration{Title: "Exercise", Points: 1}}
}

// Add appends a part. The hidden ones must come last.
func (e *Exercise) Add(p Part, hidden bool) {
	p.hidden = hidden
	e.parts = append(e.parts, p)
}

// Declare joins the exercise to its chapter. It is called during package
// initialisation.
func (e *Exercise) Declare(d Declaration) { e.declared, declared[d.Name] = d, e }

// Declaration returns what was declared.
func (e *Exercise) Declaration() Declaration { return e.declared }

// Named returns the exercise that was declared under a name, or nil.
func Named(name string) *Exercise { return declared[name] }

// SubjectType returns the type of what the tests receive.
func (e *Exercise) SubjectType() reflect.Type { return e.subject }

// Subject returns a function of no arguments that gives what the tests receive,
// or panics with [ErrTodo] if there is no answer yet.
func (e *Exercise) Subject(ctx context.Context, answer reflect.Value) reflect.Value {
	return reflect.MakeFunc(reflect.FuncOf(nil, []reflect.Type{e.subject}, false), func([]reflect.Value) []reflect.Value {
		if isBlank(answer) {
			panic(ErrTodo)
		}
		if e.adapt != nil {
			return []reflect.Value{reflect.ValueOf(e.adapt(ctx, answer.Interface()))}
		}
		return []reflect.Value{answer}
	})
}

func isBlank(v reflect.Value) bool {
	return v.IsZero() || (v.Kind() == reflect.Slice || v.Kind() == reflect.Map) && v.Len() == 0
}

// A Test examines the subject on one instance.
type Test func(t *T, subject, instance any)

// A Part is a test and its instances.
type Part struct {
	name   string
	weight float64
	hidden bool
	test   Test
	family string // the same for parts that share a test

	cases []any // a nil stands for no instance

	generate func(r *rand.Rand, size int) any
	from, to int
	times    int
}

// Cases returns a part with fixed instances.
func Cases(name, family string, test Test, cases []any) Part {
	if len(cases) == 0 {
		panic("check: the part " + name + " has no instance")
	}
	return Part{name: name, weight: 1, test: test, family: family, cases: cases}
}

// Random returns a part with generated instances.
func Random(name, family string, test Test, generate func(*rand.Rand, int) any, from, to int) Part {
	if from > to {
		panic("check: the sizes of the part " + name + " run backwards")
	}
	return Part{name: name, weight: 1, test: test, family: family, generate: generate, from: from, to: to, times: 40}
}

// Worth returns the part with another weight.
func (p Part) Worth(weight float64) Part {
	if weight <= 0 {
		panic("check: the weight of the part " + p.name + " is not positive")
	}
	p.weight = weight
	return p
}

// Times returns the part with another number of generated instances.
func (p Part) Times(n int) Part {
	if n <= 0 {
		panic("check: the part " + p.name + " has no instance")
	}
	p.times = n
	return p
}

func (p Part) count() int {
	if p.generate != nil {
		return p.times
	}
	return len(p.cases)
}

// size spreads the sizes evenly, from the least to the greatest.
func (p Part) size(i int) int {
	if p.times <= p.to-p.from+1 {
		return p.to - (p.times-1-i)*(p.to-p.from)/max(p.times-1, 1)
	}
	return p.from + i*(p.to-p.from+1)/p.times
}
