package cell

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strconv"
	"strings"
)

// Lower-case fields keep their names, so that fmt, reflect and encoding/json see
// what they would in a program. But such a field belongs to the package that
// declares it, which has two consequences for a notebook.
//
// A later unit may not name it. It views the struct through a mirror instead: a
// struct with the same field types, and so the same layout.
//
// And struct{ x int } would be a different type in each unit. So the first unit
// to use some field names declares a generic alias for them, a shape, and later
// units write their struct types as instances of that.

// A shape is an alias for the structs with certain field names.
type shape struct {
	unit *Unit
	name string
}

// A fieldOwner says where a field is declared: with a shape, or in a unit.
type fieldOwner struct {
	shape string
	unit  *Unit
}

func (e *emitter) findFieldOwners() {
	e.owners = map[*types.Var]fieldOwner{}
	visit := func(root ast.Node, unit *Unit) {
		own := map[ast.Node]bool{} // structs that only their named type can have
		for n := range ast.Preorder(root) {
			if spec, ok := n.(*ast.TypeSpec); ok && !spec.Assign.IsValid() {
				s, _ := e.info.TypeOf(spec.Type).(*types.Struct)
				own[spec.Type] = s != nil && e.embedsOrRecurs(s)
			}
			node, _ := n.(*ast.StructType)
			if s, ok := e.info.Types[node].Type.(*types.Struct); ok && node != nil {
				owner := fieldOwner{unit: unit}
				if !own[node] {
					owner.shape = e.shapeKey(s)
				}
				for field := range s.Fields() {
					e.owners[field] = owner
				}
			}
		}
	}
	visit(e.run, e.unit)
	for _, d := range e.decls {
		if built := e.next.built[d.name]; built != nil {
			visit(d.node, built.unit)
		} else if d.isTransient() {
			visit(d.node, e.unit)
		}
	}
}

// embedsOrRecurs reports whether a struct embeds a type, or may be recursive.
func (e *emitter) embedsOrRecurs(s *types.Struct) (found bool) {
	probe := &speller{name: func(object *types.TypeName, isEmbedded bool) string {
		found = found || isEmbedded || object.Pkg() == e.pkg && e.isRecursive(object)
		return ""
	}}
	probe.spell(s)
	return found
}

// isRecursive reports whether a type may take part in a cycle of declarations.
func (e *emitter) isRecursive(object *types.TypeName) bool {
	if e.declOf(object) == nil {
		_, isParam := object.Type().(*types.TypeParam)
		return !isParam
	}
	uses := func(name string) (names []string) {
		for _, used := range e.uses[e.next.decls[name]] {
			names = append(names, used.name)
		}
		return names
	}
	return slices.Contains(closure(uses(object.Name()), uses), object.Name())
}

// shapeKey returns what structs of one shape have in common, or "" if s needs
// none or can have none.
func (e *emitter) shapeKey(s *types.Struct) string {
	if !slices.ContainsFunc(slices.Collect(s.Fields()), func(field *types.Var) bool { return !field.Exported() }) {
		return ""
	}
	keyer := new(speller)
	keyer.name = func(object *types.TypeName, _ bool) string {
		if object.Pkg() != e.pkg {
			return types.Id(object.Pkg(), "_"+object.Name())
		}
		built := e.next.built[object.Name()]
		if keyer.invalid = keyer.invalid || e.declOf(object) == nil || built == nil; keyer.invalid {
			return ""
		}
		return strconv.Itoa(built.serial)
	}
	if key := keyer.fields(s, func(int) string { return "" }); !keyer.invalid {
		return key
	}
	return ""
}

// shapeOf returns the shape of a struct, which it declares if it is new.
func (e *emitter) shapeOf(s *types.Struct) (_ shape, ok bool) {
	if s.NumFields() == 0 {
		return shape{}, false
	}
	key := e.owners[s.Field(0).Origin()].shape
	if _, known := e.next.shapes[key]; key != "" && !known {
		name := exported + hidden + "s" + digest(e.speller.fields(s, func(int) string { return "" }))[:12]
		var params []string
		text := e.speller.fields(s, func(i int) string {
			params = append(params, hidden+"T"+strconv.Itoa(i)+" interface{}")
			return hidden + "T" + strconv.Itoa(i)
		})
		e.extras[name] = "type " + name + bracketed(params) + " = " + text
		e.next.shapes[key] = shape{e.unit, name}
	}
	return e.next.shapes[key], key != ""
}

// structName writes a struct as an instance of an earlier unit's shape, or
// returns "" if it is to be written out.
func (e *emitter) structName(s *types.Struct) string {
	found, ok := e.shapeOf(s)
	if !ok || found.unit == e.unit {
		return ""
	}
	var arguments []string
	for field := range s.Fields() {
		if !field.Embedded() {
			arguments = append(arguments, e.speller.spell(field.Type()))
		}
	}
	return e.in(found.unit) + found.name + bracketed(arguments)
}

func (e *emitter) structType(node *ast.StructType) (string, bool) {
	text := e.structName(e.info.TypeOf(node).(*types.Struct))
	return text, text != ""
}

// isForeign reports whether this unit may not name a field.
func (e *emitter) isForeign(field *types.Var) bool {
	if field.Exported() || field.Pkg() != e.pkg {
		return false
	}
	owner := e.owners[field.Origin()]
	if found, ok := e.next.shapes[owner.shape]; ok {
		return found.unit != e.unit
	}
	return owner.shape == "" && owner.unit != e.unit
}

func (e *emitter) mirror(s *types.Struct) string {
	fields := make([]string, s.NumFields())
	for i := range fields {
		fields[i] = fmt.Sprintf("F%d %s", i, e.speller.spell(s.Field(i).Type()))
	}
	return "struct{" + strings.Join(fields, "; ") + "}"
}

// field writes x.f for a foreign f, a step for each embedded struct on the way.
func (e *emitter) field(x *ast.SelectorExpr, selection *types.Selection) (string, bool) {
	if !e.isForeign(selection.Obj().(*types.Var)) {
		return "", false
	}
	pointer, typ, text := e.address(x.X), selection.Recv(), ""
	for _, i := range selection.Index() {
		s := deref(typ).Underlying().(*types.Struct)
		text, typ = fmt.Sprintf("(%s).F%d", e.castTo(e.mirror(s), pointer), i), s.Field(i).Type()
		if pointer = text; deref(typ) == typ {
			pointer = "&" + text
		}
	}
	return text, true
}

// structLiteral builds a struct with foreign fields as its mirror.
func (e *emitter) structLiteral(literal *ast.CompositeLit) (string, bool) {
	typ := e.info.TypeOf(literal) // a pointer, if &T was left out
	s, ok := deref(typ).Underlying().(*types.Struct)
	if !ok {
		return "", false
	}
	isForeign := false
	fields := make([]int, len(literal.Elts))
	for i, element := range literal.Elts {
		fields[i] = i
		if pair, ok := element.(*ast.KeyValueExpr); ok {
			fields[i] = slices.IndexFunc(slices.Collect(s.Fields()), func(f *types.Var) bool { return f.Name() == pair.Key.(*ast.Ident).Name })
		}
		isForeign = isForeign || e.isForeign(s.Field(fields[i]))
	}
	if _, isWrittenOut := literal.Type.(*ast.StructType); !isForeign && isWrittenOut {
		return "(" + e.splice(literal) + ")", true // its type may become a name, which an if would misread
	} else if !isForeign {
		return "", false
	}
	var elements []string
	for i, element := range literal.Elts {
		if pair, ok := element.(*ast.KeyValueExpr); ok {
			element = pair.Value
		}
		elements = append(elements, fmt.Sprintf("F%d: %s%s", fields[i], e.directive(element.Pos()), e.text(element)))
	}
	text := e.cast(deref(typ), "&"+e.mirror(s)+"{"+strings.Join(elements, ", ")+"}") + e.directive(literal.End())
	if deref(typ) == typ {
		return "(*" + text + ")", true
	}
	return text, true
}
