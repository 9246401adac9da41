package ch04

import (
	"slices"

	"github.com/cahier-go/cahier/exercises/check"
)

// mostTries is more than Algorithm X needs on any matrix here.
const mostTries = 5000

// A node of a search tree chooses a row.
type node struct {
	row      int
	children []*node
}

// testSearchTree rebuilds the answer's search tree from the rows that it tries,
// and checks each node. A mere limit on their number would reward silence.
func testSearchTree(t *check.T, countCovers coverCounter, m matrix) {
	p := m.problem()
	t.Draw(p)
	t.Hint("Count only the rows that are left, and call `tried(r)` just before each recursive call.")
	var tries []int
	tick := t.Counter("calls of tried", mostTries)
	got := countCovers(m.columns, m.rows, func(row int) { tick(); tries = append(tries, row) })
	check.Equal(t, got, count(t.Context(), p))

	path := []*node{{}}
	for _, row := range tries {
		if row < 0 || row >= len(m.rows) {
			t.Expected("tried to get the number of a row, not %d", row)
		}
		// A row meets the sibling that it replaces, and none of its ancestors.
		if i := slices.IndexFunc(path[1:], func(n *node) bool { return m.meet(n.row, row) }); i >= 0 {
			path = path[:1+i]
		}
		parent, child := path[len(path)-1], &node{row: row}
		parent.children, path = append(parent.children, child), append(path, child)
	}
	testBranches(t, m, path[0], nil)
}

// testBranches fails unless each node from n down tries the rows of a smallest column.
func testBranches(t *check.T, m matrix, n *node, chosen []int) {
	var tried []int
	for _, child := range n.children {
		tried = append(tried, child.row)
	}
	slices.Sort(tried)
	var smallest []int
	column, matched := -1, false
	for c := range m.columns {
		if slices.ContainsFunc(chosen, func(r int) bool { return slices.Contains(m.rows[r], c) }) {
			continue
		}
		rows := m.rowsLeft(c, chosen)
		matched = matched || slices.Equal(rows, tried)
		if column < 0 || len(rows) < len(smallest) {
			column, smallest = c, rows
		}
	}
	// A search may stop looking at a column of one row, and so miss an empty one.
	if column >= 0 && (!matched || len(tried) > max(len(smallest), 1)) {
		t.Expected("a smallest column: with the rows %v chosen, column %d has the rows %v left, but the search tries %v", chosen, column, smallest, tried)
	}
	for _, child := range n.children {
		testBranches(t, m, child, append(chosen, child.row))
	}
}

func (m matrix) meet(r, s int) bool {
	return slices.ContainsFunc(m.rows[r], func(c int) bool { return slices.Contains(m.rows[s], c) })
}

// rowsLeft returns the rows of a column that meet no chosen row.
func (m matrix) rowsLeft(column int, chosen []int) (rows []int) {
	for r, row := range m.rows {
		if slices.Contains(row, column) && !slices.ContainsFunc(chosen, func(s int) bool { return m.meet(r, s) }) {
			rows = append(rows, r)
		}
	}
	return rows
}
