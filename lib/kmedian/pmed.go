package kmedian

import (
	"math"
	"slices"

	"github.com/cahier-go/cahier/lib/graph"
	"github.com/cahier-go/cahier/lib/textin"
)

// ReadPMed reads a p-median file of the OR-Library: a line "n m p", then m
// lines "u v length" with vertices from 1. It returns the lengths of the
// shortest paths, with vertices from 0, and p. Of an edge that is given more
// than once, the last length counts.
func ReadPMed(text textin.Text) (m Matrix, k int, err error) {
	s := text.Scan()
	if !s.NextLine() {
		return nil, 0, text.Errorf(0, "the file is empty").WithRemedy(`begin with "vertices edges stations"`)
	}
	n, err := s.Int("the number of vertices", 1, maxNetwork)
	if err != nil {
		return nil, 0, err
	}
	declared, err := s.Int("the number of edges", 0, math.MaxInt)
	if err != nil {
		return nil, 0, err
	}
	if k, err = s.Int("the number of stations", 1, n); err != nil {
		return nil, 0, err
	}
	if err := s.EndLine(); err != nil {
		return nil, 0, err
	}
	var roads []Road
	var edges []graph.Edge
	place, read := map[graph.Edge]int{}, 0
	for ; s.NextLine(); read++ {
		if read == declared {
			return nil, 0, s.Errorf("there are more edges than the %d that the first line announces", declared).WithRemedy("correct that number")
		}
		road, err := readRoad(s, n)
		if err != nil {
			return nil, 0, err
		}
		edge := graph.Edge{U: min(road.From, road.To), V: max(road.From, road.To)}
		if i, repeated := place[edge]; repeated {
			roads[i] = road
		} else {
			place[edge], roads, edges = len(roads), append(roads, road), append(edges, edge)
		}
	}
	if read < declared {
		return nil, 0, text.Errorf(s.LineNumber(), "the file ends after %d of its %d edges", read, declared).WithRemedy("see whether it was cut short")
	}
	if parts := graph.NewUndirected(n, edges...).Components(); len(parts) > 1 {
		return nil, 0, text.Errorf(0, "no path joins vertices %d and %d", slices.Min(parts[0])+1, slices.Min(parts[1])+1).
			WithRemedy("the graph must be connected")
	}
	m, err = ShortestPaths(n, roads)
	return m, k, err
}

func readRoad(s *textin.Scanner, n int) (Road, error) {
	u, err := s.Int("a vertex", 1, n)
	if err != nil {
		return Road{}, err
	}
	v, err := s.Int("a vertex", 1, n)
	if err != nil {
		return Road{}, err
	}
	length, err := s.Float("the length of the edge")
	if err != nil {
		return Road{}, err
	}
	if length < 0 || length > maxMagnitude/maxNetwork {
		return Road{}, s.Errorf("a length must be from 0 to %g, not %v", maxMagnitude/maxNetwork, length)
	}
	return Road{u - 1, v - 1, length}, s.EndLine()
}
