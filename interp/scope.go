package interp

import (
	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/lang/value"
	"github.com/vtcl-go/vtcl/model"
)

// A frame holds the variables of one call by slot, and then its temporaries.
type frame []value.Value

// Syntax is compiled to closures of these types. They panic with an *abort.
type (
	action  func(frame) (succeeded bool)
	term    func(frame) value.Value
	element func(frame) model.ID // one that exists
)

// A scope is a place in a member that is being compiled. It is passed by value,
// so what one node changes lasts only for the nodes below it.
type scope struct {
	t      *Thread
	member ast.Member
	size   *int // of the frame

	// slots overrides ast.Var.Slot for a pattern body that is inlined.
	slots map[*ast.Var]int
	// check is set inside a check or a container term of a pattern.
	check *checkBuilder

	nesting int // about how many Go calls lie between the member's and this one
	visible *declared
}

// declared lists variables, the innermost first.
type declared struct {
	v     *ast.Var
	outer *declared
}

func (t *Thread) newScope(member ast.Member, vars int) scope {
	return scope{t: t, member: member, size: &vars}
}

func (s scope) slot(v *ast.Var) int {
	if s.slots != nil {
		return s.slots[v]
	}
	return v.Slot
}

// temporary returns a new slot.
func (s scope) temporary() int {
	*s.size++
	return *s.size - 1
}

func (s scope) declare(vars ...*ast.Var) scope {
	for _, v := range vars {
		s.visible = &declared{v, s.visible}
	}
	return s
}

// eachVariable calls visit for each use of a variable in a term.
func eachVariable(t ast.Term, visit func(*ast.Var)) {
	ast.Inspect(t, func(n ast.Node) bool {
		if ref, ok := n.(*ast.VarRef); ok {
			visit(ref.Var)
		}
		return true
	})
}

// appendConjuncts appends the operands of the outermost &&s of a term.
func appendConjuncts(conjuncts []ast.Term, t ast.Term) []ast.Term {
	if and, ok := t.(*ast.Binary); ok && and.Op == ast.And {
		return appendConjuncts(appendConjuncts(conjuncts, and.Left), and.Right)
	}
	return append(conjuncts, t)
}
