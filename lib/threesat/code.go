package threesat

import (
	"fmt"
	"iter"
	"math/bits"
	"slices"

	"github.com/cahier-go/cahier/lib/boolean"
)

const (
	maxCodeLength = 16 // the work of GreedyCode grows up to 4^length
	blockLength   = 12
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
	if err := code.validate(); err != nil {
		return Code{}, err
	}
	var ball []int // around the word 0; ⊕ moves it around any other
	for word := range 1 << length {
		if bits.OnesCount(uint(word)) <= radius {
			ball = append(ball, word)
		}
	}
	covered := make([]bool, 1<<length)
	gain := slices.Repeat([]int{len(ball)}, 1<<length) // by word: the uncovered words in its ball
	for most := len(ball); most > 0; most = slices.Max(gain) {
		centre := slices.Index(gain, most)
		code.Words = append(code.Words, uint(centre))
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

func (c Code) validate() error {
	if c.Length < 0 || c.Length > maxCodeLength || c.Radius < 0 {
		return fmt.Errorf("a code has a length from 0 to %d and a radius from 0, not %d and %d: Cover joins short codes into a long one",
			maxCodeLength, c.Length, c.Radius)
	}
	return nil
}

// Verify returns nil if c covers, and otherwise names a word that is too far.
func (c Code) Verify() error {
	if err := c.validate(); err != nil {
		return err
	}
	if i := slices.IndexFunc(c.Words, func(word uint) bool { return word>>c.Length != 0 }); i >= 0 {
		return fmt.Errorf("the word %b has more than %d bits", c.Words[i], c.Length)
	}
	for word := range uint(1) << c.Length {
		if !slices.ContainsFunc(c.Words, func(centre uint) bool { return bits.OnesCount(word^centre) <= c.Radius }) {
			return fmt.Errorf("%0*b is further than %d from every word of the code", c.Length, word, c.Radius)
		}
	}
	return nil
}

// A Covering is a long code made of short ones: its words are all the ways to put
// a word of each block end to end. If the blocks cover, so does the whole.
type Covering []Code

// Cover returns a covering of vars bits whose radius is about vars/4, in blocks
// of 12 bits.
func Cover(vars int) Covering {
	var blocks Covering
	var block Code
	for left := vars; left > 0; left -= block.Length {
		if length := min(left, blockLength); length != block.Length {
			block, _ = GreedyCode(length, (length+1)/4) // the length is in range
		}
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
