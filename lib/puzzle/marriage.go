package puzzle

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
)

// Preferences holds, for each person of one side, the acceptable partners from
// best to worst, in groups of equals. Leaving someone out is a veto. People are
// positive numbers.
type Preferences map[int][][]int

// Single is the partner of someone who has none.
const Single = 0

// People returns the side's people in increasing order.
func (p Preferences) People() []int { return slices.Sorted(maps.Keys(p)) }

// rank is lower for a better partner. Being single is worse than any partner
// but a vetoed one.
func (p Preferences) rank(person, partner int) int {
	if partner == Single {
		return math.MaxInt - 1
	}
	if i := slices.IndexFunc(p[person], func(group []int) bool { return slices.Contains(group, partner) }); i >= 0 {
		return i
	}
	return math.MaxInt
}

// Prefers reports whether person strictly prefers a to b. Either may be [Single].
func (p Preferences) Prefers(person, a, b int) bool { return p.rank(person, a) < p.rank(person, b) }

// A Marriage asks for a weakly stable matching of two sides: no two people may
// both strictly prefer each other to what they have.
type Marriage struct {
	Left, Right  Preferences
	AllowSingles bool
	Partners     map[int]int // of each person on the left; may be nil
}

// With returns the marriage with the partners of the left side.
func (m Marriage) With(partners map[int]int) Marriage {
	m.Partners = partners
	return m
}

// Acceptable reports whether neither of two people vetoes the other.
func (m Marriage) Acceptable(left, right int) bool {
	return m.Left.Prefers(left, right, Single) && m.Right.Prefers(right, left, Single)
}

// Validate returns an error if a list names someone who is not on the other side.
func (m Marriage) Validate() error {
	for _, sides := range [...][2]Preferences{{m.Left, m.Right}, {m.Right, m.Left}} {
		for _, person := range sides[0].People() {
			if person < 1 {
				return fmt.Errorf("people are numbered from 1, so there can be no person %d", person)
			}
			for _, partner := range slices.Concat(sides[0][person]...) {
				if _, known := sides[1][partner]; !known {
					return fmt.Errorf("%d ranks %d, who is not on the other side", person, partner)
				}
			}
		}
	}
	return nil
}

// Verify returns nil if Partners is a weakly stable matching.
func (m Marriage) Verify() error {
	if err := m.Validate(); err != nil {
		return err
	}
	partnerOf := map[int]int{} // of each person on the right
	for _, left := range m.Left.People() {
		switch right := m.Partners[left]; {
		case right == Single && !m.AllowSingles:
			return fmt.Errorf("%d has no partner", left)
		case right == Single:
		case !m.Acceptable(left, right):
			return fmt.Errorf("%d and %d are together despite a veto", left, right)
		case partnerOf[right] != Single:
			return fmt.Errorf("%d has two partners", right)
		default:
			partnerOf[right] = left
		}
	}
	for _, right := range m.Right.People() {
		if partnerOf[right] == Single && !m.AllowSingles {
			return fmt.Errorf("%d has no partner", right)
		}
		for _, left := range m.Left.People() {
			if m.Left.Prefers(left, right, m.Partners[left]) && m.Right.Prefers(right, left, partnerOf[right]) {
				return fmt.Errorf("%d and %d would both rather be together", left, right)
			}
		}
	}
	return nil
}

func (m Marriage) String() string {
	var lines []string
	for _, left := range m.Left.People() {
		if right := m.Partners[left]; right != Single {
			lines = append(lines, fmt.Sprintf("%d with %d", left, right))
		} else {
			lines = append(lines, fmt.Sprintf("%d alone", left))
		}
	}
	return strings.Join(lines, ", ")
}
