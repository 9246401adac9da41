package mathprog

import (
	"cmp"
	"encoding/binary"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
	"unique"
)

// An atom is a number or a string. Atoms can be compared with ==.
type atom struct {
	number float64
	text   unique.Handle[string] // zero for a number
}

func textAtom(s string) atom { return atom{text: unique.Make(s)} }

func (a atom) isText() bool { return a.text != unique.Handle[string]{} }

// plain returns the atom as text, without quotes.
func (a atom) plain() string {
	switch {
	case a.isText():
		return a.text.Value()
	case a.number == 0:
		return "0"
	case math.IsInf(a.number, 0):
		return strings.Replace(strings.TrimPrefix(strconv.FormatFloat(a.number, 'g', -1, 64), "+"), "Inf", "Infinity", 1)
	}
	return strconv.FormatFloat(a.number, 'g', 15, 64)
}

// String quotes a string unless it could stand bare in a data section.
func (a atom) String() string {
	s := a.plain()
	if first, _ := utf8.DecodeRuneInString(s); !a.isText() || inName(first) && !isDigit(first) && span(s, inSymbol) == len(s) {
		return s
	}
	return "'" + strings.ReplaceAll(s, "'", "''") + "'"
}

// compare puts numbers before strings.
func (a atom) compare(b atom) int {
	switch {
	case a.isText() && b.isText():
		return cmp.Compare(a.text.Value(), b.text.Value())
	case a.isText():
		return 1
	case b.isText():
		return -1
	}
	return cmp.Compare(a.number, b.number)
}

type tuple []atom

func (t tuple) join() string {
	parts := make([]string, len(t))
	for i, a := range t {
		parts[i] = a.String()
	}
	return strings.Join(parts, ",")
}

func (t tuple) String() string {
	if len(t) == 1 {
		return t.join()
	}
	return "(" + t.join() + ")"
}

// subscripted returns a name such as "x[1,Paris]".
func (t tuple) subscripted(name string) string {
	if len(t) == 0 {
		return name
	}
	return name + "[" + t.join() + "]"
}

// appendKey appends bytes that identify the tuple.
func (t tuple) appendKey(key []byte) []byte {
	for _, a := range t {
		if a.isText() {
			s := a.text.Value()
			key = append(binary.AppendUvarint(append(key, 's'), uint64(len(s))), s...)
		} else {
			key = binary.LittleEndian.AppendUint64(append(key, 'n'), math.Float64bits(a.number+0))
		}
	}
	return key
}

// A table maps tuples to values.
type table[V any] map[string]V

func (m table[V]) get(t tuple) (V, bool) {
	var buffer [96]byte
	v, ok := m[string(t.appendKey(buffer[:0]))]
	return v, ok
}

func (m table[V]) put(t tuple, v V) {
	var buffer [96]byte
	m[string(t.appendKey(buffer[:0]))] = v
}

// A set is a sequence of distinct tuples of one dimension. An arithmetic
// progression is not stored.
type set struct {
	dimension, size int
	atoms           []atom // the tuples, end to end
	index           table[struct{}]
	from, step      float64                 // step is 0 unless it is a progression
	slices          map[uint32]table[[]int] // see matching
}

func newSet(dimension int) *set { return &set{dimension: dimension, index: table[struct{}]{}} }

// at returns member i, which the caller must not change.
func (s *set) at(i int) tuple {
	if s.step != 0 {
		return tuple{s.component(i, 0)}
	}
	return s.atoms[i*s.dimension : (i+1)*s.dimension : (i+1)*s.dimension]
}

func (s *set) component(i, k int) atom {
	if s.step != 0 {
		return atom{number: s.from + float64(float64(i)*s.step)}
	}
	return s.atoms[i*s.dimension+k]
}

func (s *set) has(t tuple) bool {
	if s.step != 0 {
		i := math.Round((t[0].number - s.from) / s.step)
		return i >= 0 && i < float64(s.size) && s.component(int(i), 0) == t[0]
	}
	_, found := s.index.get(t)
	return found
}

// add reports whether the tuple is new.
func (s *set) add(t tuple, at place) bool {
	if s.has(t) {
		return false
	}
	checkSize(float64(len(s.atoms)+len(t))/2, at)
	s.index.put(t, struct{}{})
	s.atoms, s.size = append(s.atoms, t...), s.size+1
	return true
}

func checkSize(members float64, at place) {
	if members > maxMembers {
		at.fail("this is too large: the limit is %d members, and fewer for long tuples", maxMembers)
	}
}

// matching lists the members whose components in mask are those of fixed. The
// index for a mask is built once, so a sum over the arcs that leave a vertex
// does not look at all the arcs.
func (s *set) matching(mask uint32, fixed tuple) []int {
	if s.slices[mask] == nil {
		index, key := table[[]int]{}, tuple{}
		for i := range s.size {
			key = key[:0]
			for k := range s.dimension {
				if mask&(1<<k) != 0 {
					key = append(key, s.component(i, k))
				}
			}
			members, _ := index.get(key)
			index.put(key, append(members, i))
		}
		if s.slices == nil {
			s.slices = map[uint32]table[[]int]{}
		}
		s.slices[mask] = index
	}
	members, _ := s.slices[mask].get(fixed)
	return members
}
