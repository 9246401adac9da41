package solve

import (
	"context"
	"runtime/debug"

	"github.com/cahier-go/cahier/lib/boolean"
	"github.com/cahier-go/cahier/lib/sat"
	"github.com/cahier-go/cahier/lib/sat/cdcl"
	"github.com/cahier-go/cahier/lib/threesat"
)

type cnfSolver func(context.Context, cnfJob) (cnfFinding, error)

type cnfAlgorithm struct {
	name  string
	flag  string // the one flag of the format that it takes, if any
	solve cnfSolver
}

var cnfAlgorithms = []cnfAlgorithm{
	{"cdcl", "proof", cnfCDCL},
	{"learn", "proof", cnfLearn},
	{"2sat", "", cnfTwoSAT},
	{"horn", "", cnfHorn(boolean.Horn)},
	{"renamable-horn", "", cnfHorn(boolean.RenamableHorn)},
	{"xor", "", cnfXOR},
	{"davis-putnam", "", cnfBranch(sat.DavisPutnam)},
	{"monien-speckenmeyer", "", cnfBranch(sat.MonienSpeckenmeyer)},
	{"monien-speckenmeyer-3", "", cnfSearch(threesat.MonienSpeckenmeyer)},
	{"one-ball", "", cnfSearch(threesat.OneBall)},
	{"two-balls", "", cnfSearch(threesat.TwoBalls)},
	{"random-balls", "tries", cnfSearch(threesat.RandomBalls)},
	{"code-balls", "", cnfSearch(threesat.CodeBalls)},
	{"schoening", "tries", cnfWalk(threesat.Schoening)},
	{"walksat", "tries", cnfWalk(threesat.WalkSAT)},
}

func cnfCDCL(ctx context.Context, job cnfJob) (cnfFinding, error) {
	// The engine makes little garbage, so collecting it early costs no time to
	// speak of, and keeps the heap near what is in use.
	defer debug.SetGCPercent(debug.SetGCPercent(20))
	r, err := cdcl.Solve(ctx, job.f, cdcl.Options{Seed: job.seed, Proof: job.proofPath != ""})
	return cnfFinding{status: r.Status, model: r.Model, stats: r.Stats, proof: r.Proof}, err
}

func cnfLearn(ctx context.Context, job cnfJob) (cnfFinding, error) {
	r, err := sat.Learn(ctx, job.f, sat.Options{})
	return cnfFinding{status: r.Status, model: r.Model, stats: r.Stats, proof: r.Proof}, err
}

func cnfTwoSAT(ctx context.Context, job cnfJob) (cnfFinding, error) {
	r, err := boolean.TwoSAT(ctx, job.f, boolean.Options{})
	return cnfFinding{status: r.Status, model: r.Model, stats: r.Stats, cycle: r.Cycle}, err
}

func cnfXOR(ctx context.Context, job cnfJob) (cnfFinding, error) {
	f, err := boolean.AsXOR(job.f)
	if err != nil {
		return cnfFinding{}, err
	}
	r, err := boolean.GaussJordan(ctx, f, boolean.Options{})
	verify := func() error { return f.VerifyContradiction(r.Contradiction) }
	return cnfFinding{status: r.Status, model: r.Model, stats: r.Stats, verify: verify}, err
}

func cnfHorn(solve func(context.Context, boolean.Formula, boolean.Options) (boolean.HornResult, error)) cnfSolver {
	return func(ctx context.Context, job cnfJob) (cnfFinding, error) {
		r, err := solve(ctx, job.f, boolean.Options{})
		verify := func() error { return job.f.VerifyDerivation(r.Derivation) }
		return cnfFinding{status: r.Status, model: r.Model, stats: r.Stats, verify: verify}, err
	}
}

func cnfBranch(solve func(context.Context, boolean.Formula, sat.Options) (sat.Result, error)) cnfSolver {
	return func(ctx context.Context, job cnfJob) (cnfFinding, error) {
		r, err := solve(ctx, job.f, sat.Options{})
		return cnfFinding{status: r.Status, model: r.Model, stats: r.Stats}, err
	}
}

func cnfSearch(solve func(context.Context, boolean.Formula, threesat.Options) (threesat.Result, error)) cnfSolver {
	return func(ctx context.Context, job cnfJob) (cnfFinding, error) {
		r, err := solve(ctx, job.f, threesat.Options{Seed: job.seed, MaxTries: job.tries})
		return cnfFinding{status: r.Status, model: r.Model, stats: r.Stats}, err
	}
}

func cnfWalk(solve func(context.Context, boolean.Formula, threesat.Options) (threesat.WalkResult, error)) cnfSolver {
	return func(ctx context.Context, job cnfJob) (cnfFinding, error) {
		r, err := solve(ctx, job.f, threesat.Options{Seed: job.seed, MaxTries: job.tries})
		return cnfFinding{status: r.Status, model: r.Model, stats: r.Stats}, err
	}
}
