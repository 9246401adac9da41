package wire

import (
	"path"
	"strings"

	"github.com/cahier-go/cahier/internal/lazy"
)

// Generated code marks its names with two letters that nobody types.
const (
	// Exported is put before a user's name, so that later cells can reach it.
	Exported = "Ꞩ"
	// Hidden is part of every other generated name.
	Hidden = "ꞩ"
	// UnitPrefix begins the import path of a cell's package.
	UnitPrefix = "cahier.cell/"
	// CellPrefix begins the file name that stands for a cell.
	CellPrefix = "cell-"
	// RunFunction holds a cell's statements.
	RunFunction = Hidden + "run"
)

var (
	unitPath    = lazy.Regexp(UnitPrefix + `[0-9a-f]{20}`)
	cellFile    = lazy.Regexp(CellPrefix + `[0-9a-f]{20}\b`)
	hiddenPart  = lazy.Regexp(Hidden + `(\.|\d*)`)
	closurePart = lazy.Regexp(`\.func\d+`)
	wrapperPart = lazy.Regexp(`-range\d+|\.(go|defer)wrap\d+|-fm|\[\.\.\.\]|[(*)]`)
)

// Clean rewrites generated names in a message as the user wrote them.
func Clean(text string) string {
	if strings.Contains(text, UnitPrefix) {
		text = unitPath().ReplaceAllString(text, "main")
	}
	if strings.Contains(text, CellPrefix) {
		text = cellFile().ReplaceAllString(text, "cell")
	}
	if strings.Contains(text, Hidden) {
		text = hiddenPart().ReplaceAllString(text, "")
	}
	return strings.ReplaceAll(text, Exported, "")
}

// Cell returns the name of the cell that the frame is in, or "".
func (f Frame) Cell() string {
	if name := path.Base(f.File); strings.HasPrefix(name, CellPrefix) && strings.HasPrefix(f.Function, UnitPrefix) {
		return name
	}
	return ""
}

// Name describes the function of a frame that is in a cell. It is "" for the
// cell's own statements.
func (f Frame) Name() string {
	_, name, _ := strings.Cut(strings.TrimPrefix(f.Function, UnitPrefix), ".")
	name = wrapperPart().ReplaceAllString(name, "")
	switch {
	case closurePart().MatchString(name):
		return "a function literal"
	case name == RunFunction:
		return ""
	case strings.HasPrefix(name, Hidden+"init"):
		return "init"
	}
	return Clean(strings.Replace(name, Hidden, ".", 1)) // a method compiled apart from its type
}
