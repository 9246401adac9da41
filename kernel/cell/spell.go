package cell

import (
	"fmt"
	"go/types"
	"slices"
	"strconv"
	"strings"
)

// A speller writes a type as Go text. What differs between its uses is how
// names are written, and that is left to its functions.
type speller struct {
	// name writes the name of a type. An embedded one must keep its own name,
	// which is also the field's.
	name func(object *types.TypeName, isEmbedded bool) string
	// method and structure, if set, write a method's name and replace a struct type.
	method    func(*types.Func) string
	structure func(*types.Struct) string
	// resolve makes it look through the aliases of libraries too.
	resolve bool
	invalid bool
}

func (s *speller) spell(t types.Type) string {
	switch t := t.(type) {
	case *types.Basic:
		if t.Kind() == types.UnsafePointer {
			return s.name(types.Unsafe.Scope().Lookup("Pointer").(*types.TypeName), false)
		}
		if s.resolve {
			t = types.Typ[t.Kind()] // byte is uint8
		}
		if object, ok := types.Universe.Lookup(t.Name()).(*types.TypeName); ok {
			return s.name(object, false)
		}
		s.invalid = true
		return t.Name()
	case *types.Alias:
		// A library's alias may be the only exported name of its type.
		if pkg := t.Obj().Pkg(); s.resolve || pkg != nil && (pkg.Path() == "main" || !t.Obj().Exported()) {
			return s.spell(types.Unalias(t))
		}
		return s.name(t.Obj(), false) + s.arguments(t.TypeArgs())
	case *types.Named:
		return s.name(t.Obj(), false) + s.arguments(t.TypeArgs())
	case *types.TypeParam:
		return s.name(t.Obj(), false)
	case *types.Pointer:
		return "*" + s.spell(t.Elem())
	case *types.Slice:
		return "[]" + s.spell(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), s.spell(t.Elem()))
	case *types.Map:
		return "map[" + s.spell(t.Key()) + "]" + s.spell(t.Elem())
	case *types.Chan:
		element := s.spell(t.Elem())
		if strings.HasPrefix(element, "<-") {
			element = "(" + element + ")"
		}
		return [...]string{types.SendRecv: "chan ", types.SendOnly: "chan<- ", types.RecvOnly: "<-chan "}[t.Dir()] + element
	case *types.Signature:
		return "func" + s.signature(t, nil)
	case *types.Struct:
		if s.structure != nil {
			if text := s.structure(t); text != "" {
				return text
			}
		}
		return s.fields(t, func(i int) string { return s.spell(t.Field(i).Type()) })
	case *types.Interface:
		return s.methods(t)
	case *types.Union:
		var terms []string
		for term := range t.Terms() {
			terms = append(terms, map[bool]string{true: "~"}[term.Tilde()]+s.spell(term.Type()))
		}
		return strings.Join(terms, " | ")
	}
	s.invalid = true
	return "?"
}

func (s *speller) arguments(list *types.TypeList) string {
	var texts []string
	for t := range list.Types() {
		texts = append(texts, s.spell(t))
	}
	return bracketed(texts)
}

func bracketed(texts []string) string {
	if len(texts) == 0 {
		return ""
	}
	return "[" + strings.Join(texts, ", ") + "]"
}

// signature writes parameters and results; receiver, if not nil, comes first.
func (s *speller) signature(t *types.Signature, receiver *types.Var) string {
	var params, results []string
	if receiver != nil {
		params = append(params, s.spell(receiver.Type()))
	}
	for v := range t.Params().Variables() {
		params = append(params, s.spell(v.Type()))
	}
	if last := len(params) - 1; t.Variadic() {
		params[last] = "..." + strings.TrimPrefix(params[last], "[]")
	}
	for v := range t.Results().Variables() {
		results = append(results, s.spell(v.Type()))
	}
	text := "(" + strings.Join(params, ", ") + ")"
	switch len(results) {
	case 0:
		return text
	case 1:
		return text + " " + results[0]
	}
	return text + " (" + strings.Join(results, ", ") + ")"
}

// fields writes a struct type; typeOf writes the type of a field that has a name.
func (s *speller) fields(t *types.Struct, typeOf func(i int) string) string {
	texts := make([]string, t.NumFields())
	for i := range texts {
		if field := t.Field(i); field.Embedded() {
			texts[i] = s.embedded(field.Type())
		} else {
			texts[i] = field.Name() + " " + typeOf(i)
		}
		if t.Tag(i) != "" {
			texts[i] += " " + strconv.Quote(t.Tag(i))
		}
	}
	return "struct{" + strings.Join(texts, "; ") + "}"
}

func (s *speller) embedded(t types.Type) string {
	switch t := t.(type) {
	case *types.Pointer:
		return "*" + s.embedded(t.Elem())
	case *types.Alias:
		if s.resolve {
			return t.Obj().Name() + "=" + s.spell(t)
		}
		return s.name(t.Obj(), true) + s.arguments(t.TypeArgs())
	case *types.Named:
		return s.name(t.Obj(), true) + s.arguments(t.TypeArgs())
	}
	return t.String()
}

func (s *speller) methods(t *types.Interface) string {
	var texts []string
	for embedded := range t.EmbeddedTypes() {
		texts = append(texts, s.spell(embedded))
	}
	for method := range t.ExplicitMethods() {
		name := method.Name()
		if s.method != nil {
			name = s.method(method)
		}
		texts = append(texts, name+s.signature(method.Signature(), nil))
	}
	return "interface{" + strings.Join(texts, "; ") + "}"
}

// spellForChecker writes the type of a variable so that any later round, in any
// later cell, can read it.
func (c *checker) spellForChecker(t types.Type) (text string, secret []*types.TypeName, ok bool) {
	s := new(speller)
	s.name = func(object *types.TypeName, isEmbedded bool) string {
		switch pkg := object.Pkg(); {
		case pkg == c.pkg || pkg == nil && isEmbedded:
			return object.Name()
		case pkg == nil:
			return object.Name() + hidden
		case object.Exported():
			return c.next.alias(pkg, pkg.Name()) + "." + object.Name()
		}
		if !slices.Contains(secret, object) {
			secret = append(secret, object)
		}
		return c.secretName(object)
	}
	text = s.spell(t)
	return text, secret, !s.invalid
}

// layoutSpeller writes types with the definitions of the user's types in full.
// If two types read the same, a value of one is a valid value of the other:
// they differ at most in the methods declared on them.
func layoutSpeller(user *types.Package) *speller {
	s := &speller{resolve: true}
	seen := map[*types.TypeName]bool{}
	s.name = func(object *types.TypeName, _ bool) string {
		if param, ok := object.Type().(*types.TypeParam); ok {
			return "#" + strconv.Itoa(param.Index())
		}
		if object.Pkg() != user || seen[object] {
			return types.Id(object.Pkg(), "_"+object.Name())
		}
		seen[object] = true
		return object.Name() + "=(" + s.spell(object.Type().Underlying()) + ")"
	}
	return s
}

func layoutOf(user *types.Package, t types.Type) string { return layoutSpeller(user).spell(t) }
