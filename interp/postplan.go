package interp

import (
	"slices"

	"github.com/vtcl-go/vtcl/internal/ast"
)

// A postVar is a variable of a postcondition whose calls have been inlined.
type postVar struct {
	merged *postVar // by "=", or nil

	inBody      bool
	constraints []inlined // those that give it a type, a container or ends
	slot        int
	planned     bool
}

func (v *postVar) root() *postVar {
	for v.merged != nil {
		v = v.merged
	}
	return v
}

// An inlined constraint knows what the variables of its body have become.
type inlined struct {
	ast.Constraint
	vars map[*ast.Var]*postVar
}

// A postPlanner compiles a postcondition. Its variables are in the gtrule's frame.
type postPlanner struct {
	scope
	post      *postcondition
	all       []*postVar
	constants map[*postVar]*ast.ElemRef
	stated    []inlined // in the order of the text
}

func (s scope) postcondition(rule *ast.GTRule) *postcondition {
	p := &postPlanner{scope: s, post: &postcondition{t: s.t}, constants: map[*postVar]*ast.ElemRef{}}
	params := map[*ast.Var]*postVar{}
	for _, arg := range rule.Post.Args {
		if v := ast.VarOf(arg); v != nil && params[v] == nil {
			params[v] = p.newVar()
		}
	}
	p.inline(rule.Post, params)

	p.giveSlots(params)
	for _, c := range p.stated {
		p.attribute(c)
	}
	for _, v := range p.all {
		if ref := p.constants[v]; ref != nil {
			p.post.constants = append(p.post.constants, postConstant{v.root().slot, s.term(ref)(nil), ref})
		}
	}
	for _, arg := range rule.Post.Args {
		if v := ast.VarOf(arg); v != nil && !slices.ContainsFunc(p.post.params, func(known postParam) bool { return known.outer == v.Slot }) {
			if root := params[v].root(); root.slot != v.Slot || !root.inBody {
				p.post.params = append(p.post.params, postParam{transfer{v.Slot, root.slot}, arg, root.inBody})
			}
		}
	}
	p.order()
	return p.post
}

// giveSlots lets a variable share the slot of the gtrule's, if that is all that gives it a value.
func (p *postPlanner) giveSlots(params map[*ast.Var]*postVar) {
	sources, outer := map[*postVar]int{}, map[*postVar]*ast.Var{}
	for v := range p.constants {
		sources[v.root()]++
	}
	for param, v := range params {
		sources[v.root()]++
		outer[v.root()] = param
	}
	for _, v := range p.all {
		switch {
		case v.merged != nil:
		case sources[v] == 1 && outer[v] != nil:
			v.slot = outer[v].Slot
		default:
			v.slot = p.temporary()
		}
	}
}

func (p *postPlanner) newVar() *postVar {
	v := new(postVar)
	p.all = append(p.all, v)
	return v
}

// operand returns the variable that a variable or an element constant stands for.
func (p *postPlanner) operand(n ast.Term, vars map[*ast.Var]*postVar) *postVar {
	if v := ast.VarOf(n); v != nil {
		return vars[v].root()
	}
	v := p.newVar()
	p.constants[v] = n.(*ast.ElemRef)
	return v
}

// inline adds the constraints of a callee, whose arguments are among outer.
func (p *postPlanner) inline(call *ast.PatternCall, outer map[*ast.Var]*postVar) {
	p.t.step(call) // calls that each call another twice add up
	body := call.Pattern.Bodies[0]
	vars := make(map[*ast.Var]*postVar, len(body.Vars))
	for i, v := range body.Vars {
		if i < len(call.Args) {
			vars[v] = p.operand(call.Args[i], outer)
		} else {
			vars[v] = p.newVar()
		}
	}
	for _, c := range body.Constraints {
		switch c := c.(type) {
		case *ast.FindConstraint:
			if !c.Negated {
				p.inline(c.Call, vars)
			}
		case *ast.CompareConstraint:
			if !c.Equal {
				break
			}
			if left, right := p.operand(c.Left, vars), p.operand(c.Right, vars); left != right {
				right.merged = left
			}
		case *ast.EntityConstraint, *ast.RelationConstraint, *ast.LinkConstraint:
			p.stated = append(p.stated, inlined{c, vars})
		}
	}
}

// parts returns the term that a constraint is about, if it has one, and the
// terms that it needs first.
func (c inlined) parts() (subject *ast.VarRef, needs []ast.Term) {
	switch c := c.Constraint.(type) {
	case *ast.EntityConstraint:
		if c.Range != nil {
			needs = []ast.Term{c.Range.Container}
		}
		return c.Entity, needs
	case *ast.RelationConstraint:
		return c.Relation, []ast.Term{c.From, c.To}
	}
	link := c.Constraint.(*ast.LinkConstraint)
	return nil, []ast.Term{link.Lower, link.Upper}
}

// eachNeeded calls visit for the variables that must have their elements before c.
func (c inlined) eachNeeded(visit func(*postVar)) {
	_, needs := c.parts()
	for _, n := range needs {
		eachVariable(n, func(v *ast.Var) {
			if v.Kind != ast.VarWildcard {
				visit(c.vars[v].root())
			}
		})
	}
}

// attribute notes which variables a constraint mentions.
func (p *postPlanner) attribute(c inlined) {
	if subject, _ := c.parts(); subject != nil {
		v := c.vars[subject.Var].root()
		v.inBody, v.constraints = true, append(v.constraints, c)
	}
	c.eachNeeded(func(v *postVar) { v.inBody = true })
}

// order compiles the constraints as they are written, but each after what it needs.
func (p *postPlanner) order() {
	var links []inlined
	for _, c := range p.stated {
		if subject, _ := c.parts(); subject != nil {
			p.plan(c.vars[subject.Var].root())
		} else {
			links = append(links, c)
		}
	}
	for _, c := range links {
		c.eachNeeded(p.plan)
		link, s := c.Constraint.(*ast.LinkConstraint), p.scopeOf(c)
		p.post.effects = append(p.post.effects, p.post.link(link, s.element(link.Lower), s.element(link.Upper)))
	}
}

func (p *postPlanner) plan(v *postVar) {
	if v.planned {
		return
	}
	v.planned = true
	for _, c := range v.constraints {
		c.eachNeeded(p.plan)
	}
	part := &postElement{post: p.post, slot: v.slot}
	for _, c := range v.constraints {
		s := p.scopeOf(c)
		switch c := c.Constraint.(type) {
		case *ast.EntityConstraint:
			part.addType(c, c.Type)
			if c.Range != nil {
				part.addPlace(postPlace{c.Range, s.element(c.Range.Container)})
			}
		case *ast.RelationConstraint:
			part.addType(c, c.Type)
			part.ends = append(part.ends, postEnds{c, s.element(c.From), s.element(c.To)})
		}
	}
	p.post.effects = append(p.post.effects, part.establish)
}

func (p *postPlanner) scopeOf(c inlined) scope {
	s := p.scope
	s.slots = make(map[*ast.Var]int, len(c.vars))
	for source, v := range c.vars {
		s.slots[source] = v.root().slot
	}
	return s
}
