package trial

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"time"

	"github.com/cahier-go/cahier/exercises/internal/literal"
)

// Shrinking edits the random numbers that the generator drew, not the instance.
// So it needs no help from the check's author, and never makes an instance that
// breaks the exercise's promises. It changes no score, so a clock may end it.
const (
	maxShrinkTests     = 500
	maxShrinkInstances = 20_000
	maxShrinkTime      = time.Second
	freshStarts        = 25 // for each smaller size

	// lowDraw makes IntN and Float64 give their least values; IntN rejects 0.
	lowDraw = 1 << 32
)

// A tape replays numbers, goes on with fresh ones, and keeps all that it gave.
type tape struct {
	draws []uint64
	used  int
	fresh rand.Source
}

func (t *tape) Uint64() uint64 {
	if t.used == len(t.draws) {
		t.draws = append(t.draws, t.fresh.Uint64())
	}
	t.used++
	return t.draws[t.used-1]
}

type shrinker struct {
	Run
	part     Part
	improved func(*Failure)
	fresh    rand.Source

	size  int // the generator's argument, its draws, and the measure of the best failure so far
	draws []uint64
	best  literal.Size

	tests, instances int
	deadline         time.Time
	lost             bool
}

// Shrink looks for smaller failures than that of a random part on one of its
// instances, and calls improved with each.
func (r Run) Shrink(part, instance int, improved func(*Failure)) {
	s := shrinker{Run: r, part: r.Exercise.parts[part], improved: improved, fresh: Source("shrink"), deadline: time.Now().Add(maxShrinkTime)}
	first := tape{fresh: r.source(part, instance)}
	s.size = s.part.size(instance)
	s.best = literal.SizeOf(reflect.ValueOf(s.part.generate(rand.New(&first), s.size)))
	s.draws = first.draws

	for size := s.part.from; size < s.size && !s.spent(); size += 1 + (s.size-s.part.from)/8 {
		for i := 0; i < freshStarts && !s.attempt(size, nil); i++ {
			continue
		}
	}
	for before := (literal.Size{Parts: -1}); before != s.best && !s.spent(); {
		before = s.best
		s.deleteDraws()
		s.changeDraws()
	}
}

func (s *shrinker) spent() bool {
	return s.lost || s.tests >= maxShrinkTests || s.instances >= maxShrinkInstances || time.Now().After(s.deadline)
}

func (s *shrinker) deleteDraws() {
	for _, n := range []int{8, 4, 3, 2, 1} {
		for i := len(s.draws) - n; i >= 0 && !s.spent(); i = min(i-1, len(s.draws)-n) {
			without := slices.Concat(s.draws[:i], s.draws[i+n:])
			if !s.attempt(s.size-1, without) {
				s.attempt(s.size, without)
			}
		}
	}
}

func (s *shrinker) changeDraws() {
	for i := 0; i < len(s.draws) && !s.spent(); i++ {
		// The middle draw gives the zero of a range such as -5 to 5.
		for _, draw := range []uint64{lowDraw, math.MaxUint64, 1<<63 + 1, s.draws[i] / 2, s.draws[i]/2 + 1<<62, s.draws[i] - s.draws[i]/8} {
			changed := slices.Clone(s.draws)
			changed[i] = draw
			if s.attempt(s.size, changed) {
				break
			}
		}
	}
}

// attempt keeps the instance that some draws give, if it is smaller and fails.
func (s *shrinker) attempt(size int, draws []uint64) bool {
	if size < s.part.from || s.spent() {
		return false
	}
	s.instances++
	t := tape{draws: draws, fresh: s.fresh}
	instance := s.part.generate(rand.New(&t), size)
	measure := literal.SizeOf(reflect.ValueOf(instance))
	if measure.Compare(s.best) >= 0 {
		return false
	}
	s.tests++
	failure := s.try(s.part, instance)
	if s.lost = failure != nil && failure.Lost; failure == nil || s.lost {
		return false
	}
	s.size, s.draws, s.best = size, t.draws[:t.used], measure
	s.improved(failure)
	return true
}
