package chapters

import (
	"cmp"
	"encoding/base64"
	"fmt"
	"io/fs"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/lib/textin"
)

// resolve fills in what the chapter takes from other files.
func (c *Chapter) resolve() error {
	for i := range c.Blocks {
		b := &c.Blocks[i]
		var sources, symbols []string
		for _, in := range b.includes {
			source, err := c.Course.source(in)
			if err != nil {
				return &textin.Error{File: c.File, Line: b.Line, Cause: fmt.Sprintf("cannot include %s: %v", in.symbol, err)}
			}
			sources, symbols = append(sources, source), append(symbols, in.symbol)
		}
		var err error
		switch {
		case len(sources) > 0:
			b.Text, b.Title, b.Language = strings.Join(sources, "\n\n"), strings.Join(symbols, ", "), "go"
		case b.Kind == Prose || b.Kind == Statement || b.Kind == Hint:
			b.Text, err = c.resolveLinks(b.Text, c.File, b.Line)
		}
		if err == nil {
			b.Title, err = c.resolveLinks(b.Title, c.File, b.Line)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// resolveLinks resolves the links of Markdown that starts on a line of a file.
func (c *Chapter) resolveLinks(markdown, file string, line int) (string, error) {
	var first error
	markdown = rewriteLinks(markdown, func(l link) string {
		resolve := c.resolveReference
		if l.picture {
			resolve = c.embedPicture
		}
		if err := resolve(&l); err != nil && first == nil {
			first = &textin.Error{File: file, Line: line + l.line, Cause: err.Error()}
		}
		return l.String()
	})
	return markdown, first
}

// chapterLink splits a link's target, if it leads to a chapter. The name is
// empty for a link within the chapter.
func chapterLink(target string) (name, label string, ok bool) {
	file, label, _ := strings.Cut(target, "#")
	file = strings.TrimPrefix(strings.TrimPrefix(file, "../chapters/"), "./")
	name, isMarkdown := strings.CutSuffix(file, ".md")
	_, numbered := chapterNumber(name)
	return name, label, file == "" && label != "" || isMarkdown && numbered
}

func (c *Chapter) resolveReference(l *link) error {
	name, label, ok := chapterLink(l.target)
	if !ok {
		return nil
	}
	if label == "" {
		number, _ := chapterNumber(name)
		l.text, l.target = referenceText(l.text, Block{Name: "Chapter", Number: fmt.Sprint(number)}), name+".md"
		return nil
	}
	other := c
	l.target = "#" + label
	if name != "" && name != c.Name {
		var err error
		if other, err = c.Course.parse(name); err != nil {
			return fmt.Errorf("cannot follow the link to %s.md: %w", name, err)
		}
		l.target = name + ".md#" + label
	}
	target, found := other.labels[label]
	if !found {
		return fmt.Errorf("%s.md has no label %q", other.Name, label)
	}
	l.text = referenceText(l.text, target)
	return nil
}

// referenceText returns what a link to target reads.
func referenceText(text string, target Block) string {
	names := append([]string{"", "Figure", "Exercise", "Chapter"}, statementNames...)
	generic := slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, text) })
	if generic && target.Number != "" {
		return target.Name + " " + target.Number
	}
	return cmp.Or(text, target.Title, target.Name)
}

func picturePath(target string) (file string, local bool) {
	address, err := url.Parse(target)
	if err != nil || address.Scheme != "" || address.Host != "" {
		return "", false
	}
	return path.Join("chapters", address.Path), true
}

// embedPicture puts a picture's file into its link, so that it goes wherever
// the notebook or the handout goes.
func (c *Chapter) embedPicture(l *link) error {
	file, local := picturePath(l.target)
	if !local {
		return nil
	}
	kind := map[string]string{".png": "png", ".jpg": "jpeg", ".jpeg": "jpeg", ".gif": "gif", ".svg": "svg+xml", ".webp": "webp"}[strings.ToLower(path.Ext(file))]
	if kind == "" {
		return fmt.Errorf("the picture %s is not PNG, JPEG, GIF, WebP or SVG", l.target)
	}
	data, err := fs.ReadFile(c.Course.files, file)
	if err != nil {
		return fmt.Errorf("the course has no picture %s", file)
	}
	l.target = "data:image/" + kind + ";base64," + base64.StdEncoding.EncodeToString(data)
	return nil
}
