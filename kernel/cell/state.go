package cell

import (
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/cahier-go/cahier/kernel/worker/wire"
)

// Packages is what cells can import.
type Packages interface {
	types.Importer
	// Named returns the paths of the packages that a name can stand for without
	// an import, best first.
	Named(name string) []string
	// Paths returns the paths of all those packages.
	Paths() []string
	// Files returns a package's source, by file name.
	Files(path string) map[string][]byte
}

// A world is what all the states of one session share. Its lock is held while
// a cell is checked, since importing a package can add to those already read.
type world struct {
	sync.Mutex
	fset    *token.FileSet
	aliases map[string]*types.Package // by the name that stands for them in checked code
	serial  int
}

// alias returns a name for a package that no name of the user's can hide.
func (w *world) alias(pkg *types.Package, name string) string {
	for i := 0; ; i++ {
		alias := name + hidden + strconv.Itoa(i)
		if known := w.aliases[alias]; known == nil || known == pkg {
			w.aliases[alias] = pkg
			return alias
		}
	}
}

// A State is a session's declarations, and what has been compiled from them.
// It never changes: planning a cell gives a new one.
type State struct {
	*world
	decls   map[string]*decl
	imports map[string]string // name to path
	dots    []string
	gone    map[string]string   // why a variable or method is no longer there
	boxes   map[string][]string // for a variable with interfaces, the types that statements have put in it
	broken  map[string]bool     // declarations that are known not to compile any more

	built  map[string]*instance
	shapes map[string]shape
	guards map[string][]guard // by unit
	runs   map[string]*Unit   // by the statements that they hold, and all that those use
}

// NewState returns the state of a session in which no cell has run.
func NewState() *State {
	s := &State{
		world: &world{fset: token.NewFileSet(), aliases: map[string]*types.Package{}},
		decls: map[string]*decl{}, imports: map[string]string{}, gone: map[string]string{}, broken: map[string]bool{},
		boxes: map[string][]string{},
	}
	s.forgetCode()
	return s
}

func (s *State) forgetCode() {
	s.built, s.shapes, s.guards, s.runs = map[string]*instance{}, map[string]shape{}, map[string][]guard{}, map[string]*Unit{}
}

func (s *State) clone() *State {
	return &State{
		world: s.world, dots: s.dots, boxes: maps.Clone(s.boxes),
		decls: maps.Clone(s.decls), imports: maps.Clone(s.imports), gone: maps.Clone(s.gone), broken: maps.Clone(s.broken),
		built: maps.Clone(s.built), shapes: maps.Clone(s.shapes), guards: maps.Clone(s.guards), runs: maps.Clone(s.runs),
	}
}

func (s *State) remove(name, why string) {
	delete(s.decls, name)
	delete(s.built, name)
	s.gone[name] = why
}

// WithoutWorker returns the state after the worker was lost, and the variables
// that went with it.
func (s *State) WithoutWorker() (next *State, lost []string) {
	next = s.clone()
	next.forgetCode()
	for _, name := range s.names() {
		if s.decls[name].kind == Variable {
			next.remove(name, name+" was lost when the worker stopped. Run its cell again, or %restore.")
			lost = append(lost, name)
		}
	}
	return next, lost
}

func (s *State) names() []string { return slices.Sorted(maps.Keys(s.decls)) }

// Declares reports whether a name is in force.
func (s *State) Declares(name string) bool { return s.decls[name] != nil }

// A Name describes a declaration in force.
type Name struct {
	Name   string
	Kind   Kind
	Detail string // a variable's type, or the declaration's first line
	At     Position
	Broken bool
}

// Names returns the declarations in force, in alphabetical order.
func (s *State) Names() (all []Name) {
	for _, name := range s.names() {
		d := s.decls[name]
		all = append(all, Name{name, d.kind, d.summary(), d.at, s.broken[name]})
	}
	return all
}

func (d *decl) summary() string {
	if d.kind == Variable {
		return wire.Clean(d.typeText)
	}
	text := d.slice(d.node.Pos(), d.node.End())
	if function := d.function(); function != nil {
		text = d.slice(function.Pos(), function.Type.End())
	}
	text = directives().ReplaceAllString(text, "")
	if first, _, more := strings.Cut(text, "\n"); more {
		return first + " …"
	}
	return strings.TrimSpace(text)
}

// Relocate maps a line of compiled code to where that code now stands: a
// function is not compiled again when it is merely run from an edited cell.
func (s *State) Relocate(at Position) Position {
	for name, built := range s.built {
		was, now := built.decl, s.decls[name]
		if offset := at.Line - was.at.Line; now != nil && was.at.Cell == at.Cell && was.written == now.written &&
			was.function() != nil && offset >= 0 && offset <= strings.Count(was.written, "\n") {
			return Position{Cell: now.at.Cell, Line: now.at.Line + offset}
		}
	}
	return at
}
