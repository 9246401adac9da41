package csp

import (
	"errors"
	"fmt"
	"iter"
	"math/bits"
	"slices"
)

// maxValues bounds a domain, since this package lists every value.
const maxValues = 1 << 20

// A Domain is the set of values that a new variable may take.
type Domain struct {
	values []int
	names  []string
	err    error
}

// Range returns the numbers from least to most, both included.
func Range(least, most int) Domain {
	if least > most {
		return Domain{}
	}
	if uint(most-least) >= maxValues {
		return Domain{err: fmt.Errorf("%d to %d is more than %d values; package model handles wide ranges", least, most, maxValues)}
	}
	values := make([]int, most-least+1)
	for i := range values {
		values[i] = least + i
	}
	return Values(values...)
}

// Values returns a domain of the given numbers.
func Values(values ...int) Domain {
	if slices.Contains(values, Unassigned) {
		return Domain{err: errors.New("the smallest int stands for Unassigned and cannot be a value")}
	}
	return Domain{values: slices.Compact(slices.Sorted(slices.Values(values)))}
}

// Names returns a domain of named values, such as colours. A problem numbers
// names from 0 as it first meets them, so equal names are equal values; see
// [Problem.Value] and [Problem.Label].
func Names(names ...string) Domain { return Domain{names: slices.Clone(names)} }

// Domains holds the values that each variable has left. Every removal is
// noted on a trail, so that going back costs only as much as was removed.
type Domains struct {
	problem *Problem
	left    [][]uint64 // bit i of left[x] is set while x has its i-th value
	size    []int
	trail   []slot
}

// A slot is the index-th value of a variable.
type slot struct {
	x     Var
	index int
}

// NewDomains returns the full domains of p's variables.
func NewDomains(p *Problem) *Domains {
	d := &Domains{problem: p, left: make([][]uint64, p.Len()), size: make([]int, p.Len())}
	for x := range p.variables {
		size := len(p.variables[x].values)
		d.size[x], d.left[x] = size, slices.Repeat([]uint64{1<<64 - 1}, (size+63)/64)
		if size%64 != 0 {
			d.left[x][size/64] = 1<<(size%64) - 1
		}
	}
	return d
}

// Problem returns the problem whose domains these are.
func (d *Domains) Problem() *Problem { return d.problem }

// Len returns the number of variables.
func (d *Domains) Len() int { return len(d.size) }

// Size returns the number of values that x has left.
func (d *Domains) Size(x Var) int { return d.size[x] }

// Contains reports whether x still has the value v.
func (d *Domains) Contains(x Var, v int) bool {
	i, ok := d.problem.variables[x].indexOf(v)
	return ok && d.left[x][i/64]&(1<<(i%64)) != 0
}

// Values yields x's values in increasing order. The loop may remove the value
// at hand.
func (d *Domains) Values(x Var) iter.Seq[int] {
	return func(yield func(int) bool) {
		values := d.problem.variables[x].values
		for w, word := range d.left[x] {
			for ; word != 0; word &= word - 1 {
				if !yield(values[64*w+bits.TrailingZeros64(word)]) {
					return
				}
			}
		}
	}
}

// List returns x's values in increasing order.
func (d *Domains) List(x Var) []int {
	return slices.AppendSeq(make([]int, 0, d.size[x]), d.Values(x))
}

// Lists returns the values of every variable.
func (d *Domains) Lists() [][]int {
	lists := make([][]int, d.Len())
	for x := range lists {
		lists[x] = d.List(Var(x))
	}
	return lists
}

// Remove takes v from x, if x has it.
func (d *Domains) Remove(x Var, v int) {
	if i, ok := d.problem.variables[x].indexOf(v); ok && d.left[x][i/64]&(1<<(i%64)) != 0 {
		d.left[x][i/64] &^= 1 << (i % 64)
		d.size[x]--
		d.trail = append(d.trail, slot{x, i})
	}
}

// Fix takes every value but v from x.
func (d *Domains) Fix(x Var, v int) {
	for other := range d.Values(x) {
		if other != v {
			d.Remove(x, other)
		}
	}
}

// A Mark is a moment in the history of some Domains.
type Mark int

// Mark returns the present moment.
func (d *Domains) Mark() Mark { return Mark(len(d.trail)) }

// Undo puts back every value that was removed since mark.
func (d *Domains) Undo(mark Mark) {
	for _, s := range d.trail[mark:] {
		d.left[s.x][s.index/64] |= 1 << (s.index % 64)
		d.size[s.x]++
	}
	d.trail = d.trail[:mark]
}

// A Removal is a value that was taken from a variable.
type Removal struct {
	Var   Var
	Value int
}

// Since lists what was removed since mark, in order.
func (d *Domains) Since(mark Mark) []Removal {
	var removals []Removal
	for _, s := range d.trail[mark:] {
		removals = append(removals, Removal{s.x, d.problem.variables[s.x].values[s.index]})
	}
	return removals
}

// Assignment returns the values of the variables that have exactly one left. The
// others are [Unassigned].
func (d *Domains) Assignment() Assignment {
	a := slices.Repeat(Assignment{Unassigned}, d.Len())
	for x := range a {
		if d.size[x] == 1 {
			a[x] = d.List(Var(x))[0]
		}
	}
	return a
}

func (d *Domains) anyEmpty() bool { return slices.Contains(d.size, 0) }

// String lists the domains: "x ∈ {1, 2}, y ∈ {3}".
func (d *Domains) String() string {
	var text []byte
	for x := range Var(d.Len()) {
		if x > 0 {
			text = append(text, ", "...)
		}
		text = append(text, d.problem.Name(x)+" ∈ {"...)
		for i, v := range d.List(x) {
			if i > 0 {
				text = append(text, ", "...)
			}
			text = append(text, d.problem.Label(x, v)...)
		}
		text = append(text, '}')
	}
	return string(text)
}
