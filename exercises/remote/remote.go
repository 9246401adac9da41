// Package remote holds the two ends of grading. Only code that the grader
// generates calls it.
//
// A student's cells run in one process, which offers an answer by [Server]. The
// checks run in another, the [Judge], which calls the answer through a pipe. So
// whatever the student's process does, all that counts is what it returns.
//
// It is part of the program, and its names carry no promise of compatibility.
package remote

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"reflect"

	"github.com/cahier-go/cahier/exercises/check"
	"github.com/cahier-go/cahier/exercises/internal/trial"
	"github.com/cahier-go/cahier/exercises/internal/wire"
)

// inherited returns the files whose numbers are in the environment.
func inherited() (in, out, report *os.File) {
	var numbers [3]uintptr
	// A student's process gets only the first two.
	_, _ = fmt.Sscan(os.Getenv(trial.GradingVariable), &numbers[0], &numbers[1], &numbers[2])
	open := func(number uintptr) *os.File {
		if number == 0 {
			return nil
		}
		return os.NewFile(number, "grading")
	}
	return open(numbers[0]), open(numbers[1]), open(numbers[2])
}

// Server returns a function that puts an answer at the judge's disposal, until
// the judge has no more calls for it. It does nothing in a process that was
// started for another turn.
func Server[A any](exercise *check.Exercise[A]) func(turn string, answer A) {
	return func(turn string, answer A) {
		if turn != os.Getenv(trial.TurnVariable) {
			return
		}
		in, out, _ := inherited()
		ctx := context.Background()
		e := trial.HeldBy((*trial.Handle)(exercise))
		wire.NewPeer(ctx, wire.Answer, in, out).Serve(e.Subject(ctx, reflect.ValueOf(&answer).Elem()))
	}
}

// Judge is the main function of a program that links a chapter's checks. It
// carries out the order in its first argument, and reports as it goes, so that
// the parts already passed count if it is stopped.
func Judge() {
	var order trial.Order
	if err := json.Unmarshal([]byte(os.Args[1]), &order); err != nil {
		panic(err)
	}
	in, out, reports := inherited()
	report := func(r trial.Report) {
		if r.Result.Failure != nil && !r.Result.Hidden {
			r.Result.Failure.Draw()
		}
		if err := json.NewEncoder(reports).Encode(r); err != nil {
			panic(err)
		}
	}
	e := trial.Named(order.Exercise)
	plan := e.Plan()
	if order.Task == trial.ListParts {
		for i, part := range plan.Parts {
			report(trial.Report{Part: i, Result: part})
		}
		return
	}

	ctx := context.Background()
	root := wire.NewPeer(ctx, wire.Check, in, out).Root(reflect.FuncOf(nil, []reflect.Type{e.SubjectType()}, false))
	run := trial.Run{Exercise: e, Context: ctx, Seed: order.Seed, Subject: root}
	if order.Task == trial.ShrinkFailure {
		run.Shrink(order.Part, order.Instance, func(f *trial.Failure) {
			plan.Parts[order.Part].Failure = f
			report(trial.Report{Part: order.Part, Result: plan.Parts[order.Part]})
		})
		return
	}
	for i := order.Part; i < len(plan.Parts); i++ {
		result := run.Part(i)
		report(trial.Report{Part: i, Result: result})
		if result.Ends() {
			return
		}
	}
}
