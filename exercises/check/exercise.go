package check

import (
	"cmp"
	"context"
	"math/rand/v2"
	"os"
	"reflect"
	"runtime"
	"time"

	"github.com/cahier-go/cahier/exercises/internal/trial"
)

// An Exercise holds the checks for an answer of type A: a function or a value.
type Exercise[A any] trial.Handle

// New returns an exercise whose parts examine the answer itself. What passes
// between a test and the answer is copied.
func New[A any](first Part[A], rest ...Part[A]) *Exercise[A] {
	return (*Exercise[A])(assemble(nil, first, rest))
}

// Model returns an exercise whose answer cannot be copied, such as a model or
// an implementation of an interface. The function observe runs beside the
// answer, and reduces it to plain data on one input; that is what the parts
// call. Since it runs in the student's process, it should return certificates,
// not verdicts.
func Model[A, I, O any](observe func(ctx context.Context, answer A, input I) O, first Part[func(I) O], rest ...Part[func(I) O]) *Exercise[A] {
	adapt := func(ctx context.Context, answer any) any {
		return func(input I) O { return observe(ctx, answer.(A), input) }
	}
	return (*Exercise[A])(assemble(adapt, first, rest))
}

func assemble[S any](adapt func(context.Context, any) any, first Part[S], rest []Part[S]) *trial.Handle {
	e := trial.New(reflect.TypeFor[S](), adapt)
	e.Add(trial.Part(first), false)
	for _, p := range rest {
		e.Add(trial.Part(p), false)
	}
	return trial.Hold(e)
}

// Hide adds parts of which students learn only whether they passed. They take
// the same answer as the public parts do.
func (e *Exercise[A]) Hide(parts ...anyPart) { hide((*trial.Handle)(e), parts) }

// anyPart is a [Part] for any type of answer.
type anyPart interface {
	typed() any // a typedPart
}

type typedPart struct {
	trial.Part
	subject reflect.Type
}

//go:noinline
func hide(exercise *trial.Handle, parts []anyPart) {
	e := trial.HeldBy(exercise)
	for _, p := range parts {
		part := p.typed().(typedPart)
		if want := e.SubjectType(); part.subject != want {
			panic("check: a hidden part tests a " + part.subject.String() + ", and the public ones a " + want.String())
		}
		e.Add(part.Part, true)
	}
}

// Declare passes on what the chapter says about the exercise. Cahier writes
// this call itself when it loads a course.
// It carries no promise of compatibility.
func (e *Exercise[A]) Declare(name, title string, points float64, limit time.Duration, hints, forbid []string) {
	declare((*trial.Handle)(e), name, title, points, limit, hints, forbid)
}

//go:noinline
func declare(exercise *trial.Handle, name, title string, points float64, limit time.Duration, hints, forbid []string) {
	trial.HeldBy(exercise).Declare(trial.Declaration{Name: name, Title: title, Points: points, Time: limit, Hints: hints, Forbid: forbid})
}

// A Part is a test of an answer of type A, with its instances. It is passed or
// failed whole.
type Part[A any] trial.Part

func (p Part[A]) typed() any { return typedPart{trial.Part(p), reflect.TypeFor[A]()} }

func untyped[A, I any](test func(*T, A, I)) trial.Test {
	return func(t *trial.T, answer, instance any) {
		typed, _ := instance.(I) // a nil interface is the zero I
		test((*T)(t), answer.(A), typed)
	}
}

// family is equal for parts that have the same test function.
func family(test any) string { return runtime.FuncForPC(reflect.ValueOf(test).Pointer()).Name() }

// Cases returns a part that runs test on each instance. List small ones first.
func Cases[A, I any](name string, test func(t *T, answer A, instance I), instances ...I) Part[A] {
	cases := make([]any, len(instances))
	for i, instance := range instances {
		cases[i] = instance
	}
	return Part[A](trial.Cases(name, family(test), untyped(test), cases))
}

// Random returns a part that runs test on 40 instances, whose sizes grow from
// one bound to the other. To shrink a failure, generate is run on altered
// random numbers; it must have no other source of them than r.
func Random[A, I any](name string, test func(t *T, answer A, instance I), generate func(r *rand.Rand, size int) I, from, to int) Part[A] {
	return Part[A](trial.Random(name, family(test), untyped(test), func(r *rand.Rand, size int) any { return generate(r, size) }, from, to))
}

// That returns a part that runs test once, as for an answer that is a value.
func That[A any](name string, test func(t *T, answer A)) Part[A] {
	return Cases(name, func(t *T, answer A, _ any) { test(t, answer) }, nil)
}

// Worth returns the part with a weight other than 1. The parts share the
// exercise's points in proportion to their weights.
func (p Part[A]) Worth(weight float64) Part[A] { return Part[A](trial.Part(p).Worth(weight)) }

// Times returns a random part with n instances.
func (p Part[A]) Times(n int) Part[A] { return Part[A](trial.Part(p).Times(n)) }

// Rand returns a generator for an instance that a statement shows. Its numbers
// depend on name and on the edition's seed, which `cahier handout --seed` sets.
func Rand(name string) *rand.Rand {
	return rand.New(trial.Source("edition", cmp.Or(os.Getenv(trial.EditionSeedVariable), "0"), name))
}
