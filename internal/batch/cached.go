package batch

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/cahier-go/cahier/chapters/ipynb"
	"github.com/cahier-go/cahier/internal/document"
	"github.com/cahier-go/cahier/internal/store"
	"github.com/cahier-go/cahier/kernel/engine"
)

// RunCached is like [Run], but takes the outputs from cache if the same cells
// have run with the same seed, checks and data files. It reports whether it did.
func RunCached(ctx context.Context, d *document.Document, cache store.Store, opts Options) (cached bool, err error) {
	config, unread := configure(d)
	cells := d.Cells()
	var outputs [][]ipynb.Output
	if data, ok := cache.Get(inputs(d, config, opts.Seed)); ok && json.Unmarshal(data, &outputs) == nil && len(outputs) == len(cells) {
		for i, cell := range cells {
			cell.Count, cell.Outputs = i+1, outputs[i]
		}
		return true, nil
	}
	if err := run(ctx, d, config, opts); err != nil {
		return false, explain(err, unread)
	}
	outputs = nil
	for _, cell := range cells {
		outputs = append(outputs, cell.Outputs)
	}
	if data, err := json.Marshal(outputs); err == nil {
		cache.Put(inputs(d, config, opts.Seed), data) // taken again, since cells may write the files that they name
	}
	return false, nil
}

// inputs describes all that a run is known to depend on.
func inputs(d *document.Document, config engine.Config, seed uint64) []byte {
	key := fmt.Appendf(nil, "outputs %d\n", seed)
	var code strings.Builder
	for _, cell := range d.Cells() {
		key = fmt.Appendf(key, "%t %q\n", cell.Fails, cell.Text)
		code.WriteString(cell.Text + "\n")
	}
	for _, p := range usedPackages(config.Packages, code.String()) {
		for _, name := range slices.Sorted(maps.Keys(p.Files)) {
			key = fmt.Appendf(key, "%s %s %q\n", p.Path, name, p.Files[name])
		}
	}
	for _, path := range DataFiles(d) {
		if info, err := os.Stat(path); err == nil {
			key = fmt.Appendf(key, "%q %d %d\n", path, info.Size(), info.ModTime().UnixNano())
		}
	}
	return key
}

// usedPackages returns the packages whose names occur in code, and so on through
// their own source. A change to one chapter's checks thus spares the others.
func usedPackages(packages []engine.Package, code string) (used []engine.Package) {
	left := slices.Clone(packages)
	for {
		i := slices.IndexFunc(left, func(p engine.Package) bool { return strings.Contains(code, filepath.Base(p.Path)) })
		if i < 0 {
			return used
		}
		for _, source := range left[i].Files {
			code += string(source)
		}
		used = append(used, left[i])
		left = slices.Delete(left, i, i+1)
	}
}

// DataFiles returns the files that a document's cells name: in a string, or as a
// word of a magic or a shell command. A file whose name is computed is missed.
func DataFiles(d *document.Document) (paths []string) {
	if d.Dir == "" {
		return nil
	}
	isQuote := func(r rune) bool { return r == '"' || r == '`' || r == '\n' }
	for _, cell := range d.Cells() {
		for line := range strings.Lines(cell.Text) {
			var names []string
			if strings.HasPrefix(line, "!") || strings.HasPrefix(line, "%") {
				names = strings.FieldsFunc(line, func(r rune) bool { return isQuote(r) || unicode.IsSpace(r) })
			} else if strings.ContainsAny(line, "\"`") {
				names = strings.FieldsFunc(line, isQuote)
			}
			for _, name := range names {
				if !filepath.IsAbs(name) {
					name = filepath.Join(d.Dir, name)
				}
				if info, err := os.Stat(name); err == nil && info.Mode().IsRegular() {
					paths = append(paths, name)
				}
			}
		}
	}
	slices.Sort(paths)
	return slices.Compact(paths)
}
