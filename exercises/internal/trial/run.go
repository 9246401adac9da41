package trial

import (
	"context"
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"reflect"

	"github.com/cahier-go/cahier/exercises/internal/literal"
)

// NotebookSeed is the seed of the random parts in a notebook.
const NotebookSeed = "notebook"

// A Run checks one answer.
type Run struct {
	Exercise *Exercise
	Context  context.Context
	Seed     string
	Subject  reflect.Value // a copy of, or a stand-in for, the result of [Exercise.Subject]
}

// Source returns random numbers that depend on the words alone.
func Source(words ...any) *rand.PCG {
	hash := fnv.New64a()
	fmt.Fprintln(hash, words...)
	// PCG's first outputs are alike for seeds that are alike.
	mixer := rand.NewPCG(hash.Sum64(), 1)
	return rand.NewPCG(mixer.Uint64(), mixer.Uint64())
}

// Plan returns the result before any part has run.
func (e *Exercise) Plan() Result {
	result := Result{Parts: make([]PartResult, len(e.parts))}
	for i, p := range e.parts {
		result.Parts[i] = PartResult{Name: p.name, Family: p.family, Weight: p.weight, Hidden: p.hidden, Random: p.generate != nil, Instances: p.count()}
	}
	return result
}

// Part runs the part with an index, up to its first failure.
func (r Run) Part(index int) PartResult {
	p, result := r.Exercise.parts[index], r.Exercise.Plan().Parts[index]
	for i := range p.count() {
		if result.Failure = r.try(p, r.instance(index, i)); result.Failure != nil {
			result.Failure.Instance = i
			result.NotAttempted = result.Failure.todo && index == 0 && i == 0
			return result
		}
	}
	result.Passed = true
	return result
}

func (r Run) source(part, i int) rand.Source {
	return Source(r.Seed, r.Exercise.declared.Name, part, i)
}

func (r Run) instance(part, i int) any {
	p := r.Exercise.parts[part]
	if p.generate == nil {
		return p.cases[i]
	}
	return p.generate(rand.New(r.source(part, i)), p.size(i))
}

// try returns the failure of a part's test on one instance, or nil.
func (r Run) try(p Part, instance any) *Failure {
	t := &T{context: r.Context, observed: r.Exercise.adapt != nil}
	func() {
		defer func() { t.recovered(recover()) }()
		p.test(t, t.watch(r.Subject.Call(nil)[0]).Interface(), instance)
	}()
	f := t.failure
	if r.Context.Err() != nil {
		// Whatever came back was cut short, and proves nothing.
		f = &Failure{Mishap: "The answer was stopped: " + context.Cause(r.Context).Error() + ".", Lost: true}
	}
	if f == nil {
		return nil
	}
	f.values, f.instance = t.pictures, instance
	if instance != nil {
		f.Input, f.Size = literal.Fields(reflect.ValueOf(instance)), literal.SizeOf(reflect.ValueOf(instance))
	}
	return f
}

// All runs the parts and shrinks a failure.
func (r Run) All() Result {
	result := r.Exercise.Plan()
	for i := range result.Parts {
		part := r.Part(i)
		result.Parts[i] = part
		if part.Ends() {
			return result
		}
	}
	if subject := r.Exercise.subject; subject.Kind() != reflect.Func && result.Shown().Failure == nil {
		result.Value = literal.Fields(r.Subject.Call(nil)[0])
	}
	if i := result.ToShrink(); i >= 0 {
		r.Shrink(i, result.Parts[i].Failure.Instance, func(f *Failure) { result.Parts[i].Failure = f })
	}
	return result
}
