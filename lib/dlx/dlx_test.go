package dlx

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/lib/puzzle"
	"github.com/cahier-go/cahier/lib/solver"
	"github.com/cahier-go/cahier/lib/textin"
)

type engine = func(context.Context, *Problem, Options) (Result, error)

// forced runs one of Solve's representations, whatever the matrix.
func forced(run func(*search)) engine {
	return func(ctx context.Context, p *Problem, opts Options) (Result, error) {
		s, err := newSearch(ctx, p, opts)
		if err != nil {
			return Result{}, err
		}
		run(s)
		return s.conclude(), nil
	}
}

var engines = map[string]engine{
	"Dance": Dance, "Solve": Solve, "dense": forced(solveDense),
	"sparse": forced(func(s *search) { solveSparse(s, s.problem.columnSizes()) }),
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func randomProblem(seed uint64, columns, rows, longest int) *Problem {
	r, p := solver.Rand(seed), New()
	for c := range columns {
		p.addColumns([]string{fmt.Sprint(c)}, r.IntN(4) == 0)
	}
	for range rows {
		var names []string
		for _, c := range r.Perm(columns)[:min(columns, longest-r.IntN(3))] {
			names = append(names, fmt.Sprint(c))
		}
		p.Row(names...)
	}
	return p
}

func bruteForce(p *Problem) (solutions [][]int) {
	for set := range 1 << p.NumRows() {
		rows, idle := []int{}, false
		for r := range p.NumRows() {
			if set>>r&1 == 1 {
				rows, idle = append(rows, r), idle || !slices.ContainsFunc(p.Columns(r), p.IsPrimary)
			}
		}
		if !idle && p.Verify(rows) == nil {
			solutions = append(solutions, rows)
		}
	}
	return solutions
}

func TestEnginesFindWhatBruteForceDoes(t *testing.T) {
	for seed := range uint64(500) {
		p := randomProblem(seed, 1+int(seed%7), int(seed%11), 3)
		want := must(Dance(t.Context(), p, Options{Find: All})).Solutions
		require.ElementsMatch(t, bruteForce(p), want, "seed %d", seed)
		require.ElementsMatch(t, want, must(Solve(t.Context(), p, Options{Find: All, FirstColumn: true})).Solutions)
		for name, solve := range engines {
			r := must(solve(t.Context(), p, Options{Find: All}))
			require.Equal(t, want, r.Solutions, "%s, seed %d", name, seed)
			require.Equal(t, want == nil, r.Status == solver.Unsat)
			require.True(t, r.Complete)
		}
	}
}

func TestEnginesAgreeOnManyRows(t *testing.T) {
	for seed := range uint64(10) {
		p := randomProblem(seed, 26, 250+50*int(seed), 7)
		want := must(Dance(t.Context(), p, Options{Find: All, MaxSolutions: 200}))
		for name, solve := range engines {
			require.Equal(t, want.Solutions, must(solve(t.Context(), p, Options{Find: All, MaxSolutions: 200})).Solutions, "%s, seed %d", name, seed)
		}
	}
}

func TestEnginesAgreeOnManyColumns(t *testing.T) {
	p := Queens(7)
	for i := range mostCopied {
		p.Secondary(fmt.Sprint("unused", i))
	}
	want := must(Dance(t.Context(), p, Options{Find: All})).Solutions
	assert.Len(t, want, 40)
	assert.Equal(t, want, must(Solve(t.Context(), p, Options{Find: All})).Solutions)
}

func TestRowsThatMeetAreRemoved(t *testing.T) {
	for _, solve := range engines {
		assert.Equal(t, solver.Unsat, must(solve(t.Context(), must(ReadDLX(textin.FromString("1 2 3\n1 2\n2 3"))), Options{})).Status)
	}
}

func TestQueensCounts(t *testing.T) {
	for i, want := range []int64{1, 0, 0, 2, 10, 4, 40, 92, 352, 724, 2680, 14200} {
		for name, solve := range engines {
			r := must(solve(t.Context(), Queens(i+1), Options{Find: Count}))
			assert.Equal(t, want, r.Count, "%s, %d queens", name, i+1)
			assert.True(t, want == 0 || r.Problem.Picture(r.Solution).(puzzle.Queens).Verify() == nil)
		}
	}
}

func pentominoes(board puzzle.Shape) puzzle.Tiling {
	return puzzle.Tiling{Board: board, Pieces: puzzle.Pentominoes()}
}

func TestPentominoCounts(t *testing.T) {
	holed := puzzle.NewShape("######## ######## ######## ###..### ###..### ######## ######## ########")
	for want, board := range map[int]puzzle.Shape{2: puzzle.Rectangle(3, 20), 2339: puzzle.Rectangle(6, 10), 65: holed} {
		r := must(Solve(t.Context(), DistinctTiling(pentominoes(board)), Options{Find: All}))
		require.Len(t, r.Solutions, want)
		for _, rows := range r.Solutions {
			require.NoError(t, r.Problem.Picture(rows).(puzzle.Tiling).Verify())
		}
	}
	assert.EqualValues(t, 8, must(Dance(t.Context(), Tiling(pentominoes(puzzle.Rectangle(3, 20))), Options{Find: Count})).Count)
	square := puzzle.Rectangle(2, 2)
	assert.ErrorContains(t, DistinctTiling(puzzle.Tiling{Board: square, Pieces: []puzzle.Piece{{Name: "O", Shape: square}}}).Err(), "use Tiling")
}

func TestSudoku(t *testing.T) {
	for side, size := range map[int][2]int{4: {64, 64}, 9: {729, 324}, 16: {4096, 1024}} {
		blank := puzzle.Sudoku{Clues: make([]int, side*side)}
		p := Sudoku(blank)
		assert.Equal(t, size, [2]int{p.NumRows(), p.NumColumns()})
		s := puzzle.Sudoku{Clues: p.Picture(must(Solve(t.Context(), p, Options{})).Solution).(puzzle.Sudoku).Values}
		for _, cell := range solver.Rand(1).Perm(side * side)[:side*side*55/100] {
			s.Clues[cell] = 0
		}
		var grids [2][]string
		for i, p := range []*Problem{Sudoku(s), SudokuWithClueRow(s)} {
			for _, rows := range must(Solve(t.Context(), p, Options{Find: All, MaxSolutions: 50})).Solutions {
				filled := p.Picture(rows).(puzzle.Sudoku)
				require.NoError(t, s.With(filled.Values).Verify())
				grids[i] = append(grids[i], filled.Line())
			}
		}
		assert.NotEmpty(t, grids[0])
		assert.Equal(t, grids[0], grids[1])
	}
	assert.EqualValues(t, 288, must(Dance(t.Context(), Sudoku(puzzle.Sudoku{Clues: make([]int, 16)}), Options{Find: Count})).Count)
	clash := must(puzzle.ParseSudoku("1..1 .... .... ...."))
	assert.Equal(t, solver.Unsat, must(Solve(t.Context(), Sudoku(clash), Options{})).Status)
	assert.Equal(t, solver.Unsat, must(Solve(t.Context(), SudokuWithClueRow(clash), Options{})).Status)
}

func TestTheChaptersSudokuNeedsNoGoingBack(t *testing.T) {
	s := must(puzzle.ParseSudoku("..3.47..5 .8...136. 6.1...... ....6.... ..84.35.. ....5...1 ..52..713 ......2.. 3.91..6.."))
	empty := strings.Count(s.Line(), ".")
	assert.EqualValues(t, empty, must(Dance(t.Context(), Sudoku(s), Options{})).Stats.Nodes)
	assert.EqualValues(t, empty+1, must(Dance(t.Context(), SudokuWithClueRow(s), Options{})).Stats.Nodes)
}

func TestAModelCanBeExtendedByName(t *testing.T) {
	p := Sudoku(must(puzzle.ParseSudoku("1... ..2. .3.. ...4")))
	assert.Equal(t, "r1c2", p.Name(0))
	p.Primary("extra")
	p.Row("extra", "r1c2")
	assert.Equal(t, solver.Unsat, must(Solve(t.Context(), p, Options{})).Status)
}

func TestUncoverRestoresEveryLink(t *testing.T) {
	for seed := range uint64(50) {
		p := randomProblem(seed, 6, 10, 4)
		l := NewLinks(p)
		var states [][]cell
		for _, c := range solver.Rand(seed).Perm(6) {
			states = append(states, slices.Clone(l.cells))
			require.NoError(t, l.Cover(p.Name(c)))
			require.ErrorContains(t, l.Cover(p.Name(c)), "already")
		}
		for _, state := range slices.Backward(states) {
			require.True(t, l.Uncover())
			require.True(t, slices.Equal(state, l.cells))
		}
		require.False(t, l.Uncover())
	}
}

func TestTraceReplays(t *testing.T) {
	r := must(Solve(t.Context(), Queens(6), Options{Find: All, Trace: 1000}))
	var replayed [][]int
	for i, step := range r.Trace.Steps {
		if step.Column < 0 {
			replayed = append(replayed, slices.Sorted(slices.Values(r.At(i))))
		}
	}
	assert.Equal(t, r.Solutions, replayed)
	assert.Len(t, r.Trace.Steps, int(r.Stats.Nodes)+1)
}

func TestInterruptionAndMistakes(t *testing.T) {
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	row := func(columns ...string) *Problem {
		p := New("a")
		p.Row(columns...)
		return p
	}
	for name, solve := range engines {
		assert.Equal(t, solver.Unknown, must(solve(stopped, Queens(20), Options{Find: Count})).Status, name)
		for want, p := range map[string]*Problem{"nil": nil, "two columns": New("a", "a"), "not been added": row("b"), "twice": row("a", "a"), "no columns": row()} {
			_, err := solve(t.Context(), p, Options{})
			assert.ErrorContains(t, err, want)
		}
	}
}

func TestRead(t *testing.T) {
	p := must(ReadDLX(textin.FromString("| a comment\nA B\t| x\n\n A x\n| another\nB x\nB\n")))
	assert.Equal(t, "sat: {A x} {B}", must(Solve(t.Context(), p, Options{Find: All})).String())
	for text, want := range map[string]string{
		"| nothing":    "no line of columns",
		"a b a":        `line 1, column 5: there are two columns "a"`,
		"a | b | c":    `line 1, column 7: this is the second "|"`,
		"a|b":          "put spaces round",
		"a\n\na c":     `line 3, column 3: there is no column "c"`,
		"a | x\na x:1": "colour",
		"a b\nb a b":   `line 2, column 5: the row names "b" twice`,
	} {
		_, err := ReadDLX(textin.FromString(text))
		assert.ErrorContains(t, err, want)
	}
}

func FuzzRead(f *testing.F) {
	f.Add("| c\na b | x\na x\nb\nb x\n")
	f.Fuzz(func(t *testing.T, text string) {
		p, err := ReadDLX(textin.FromString(text))
		if err != nil {
			require.ErrorAs(t, err, new(*textin.Error))
			return
		}
		if strings.Count(text, "\n") < 20 {
			want := must(Dance(t.Context(), p, Options{}))
			require.Equal(t, want.Solution, must(Solve(t.Context(), p, Options{})).Solution)
			require.True(t, want.Status == solver.Unsat || p.Verify(want.Solution) == nil)
		}
	})
}

func Example() {
	p := New("a", "b", "c")
	p.Row("a", "b")
	p.Row("b", "c")
	p.Row("c")
	r, _ := Dance(context.Background(), p, Options{})
	fmt.Println(r.Solution, r)
	// Output: [0 2] sat: {a b} {c}
}

func ExampleSudoku() {
	s, _ := puzzle.ParseSudoku("1... ..2. .3.. ...4")
	r, _ := Solve(context.Background(), Sudoku(s), Options{})
	fmt.Println(r.Problem.Picture(r.Solution))
	// Output:
	// 1 2 | 4 3
	// 3 4 | 2 1
	// ----+----
	// 4 3 | 1 2
	// 2 1 | 3 4
}

// BenchmarkEngines times each representation on matrices of different shapes,
// which shows whether Solve chooses well.
func BenchmarkEngines(b *testing.B) {
	hard := must(puzzle.ParseSudoku("63.7............3....1....2.8....1..1.62.5.....7..6....6..4...7...6.8..17......25"))
	for _, instance := range []struct {
		name    string
		problem *Problem
	}{{"sudoku", Sudoku(hard)}, {"queens", Queens(11)}, {"pentominoes", DistinctTiling(pentominoes(puzzle.Rectangle(4, 15)))}} {
		for _, name := range []string{"Dance", "sparse", "dense", "Solve"} {
			b.Run(instance.name+"/"+name, func(b *testing.B) {
				for b.Loop() {
					must(engines[name](b.Context(), instance.problem, Options{Find: Count}))
				}
			})
		}
	}
}
