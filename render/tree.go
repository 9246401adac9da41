package render

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// NoParent is the parent of a root.
const NoParent = -1

// A Tree is a picture of a rooted tree, such as that of a search. When it is
// too big, subtrees are folded into triangles that give their sizes; the paths
// to highlighted nodes are the last to be folded.
type Tree struct {
	Title, Alt string
	Legend     []Key
	Omitted    int64 // nodes that were never added, such as those that a trace dropped
	nodes      []treeNode
}

type treeNode struct {
	Node
	parent int
	edge   string
}

// Add appends a node under parent, by an edge with a label, and returns the
// node's index. A parent that is no node, such as [NoParent], makes it a root.
func (t *Tree) Add(parent int, edge string, node Node) int {
	if parent < 0 || parent >= len(t.nodes) {
		parent = NoParent
	}
	t.nodes = append(t.nodes, treeNode{node, parent, edge})
	return len(t.nodes) - 1
}

// Node returns the node with an index, to be changed before the next Add.
func (t *Tree) Node(index int) *Node { return &t.nodes[index].Node }

// A branch is a node as it is drawn.
type branch struct {
	treeNode
	children []*branch
	folded   int  // if positive, the branch stands for this many nodes
	lit      bool // a highlighted node is here or below
	offset   float64
}

// fold returns the roots' common parent, with about budget nodes below it.
func (t Tree) fold(budget int) *branch {
	// Index 0 is the common parent, so a node's index is one more than in t.
	n := len(t.nodes) + 1
	children, size, lit := make([][]int, n), make([]int, n), make([]bool, n)
	for v := n - 1; v > 0; v-- {
		parent := t.nodes[v-1].parent + 1
		size[v]++
		lit[v] = lit[v] || t.nodes[v-1].Highlight
		size[parent], lit[parent] = size[parent]+size[v], lit[parent] || lit[v]
	}
	for v := 1; v < n; v++ {
		children[t.nodes[v-1].parent+1] = append(children[t.nodes[v-1].parent+1], v)
	}
	shown := make([]bool, n)
	const maxDepth = 24
	var light func(v, depth int) // the first highlighted path
	light = func(v, depth int) {
		shown[v] = true
		if i := slices.IndexFunc(children[v], func(w int) bool { return lit[w] }); i >= 0 && depth < maxDepth {
			light(children[v][i], depth+1)
		}
	}
	light(0, 0)
	level := []int{0}
	for depth := 0; len(level) > 0 && (depth < maxDepth || n <= 2*maxDepth); depth++ {
		var next []int
		for _, v := range level {
			for _, w := range children[v] {
				if !shown[w] && budget > 0 {
					shown[w] = true
					budget--
				}
				if shown[w] {
					next = append(next, w)
				}
			}
		}
		level = next
	}
	var build func(v int) *branch
	build = func(v int) *branch {
		b := &branch{lit: lit[v]}
		if v > 0 {
			b.treeNode = t.nodes[v-1]
		}
		var rest *branch
		for _, w := range children[v] {
			if shown[w] {
				b.children, rest = append(b.children, build(w)), nil
				continue
			}
			if rest == nil {
				rest = &branch{}
				b.children = append(b.children, rest)
			}
			rest.folded += size[w]
		}
		return b
	}
	return build(0)
}

func (b *branch) half() Point {
	if b.folded > 0 {
		return Point{max(11, TextWidth(Count(b.folded).String(), smallFont)/2), 14}
	}
	return b.Node.half()
}

func (b *branch) noteHeight() float64 {
	if b.Note == "" {
		return 0
	}
	return textSize(shorten(b.Note), smallFont).Y + 2
}

// A contour holds the left and right ends of each level of a subtree.
type contour []struct{ left, right float64 }

// arrange sets each child as close to its elder siblings as their contours
// allow, centres b above them, and returns the contour of the whole.
func (b *branch) arrange() contour {
	const gap = 7
	var below contour
	for _, child := range b.children {
		own := child.arrange()
		child.offset = 0
		for level := range min(len(own), len(below)) {
			child.offset = max(child.offset, below[level].right+gap-own[level].left)
		}
		for level, ends := range own {
			if level == len(below) {
				below = append(below, ends)
				below[level].left += child.offset
			}
			below[level].right = ends.right + child.offset
		}
	}
	// A leaf between larger siblings is centred in the room that they leave.
	for i := len(b.children) - 2; i > 0; i-- {
		if left, leaf, right := b.children[i-1], b.children[i], b.children[i+1]; len(leaf.children) == 0 {
			leaf.offset = max(leaf.offset, min((left.offset+right.offset)/2, right.offset-right.reach()-gap-leaf.reach()))
		}
	}
	if n := len(b.children); n > 0 {
		middle := b.children[n-1].offset / 2
		for _, child := range b.children {
			child.offset -= middle
		}
		for level := range below {
			below[level].left -= middle
			below[level].right -= middle
		}
	}
	return append(contour{{-b.reach(), b.reach()}}, below...)
}

// reach is half the width of the node with its labels.
func (b *branch) reach() float64 {
	return max(b.half().X, TextWidth(shorten(b.edge), smallFont)/2, TextWidth(shorten(b.Note), smallFont)/2)
}

func (c contour) width() float64 {
	left, right := 0.0, 0.0
	for _, ends := range c {
		left, right = min(left, ends.left), max(right, ends.right)
	}
	return right - left
}

func (b *branch) walk(depth int, visit func(b *branch, depth int)) {
	for _, child := range b.children {
		visit(child, depth)
		child.walk(depth+1, visit)
	}
}

func (t Tree) alt() string {
	return firstOf(t.Alt, t.Title, fmt.Sprintf("A tree of %s nodes", Count(int64(len(t.nodes))+t.Omitted)))
}

func (t Tree) String() string {
	lines := []string{describe(t.alt())}
	t.fold(40).walk(0, func(b *branch, depth int) {
		text := strings.Join(strings.Fields(shorten(b.Label)+" "+shorten(b.Note)), " ")
		if b.folded > 0 {
			text = fmt.Sprintf("… %s more", Count(b.folded))
		} else if b.edge != "" {
			text = strings.TrimSuffix(shorten(b.edge)+": "+text, ": ")
		}
		if text = firstOf(text, "•"); b.Highlight {
			text = "[" + text + "]"
		}
		lines = append(lines, strings.Repeat("  ", depth)+text)
	})
	return strings.Join(lines, "\n")
}

func (t Tree) markdown() string { return t.Canvas().markdown() }

// Canvas draws the tree.
func (t Tree) Canvas() *Canvas {
	const maxWidth = 1.3 * pageWidth // still legible once scaled to the page
	budget := min(len(t.nodes), 250)
	top := t.fold(budget)
	for top.arrange().width() > maxWidth && budget > 3 {
		budget = budget * 7 / 8
		top = t.fold(budget)
	}
	var heights, gaps []float64 // of each level, and of the space above it
	var notes []string
	top.walk(0, func(b *branch, depth int) {
		if depth == len(heights) {
			heights, gaps = append(heights, 0), append(gaps, 0)
		}
		heights[depth] = max(heights[depth], 2*b.half().Y+b.noteHeight())
		gap := 18 + min(math.Abs(b.offset)/8, 26)
		if b.edge != "" {
			gap += textSize(shorten(b.edge), smallFont).Y + 4
		}
		gaps[depth] = max(gaps[depth], gap)
		if b.folded > 0 {
			notes = []string{"A triangle stands for that many nodes."}
		}
	})
	tops := make([]float64, len(heights))
	for depth := 1; depth < len(tops); depth++ {
		tops[depth] = tops[depth-1] + heights[depth-1] + gaps[depth]
	}
	c := NewCanvas(t.alt())
	var draw func(b *branch, at Point, depth int)
	draw = func(b *branch, at Point, depth int) {
		foot, room := at.plus(Point{0, b.half().Y}), b.noteHeight()
		for _, child := range b.children {
			to := Point{at.X + child.offset, tops[depth+1] + child.half().Y}
			child.drawEdge(c, foot.plus(Point{0, room}), to.minus(Point{0, child.half().Y}))
			draw(child, to, depth+1)
		}
		if b.folded > 0 {
			tip := at.minus(Point{0, b.half().Y})
			c.Polygon([]Point{tip, tip.plus(Point{10, 16}), tip.plus(Point{-10, 16})}, Style{Fill: Faint, Stroke: Muted, Width: 1})
			c.Text(tip.plus(Point{0, 25}), Count(b.folded).String(), Style{Size: smallFont, Stroke: Muted})
			return
		}
		b.draw(c, at)
		c.Text(foot.plus(Point{0, room/2 + 1}), shorten(b.Note), Style{Size: smallFont, Stroke: Muted})
	}
	for _, root := range top.children {
		draw(root, Point{root.offset, root.half().Y}, 0)
	}
	if t.Omitted > 0 {
		notes = append(notes, fmt.Sprintf("Later nodes, not recorded: %s.", Count(t.Omitted)))
	}
	c.finish(t.Title, t.Legend, strings.Join(notes, " "))
	return c
}

// drawEdge fans out from the parent and then drops, through the label, to b.
func (b *branch) drawEdge(c *Canvas, from, to Point) {
	edge := Edge{Highlight: b.lit, Faded: b.Faded}
	style := edge.style()
	style.Width = min(style.width(), 2.2)
	if b.edge == "" {
		c.Line(from, to, style)
		return
	}
	height := textSize(shorten(b.edge), smallFont).Y
	c.Line(from, to.minus(Point{0, height + 4}), style)
	c.Line(to.minus(Point{0, 3}), to, style)
	c.Text(to.minus(Point{0, height/2 + 3}), shorten(b.edge), edge.labelStyle())
}
