package dlx

import "context"

// Dance is Knuth's Algorithm X on dancing links. A node costs time in
// proportion to the 1s that it takes out, plus a look at each open column, and
// allocates nothing.
func Dance(ctx context.Context, p *Problem, opts Options) (Result, error) {
	s, err := newSearch(ctx, p, opts)
	if err != nil {
		return Result{}, err
	}
	d := dancer{s, NewLinks(p)}
	d.dance(-1)
	s.result.Stats.Updates = d.updates
	return s.conclude(), nil
}

type dancer struct {
	*search
	*Links
}

// dance visits every exact cover that includes the chosen rows.
//
// Invariant: the lists hold the columns that no chosen row covers and the rows
// that meet no chosen row. On return they are as they were.
func (d dancer) dance(parent int) {
	if d.root.right == d.root {
		d.record(parent, nil)
		d.found()
		return
	}
	h := d.chooseColumn()
	here := d.record(parent, h)
	d.cover(h)
	for r := h.down; r != h && !d.over(); r = r.down {
		d.push(int32(r.row))
		for j := r.right; j != r; j = j.right {
			d.cover(j.header)
		}
		d.dance(here)
		for j := r.left; j != r; j = j.left {
			d.uncover(j.header)
		}
		d.pop()
	}
	d.uncover(h)
}

func (d dancer) chooseColumn() *cell {
	if d.opts.FirstColumn {
		return d.root.right
	}
	return d.smallest()
}

// record notes a node that branches on h, or a solution if h is nil, and
// returns its index in the trace.
func (d dancer) record(parent int, h *cell) int {
	d.result.Trace.Record(func() Step {
		step := Step{Parent: parent, Row: -1, Column: -1}
		if parent >= 0 {
			step.Row = int(d.chosen[len(d.chosen)-1])
		}
		if h != nil {
			step.Column, step.Size = h.column, h.size
		}
		return step
	})
	return int(d.result.Stats.Nodes)
}
