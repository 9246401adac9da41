package cell

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"strconv"
	"strings"
)

func (e *emitter) declaration(d *decl) string {
	switch d.kind {
	case Constant:
		return "const " + exported + d.name + e.directive(d.ident.End()) + e.after(d.ident, d.valueSpec())
	case Type:
		e.isGeneric, e.rawNames = d.typeSpec().TypeParams != nil, true
		defer func() { e.rawNames = false }()
		object := e.info.Defs[d.ident].(*types.TypeName)
		return "type " + e.directive(d.ident.Pos()) + d.name + e.after(d.ident, d.typeSpec()) + "\n" + e.alias(object, exported+d.name, d.name)
	case Variable:
		return e.storage(d)
	}
	return e.function(d)
}

// after writes what follows the name in a spec.
func (e *emitter) after(name *ast.Ident, spec ast.Spec) string {
	return e.spliceRange(name.End(), spec.End(), children(spec)[1:])
}

func (e *emitter) storage(d *decl) string {
	if e.next.built[d.name].isCarried {
		return ""
	}
	declared := "var " + d.at.directive() + exported + d.name
	typ := e.info.Defs[d.ident].Type()
	if len(d.secret) == 0 {
		return declared + " " + e.speller.spell(typ)
	}
	// A library's unexported type cannot be named, but a generic function can
	// infer it from something exported that mentions it.
	var params, witnesses, arguments []string
	for i, secret := range d.secret {
		e.renamed[secret] = hidden + "S" + strconv.Itoa(i)
		defer delete(e.renamed, secret)
		params = append(params, e.renamed[secret]+" any")
	}
	for _, secret := range d.secret {
		witness, witnessType := e.witness(secret)
		if witnessType == nil {
			e.fail(fmt.Sprintf("%s has the unexported type %s.%s, which cannot be kept between cells", d.name, secret.Pkg().Name(), secret.Name()),
				"Declare it inside a function or a { block }, or give it an interface type.")
			return ""
		}
		witnesses, arguments = append(witnesses, "_ "+e.speller.spell(witnessType)), append(arguments, witness)
	}
	helper := hidden + "zero" + d.name
	return fmt.Sprintf("func %s%s(%s) (zero %s) { return }\n%s = %[1]s(%[6]s)",
		helper, bracketed(params), strings.Join(witnesses, ", "), e.speller.spell(typ), declared, strings.Join(arguments, ", "))
}

// witness finds an exported variable, function or method whose type mentions
// secret, and no other type that cannot be named.
func (e *emitter) witness(secret *types.TypeName) (text string, typ types.Type) {
	mentions := func(t types.Type) (found bool) {
		s := new(speller)
		s.name = func(object *types.TypeName, _ bool) string {
			found = found || object == secret
			_, isParam := object.Type().(*types.TypeParam)
			s.invalid = s.invalid || isParam || object != secret && object.Pkg() != nil && !object.Exported()
			return ""
		}
		s.spell(t)
		return found && !s.invalid
	}
	pkg, err := e.packages.Import(secret.Pkg().Path())
	if err != nil {
		return "", nil
	}
	for _, name := range pkg.Scope().Names() {
		if !token.IsExported(name) {
			continue
		}
		switch object := pkg.Scope().Lookup(name).(type) {
		case *types.Var, *types.Const, *types.Func:
			if mentions(object.Type()) {
				return e.reference(object), object.Type()
			}
		case *types.TypeName:
			for method := range types.NewMethodSet(types.NewPointer(object.Type())).Methods() {
				signature := method.Type().(*types.Signature)
				if method.Obj().Exported() && mentions(signature) && len(method.Index()) == 1 {
					return "new(" + e.reference(object) + ")." + method.Obj().Name(), signature
				}
			}
		}
	}
	return "", nil
}

func (e *emitter) function(d *decl) string {
	f := d.function()
	signature := e.info.Defs[d.ident].(*types.Func).Signature()
	e.isGeneric = signature.TypeParams().Len()+signature.RecvTypeParams().Len() > 0
	if d.isTransient() {
		return "func " + d.name + "() " + e.directive(f.Body.Pos()) + e.text(f.Body)
	}
	for param := range signature.RecvTypeParams().TypeParams() {
		if param.Obj().Name() == "_" { // a mirror may have to name it
			e.renamed[param.Obj()] = hidden + "T" + strconv.Itoa(param.Index())
		}
	}
	var params, arguments []string
	if f.Recv != nil {
		params, arguments = e.parameters(f.Recv, nil, nil)
	}
	params, arguments = e.parameters(f.Type.Params, params, arguments)
	head, value := exported+d.name, exported+d.name
	if d.kind == Method && e.next.built[d.receiver].unit == e.unit {
		name := e.methodName(e.info.Defs[d.ident].(*types.Func))
		receiver := e.text(f.Recv.List[0].Type)
		head, value, params = "("+arguments[0]+" "+receiver+") "+name, "("+receiver+")."+name, params[1:]
	} else if d.kind == Method { // its type stays as it is, and forwards to this function
		head = exported + d.receiver + hidden + d.ident.Name
		value = head
	}
	if f.Type.TypeParams != nil {
		head += e.text(f.Type.TypeParams)
	}
	head = e.directive(f.Pos()) + "func " + head + "(" + strings.Join(params, ", ") + ") "
	if f.Type.Results != nil {
		head += e.text(f.Type.Results)
	}

	built, isBroken := e.next.built[d.name], e.bad[d] != nil
	built.guard = e.guardCount
	g := e.newGuard(guard{owner: built, isBroken: isBroken}, f.Body)
	prologue := "if " + g + ".Raised() { " + g + ".Enter() };"
	if !e.isGeneric {
		built.signature = layoutSpeller(e.pkg).signature(signature, signature.Recv())
		next := hidden + "next" + strconv.Itoa(built.guard)
		e.extras[next] = "var " + next + " func" + e.speller.signature(signature, signature.Recv())
		e.entries = append(e.entries, fmt.Sprintf("{Guard: %d, Func: %s, Next: %sPointer(&%s)}", built.guard, value, e.qualifier("unsafe"), next))
		call := next + "(" + strings.Join(arguments, ", ") + map[bool]string{true: "..."}[signature.Variadic()] + ")"
		if signature.Results().Len() > 0 {
			call = "return " + call
		} else {
			call += "; return"
		}
		prologue = "if " + g + ".Raised() { if " + g + ".Enter() { " + call + " } };" // && would slow the usual path
	}
	if isBroken {
		return head + " {" + generated + prologue + " for { " + rt + "Tick() } }"
	}
	e.openers[f.Body] = generated + prologue + e.directive(f.Body.Lbrace+1)
	return head + " " + e.text(f.Body)
}

// parameters adds a list's declarations and names. A parameter without a name
// gets one, so that the call can be forwarded.
func (e *emitter) parameters(list *ast.FieldList, params, names []string) (_, _ []string) {
	for _, field := range list.List {
		typ := e.text(field.Type)
		for i := range max(len(field.Names), 1) {
			name := hidden + "a" + strconv.Itoa(len(names))
			if i < len(field.Names) && field.Names[i].Name != "_" {
				name = field.Names[i].Name
			}
			params, names = append(params, name+" "+typ), append(names, name)
		}
	}
	return params, names
}

// newGuard returns the expression for the guard of a function with this body.
func (e *emitter) newGuard(g guard, body *ast.BlockStmt) string {
	g.index, g.reads = e.guardCount, map[string]*instance{}
	e.guardCount++
	for n := range ast.Preorder(body) {
		id, _ := n.(*ast.Ident)
		object := e.info.Uses[id]
		if object == nil || g.isBroken {
			continue
		}
		if e.isShadowed(object) {
			g.reads[id.Name] = e.before.built[id.Name]
		} else if built := e.next.built[id.Name]; built != nil && (object.Parent() == e.scope || object.Parent() == e.pkg.Scope()) &&
			(built.decl.kind == Variable || built.decl.kind == Constant) {
			g.reads[id.Name] = built
		}
	}
	if g.owner != nil || len(g.reads) > 0 {
		e.guards = append(e.guards, g)
	}
	return fmt.Sprintf("%sg[%d]", hidden, g.index)
}
