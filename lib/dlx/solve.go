package dlx

import "context"

// Solve finds the same solutions as [Dance], in the same order, but faster. It
// keeps a matrix with few, long columns as bit sets, and any other as counters.
// A Trace or FirstColumn is a question about the textbook's search, so with
// either it calls Dance.
func Solve(ctx context.Context, p *Problem, opts Options) (Result, error) {
	if opts.Trace > 0 || opts.FirstColumn {
		return Dance(ctx, p, opts)
	}
	s, err := newSearch(ctx, p, opts)
	if err != nil {
		return Result{}, err
	}
	if sizes := p.columnSizes(); p.suitsBitSets(sizes) {
		solveDense(s)
	} else {
		solveSparse(s, sizes)
	}
	return s.conclude(), nil
}

func (p *Problem) columnSizes() []int32 {
	sizes := make([]int32, p.NumColumns())
	for _, c := range p.ones {
		sizes[c]++
	}
	return sizes
}

// suitsBitSets compares the work of a node under each representation. Bit sets
// read every word of every column. Counters visit the rows that meet the chosen
// one, which is dearer by the step: it branches, and must be undone.
func (p *Problem) suitsBitSets(sizes []int32) bool {
	const (
		wordsPerVisit = 16
		mostColumns   = 1 << 11 // the lists of open columns are quadratic in this
		mostWords     = 1 << 22
	)
	meetings := 0.0 // pairs of rows with a column in common
	for _, size := range sizes {
		meetings += float64(size) * float64(size)
	}
	words := float64(p.NumColumns()) * float64(wordsFor(p.NumRows()))
	return p.NumColumns() <= mostColumns && words <= mostWords && words*float64(p.NumRows()) < wordsPerVisit*meetings
}
