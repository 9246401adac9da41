package threesat

import (
	"fmt"
	"iter"
	"math/bits"
	"slices"

	"github.com/cahier-go/cahier/lib/boolean"
)

const (
	maxGreedyLength = 16 // the work of GreedyCode grows up to 4^length
	greedyBlock     = 12
	golayLength     = 23
)

// A Code is a set of words of Length bits. It covers if every word of that
// length is within distance Radius of one of them.
type Code struct {
	Length, Radius int
	Words          []uint
}

// GreedyCode builds a covering code of at most 16 bits. It keeps adding the word
// whose ball holds the most words that are not yet covered. The code is at most
// 1 + length·ln 2 times as large as the smallest.
func GreedyCode(length, radius int) (Code, error) {
	code := Code{Length: length, Radius: radius}
	if err := code.validate(maxGreedyLength); err != nil {
		return Code{}, err
	}
	ball := code.ball()
	covered := make([]bool, 1<<length)
	gain := slices.Repeat([]int{len(ball)}, 1<<length) // by word: the uncovered words in its ball
	for most := len(ball); most > 0; most = slices.Max(gain) {
		centre := uint(slices.Index(gain, most))
		code.Words = append(code.Words, centre)
		for _, offset := range ball {
			if word := centre ^ offset; !covered[word] {
				covered[word] = true
				for _, back := range ball {
					gain[word^back]--
				}
			}
		}
	}
	return code, nil
}

// ball returns the ball around the word 0. The operator ⊕ moves it around any other.
func (c Code) ball() (words []uint) {
	for word := range uint(1) << c.Length {
		if bits.OnesCount(word) <= c.Radius {
			words = append(words, word)
		}
	}
	return words
}

// golayCode returns the code of 23 bits whose 4096 balls of radius 3 hold each word
// exactly once. Read as polynomials modulo 2, its words are the multiples of one.
func golayCode() Code {
	const generator = 0b1100_0111_0101
	words := []uint{0}
	for shift := range 12 {
		for _, word := range words {
			words = append(words, word^generator<<shift)
		}
	}
	return Code{Length: golayLength, Radius: 3, Words: words}
}

func (c Code) validate(maxLength int) error {
	if c.Length < 0 || c.Length > maxLength || c.Radius < 0 {
		return fmt.Errorf("the length must be from 0 to %d and the radius from 0, not %d and %d: Cover joins short codes into a long one",
			maxLength, c.Length, c.Radius)
	}
	return nil
}

// Verify returns nil if c covers, and otherwise names a word that is too far. It
// takes codes of up to 23 bits.
func (c Code) Verify() error {
	if err := c.validate(golayLength); err != nil {
		return err
	}
	ball, covered := c.ball(), make([]bool, 1<<c.Length)
	for _, centre := range c.Words {
		if centre>>c.Length != 0 {
			return fmt.Errorf("the word %b has more than %d bits", centre, c.Length)
		}
		for _, offset := range ball {
			covered[centre^offset] = true
		}
	}
	if word := slices.Index(covered, false); word >= 0 {
		return fmt.Errorf("%0*b is further than %d from every word of the code", c.Length, word, c.Radius)
	}
	return nil
}

// A Covering is a long code made of short ones: its words are all the ways to put
// a word of each block end to end. If the blocks cover, so does the whole.
type Covering []Code

// Cover returns a covering of vars bits. It is made of Golay's code of 23 bits,
// whose balls take 4096·3³ < 1.66^23 leaves to search, and for the bits left over,
// of greedy codes whose radius is a quarter of their length.
func Cover(vars int) Covering {
	var blocks Covering
	if vars >= golayLength {
		blocks = slices.Repeat(Covering{golayCode()}, vars/golayLength)
	}
	for left := vars % golayLength; left > 0; left -= greedyBlock {
		length := min(left, greedyBlock)
		block, _ := GreedyCode(length, (length+1)/4) // the length is in range
		blocks = append(blocks, block)
	}
	return blocks
}

// Radius returns the sum of the blocks' radii.
func (c Covering) Radius() (radius int) {
	for _, block := range c {
		radius += block.Radius
	}
	return radius
}

// Centres yields the words, each as a new assignment.
func (c Covering) Centres() iter.Seq[boolean.Assignment] {
	return func(yield func(boolean.Assignment) bool) { c.complete(boolean.NewAssignment(0), yield) }
}

// complete yields the words that start with prefix, until yield returns false.
func (c Covering) complete(prefix boolean.Assignment, yield func(boolean.Assignment) bool) bool {
	if len(c) == 0 {
		return yield(slices.Clone(prefix))
	}
	for _, word := range c[0].Words {
		longer := prefix
		for bit := c[0].Length - 1; bit >= 0; bit-- {
			longer = append(longer, word>>bit&1 == 1)
		}
		if !c[1:].complete(longer, yield) {
			return false
		}
	}
	return true
}
