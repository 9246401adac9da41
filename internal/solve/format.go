// Package solve is the body of "cahier solve". It tells a file's format, runs
// the format's solver under a time limit, verifies the answer and prints it.
//
// Each format lives in a file of its own, and calls register from its init.
//
// It is part of the program, and its names carry no promise of compatibility.
package solve

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/lib/textin"
)

// A format is one kind of input file, with its solvers.
type format struct {
	name       string   // as given to --format
	summary    string   // a few words for the help
	extensions []string // in lower case, with the dot
	algorithms []string // as given to --algorithm; the first is the default
	flags      []Flag   // further flags; formats may share one
	// sniff says whether a text looks like this format. It sees the first
	// sniffSize bytes, cut at a line end.
	sniff func(head textin.Text) likelihood
	// load parses the input and checks the flags. It is abandoned if the time
	// runs out, so it need not watch the clock.
	load func(request) (run, error)
}

// A run solves a loaded problem. When ctx ends it soon returns the best that
// it has. Solvers that use a solver.Watch on ctx show their progress.
type run func(ctx context.Context) (answer, error)

// A request is what a format's load is given.
type request struct {
	text      textin.Text
	algorithm string // one of the format's
	seed      uint64
	flags     flagValues
	// warn prints a line on standard error, such as "ignored 2 loops".
	warn func(format string, args ...any)
}

// A likelihood is how well a text fits a format.
type likelihood int

const (
	unlike    likelihood = iota
	possible             // nothing speaks against it, as in a format of free words
	plausible            // it has the right shape, such as three numbers a line
	certain              // it has the format's own mark, such as "p cnf"
)

const sniffSize = 1 << 20

// formats is in order of name.
var formats []format

func register(f format) {
	formats = append(formats, f)
	slices.SortFunc(formats, func(a, b format) int { return strings.Compare(a.name, b.name) })
}

// FormatNames lists the values of --format.
func FormatNames() []string {
	var names []string
	for _, f := range formats {
		names = append(names, f.name)
	}
	return names
}

// Algorithms lists the values of --algorithm for the named format, or else for
// the one that path's extension implies.
func Algorithms(formatName, path string) []string {
	f, _ := formatOf(formatName, path)
	return f.algorithms
}

// Help returns a table of the formats and their algorithms.
func Help() string {
	var b strings.Builder
	for _, f := range formats {
		fmt.Fprintf(&b, "  %-7s %s\n  %-7s algorithms: %s\n", f.name, f.summary, "", strings.Join(f.algorithms, ", "))
	}
	return b.String()
}

// formatOf finds a format by name or, if name is empty, by path's extension.
func formatOf(name, path string) (format, bool) {
	extension := filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
	for _, f := range formats {
		if strings.EqualFold(f.name, name) || name == "" && slices.Contains(f.extensions, extension) {
			return f, true
		}
	}
	return format{}, false
}

// likeliest returns the formats that text fits best, and how well.
func likeliest(text textin.Text) (best []format, fit likelihood) {
	if len(text.Body) > sniffSize {
		text.Body = text.Body[:sniffSize]
		if end := strings.LastIndexByte(text.Body, '\n'); end > 0 {
			text.Body = text.Body[:end+1]
		}
	}
	for _, f := range formats {
		switch l := f.sniff(text); {
		case l > fit:
			best, fit = []format{f}, l
		case l == fit && l > unlike:
			best = append(best, f)
		}
	}
	return best, fit
}

// formatByContent never guesses between two formats that fit equally well.
func formatByContent(text textin.Text) (format, error) {
	best, _ := likeliest(text)
	switch {
	case strings.TrimSpace(text.Body) == "":
		return format{}, text.Errorf(0, "the file is empty")
	case len(best) == 0:
		return format{}, text.Errorf(0, "neither the extension nor the content tells the format").
			WithRemedy("give --format, one of %s", strings.Join(FormatNames(), ", "))
	case len(best) > 1:
		return format{}, text.Errorf(0, "this could be %s or %s", best[0].name, best[1].name).WithRemedy("say which with --format")
	}
	return best[0], nil
}

// dimacsKind returns, in lower case, the word after the "p" of a DIMACS
// header ("cnf", "edge"), or "" if the text does not begin with one.
func dimacsKind(head textin.Text) string {
	for s := head.Scan(); s.NextLine(); {
		if c := s.Peek(); c == 'c' || c == 'C' {
			continue
		}
		if strings.EqualFold(s.Field(), "p") {
			return strings.ToLower(s.Field())
		}
		break
	}
	return ""
}
