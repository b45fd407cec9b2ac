package picture

import (
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/model"
)

// addFind unfolds a call where one picture can say the same. That rules out
// recursion, counts, alternatives, and a neg inside a neg.
func (s *sketch) addFind(c *ast.FindConstraint, in scope) {
	callee := c.Call.Pattern
	unfolds := !callee.Recursive && c.Count == nil && (c.Call.Inline || in.effect || !s.KeepCalls)
	inner := in
	inner.borrowed = in.borrowed || !c.Call.Inline
	switch {
	case unfolds && !c.Negated && len(callee.Bodies) == 1:
		s.addBody(callee.Bodies[0], s.arguments(c.Call, in), inner)
	case unfolds && c.Negated && in.neg == 0:
		for _, body := range callee.Bodies { // neither this nor that
			s.negations = append(s.negations, c.Call.Name.Last().Name)
			here := in
			here.neg, inner.neg = len(s.negations), len(s.negations)
			s.addBody(body, s.arguments(c.Call, here), inner)
		}
	default:
		s.addCall(c, in)
	}
}

// arguments returns those of a call. What occurs only under neg and # is
// another variable in each call.
func (s *sketch) arguments(call *ast.PatternCall, in scope) []*variable {
	args := s.operands(call.Args, in)
	for _, arg := range call.Args {
		if ref, ok := arg.(*ast.VarRef); ok && ref.Var.Kind == ast.VarInner && in.vars[ref.Var] != nil {
			delete(s.names, in.vars[ref.Var].name)
			delete(in.vars, ref.Var)
		}
	}
	return args
}

// addCall adds a call as it stands.
func (s *sketch) addCall(c *ast.FindConstraint, in scope) {
	f := fact{kind: isCall, vars: s.arguments(c.Call, in)}
	names := make([]string, len(f.vars))
	for i, v := range f.vars {
		names[i] = v.String()
	}
	f.text = "find " + c.Call.Name.Last().Name + "(" + strings.Join(names, ", ") + ")"
	switch {
	case c.Negated:
		f.text, f.style = "neg "+f.text, Forbidden
	case c.Count != nil:
		f.kind, f.vars = isCount, append(f.vars, s.operand(c.Count, in))
	default:
		for i, v := range f.vars {
			types, _ := s.promisedTypes(c.Call.Pattern, i, nil)
			for _, typ := range types {
				s.add(in, fact{kind: isEntity, vars: []*variable{v}, typ: typ})
			}
		}
	}
	s.add(in, f)
}

// promisedTypes returns the entity types that every body of a pattern states
// for a parameter. It reports false if each only leads back into the path.
func (s *sketch) promisedTypes(p *ast.Pattern, slot int, path []*ast.Var) (types []model.ID, known bool) {
	if s.probes++; s.probes > maxSteps {
		return nil, true
	}
	if slices.Contains(path, p.Params[slot]) {
		return nil, false
	}
	for _, body := range p.Bodies {
		stated, ok := s.statedTypes(body, p.Params[slot], append(path, p.Params[slot]))
		if ok && known {
			types = slices.DeleteFunc(types, func(typ model.ID) bool { return !slices.Contains(stated, typ) })
		} else if ok {
			types, known = stated, true
		}
	}
	return types, known
}

func (s *sketch) statedTypes(body *ast.Body, v *ast.Var, path []*ast.Var) (types []model.ID, known bool) {
	for _, constraint := range body.Constraints {
		if c, ok := constraint.(*ast.EntityConstraint); ok && c.Entity.Var == v && c.Type != nil {
			types = append(types, s.Bindings.Element(c.Type))
		}
		if c, ok := constraint.(*ast.FindConstraint); ok && !c.Negated && c.Count == nil {
			for slot, arg := range c.Call.Args {
				if ref, ok := arg.(*ast.VarRef); ok && ref.Var == v {
					promised, ok := s.promisedTypes(c.Call.Pattern, slot, path)
					if !ok {
						return nil, false
					}
					types = append(types, promised...)
				}
			}
		}
	}
	return types, true
}
