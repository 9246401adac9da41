package render

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func randomGraph(r *rand.Rand) Graph {
	var g Graph
	n := 2 + r.IntN(24)
	for i := range n {
		g.Add(Node{Label: fmt.Sprint("v", i), Layer: r.IntN(3)})
	}
	for range r.IntN(3 * n) {
		a, b := r.IntN(n), r.IntN(n)
		g.Edges = append(g.Edges, Edge{From: min(a, b), To: max(a, b)})
	}
	return g
}

func TestLayoutsKeepNodesApartAndIgnoreColours(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 25 {
		g := randomGraph(r)
		for g.Layout = range Given {
			at := g.place()
			for i := range at {
				for j := range i {
					require.False(t, boxAround(at[i], g.Nodes[i].half()).overlaps(boxAround(at[j], g.Nodes[j].half())), "layout %d", g.Layout)
				}
			}
			g.Nodes[0].Colour, g.Nodes[1].Highlight = Category(r.IntN(9)), r.IntN(2) == 0
			require.Equal(t, at, g.place())
			for _, e := range g.Edges {
				require.True(t, g.Layout != Layered || e.From == e.To || at[e.From].X < at[e.To].X, "an edge of an acyclic graph points left")
			}
		}
	}
}

func TestForceLayoutUntanglesACycle(t *testing.T) {
	const n = 12
	g := Graph{Nodes: make([]Node, n)}
	for i := range n {
		g.Edges = append(g.Edges, Edge{From: 5 * i % n, To: 5 * (i + 1) % n})
	}
	at := g.place()
	centre := boxOf(at).lo.towards(boxOf(at).hi, 0.5)
	for _, p := range at {
		assert.InEpsilon(t, at[0].minus(centre).length(), p.minus(centre).length(), 0.02)
	}
}

func TestFoldedTreesCountEveryNodeAndNeverOverlap(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 100 {
		var tree Tree
		n := 1 + r.IntN(300)
		for i := range n {
			tree.Add(r.IntN(i+1)-1, "edge"[:r.IntN(5)], Node{Label: "label"[:r.IntN(6)], Highlight: i == n/2})
		}
		top := tree.fold(r.IntN(n) + 1)
		top.arrange()
		counted, highlighted := 0, false
		x, rightmost := map[*branch]float64{}, map[int]float64{}
		for _, root := range top.children {
			x[root] = root.offset
		}
		top.walk(0, func(b *branch, depth int) {
			counted += max(b.folded, 1)
			highlighted = highlighted || b.Highlight
			if end, ok := rightmost[depth]; ok {
				require.Less(t, end, x[b]-b.reach())
			}
			rightmost[depth] = x[b] + b.reach()
			for _, child := range b.children {
				x[child] = x[b] + child.offset
			}
		})
		require.Equal(t, n, counted)
		require.True(t, highlighted)
	}
}

// contrast is the ratio that WCAG 2 defines.
func contrast(a, b Colour, dark bool) float64 {
	luminance := func(c Colour) (sum float64) {
		for i, channel := range c.rgb(dark) {
			x := float64(channel) / 255
			if x <= 0.04045 {
				x /= 12.92
			} else {
				x = math.Pow((x+0.055)/1.055, 2.4)
			}
			sum += x * [...]float64{0.2126, 0.7152, 0.0722}[i]
		}
		return sum + 0.05
	}
	return max(luminance(a)/luminance(b), luminance(b)/luminance(a))
}

func TestPaletteIsLegibleInBothThemes(t *testing.T) {
	for _, dark := range []bool{false, true} {
		assert.Greater(t, contrast(Muted, Paper, dark), 4.5)
		for i := range 12 {
			assert.Greater(t, contrast(Category(i), Paper, dark), 3.0, "category %d", i)
			assert.Greater(t, contrast(Ink, Category(i).Tint(), dark), 4.5, "category %d", i)
		}
	}
}

func TestTicks(t *testing.T) {
	texts := func(a Axis, lo, hi float64, whole bool) (all []string) {
		for _, tick := range a.fit(a.transform(lo), a.transform(hi), whole).ticks(5) {
			all = append(all, tick.text)
		}
		return all
	}
	assert.Equal(t, []string{"0", "0.2", "0.4", "0.6", "0.8", "1.0"}, texts(Axis{}, 0, 1, false))
	assert.Equal(t, []string{"−1", "0", "1"}, texts(Axis{}, -1, 1, true))
	assert.Equal(t, []string{"1", "10", "100", "1,000"}, texts(Axis{Log: true}, 1, 1000, true))
	assert.Equal(t, []string{"10⁻⁴", "10⁻²", "10⁰", "10²", "10⁴", "10⁶"}, texts(Axis{Log: true}, 1e-4, 1e6, false))
}
