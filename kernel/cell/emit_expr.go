package cell

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"runtime"
	"strings"
)

// expression returns the text of an expression, unless copying it will do.
func (e *emitter) expression(expr ast.Expr) (text string, isReplaced bool) {
	switch x := expr.(type) {
	case *ast.Ident:
		return e.identifier(x), true
	case *ast.SelectorExpr:
		return e.selector(x)
	case *ast.StructType:
		return e.structType(x)
	case *ast.CompositeLit:
		return e.structLiteral(x)
	case *ast.TypeAssertExpr:
		if renewed := e.renewal(x); renewed != "" {
			return renewed + e.spliceRange(x.X.End(), x.End(), children(x)[1:]), true
		}
	case *ast.FuncLit:
		g := e.newGuard(guard{}, x.Body)
		e.openers[x.Body] = "if " + g + ".Raised() { " + g + ".Enter() };"
	case *ast.UnaryExpr:
		if _, isCommaOK := e.info.TypeOf(x).(*types.Tuple); x.Op == token.ARROW && !e.verbatim[x] {
			return rt + map[bool]string{false: "Recv(", true: "RecvOK("}[isCommaOK] + e.text(x.X) + ")", true
		}
	case *ast.CallExpr:
		if name, _ := x.Fun.(*ast.Ident); e.info.Uses[name] == types.Universe.Lookup("make") && len(x.Args) > 1 {
			return e.makeCall(x), true
		}
	}
	return "", false
}

func (e *emitter) identifier(id *ast.Ident) string {
	if field, ok := e.info.Defs[id].(*types.Var); ok && field.Embedded() {
		return e.typeName(e.info.Uses[id].(*types.TypeName), true)
	}
	if object := e.info.ObjectOf(id); object != nil && (id.Name != "_" || e.renamed[object] != "") {
		// Where the user could write a type's plain name, so can we. The compiler
		// hangs on a generic type whose methods mention it through its alias.
		if d := e.declOf(object); d != nil && d.kind == Type && e.next.built[d.name].unit == e.unit {
			return id.Name
		}
		return e.reference(object)
	}
	return id.Name
}

// standIns are the library functions that would end the worker, or block, or
// start a goroutine whose panic would end it.
var standIns = map[string]string{
	"os.Exit": "Exit", "syscall.Exit": "Exit", "time.Sleep": "Sleep", "time.AfterFunc": "AfterFunc",
}

func (e *emitter) libraryName(object types.Object) string {
	path, name := object.Pkg().Path(), object.Name()
	if standIn := standIns[path+"."+name]; standIn != "" {
		return rt + standIn
	}
	if path == "log" && strings.HasPrefix(name, "Fatal") {
		return fatal(e.qualifier(path), name)
	}
	return e.qualifier(path) + name
}

// fatal writes a logger's Fatal, Fatalf or Fatalln.
func fatal(logger, name string) string {
	return rt + strings.TrimSuffix(name, "ln") + "(" + logger + strings.Replace(name, "Fatal", "Print", 1) + ")"
}

func (e *emitter) selector(x *ast.SelectorExpr) (string, bool) {
	if e.packageOf(x.X) != nil {
		return e.reference(e.info.Uses[x.Sel]), true
	}
	selection := e.info.Selections[x]
	if selection.Kind() == types.FieldVal {
		return e.field(x, selection)
	}
	if selection.Kind() == types.MethodVal {
		switch selection.Obj().(*types.Func).FullName() {
		case "(*log.Logger).Fatal", "(*log.Logger).Fatalf", "(*log.Logger).Fatalln":
			return fatal(e.text(x.X)+".", x.Sel.Name), true
		case "(*sync.WaitGroup).Wait":
			return rt + "Waiter(" + e.splice(x) + ")", true
		case "(*sync.WaitGroup).Go":
			return rt + "Spawner(" + e.splice(x) + ")", true
		case "(*sync.Mutex).Lock", "(*sync.RWMutex).Lock":
			if len(selection.Index()) == 1 {
				return "(" + rt + "Locker{Mutex: " + e.address(x.X) + "}).Lock", true
			}
		}
	}
	return "", false
}

// address writes a pointer to the struct that expr is, or points to.
func (e *emitter) address(expr ast.Expr) string {
	found := e.info.Types[expr]
	if _, isPointer := found.Type.Underlying().(*types.Pointer); isPointer {
		return e.text(expr)
	}
	if found.Addressable() {
		return "&" + e.text(expr)
	}
	return rt + "Addr(" + e.text(expr) + ")"
}

var sizes = types.SizesFor("gc", runtime.GOARCH)

// makeCall checks the size given to make: the runtime ends the process when the
// system refuses it memory.
func (e *emitter) makeCall(call *ast.CallExpr) string {
	itemSize := int64(16) // a guess, for maps and in generic code
	if container, ok := e.info.TypeOf(call).Underlying().(interface{ Elem() types.Type }); ok && !e.isGeneric {
		if _, isMap := container.(*types.Map); !isMap {
			itemSize = sizes.Sizeof(container.Elem())
		}
	}
	last := call.Args[len(call.Args)-1]
	size := e.text(last)
	if value := e.info.Types[last].Value; value != nil {
		count, _ := constant.Int64Val(constant.ToInt(value))
		if itemSize <= 0 || count <= (1<<20)/itemSize {
			return e.splice(call)
		}
		size = fmt.Sprint(count)
	}
	if itemSize > 0 {
		size = fmt.Sprintf("%sRoom(%s, %d)", rt, size, itemSize)
	}
	return "make(" + e.list(call.Args[:len(call.Args)-1]) + ", " + size + ")"
}
