package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/internal/manual"
)

const repository = "../.."

func TestTheManualsLinksResolve(t *testing.T) {
	for path, p := range manual.Pages(t, repository) {
		for _, link := range p.Links {
			if strings.Contains(link, "://") {
				continue
			}
			file, anchor, _ := strings.Cut(link, "#")
			target := path
			if file != "" {
				target = filepath.Join(filepath.Dir(path), file)
			}
			if _, err := os.Stat(target); assert.NoError(t, err, "%s links to %s", path, link) && anchor != "" {
				assert.Contains(t, manual.Read(t, target).Anchors, anchor, "%s links to %s", path, link)
			}
		}
	}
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
			if word == "--" {
				break
			}
			if name, ok := strings.CutPrefix(word, "--"); ok && command.Flag(name) == nil {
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
		require.Error(t, parse(manual.Arguments(wrong), true), wrong)
	}
	require.Error(t, parse(manual.Arguments("cahier lab --port N --prot"), false))
	for path, p := range manual.Pages(t, repository) {
		for whole, lines := range map[bool][]string{true: p.Script, false: p.Mentions} {
			for _, line := range lines {
				if args := manual.Arguments(line); args != nil {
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
			assert.NoError(t, parse(manual.Arguments(line), true), line)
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
