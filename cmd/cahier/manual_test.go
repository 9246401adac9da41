package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/text"
)

const repository = "../.."

// A page is what the tests need of a page of the manual.
type page struct {
	script   []string // the lines of its sh fences
	mentions []string // its code spans
	links    []string
	anchors  []string
}

// manual returns the README and the pages under docs/, by their paths.
func manual(t *testing.T) map[string]page {
	pages := map[string]page{}
	for _, pattern := range []string{"README.md", "docs/*.md", "docs/*/*.md"} {
		paths, err := filepath.Glob(filepath.Join(repository, pattern))
		require.NoError(t, err)
		require.NotEmpty(t, paths)
		for _, path := range paths {
			pages[path] = readPage(t, path)
		}
	}
	return pages
}

var notInAnchor = regexp.MustCompile(`[^\pL\pN _-]`)

func readPage(t *testing.T, path string) (p page) {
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
				p.script = append(p.script, strings.Split(string(node.Lines().Value(source)), "\n")...)
			}
		case *ast.CodeSpan:
			var span []byte
			for child := node.FirstChild(); child != nil; child = child.NextSibling() {
				span = append(span, child.(*ast.Text).Value(source)...)
			}
			p.mentions = append(p.mentions, string(span))
		case *ast.Link:
			p.links = append(p.links, string(node.Destination))
		case *ast.Image:
			p.links = append(p.links, string(node.Destination))
		case *ast.Heading:
			title := notInAnchor.ReplaceAllString(strings.ToLower(string(node.Lines().Value(source))), "")
			p.anchors = append(p.anchors, strings.ReplaceAll(title, " ", "-"))
		}
		return ast.WalkContinue, nil
	}))
	return p
}

func TestTheManualsLinksResolve(t *testing.T) {
	for path, p := range manual(t) {
		for _, link := range p.links {
			if strings.Contains(link, "://") {
				continue
			}
			file, anchor, _ := strings.Cut(link, "#")
			target := path
			if file != "" {
				target = filepath.Join(filepath.Dir(path), file)
			}
			if _, err := os.Stat(target); assert.NoError(t, err, "%s links to %s", path, link) && anchor != "" {
				assert.Contains(t, readPage(t, target).anchors, anchor, "%s links to %s", path, link)
			}
		}
	}
}

var (
	invocation = regexp.MustCompile(`^\s*(?:!|\./|go run \./cmd/|sudo env \S+ )?cahier\s+([^#|>]*)`)
	shellWord  = regexp.MustCompile(`"[^"]*"|\S+`)
)

// arguments returns those of a line that calls cahier, or else nil. It drops
// quotes, and the brackets of a synopsis.
func arguments(line string) (args []string) {
	if match := invocation.FindStringSubmatch(line); match != nil {
		for _, word := range shellWord.FindAllString(match[1], -1) {
			args = append(args, strings.Trim(word, `"[]`))
		}
	}
	return args
}

// parse tries a call on the tree of commands, and runs nothing. Prose may leave
// out arguments and values, so unless the call is whole only its names are tried.
func parse(args []string, whole bool) error {
	command, rest, err := newRoot().Find(args)
	if err != nil {
		return err
	}
	command.InitDefaultHelpFlag()
	command.InitDefaultVersionFlag()
	if !whole {
		for _, word := range rest {
			if name, ok := strings.CutPrefix(word, "--"); ok && name != "" && command.Flag(name) == nil {
				return fmt.Errorf("unknown flag %s", word)
			}
		}
		return nil
	}
	if err := command.ParseFlags(rest); err != nil {
		return err
	}
	return command.ValidateArgs(command.Flags().Args())
}

func TestTheManualsCommandsParse(t *testing.T) {
	for _, wrong := range []string{"cahier mark", "cahier lab --prot 1", "cahier grade --seed x", "cahier new"} {
		require.Error(t, parse(arguments(wrong), true), wrong)
	}
	require.Error(t, parse(arguments("cahier lab --port N --prot"), false))
	for path, p := range manual(t) {
		for whole, lines := range map[bool][]string{true: p.script, false: p.mentions} {
			for _, line := range lines {
				if args := arguments(line); args != nil {
					assert.NoError(t, parse(args, whole), "%s: %s", path, line)
				}
			}
		}
	}
}

func TestEachCommandsHelpHasExamplesThatParse(t *testing.T) {
	root := newRoot()
	for _, command := range append(root.Commands(), root) {
		for line := range strings.SplitSeq(command.Example, "\n") {
			assert.Contains(t, line, command.CommandPath())
			assert.NoError(t, parse(arguments(line), true), line)
		}
	}
}

func TestWhatNeedsSolutionsAsksForACourse(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.Mkdir("class", 0o755))
	for _, call := range []string{
		"grade class --out out", "grade --merge class --out out", "grade --gradescope --out out", "grade --autograde class --out out",
		"handout --solutions --out out", "build --solved --out out", "check --prove",
	} {
		root := newRoot()
		root.SetArgs(strings.Fields(call))
		root.SetOut(io.Discard)
		assert.ErrorContains(t, root.Execute(), "--course", call)
	}
}
