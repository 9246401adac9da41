package cell

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/cahier-go/cahier/kernel/worker/wire"
)

const maxDiagnostics = 5

// diagnose returns the cell's errors; failing those, the errors of the earlier
// declarations that it uses and that no longer compile.
func (c *checker) diagnose() error {
	var faults Diagnostics
	for owner, list := range c.faults {
		if owner == nil || !c.isOld(owner) && owner.kind != Variable {
			for _, fault := range list {
				faults = append(faults, c.explain(fault))
			}
		}
	}
	faults = append(faults, c.usesBeforeDeclaration()...)
	slices.SortFunc(faults, func(a, b Diagnostic) int {
		return cmp.Or(a.Line-b.Line, a.Column-b.Column, strings.Compare(a.Message, b.Message))
	})
	if faults = slices.Compact(faults); len(faults) == 0 {
		faults = c.brokenUses()
	}
	for _, id := range c.cell.variables {
		if d := c.next.decls[id.Name]; len(faults) == 0 && (d == nil || c.bad[d] != nil) {
			faults = Diagnostics{{Position: c.cell.position(id.Pos()), Message: "the type of " + id.Name + " cannot be kept between cells",
				Hint: "Declare it inside a function or a { block }, or give it an interface type."}}
		}
	}
	if len(faults) == 0 {
		return nil
	}
	return faults[:min(len(faults), maxDiagnostics)]
}

// usesBeforeDeclaration finds statements that use a new variable too early. The
// checker lets them through, since the variable is also at package level.
func (c *checker) usesBeforeDeclaration() (faults Diagnostics) {
	for n := range ast.Preorder(c.run.Body) {
		if id, ok := n.(*ast.Ident); ok && id.Name != contextName {
			if d := c.declOf(c.info.Uses[id]); d != nil && d.kind == Variable && !c.isOld(d) {
				faults = append(faults, Diagnostic{c.cell.position(id.Pos()), "undefined: " + id.Name,
					fmt.Sprintf("It exists only once its declaration on line %d has run.", d.at.Line)})
			}
		}
	}
	return faults
}

func (c *checker) brokenUses() Diagnostics {
	nodes := []ast.Node{c.run.Body}
	for _, d := range c.cell.decls {
		nodes = append(nodes, d.node)
	}
	for _, node := range nodes {
		for n := range ast.Preorder(node) {
			id, _ := n.(*ast.Ident)
			used := c.declOf(c.info.Uses[id])
			if culprit := c.bad[used]; culprit != nil && c.isOld(used) {
				cause := c.explain(c.faults[culprit][0])
				cause.Hint = cmp.Or(cause.Hint, "Something that it uses has changed. Mend "+culprit.name+" and run its cell again.")
				return Diagnostics{{Position: c.cell.position(id.Pos()), Message: used.name + " no longer compiles: " + cause.Message}, cause}
			}
		}
	}
	return nil
}

func (c *checker) explain(fault types.Error) Diagnostic {
	message := wire.Clean(fault.Msg)
	if name := strings.TrimPrefix(message, "undefined: "); c.importErrors[name] != nil {
		return Diagnostic{Position: c.cell.position(fault.Pos), Message: wire.Clean(c.importErrors[name].Error())}
	}
	return Diagnostic{c.cell.position(fault.Pos), message, c.hint(fault.Pos, message)}
}

func (c *checker) hint(pos token.Pos, message string) string {
	if name, ok := strings.CutPrefix(message, "undefined: "); ok {
		if why := c.next.gone[name]; why != "" {
			return why
		}
		prefix, member, isMember := strings.Cut(name, ".")
		candidates := slices.Concat(c.next.names(), types.Universe.Names(), c.localNames(pos))
		if isMember {
			pkg, _ := c.findPackage(prefix, []string{member})
			if pkg == nil || strings.Contains(member, " ") {
				return ""
			}
			name, candidates = member, slices.DeleteFunc(pkg.Scope().Names(), func(n string) bool { return !token.IsExported(n) })
		}
		if near := nearest(name, candidates); near != "" {
			return "Did you mean " + near + "?"
		} else if !isMember {
			return "If another cell declares it, run that cell first."
		}
	}
	for _, name := range slices.Sorted(maps.Keys(c.next.gone)) {
		if _, method, ok := strings.Cut(name, "."); ok && strings.Contains(message, "method "+method) {
			return c.next.gone[name]
		}
	}
	return ""
}

// localNames returns the names declared in the blocks around pos.
func (c *checker) localNames(pos token.Pos) (names []string) {
	for _, object := range c.locals(pos) {
		names = append(names, object.Name())
	}
	return names
}

func (c *checker) locals(pos token.Pos) (objects []types.Object) {
	for node, scope := range c.info.Scopes {
		if _, isFile := node.(*ast.File); isFile || !scope.Contains(pos) {
			continue
		}
		for _, name := range scope.Names() {
			if object := scope.Lookup(name); object.Pos() < pos {
				objects = append(objects, object)
			}
		}
	}
	slices.SortFunc(objects, func(a, b types.Object) int { return int(b.Pos() - a.Pos()) })
	return objects
}

// notices tells the user what the cell has done to earlier work.
func (c *checker) notices() (lines []string) {
	var variables, methods, broken []string
	for _, name := range c.dropped {
		if strings.Contains(name, ".") {
			methods = append(methods, name)
		} else if c.next.decls[name] == nil {
			variables = append(variables, name)
		}
	}
	for _, d := range c.decls {
		if c.bad[d] != nil && !c.before.broken[d.name] {
			broken = append(broken, d.name)
		}
	}
	for _, notice := range []struct {
		names []string
		text  string
	}{
		{variables, "A type has changed, so these variables are gone: %s. Run their cells again."},
		{methods, "A type has changed, so these methods are gone: %s. Declare them again."},
		{broken, "After this change, these no longer compile: %s. Using one will show why."},
	} {
		if len(notice.names) > 0 {
			lines = append(lines, fmt.Sprintf(notice.text, strings.Join(notice.names, ", ")))
		}
	}
	return lines
}
