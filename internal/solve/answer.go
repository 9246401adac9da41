package solve

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/cahier-go/cahier/lib/solver"
)

// An answer is what a run found.
type answer struct {
	status    solver.Status
	objective json.Number    // see wholeNumber and realNumber; empty if there is none
	solution  any            // for encoding/json; printed only if status.Solved()
	stats     []solver.Count // the solver's effort
	// partial prints the solution whatever the status, as for a list of puzzles
	// of which only some are solved.
	partial bool
	// more holds further members of the JSON object, such as "bound" or
	// "certificate".
	more map[string]any
	// verify checks the solution, or a certificate, against the input. Nothing
	// is printed unless it passes. It may be nil only if there is no solution.
	verify func() error
	// write prints the answer as the format's field does, such as the "s" and
	// "v" lines of SAT solvers, whatever the status. It may ignore write
	// errors. Most formats begin with writeStatus; nil prints that alone.
	write func(w io.Writer)
}

func wholeNumber[N int | int64](n N) json.Number { return json.Number(strconv.FormatInt(int64(n), 10)) }

// realNumber returns the shortest form of x, which must be finite.
func realNumber(x float64) json.Number {
	if x == 0 {
		return "0" // never "-0"
	}
	text, _ := json.Marshal(x)
	return json.Number(text)
}

// writeStatus prints the lines "status: optimal" and "objective: 42".
func (a answer) writeStatus(w io.Writer) {
	fmt.Fprintln(w, "status:", a.status)
	if a.objective != "" {
		fmt.Fprintln(w, "objective:", a.objective)
	}
}

func (a answer) check() error {
	if a.verify != nil {
		return a.verify()
	}
	if a.status.Solved() {
		return errors.New("the format has no verifier")
	}
	return nil
}

func (a answer) printText(out io.Writer) error {
	w := bufio.NewWriter(out)
	if a.write != nil {
		a.write(w)
	} else {
		a.writeStatus(w)
	}
	return w.Flush()
}

func (a answer) printJSON(out io.Writer, elapsed time.Duration) error {
	stats := map[string]json.Number{"seconds": realNumber(float64(elapsed.Microseconds()) / 1e6)}
	for _, count := range a.stats {
		stats[strings.ReplaceAll(count.Name, " ", "_")] = wholeNumber(count.Value)
	}
	object := struct {
		Status    solver.Status          `json:"status"`
		Objective json.Number            `json:"objective,omitempty"`
		Solution  any                    `json:"solution"`
		Stats     map[string]json.Number `json:"stats"`
	}{Status: a.status, Objective: a.objective, Stats: stats}
	if a.status.Solved() || a.partial {
		object.Solution = a.solution
	}
	text, err := json.Marshal(object)
	if err != nil {
		return err
	}
	if len(a.more) > 0 { // after the fixed members, which a reader looks for first
		more, err := json.Marshal(a.more)
		if err != nil {
			return err
		}
		text = append(append(text[:len(text)-1], ','), more[1:]...)
	}
	_, err = out.Write(append(text, '\n'))
	return err
}

// describe returns a line such as "0.25 s, 1200 nodes, 31 failures".
func describe(elapsed time.Duration, counts []solver.Count) string {
	line := fmt.Sprintf("%.2f s", elapsed.Seconds())
	for _, count := range counts {
		line += fmt.Sprintf(", %d %s", count.Value, count.Unit())
	}
	return line
}
