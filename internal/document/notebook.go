package document

import (
	"cmp"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"maps"
	"net/url"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/cahier-go/cahier/chapters"
	"github.com/cahier-go/cahier/chapters/ipynb"
)

func openNotebook(path string) (*Document, error) {
	n, err := ipynb.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var kernel struct{ Language string }
	if n.Metadata.Get("kernelspec", &kernel); kernel.Language != "" && !strings.EqualFold(kernel.Language, "go") {
		return nil, fmt.Errorf("%s is a %s notebook; if its cells are Go, choose the kernel Go (Cahier) in Jupyter and save it", path, kernel.Language)
	}
	name := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	d := &Document{Name: name, File: path, Dir: filepath.Dir(path), notebook: n}
	for i, cell := range n.Cells {
		b := Block{Cell: i + 1, Block: chapters.Block{Line: 1, Text: cell.Source}}
		switch cell.Type {
		case ipynb.Markdown:
			d.addMarkdown(withAttachments(cell), b.Cell)
			continue
		case ipynb.Code:
			b.Kind, b.Language, b.Fails = chapters.Cell, "go", cell.HasTag(ipynb.MayFail)
		default:
			b.Kind = chapters.Listing
		}
		d.Blocks = append(d.Blocks, b)
	}
	d.Title = cmp.Or(d.Title, strings.NewReplacer("_", " ", "$", `\$`).Replace(name))
	return d, nil
}

// addMarkdown cuts a cell at its headings. The first heading of a notebook, if
// it is of the top level, is its title.
func (d *Document) addMarkdown(source string, cell int) {
	fence, inProse := "", false
	for i, line := range slices.Collect(strings.Lines(source)) {
		trimmed := strings.TrimSpace(line)
		level := len(line) - len(strings.TrimLeft(line, "#"))
		b := Block{Cell: cell, Block: chapters.Block{Line: i + 1}}
		switch {
		case fence != "":
			if strings.HasPrefix(trimmed, fence) && strings.Trim(trimmed, fence[:1]) == "" {
				fence = ""
			}
		case strings.HasPrefix(trimmed, "```") || strings.HasPrefix(trimmed, "~~~"):
			fence = trimmed[:len(trimmed)-len(strings.TrimLeft(trimmed, trimmed[:1]))]
		case level >= 1 && level <= 6 && strings.HasPrefix(line[level:], " "):
			b.Kind, b.Level, b.Title, inProse = chapters.Heading, max(level, 2), strings.TrimSpace(line[level:]), false
			if level == 1 && d.Title == "" && len(d.Blocks) == 0 {
				d.Title = b.Title
			} else {
				b.Label = d.freeLabel(b.Title)
				d.Blocks = append(d.Blocks, b)
			}
			continue
		}
		if inProse {
			d.Blocks[len(d.Blocks)-1].Text += line
		} else if trimmed != "" {
			b.Text, inProse = line, true
			d.Blocks = append(d.Blocks, b)
		}
	}
}

// freeLabel returns the anchor that Jupyter gives a heading, made unique.
func (d *Document) freeLabel(title string) string {
	title, _, _ = strings.Cut(title, "<")
	stem := cmp.Or(strings.Join(strings.FieldsFunc(title, unicode.IsSpace), "-"), "section")
	label := stem
	for n := 1; slices.ContainsFunc(d.Blocks, func(b Block) bool { return b.Label == label }); n++ {
		label = fmt.Sprint(stem, "-", n)
	}
	return label
}

// withAttachments returns a cell's Markdown with its pasted pictures written in.
func withAttachments(cell ipynb.Cell) string {
	var attachments map[string]map[string]string
	if json.Unmarshal(cell.Attachments, &attachments) != nil {
		return cell.Source
	}
	source := cell.Source
	for _, name := range slices.Backward(slices.Sorted(maps.Keys(attachments))) { // "a.png2" before "a.png"
		for mime, data := range attachments[name] {
			if strings.Contains(data, "<") {
				data = base64.StdEncoding.EncodeToString([]byte(data))
			}
			address := "data:" + mime + ";base64," + strings.Join(strings.Fields(data), "")
			source = strings.NewReplacer("attachment:"+name, address, "attachment:"+url.PathEscape(name), address).Replace(source)
		}
	}
	return source
}
