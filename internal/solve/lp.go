package solve

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/cahier-go/cahier/internal/atomicfile"
	"github.com/cahier-go/cahier/lib/lp"
	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/lib/textin"
)

var (
	lpAlgorithms = []string{"revised", "primal", "simplex", "interior", "ellipsoid"}
	lpFlags      = []Flag{
		{Name: "relax", Usage: "drop integrality and special ordered sets", Switch: true},
		{Name: "ranges", Usage: "also print slacks, shadow prices and their ranges", Switch: true},
		{Name: "write", Usage: "also save the model in a new `FILE`, named *.lp, *.mps or *.fixed.mps"},
	}
)

func init() {
	register(format{
		name: "mps", summary: "a linear or mixed-integer program in MPS, fixed or free",
		extensions: []string{".mps"}, algorithms: lpAlgorithms,
		flags: append([]Flag{{Name: "maximise", Usage: "maximise the objective, whatever the file says", Switch: true}}, lpFlags...),
		sniff: mpsSniff, load: lpLoader(lp.ReadMPS),
	})
	register(format{
		name: "lp", summary: "a linear or mixed-integer program in the CPLEX LP format",
		extensions: []string{".lp"}, algorithms: lpAlgorithms, flags: lpFlags,
		sniff: lpSniff, load: lpLoader(lp.ReadLP),
	})
}

// lpFirstWords returns the first word of each line that is no comment, in lower case.
func lpFirstWords(head textin.Text, comment byte) (first string, all map[string]bool) {
	all = map[string]bool{}
	for s := head.Scan(); s.NextLine(); {
		if s.Peek() != comment {
			word := strings.ToLower(s.Field())
			if all[word] = true; first == "" {
				first = word
			}
		}
	}
	return first, all
}

func mpsSniff(head textin.Text) likelihood {
	first, all := lpFirstWords(head, '*')
	if (first == "name" || first == "rows" || first == "objsense") && all["rows"] {
		return certain
	}
	return unlike
}

func lpSniff(head textin.Text) likelihood {
	first, all := lpFirstWords(head, '\\')
	switch first {
	case "min", "max", "minimize", "maximize", "minimise", "maximise", "minimum", "maximum":
		if all["subject"] || all["st"] || all["s.t."] || all["such"] || all["end"] {
			return certain
		}
		return plausible
	}
	return unlike
}

func lpLoader(read func(textin.Text) (*lp.Model, error)) func(request) (run, error) {
	return func(req request) (run, error) {
		m, err := read(req.text)
		if err != nil {
			return nil, err
		}
		if req.flags.on("maximise") {
			m.Sense = lp.Maximise
		}
		if m, err = lpPrepare(req, m); err != nil {
			return nil, err
		}
		return func(ctx context.Context) (answer, error) {
			found, err := lpSolve(ctx, req, m)
			return found.answer(), err
		}, nil
	}
}

// lpPrepare applies the flags that the three formats share.
func lpPrepare(req request, m *lp.Model) (*lp.Model, error) {
	if req.flags.on("relax") {
		m = m.Relaxation()
	}
	approaches := req.algorithm == "interior" || req.algorithm == "ellipsoid"
	switch ranges := req.flags.on("ranges"); {
	case !m.Continuous() && approaches:
		return nil, usageErrorf("the algorithm %s cannot solve a model with integer variables or special ordered sets: add --relax, or choose another", req.algorithm)
	case !m.Continuous() && ranges:
		return nil, usageErrorf("a model with integer variables or special ordered sets has no shadow prices: add --relax")
	case approaches && ranges:
		return nil, usageErrorf("--ranges needs a basis, which the algorithm %s does not find", req.algorithm)
	}
	if path, given := req.flags["write"]; given {
		return m, lpWrite(path, m)
	}
	return m, nil
}

func lpWrite(path string, m *lp.Model) error {
	var write func(io.Writer, *lp.Model) error
	switch name := strings.ToLower(path); {
	case strings.HasSuffix(name, ".fixed.mps"):
		write = lp.WriteFixedMPS
	case filepath.Ext(name) == ".mps":
		write = lp.WriteMPS
	case filepath.Ext(name) == ".lp":
		write = lp.WriteLP
	default:
		return usageErrorf("--write needs a name that ends in .lp, .mps or .fixed.mps, not %q", path)
	}
	var text bytes.Buffer
	if err := write(&text, m); err != nil {
		return err
	}
	return lpCreate(path, text.Bytes())
}

func lpCreate(path string, content []byte) error {
	err := atomicfile.Create(path, content, 0o644)
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s exists already, and is left as it is: remove it, or choose another name", path)
	}
	return err
}

func lpSolve(ctx context.Context, req request, m *lp.Model) (found lpFound, err error) {
	opts := lp.Options{Seed: req.seed, Primal: req.algorithm == "primal"}
	switch req.algorithm {
	case "simplex":
		found, err = lpSolveExactly(ctx, m)
	case "interior":
		found.Result, err = lp.InteriorPoint(ctx, m, opts)
	case "ellipsoid":
		found.Result, err = lp.Ellipsoid(ctx, m, opts)
	default:
		found.Result, err = lp.Solve(ctx, m, opts)
	}
	if err != nil {
		return lpFound{}, errors.New(strings.Replace(err.Error(), "use Solve", "use --algorithm revised", 1))
	}
	if found.verify == nil {
		found.verify = found.Verify
	}
	if found.Status == solver.Unknown && ctx.Err() == nil {
		req.warn("the algorithm %s gave up, at a limit of its own or for rounding errors", req.algorithm)
	}
	if !req.flags.on("ranges") {
		found.costs, found.rhs = nil, nil
	} else if found.Status == solver.Optimal && req.algorithm != "simplex" {
		if found.costs, found.rhs, err = found.Ranges(ctx); err != nil && ctx.Err() != nil {
			req.warn("the search was stopped before the ranges were worked out")
			err = nil
		}
	}
	return found, err
}

func lpSolveExactly(ctx context.Context, m *lp.Model) (lpFound, error) {
	opts := lp.Options{Rule: lp.Dantzig}
	if m.Continuous() {
		e, err := lp.Simplex(ctx, m, opts)
		if err != nil {
			return lpFound{}, err
		}
		return lpFound{Result: e.Approximate(), exact: e, verify: e.Verify, costs: lpRanges(e.CostRanges), rhs: lpRanges(e.RHSRanges)}, nil
	}
	t, err := lp.BranchAndBound(ctx, m, opts)
	if err != nil {
		return lpFound{}, err
	}
	e := lp.SimplexResult{Model: m, Status: t.Status, Objective: t.Objective, Values: t.Values, Ray: t.Ray, Stats: t.Stats}
	return lpFound{Result: e.Approximate(), exact: e, verify: t.Verify}, nil
}
