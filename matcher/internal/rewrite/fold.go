package rewrite

import (
	"slices"

	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/matcher/internal/join"
	"github.com/vtcl-go/vtcl/model"
)

// A Type is a test on one element that a constraint has stated.
type Type struct {
	Element model.ID // None for "any entity" or "any relation"
	Filter  *model.Filter
	From    *matcher.Constraint
}

// A Folded is a clause with its type tests gathered by variable.
type Folded struct {
	*matcher.Clause
	// Types holds, by variable, what the Entity constraints state, and the
	// InstanceOf constraints whose type is a constant.
	Types     [][]Type
	Constants []model.ID // by variable; None if it has no Constant
	Pairs     []join.Pair
	Rest      []*matcher.Constraint // in which the Entity, Apart and Unequal ones are not
}

// Fold sorts the constraints of a clause.
func Fold(space *model.Space, cl *matcher.Clause) *Folded {
	f := &Folded{Clause: cl, Types: make([][]Type, len(cl.Names)), Constants: make([]model.ID, len(cl.Names))}
	for _, c := range cl.Constraints {
		if c.Kind == matcher.Constant {
			f.Constants[c.Vars[0]] = c.Element
		}
	}
	for i := range cl.Constraints {
		switch c := &cl.Constraints[i]; {
		case c.Kind == matcher.Entity:
			f.addType(c.Vars[0], TypeOf(space, c))
		case c.Kind == matcher.InstanceOf && f.Constants[c.Vars[1]] != model.None:
			typ := f.Constants[c.Vars[1]]
			f.addType(c.Vars[0], Type{typ, space.Filter(typ), c})
		case c.Kind == matcher.Apart || c.Kind == matcher.Unequal:
			pair := join.Pair{A: min(c.Vars[0], c.Vars[1]), B: max(c.Vars[0], c.Vars[1]), Strict: c.Kind == matcher.Unequal}
			if !slices.Contains(f.Pairs, pair) {
				f.Pairs = append(f.Pairs, pair)
			}
		default:
			f.Rest = append(f.Rest, c)
		}
	}
	return f
}

func (f *Folded) addType(v matcher.Var, t Type) {
	if !slices.ContainsFunc(f.Types[v], func(other Type) bool { return other.Filter == t.Filter }) {
		f.Types[v] = append(f.Types[v], t)
	}
}

// TypeOf returns the test on the first variable of an Entity or Relation constraint.
func TypeOf(space *model.Space, c *matcher.Constraint) Type {
	isRelation := c.Kind == matcher.Relation
	switch {
	case c.Element == model.None && isRelation:
		return Type{model.None, space.Relations(), c}
	case c.Element == model.None:
		return Type{model.None, space.Entities(), c}
	case space.IsRelation(c.Element) != isRelation:
		return Type{model.None, space.Filter(model.None), c}
	}
	return Type{c.Element, space.Filter(c.Element), c}
}
