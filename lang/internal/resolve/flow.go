package resolve

import (
	"slices"

	"github.com/vtcl-go/vtcl/internal/ast"
)

// A flow works out which variables get bound, whatever the order of the
// constraints. Each step binds some variables once others are bound.
type flow struct {
	open    func(*ast.Var) bool // whether a variable starts unbound
	bound   map[*ast.Var]bool
	offered map[*ast.Var]bool // some step would bind it
	waiting map[*ast.Var][]*step
}

type step struct {
	missing int
	gives   []*ast.Var
}

func newFlow(open func(*ast.Var) bool) *flow {
	return &flow{open, map[*ast.Var]bool{}, map[*ast.Var]bool{}, map[*ast.Var][]*step{}}
}

func (f *flow) isBound(v *ast.Var) bool { return v == nil || f.bound[v] || !f.open(v) }

// add adds a step that needs every variable in some terms, and gives those
// other terms that are variables.
func (f *flow) add(needs, gives []ast.Term) {
	s := new(step)
	for _, t := range gives {
		if v := ast.VarOf(t); v != nil {
			s.gives, f.offered[v] = append(s.gives, v), true
		}
	}
	for _, t := range needs {
		ast.Inspect(t, func(n ast.Node) bool {
			if ref, ok := n.(*ast.VarRef); ok && !f.isBound(ref.Var) {
				s.missing++
				f.waiting[ref.Var] = append(f.waiting[ref.Var], s)
			}
			return true
		})
	}
	if s.missing == 0 {
		f.bind(s.gives...)
	}
}

func (f *flow) give(terms ...ast.Term) { f.add(nil, terms) }

// addCall adds the step of a call whose arguments are results, except for
// those that the callee needs and those that have to be computed.
func (f *flow) addCall(args []ast.Term, needed func(int) bool) {
	var needs, gives []ast.Term
	for i, arg := range args {
		if needed(i) || ast.VarOf(arg) == nil {
			needs = append(needs, arg)
		} else {
			gives = append(gives, arg)
		}
	}
	f.add(needs, gives)
}

func (f *flow) addFind(call *ast.PatternCall) {
	f.addCall(call.Args, func(i int) bool { return isInput(call, i) })
	for input := range call.Args {
		for _, twin := range twins(call, input) {
			f.addCall(call.Args, func(i int) bool { return i == twin || i != input && isInput(call, i) })
		}
	}
}

// twins returns the parameters that a caller may give in the place of an
// input, because every body makes them one with it.
func twins(call *ast.PatternCall, input int) []int {
	if !isInput(call, input) {
		return nil
	}
	p := call.Pattern
	var found []int
	for i := range p.Params {
		if i != input {
			found = append(found, i)
		}
	}
	for _, body := range p.Bodies {
		f := newFlow(func(*ast.Var) bool { return true })
		f.addEqualities(body)
		f.bind(p.Params[input])
		found = slices.DeleteFunc(found, func(i int) bool { return !f.bound[p.Params[i]] })
	}
	return found
}

func (f *flow) addEqualities(body *ast.Body) {
	for _, c := range body.Constraints {
		if c, ok := c.(*ast.CompareConstraint); ok && c.Equal {
			left, right := []ast.Term{c.Left}, []ast.Term{c.Right}
			f.add(left, right)
			f.add(right, left)
		}
	}
}

func (f *flow) bind(queue ...*ast.Var) {
	for ; len(queue) > 0; queue = queue[1:] {
		if v := queue[0]; !f.bound[v] {
			f.bound[v] = true
			for _, s := range f.waiting[v] {
				if s.missing--; s.missing == 0 {
					queue = append(queue, s.gives...)
				}
			}
		}
	}
}

// causes returns the unbound variables that are not just waiting for others.
// Of variables that wait for each other, it returns one.
func (f *flow) causes(vars []*ast.Var) []*ast.Var {
	var causes []*ast.Var
	for _, offered := range []bool{false, true} {
		for _, v := range vars {
			if f.offered[v] == offered && !f.isBound(v) {
				causes = append(causes, v)
				f.bind(v)
			}
		}
	}
	return causes
}

func isInput(call *ast.PatternCall, i int) bool {
	return call.Pattern != nil && !call.Pattern.Broken && call.Pattern.Inputs[i]
}

// bodyFlow returns the flow of a body whose caller gives the inputs.
func bodyFlow(p *ast.Pattern, body *ast.Body) *flow {
	f := newFlow(func(v *ast.Var) bool { return v.Kind == ast.VarLocal || v.Kind == ast.VarParam && !p.Inputs[v.Slot] })
	f.addEqualities(body)
	for _, c := range body.Constraints {
		switch c := c.(type) {
		case *ast.EntityConstraint:
			if f.give(c.Entity); c.Range != nil {
				f.give(c.Range.Container)
			}
		case *ast.RelationConstraint:
			f.give(c.Relation, c.From, c.To)
		case *ast.LinkConstraint:
			f.give(c.Lower, c.Upper)
		case *ast.FindConstraint:
			if c.Count != nil {
				f.add(c.Call.Args, []ast.Term{c.Count})
			} else if !c.Negated {
				f.addFind(c.Call)
			}
		}
	}
	return f
}

// headFlow returns the flow of the variables of a choose or forall.
func headFlow(q *ast.Quantifier) *flow {
	own := make(map[*ast.Var]bool, len(q.Vars))
	f := newFlow(func(v *ast.Var) bool { return own[v] })
	for _, v := range q.Vars {
		own[v.Var] = true
		if v.Range != nil {
			f.add([]ast.Term{v.Range.Container}, []ast.Term{&ast.VarRef{Var: v.Var}})
		}
	}
	f.addCondition(q.Cond, false)
	return f
}

func (f *flow) addCondition(t ast.Term, negated bool) {
	ast.Inspect(t, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Unary:
			f.addCondition(n.Operand, negated != (n.Op == ast.Not))
			return false
		case *ast.PatternCall:
			if !negated {
				f.addFind(n)
			}
		case *ast.Call:
			if n.Builtin == "" && n.Native == "" {
				f.give(n.Args...)
			}
		case *ast.Apply:
			f.addCall(n.Args, func(i int) bool { return n.Rule != nil && !n.Rule.Broken && n.Rule.Params[i].Kind == ast.VarIn })
		}
		return true
	})
}
