// Package puzzle holds the course's puzzles as plain values, apart from any way
// of solving them. Each may be empty, partly filled in or solved; each prints
// as text and shows in a notebook as a picture; and each has a Verify method,
// which checks a solution against the rules alone.
package puzzle

import (
	"fmt"
	"math"
	"strings"
)

// A Cell is a square of a grid. Rows and columns count from 0, from the top left.
type Cell struct{ Row, Col int }

// Queens is an n×n chessboard with at most one queen in each row: element i is
// the column of the queen in row i+1, from 1 to n. Any other value is no queen.
type Queens []int

// Placed reports whether there is a queen in the row with index i.
func (q Queens) Placed(i int) bool { return 1 <= q[i] && q[i] <= len(q) }

// Attack reports whether the rows with indices i and j have queens that attack
// each other.
func (q Queens) Attack(i, j int) bool {
	return i != j && q.Placed(i) && q.Placed(j) && (q[i] == q[j] || q[i]-q[j] == i-j || q[i]-q[j] == j-i)
}

// Verify returns nil if every row has a queen and none attacks another.
func (q Queens) Verify() error {
	type line struct{ direction, offset int }
	rowOn := make(map[line]int, 3*len(q))
	for i, column := range q {
		if !q.Placed(i) {
			return fmt.Errorf("row %d has no queen: columns run from 1 to %d", i+1, len(q))
		}
		for direction := -1; direction <= 1; direction++ {
			l := line{direction, column + direction*i}
			if j, taken := rowOn[l]; taken {
				return fmt.Errorf("the queens in rows %d and %d attack each other", j+1, i+1)
			}
			rowOn[l] = i
		}
	}
	return nil
}

func (q Queens) String() string {
	if len(q) > 64 {
		return fmt.Sprintf("%d queens, in columns %v…", len(q), []int(q[:20]))
	}
	return gridText(len(q), len(q), func(c Cell) string {
		if q[c.Row] == c.Col+1 {
			return "Q"
		}
		return "."
	})
}

// A MagicSquare holds the n² numbers of a square, row by row. A number below 1
// is an empty cell.
type MagicSquare []int

// Side returns n.
func (m MagicSquare) Side() int { return int(math.Sqrt(float64(len(m)))) }

// Total returns what each line must add up to.
func (m MagicSquare) Total() int { return m.Side() * (len(m) + 1) / 2 }

// Lines returns the indices of the cells of each row, column and diagonal.
func (m MagicSquare) Lines() [][]int {
	n := m.Side()
	lines := make([][]int, 2*n+2)
	for i := range n {
		for j := range n {
			lines[i], lines[n+j] = append(lines[i], i*n+j), append(lines[n+j], i*n+j)
		}
		lines[2*n], lines[2*n+1] = append(lines[2*n], i*n+i), append(lines[2*n+1], i*n+n-1-i)
	}
	return lines
}

// Verify returns nil if m holds 1 to n² once each and its lines have equal sums.
func (m MagicSquare) Verify() error {
	if n := m.Side(); n*n != len(m) {
		return fmt.Errorf("%d numbers do not make a square", len(m))
	}
	used := make([]bool, len(m)+1)
	for _, v := range m {
		if v < 1 || v > len(m) || used[v] {
			return fmt.Errorf("the numbers are not 1 to %d, once each", len(m))
		}
		used[v] = true
	}
	for _, line := range m.Lines() {
		sum, numbers := 0, []int{}
		for _, i := range line {
			sum, numbers = sum+m[i], append(numbers, m[i])
		}
		if sum != m.Total() {
			return fmt.Errorf("the line %v adds up to %d, not %d", numbers, sum, m.Total())
		}
	}
	return nil
}

func (m MagicSquare) String() string {
	n := m.Side()
	return gridText(n, n, func(c Cell) string {
		if v := m[c.Row*n+c.Col]; v >= 1 {
			return fmt.Sprint(v)
		}
		return "."
	})
}

// gridText lays out a grid in aligned columns.
func gridText(rows, cols int, label func(Cell) string) string {
	labels, width := make([]string, 0, rows*cols), 0
	for row := range rows {
		for col := range cols {
			text := label(Cell{row, col})
			labels, width = append(labels, text), max(width, len([]rune(text)))
		}
	}
	var b strings.Builder
	for i, text := range labels {
		if i%cols > 0 {
			b.WriteByte(' ')
		} else if i > 0 {
			b.WriteByte('\n')
		}
		fmt.Fprintf(&b, "%*s", width, text)
	}
	return b.String()
}

// drawing returns the rows of a picture made of characters, in which rows are
// separated by blanks or line ends.
func drawing(text string) (rows [][]rune, width int) {
	for row := range strings.FieldsSeq(text) {
		rows = append(rows, []rune(row))
		width = max(width, len(rows[len(rows)-1]))
	}
	return rows, width
}
