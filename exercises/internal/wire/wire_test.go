package wire

import (
	"bytes"
	"context"
	"errors"
	"io"
	"iter"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// bothWays runs a test on an answer as a notebook's check sees it, and as the judge does.
func bothWays[A any](t *testing.T, answer A, test func(t *testing.T, answer A)) {
	t.Run("copy", func(t *testing.T) { test(t, Copy(t.Context(), reflect.ValueOf(answer)).Interface().(A)) })
	t.Run("peer", func(t *testing.T) {
		answerIn, checkOut := io.Pipe()
		checkIn, answerOut := io.Pipe()
		defer checkOut.Close()
		go NewPeer(t.Context(), Answer, answerIn, answerOut).Serve(reflect.ValueOf(func() A { return answer }))
		root := NewPeer(t.Context(), Check, checkIn, checkOut).Root(reflect.TypeFor[func() A]())
		test(t, root.Interface().(func() A)())
	})
}

type node struct {
	next  *node
	small int8
	real  float64
	z     complex128
	names map[[2]int][]string
	exact *big.Rat
	whole big.Int
	empty []struct{}
	what  any
	err   error
}

func TestValuesCrossUnchangedAndUnshared(t *testing.T) {
	bothWays(t, func(n *node) *node { n.names[[2]int{1, 2}][0] = "changed"; return n }, func(t *testing.T, echo func(*node) *node) {
		sent := &node{small: -128, real: math.Inf(-1), z: 1i, names: map[[2]int][]string{{1, 2}: {"é"}, {}: nil, {3}: {}},
			exact: big.NewRat(-2, 6), whole: *big.NewInt(7), empty: make([]struct{}, 99), what: 2.5, err: errors.New("no")}
		sent.next = &node{next: sent}
		got := echo(sent)
		assert.Same(t, got, got.next.next)
		assert.Equal(t, "é", sent.names[[2]int{1, 2}][0])
		sent.names[[2]int{1, 2}][0] = "changed"
		got.next, sent.next = nil, nil
		assert.Equal(t, sent, got)
	})
}

func TestFunctionsRunWhereTheyWereMade(t *testing.T) {
	answer := func(ctx context.Context, r *rand.Rand, f func(int) int, xs ...int) iter.Seq[int] {
		return func(yield func(int) bool) {
			for _, x := range xs {
				if ctx.Err() != nil || r.Float64() >= 1 || !yield(f(x)) {
					return
				}
			}
		}
	}
	bothWays(t, answer, func(t *testing.T, squares func(context.Context, *rand.Rand, func(int) int, ...int) iter.Seq[int]) {
		calls := 0
		seq := squares(t.Context(), rand.New(rand.NewPCG(1, 2)), func(x int) int { calls++; return x * x }, 1, 2, 3)
		assert.Equal(t, []int{1, 4, 9}, slices.Collect(seq))
		for range seq {
			break
		}
		assert.Equal(t, 4, calls)
	})
}

func TestAnOracleMayBeCalledFromManyGoroutines(t *testing.T) {
	bothWays(t, func(f func(int) int) []int {
		results := make([]int, 50)
		var group sync.WaitGroup
		for i := range results {
			group.Go(func() { results[i] = f(i) })
		}
		group.Wait()
		return results
	}, func(t *testing.T, all func(func(int) int) []int) {
		for i, x := range all(func(x int) int { return -x }) {
			assert.Equal(t, -i, x)
		}
	})
}

func TestFailuresComeBackAndTheAnswerGoesOn(t *testing.T) {
	bothWays(t, func(n int, f func()) any {
		f()
		return []any{1, make(chan int)}[n]
	}, func(t *testing.T, answer func(int, func()) any) {
		assert.PanicsWithError(t, "runtime error: index out of range [2] with length 2", func() { answer(2, func() {}) })
		assert.PanicsWithError(t, "oracle", func() { answer(0, func() { panic("oracle") }) })
		assert.PanicsWithValue(t, Error("a value of the interface type interface {}"), func() { answer(1, func() {}) })
		assert.Equal(t, 1, answer(0, func() {}))
	})
}

func TestAValueThatHoldsItselfIsRefused(t *testing.T) {
	type list []list
	l := make(list, 1)
	l[0] = l
	assert.PanicsWithError(t, "a value that is nested too deeply, or holds itself", func() { Copy(t.Context(), reflect.ValueOf(l)) })
}

// ask calls a stand-in whose other end says these bytes.
func ask(said []byte) (result *node, lost *Lost) {
	defer func() {
		switch cause := recover().(type) {
		case Lost:
			lost = &cause
		case nil, Panic, Error:
		default:
			panic(cause)
		}
	}()
	root := NewPeer(context.Background(), Check, bytes.NewReader(said), io.Discard).Root(reflect.TypeFor[func(func(int)) *node]())
	return root.Interface().(func(func(int)) *node)(func(int) {}), nil
}

func reply(value *node) []byte {
	var said bytes.Buffer
	p := NewPeer(context.Background(), Answer, nil, &said)
	p.send(kindReturn, p.encode(reflect.ValueOf(value)))
	return said.Bytes()
}

func TestSilenceAndNonsenseAreNoResult(t *testing.T) {
	whole := reply(&node{exact: big.NewRat(1, 3)})
	for said, garbled := range map[string]bool{
		"": false, string(whole[:len(whole)-1]): false, "PASS\n": true, "\x02\xff\xff\xff\xff": true,
		string(bytes.Replace(whole, []byte("1/3"), []byte("1/0"), 1)): true,
		string(bytes.Replace(whole, []byte("1/3"), []byte("1e9"), 1)): true,
	} {
		_, lost := ask([]byte(said))
		require.NotNil(t, lost, "%q", said)
		assert.Equal(t, garbled, lost.Garbled, "%q", said)
	}
	result, _ := ask(whole)
	assert.Equal(t, "1/3", result.exact.String())
}

func FuzzPeer(f *testing.F) {
	f.Add(reply(&node{next: &node{}, names: map[[2]int][]string{{}: {"a"}}, exact: big.NewRat(1, 3), what: "s", err: io.EOF}))
	f.Add([]byte("\x01\x00\x00\x00\x02\x00\x04"))
	f.Fuzz(func(t *testing.T, said []byte) {
		if result, lost := ask(said); lost == nil { // any other panic fails it
			_, lost = ask(reply(result))
			require.Nil(t, lost, "what was understood can be said again")
		}
	})
}
