package kmedian

import (
	"fmt"
	"math"
)

// A Road joins two points, in both directions.
type Road struct {
	From, To int
	Length   float64
}

// maxNetwork bounds the points of a network, whose matrix then takes 800 MB.
const maxNetwork = 10_000

// ShortestPaths returns the distances along roads between n points, at most
// 10,000, which the roads must connect. It runs Dijkstra's algorithm from each.
func ShortestPaths(n int, roads []Road) (Matrix, error) {
	if n < 1 || n > maxNetwork {
		return nil, fmt.Errorf("a network must have from 1 to %d points, not %d", maxNetwork, n)
	}
	exits := make([][]stop, n)
	for _, r := range roads {
		if min(r.From, r.To) < 0 || max(r.From, r.To) >= n {
			return nil, fmt.Errorf("a road joins %d and %d, and the points run from 0 to %d", r.From, r.To, n-1)
		}
		if !(r.Length >= 0 && r.Length <= maxMagnitude) {
			return nil, fmt.Errorf("the road from %d to %d has length %v", r.From, r.To, r.Length)
		}
		exits[r.From] = append(exits[r.From], stop{r.To, r.Length})
		exits[r.To] = append(exits[r.To], stop{r.From, r.Length})
	}
	m := make(Matrix, n)
	var queue stopHeap
	for source := range m {
		m[source] = dijkstra(exits, source, &queue)
		for j, d := range m[source] {
			if math.IsInf(d, 1) {
				return nil, fmt.Errorf("no roads lead from point %d to point %d", source, j)
			}
		}
		// A road longer than the distance between its ends is on no
		// shortest path. Dropping those speeds up the later sources.
		kept := exits[source][:0]
		for _, exit := range exits[source] {
			if exit.distance <= m[source][exit.point] {
				kept = append(kept, exit)
			}
		}
		exits[source] = kept
	}
	return m, nil
}

type stop struct {
	point    int
	distance float64
}

func dijkstra(exits [][]stop, source int, queue *stopHeap) []float64 {
	distance := make([]float64, len(exits))
	for i := range distance {
		distance[i] = math.Inf(1)
	}
	distance[source] = 0
	for queue.push(stop{source, 0}); len(*queue) > 0; {
		at := queue.pop()
		if at.distance > distance[at.point] {
			continue
		}
		for _, exit := range exits[at.point] {
			if d := at.distance + exit.distance; d < distance[exit.point] {
				distance[exit.point] = d
				queue.push(stop{exit.point, d})
			}
		}
	}
	return distance
}

// A stopHeap has the nearest stop first. Unlike container/heap, it does not
// allocate at each push.
type stopHeap []stop

func (h *stopHeap) push(s stop) {
	*h = append(*h, s)
	h.rise(len(*h)-1, s)
}

func (h stopHeap) rise(hole int, s stop) {
	for ; hole > 0 && h[(hole-1)/2].distance > s.distance; hole = (hole - 1) / 2 {
		h[hole] = h[(hole-1)/2]
	}
	h[hole] = s
}

func (h *stopHeap) pop() stop {
	q, last, hole := *h, len(*h)-1, 0
	first := q[0]
	for child := 1; child < last; child = 2*hole + 1 {
		if q[child+1].distance < q[child].distance {
			child++
		}
		q[hole], hole = q[child], child
	}
	q.rise(hole, q[last])
	*h = q[:last]
	return first
}
