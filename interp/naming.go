package interp

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/report"
	"github.com/vtcl-go/vtcl/internal/suggest"
	"github.com/vtcl-go/vtcl/lang/value"
	"github.com/vtcl-go/vtcl/model"
)

// queryArgument returns the value of an argument that a user has typed.
func (t *Thread) queryArgument(arg ast.Term) (value.Value, error) {
	switch arg := arg.(type) {
	case *ast.Literal:
		return literal(arg), nil
	case *ast.ElemRef:
		return t.named(arg, arg.Names())
	case *ast.VarRef:
		if arg.Name == "_" {
			return value.Value{}, nil
		}
		return t.named(arg, []string{arg.Name})
	}
	return value.Value{}, arg.Loc().Errorf(report.BadOperand, `only the name of an element, a literal or "_" can stand here`)
}

// named finds the element whose fqn is a path, or else the only one whose fqn
// ends with it. An element of a model wins over one of a metamodel.
func (t *Thread) named(at ast.Term, path []string) (value.Value, error) {
	space, name := t.space, strings.Join(path, ".")
	if e := space.Lookup(name); e != model.None {
		return value.OfElement(space, e), nil
	}
	var found []model.ID
	for e := model.Root + 1; e < space.Limit(); e++ {
		if endsWith(space, e, path) {
			found = append(found, e)
		}
	}
	if inModels := slices.DeleteFunc(slices.Clone(found), t.isInMetamodel); len(inModels) > 0 {
		found = inModels
	}
	switch len(found) {
	case 0:
		return value.Value{}, at.Loc().Errorf(report.UnknownElement, "no element is called %s", name).WithHint(t.nameHint(path[len(path)-1]))
	case 1:
		return value.OfElement(space, found[0]), nil
	}
	d := at.Loc().Errorf(report.AmbiguousName, "%d elements are called %s", len(found), name).WithHint("write more of its path")
	for _, e := range found[:min(len(found), 5)] {
		d.Notes = append(d.Notes, diag.Note{Message: "such as " + space.FQN(e)})
	}
	return value.Value{}, d
}

func endsWith(space *model.Space, e model.ID, path []string) bool {
	for _, name := range slices.Backward(path) {
		if !space.Exists(e) || space.Name(e) != name {
			return false
		}
		e = space.Owner(e)
	}
	return true
}

func (t *Thread) isInMetamodel(e model.ID) bool {
	fqn := t.space.FQN(e)
	return strings.HasPrefix(fqn, "nemf.packages.") || strings.HasPrefix(fqn, "nemf.ecore.") || strings.HasPrefix(fqn, "datatypes.")
}

func (t *Thread) nameHint(name string) string {
	const mostTried = 10_000
	var given []string
	for e := model.Root + 1; e < t.space.Limit() && len(given) < mostTried; e++ {
		if t.space.IsEntity(e) && !t.space.HasGeneratedName(e) {
			given = append(given, t.space.Name(e))
		}
	}
	if hint := suggest.Hint(name, given); hint != "" {
		return hint
	}
	return fmt.Sprintf(`write _ for any value, or "%s" for a String`, name)
}
