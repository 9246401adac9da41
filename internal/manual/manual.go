// Package manual reads the README and docs/ for the tests that run what they show.
package manual

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/text"
)

// A Page is what the tests need of a page of the manual.
type Page struct {
	Script   []string // the lines of its sh fences, without comments
	Programs []string // its go fences
	Mentions []string // its code spans
	Links    []string
	Anchors  []string
}

// Pages returns the README and the pages under docs/, by their paths.
func Pages(t testing.TB, repository string) map[string]Page {
	pages := map[string]Page{}
	for _, pattern := range []string{"README.md", "docs/*.md", "docs/*/*.md"} {
		paths, err := filepath.Glob(filepath.Join(repository, pattern))
		require.NoError(t, err)
		require.NotEmpty(t, paths)
		for _, path := range paths {
			pages[path] = Read(t, path)
		}
	}
	return pages
}

var notInAnchor = regexp.MustCompile(`[^\pL\pN _-]`)

// Read returns the page at path.
func Read(t testing.TB, path string) (p Page) {
	source, err := os.ReadFile(path)
	require.NoError(t, err)
	document := goldmark.New(goldmark.WithExtensions(extension.Table)).Parser().Parse(text.NewReader(source))
	require.NoError(t, ast.Walk(document, func(node ast.Node, entering bool) (ast.WalkStatus, error) {
		if !entering {
			return ast.WalkContinue, nil
		}
		switch node := node.(type) {
		case *ast.FencedCodeBlock:
			if string(node.Language(source)) == "sh" {
				for line := range strings.Lines(string(node.Lines().Value(source))) {
					if command, _, _ := strings.Cut(line, "#"); strings.TrimSpace(command) != "" {
						p.Script = append(p.Script, strings.TrimSpace(command))
					}
				}
			} else if string(node.Language(source)) == "go" {
				p.Programs = append(p.Programs, string(node.Lines().Value(source)))
			}
		case *ast.CodeSpan:
			var span []byte
			for child := node.FirstChild(); child != nil; child = child.NextSibling() {
				span = append(span, child.(*ast.Text).Value(source)...)
			}
			p.Mentions = append(p.Mentions, string(span))
		case *ast.Link:
			p.Links = append(p.Links, string(node.Destination))
		case *ast.Image:
			p.Links = append(p.Links, string(node.Destination))
		case *ast.Heading:
			title := notInAnchor.ReplaceAllString(strings.ToLower(string(node.Lines().Value(source))), "")
			p.Anchors = append(p.Anchors, strings.ReplaceAll(title, " ", "-"))
		}
		return ast.WalkContinue, nil
	}))
	return p
}

var (
	invocation = regexp.MustCompile(`^\s*(?:!|\./|go run \./cmd/|sudo env \S+ |source <\()?cahier\s+([^#|>)]*)`)
	shellWord  = regexp.MustCompile(`"[^"]*"|\S+`)
)

// Arguments returns those of a line that calls cahier, or else nil. It drops
// quotes, and the brackets of a synopsis.
func Arguments(line string) (args []string) {
	if match := invocation.FindStringSubmatch(line); match != nil {
		for _, word := range shellWord.FindAllString(match[1], -1) {
			args = append(args, strings.Trim(word, `"[]`))
		}
	}
	return args
}

// A Runner is the test that answers for a command of the manual.
type Runner int

const (
	// EndToEnd is package e2e, which fails unless it has run each of its commands.
	EndToEnd Runner = iota
	// InProcess is the test of cmd/cahier that runs each page from the top.
	InProcess
	// Itself stands for the commands that run the tests and the benchmarks.
	Itself
)

var (
	runsTests      = regexp.MustCompile(`^(\w+=\S+ )*(go test|scripts/(test|bench))\b`)
	needsAMachine  = regexp.MustCompile(`^cahier (lab|install|uninstall|doctor)\b`)
	startsACommand = regexp.MustCompile(`^((!|\./)?cahier |go (install|run|doc) |scripts/)`)
	placeholder    = regexp.MustCompile(`\b[A-Z]{2,}\b`)
	onlyAName      = regexp.MustCompile(`^cahier (check|grade|handout|new|run|solve)( --[a-z-]+)?$`)
)

// RunnerOf returns the test that must run a command.
func RunnerOf(command string) Runner {
	switch {
	case runsTests.MatchString(command):
		return Itself
	case strings.HasPrefix(command, "cahier ") && !needsAMachine.MatchString(command), strings.HasPrefix(command, "cd "):
		return InProcess
	}
	return EndToEnd
}

// Commands returns those of the page that a runner answers for: the lines of
// its script, then the code spans that a reader could type as they stand.
func (p Page) Commands(runner Runner) []string {
	commands := slices.Clone(p.Script)
	for _, span := range p.Mentions {
		whole := !placeholder.MatchString(span) && (!onlyAName.MatchString(span) || strings.HasSuffix(span, "--help"))
		if startsACommand.MatchString(span) && whole && !slices.Contains(commands, span) {
			commands = append(commands, span)
		}
	}
	return slices.DeleteFunc(commands, func(command string) bool { return RunnerOf(command) != runner })
}
