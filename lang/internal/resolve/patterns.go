package resolve

import (
	"maps"
	"slices"

	"github.com/vtcl-go/vtcl/internal/ast"
)

// A role is the place that a variable has in a constraint.
type role uint8

const (
	asSubject  role = 1 << iota // where a single use says little: Type(V), V = W, # V
	asRelation                  // R in type(R, From, To)
	asEnd                       // an end of a relation, or an argument of a positive find
	asInner                     // an argument under neg or #
	asValue                     // read by a term
	asQueried                   // a whole argument of a find in a term
)

// usage sums up the uses of a body's own variable.
type usage struct {
	count int
	roles role
}

// A bodyScope is the scope of one pattern body, where use declares a variable.
type bodyScope struct {
	context
	body   *ast.Body
	byName map[string]*ast.Var
}

func (c context) pattern(p *ast.Pattern) {
	c = c.annotated(p.Annotations)
	p.Matcher, p.Random = c.matcher, c.random
	p.Inputs = make([]bool, len(p.Params))
	c.patterns = append(c.patterns, p)
	params := make(map[string]*ast.Var, len(p.Params))
	for i, param := range p.Params {
		param.Slot = i
		if first := params[param.Name]; first != nil {
			c.duplicate(param, first)
		} else if param.Name != "_" {
			params[param.Name] = param
		}
	}
	for _, body := range p.Bodies {
		body.Vars = slices.Clone(p.Params)
		s := &bodyScope{c, body, maps.Clone(params)}
		for _, constraint := range body.Constraints {
			s.constraint(constraint)
		}
		for _, v := range body.Vars[len(p.Params):] {
			v.Kind = c.usage[v].kind()
		}
	}
}

func (u *usage) kind() ast.VarKind {
	switch {
	case u.roles == asInner:
		return ast.VarInner
	case u.roles == asQueried && u.count == 1:
		return ast.VarWildcard
	}
	return ast.VarLocal
}

func (s *bodyScope) read(ref *ast.VarRef) { s.use(ref, asValue) }
func (s *bodyScope) pass(ref *ast.VarRef) { s.use(ref, asQueried) }

func (s *bodyScope) use(ref *ast.VarRef, as role) {
	v := s.byName[ref.Name]
	if v == nil {
		v = &ast.Var{Ident: ref.Ident, Slot: len(s.body.Vars)}
		s.body.Vars = append(s.body.Vars, v)
		s.usage[v] = new(usage)
		if v.Name != "_" {
			s.byName[v.Name] = v
		}
	}
	ref.Var = v
	if u := s.usage[v]; u != nil {
		u.count++
		u.roles |= as
	}
}

func (s *bodyScope) operands(as role, terms ...ast.Term) {
	for _, t := range terms {
		if ref := s.operand(t); ref != nil {
			s.use(ref, as)
		}
	}
}

func (s *bodyScope) constraint(c ast.Constraint) {
	switch c := c.(type) {
	case *ast.EntityConstraint:
		s.use(c.Entity, asSubject)
		if c.Range == nil {
			break
		}
		if ref, ok := c.Range.Container.(*ast.VarRef); ok {
			s.use(ref, asSubject)
		} else {
			s.term(s, c.Range.Container)
		}
	case *ast.RelationConstraint:
		s.use(c.Relation, asRelation)
		s.operands(asEnd, c.From, c.To)
	case *ast.LinkConstraint:
		s.operands(asEnd, c.Lower, c.Upper)
	case *ast.CompareConstraint:
		s.operands(asSubject, c.Left, c.Right)
	case *ast.CheckConstraint:
		s.term(s, c.Cond)
	case *ast.FindConstraint:
		s.callee(c.Call)
		if isPositive(c) {
			s.operands(asEnd, c.Call.Args...)
		} else {
			s.operands(asInner, c.Call.Args...)
		}
		if c.Count != nil {
			s.use(c.Count, asSubject)
		}
	}
}

func isPositive(c *ast.FindConstraint) bool { return !c.Negated && c.Count == nil }
