package alldiff

// A tree keeps Leconte's counters in a balanced binary tree, as Puget does, so
// that a variable updates O(log n) nodes and not O(n) counters.
//
// The reach of point k is points[k] + counts[k]: the first value left free if
// the variables counted there are packed to the left. The interval from that
// point to max is a Hall interval when its reach is max+1.
type tree struct {
	nodes []treeNode // node i has the children 2i and 2i+1; the root is 1
	steps *int64
}

type treeNode struct {
	added int // to the counters of all the points below
	reach int // the greatest below, less what the node's ancestors have added
	at    int // the first point that has it
}

func (t *tree) reset(points []int, steps *int64) {
	t.nodes, t.steps = filled(t.nodes, 4*len(points), treeNode{}), steps
	t.build(points, 1, 0, len(points)-1)
}

func (t *tree) build(points []int, node, lo, hi int) {
	t.nodes[node] = treeNode{reach: points[hi], at: hi}
	if mid := (lo + hi) / 2; lo < hi {
		t.build(points, 2*node, lo, mid)
		t.build(points, 2*node+1, mid+1, hi)
	}
}

// add counts variable x. It returns the rank at which the tightest interval
// around x starts, the widest of them in a tie, and how many values it has to spare.
func (t *tree) add(s *sweep, x int) (first, spare int) {
	reach, first := t.increment(1, 0, len(s.points)-1, s.start[x])
	return first, s.hulls[x].Max + 1 - reach
}

// increment adds 1 to the counters lo to min(hi, last), below the given node,
// and returns the greatest reach among them with its place.
func (t *tree) increment(node, lo, hi, last int) (reach, at int) {
	*t.steps++
	n := &t.nodes[node]
	if hi <= last {
		n.added++
		n.reach++
		return n.reach, n.at
	}
	mid := (lo + hi) / 2
	reach, at = t.increment(2*node, lo, mid, last)
	if mid < last {
		if r, k := t.increment(2*node+1, mid+1, hi, last); r > reach {
			reach, at = r, k
		}
	}
	best := t.nodes[2*node]
	if right := t.nodes[2*node+1]; right.reach > best.reach {
		best = right
	}
	n.reach, n.at = best.reach+n.added, best.at
	return reach + n.added, at
}
