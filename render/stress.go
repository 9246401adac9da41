package render

import (
	"cmp"
	"math"
	"slices"
)

// placeByStress lays out each connected component by stress majorisation, with
// edges about step long, and packs the components in rows.
func (g Graph) placeByStress(step float64) []Point {
	adjacent := adjacency(len(g.Nodes), g.Edges)
	distances := make([][]float64, len(g.Nodes))
	var components [][]int
	for v := range g.Nodes {
		var reached []int
		if distances[v], reached = hops(adjacent, v); slices.Min(reached) == v {
			components = append(components, reached)
		}
	}
	slices.SortStableFunc(components, func(a, b []int) int { return cmp.Compare(len(b), len(a)) })

	at := make([]Point, len(g.Nodes))
	var corner Point
	rowHeight := 0.0
	for _, members := range components {
		points := leastStress(len(members), func(i, j int) float64 { return distances[members[i]][members[j]] })
		levelOut(points)
		size := boxOf(points).size()
		// In a dense graph all distances are short, so the nodes need more room.
		scale := step * max(1, 1.35*math.Sqrt(float64(len(members)))/((size.X+size.Y)/2+1))
		scale = max(min(scale, (pageWidth-40)/size.X, 460/size.Y), step/4)
		for i := range points {
			points[i] = points[i].times(scale)
		}
		var bounds box
		g.separate(members, points)
		for i, v := range members {
			room := g.Nodes[v].half().plus(Point{12, 12})
			bounds.add(points[i].minus(room), points[i].plus(room))
		}
		if corner.X > 0 && corner.X+bounds.size().X > pageWidth {
			corner, rowHeight = Point{0, corner.Y + rowHeight}, 0
		}
		rowHeight = max(rowHeight, bounds.size().Y)
		for i, v := range members {
			at[v] = points[i].minus(bounds.lo).plus(corner).plus(Point{0, (rowHeight - bounds.size().Y) / 2})
		}
		corner.X += bounds.size().X + 8
	}
	return at
}

// hops returns the distances from a node, and the nodes that it reaches.
func hops(adjacent [][]int, source int) (distance []float64, reached []int) {
	distance, reached = make([]float64, len(adjacent)), []int{source}
	for i := 0; i < len(reached); i++ {
		for _, w := range adjacent[reached[i]] {
			if w != source && distance[w] == 0 {
				distance[w] = distance[reached[i]] + 1
				reached = append(reached, w)
			}
		}
	}
	return distance, reached
}

// leastStress places n points so that their distances are near those wanted.
// It keeps the best of a few fixed starts.
func leastStress(n int, want func(i, j int) float64) (best []Point) {
	if n == 1 {
		return []Point{{}}
	}
	least := math.Inf(1)
	for start := range max(2, min(12, 240/n)) {
		points := make([]Point, n)
		for i := range points {
			points[i] = polar(math.Sqrt(float64(i+1)), float64(i)*(2.399963+0.71*float64(start)))
		}
		for range 120 {
			for i := range points {
				var sum Point
				weights := 0.0
				for j, q := range points {
					if d := want(i, j); j != i {
						sum = sum.plus(q.plus(points[i].minus(q).unit().times(d)).times(1 / (d * d)))
						weights += 1 / (d * d)
					}
				}
				points[i] = sum.times(1 / weights)
			}
		}
		stress := 0.0
		for i, p := range points {
			for j, q := range points[:i] {
				miss := p.minus(q).length()/want(i, j) - 1
				stress += miss * miss
			}
		}
		if stress < least-1e-6 {
			best, least = points, stress
		}
	}
	return best
}

// levelOut turns points so that their long axis is horizontal and the first is
// in the top left quarter.
func levelOut(points []Point) {
	var mean Point
	for _, p := range points {
		mean = mean.plus(p.times(1 / float64(len(points))))
	}
	var xx, xy, yy float64
	for _, p := range points {
		p = p.minus(mean)
		xx, xy, yy = xx+p.X*p.X, xy+p.X*p.Y, yy+p.Y*p.Y
	}
	across := polar(1, math.Atan2(2*xy, xx-yy)/2)
	if math.Hypot(2*xy, xx-yy) < 0.01*(xx+yy) { // no long axis: put the first on top
		across = points[0].minus(mean).unit().left()
	}
	down, first := across.left(), points[0].minus(mean)
	across, down = across.times(-math.Copysign(1, first.dot(across))), down.times(-math.Copysign(1, first.dot(down)))
	for i, p := range points {
		points[i] = Point{p.minus(mean).dot(across), p.minus(mean).dot(down)}
	}
}

// separate pushes apart nodes that touch.
func (g Graph) separate(members []int, points []Point) {
	halves := make([]Point, len(members))
	for i, v := range members {
		halves[i] = g.Nodes[v].half().plus(Point{4, 4})
	}
	for round, moved := 0, true; moved && round < 200; round++ {
		moved = false
		for i := range points {
			for j := range i {
				if boxAround(points[i], halves[i]).overlaps(boxAround(points[j], halves[j])) {
					push := points[i].minus(points[j]).unit().times(2)
					points[i], points[j], moved = points[i].plus(push), points[j].minus(push), true
				}
			}
		}
	}
}
