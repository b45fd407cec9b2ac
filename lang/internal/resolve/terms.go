package resolve

import (
	"slices"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/report"
)

// A context is what the code inside a member inherits from around it.
type context struct {
	*resolver
	machine *ast.Machine
	matcher ast.Matcher
	random  bool
	inlines []*ast.Pattern // the inline patterns that can be called by name
}

// A scope gives variables their meaning. Rules and pattern bodies differ in that.
type scope interface {
	// read resolves a variable whose value is needed.
	read(*ast.VarRef)
	// pass resolves a variable that is a whole argument of a find in a term.
	pass(*ast.VarRef)
}

// term resolves a term, which may be nil.
func (c context) term(s scope, t ast.Term) {
	switch t := t.(type) {
	case *ast.VarRef:
		s.read(t)
	case *ast.Unary:
		c.term(s, t.Operand)
	case *ast.Binary:
		c.term(s, t.Left)
		c.term(s, t.Right)
	case *ast.Call:
		c.call(s, t)
	case *ast.PatternCall:
		c.callee(t)
		c.arguments(s, t.Args)
	case *ast.Apply:
		c.log.Errorf(t, report.MisplacedApply, "apply must be the whole condition of a choose or forall").
			Hint("put other conditions in the gtrule's precondition")
		c.arguments(s, t.Args)
	}
}

func (c context) arguments(s scope, args []ast.Term) {
	for _, arg := range args {
		if ref, ok := arg.(*ast.VarRef); ok {
			s.pass(ref)
		} else {
			c.term(s, arg)
		}
	}
}

func (c context) call(s scope, call *ast.Call) {
	c.function(c.machine, call)
	for _, arg := range call.Args {
		c.term(s, arg)
		name, ok := arg.(*ast.Literal)
		if ok && name.Kind == ast.StringLit && (call.Native == "startTrigger" || call.Native == "stopTrigger") {
			c.triggerNames = append(c.triggerNames, name)
		}
	}
}

// callee resolves the pattern of a call, but not its arguments.
func (c context) callee(call *ast.PatternCall) {
	if call.Inline {
		call.Pattern.Machine = c.machine
		c.withInline(call.Pattern).pattern(call.Pattern)
		return
	}
	name, arity := call.Name.String(), len(call.Args)
	if pick(c.tables[c.machine][key{"pattern", name}], arity) == nil {
		for _, p := range slices.Backward(c.inlines) {
			if p.Name.Name == name && p.Arity() == arity {
				call.Pattern = p
				return
			}
		}
	}
	call.Pattern = find[*ast.Pattern](c.resolver, c.machine, call.Name, arity)
}

func (c context) withInline(p *ast.Pattern) context {
	c.inlines = append(slices.Clip(c.inlines), p)
	return c
}

// annotated returns the context inside a pattern or gtrule.
func (c context) annotated(annotations ast.Annotations) context {
	c.matcher = c.chooseMatcher(annotations, c.matcher)
	c.random = c.random || annotations.Find("random") != nil
	return c
}

// operand returns the variable that a place in a pattern holds, or nil for an
// element constant. It refuses any other term.
func (c context) operand(t ast.Term) *ast.VarRef {
	switch t := t.(type) {
	case *ast.VarRef:
		return t
	case *ast.ElemRef:
	default:
		c.log.Errorf(t, report.BadOperand, "only a variable or the name of an element can stand here").
			Hint(`test a value with check, as in check(value(V) == "text");`)
	}
	return nil
}

func (c context) duplicate(v, first *ast.Var) {
	c.reported[v] = true
	c.log.Errorf(v, report.DuplicateVariable, "%s is declared twice in one list", v.Name).
		Note(first, "the first %s", v.Name)
}
