package interp

import (
	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/lang/value"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf"
)

// manipulation compiles a statement that changes the space.
func (s scope) manipulation(n ast.Stmt) func(frame) {
	switch n := n.(type) {
	case *ast.NewEntity:
		return s.newEntity(n)
	case *ast.NewRelation:
		return s.newRelation(n)
	case *ast.SetLink:
		return s.setLink(n)
	case *ast.Delete:
		return s.delete(n)
	case *ast.Copy:
		return s.copy(n)
	}
	return s.set(n.(*ast.Set))
}

func (s scope) newEntity(n *ast.NewEntity) func(frame) {
	space, typ, slot := s.t.space, s.t.elements[n.Type], n.Result.Var.Slot
	parent := element(func(frame) model.ID { return model.Root })
	if n.Parent != nil {
		parent = s.element(n.Parent)
	}
	return func(f frame) {
		e, err := space.NewEntity(typ, parent(f))
		must(n, err)
		f[slot] = value.OfElement(space, e)
	}
}

func (s scope) newRelation(n *ast.NewRelation) func(frame) {
	space, typ, slot := s.t.space, s.t.elements[n.Type], n.Result.Var.Slot
	from, to := s.element(n.From), s.element(n.To)
	return func(f frame) {
		e, err := space.NewRelation(typ, from(f), to(f))
		must(n, err)
		f[slot] = value.OfElement(space, e)
	}
}

func (s scope) setLink(n *ast.SetLink) func(frame) {
	space, lower, upper := s.t.space, s.element(n.Lower), s.element(n.Upper)
	change := space.AddType
	switch {
	case n.Subtype && n.Delete:
		change = space.RemoveSupertype
	case n.Subtype:
		change = space.AddSupertype
	case n.Delete:
		change = space.RemoveType
	}
	return func(f frame) { must(n, change(lower(f), upper(f))) }
}

func (s scope) delete(n *ast.Delete) func(frame) {
	t, target, remove := s.t, s.term(n.Target), s.t.space.Delete
	if n.MoveContent {
		remove = t.space.Dissolve
	}
	return func(f frame) {
		v := target(f)
		if v.Kind() != value.Element {
			panic(t.notElement(n.Target, v))
		}
		must(n, remove(v.Element(t.space)))
		t.recycle()
	}
}

func (s scope) copy(n *ast.Copy) func(frame) {
	space, original, parent, slot := s.t.space, s.element(n.Original), s.element(n.Parent), n.Result.Var.Slot
	return func(f frame) {
		e, err := space.Copy(original(f), parent(f), n.BoundaryEdges)
		must(n, err)
		f[slot] = value.OfElement(space, e)
	}
}

func (s scope) set(n *ast.Set) func(frame) {
	t, space, target := s.t, s.t.space, s.element(n.Target)
	toElement := func(change func(target, other model.ID) error) func(frame) {
		other := s.element(n.Value)
		return func(f frame) { must(n, change(target(f), other(f))) }
	}
	toValue := func(change func(model.ID, value.Value) error) func(frame) {
		arg := s.term(n.Value)
		return func(f frame) { must(n, change(target(f), arg(f))) }
	}
	switch n.Op {
	case ast.Move:
		return toElement(space.Move)
	case ast.SetFrom:
		return toElement(space.SetSource)
	case ast.SetTo:
		return toElement(space.SetTarget)
	case ast.Rename:
		return toValue(func(e model.ID, name value.Value) error { return space.Rename(e, t.printed(n.Value, name)) })
	case ast.SetValue:
		return toValue(func(e model.ID, v value.Value) error { return t.setValue(n, e, v) })
	case ast.SetMultiplicity:
		return toValue(func(e model.ID, m value.Value) error { return space.SetMultiplicity(e, t.multiplicity(n.Value, m)) })
	case ast.SetAggregation:
		return toValue(func(e model.ID, on value.Value) error {
			if on.Kind() != value.Boolean {
				panic(t.wrongKind(n.Value, on, "true or false"))
			}
			return space.SetAggregation(e, on.Bool())
		})
	}
	return toValue(func(e model.ID, inverse value.Value) error {
		if inverse.Kind() == value.Undef {
			return space.SetInverse(e, model.None)
		}
		return space.SetInverse(e, t.element(n.Value, inverse))
	})
}

func (t *Thread) setValue(n *ast.Set, e model.ID, v value.Value) error {
	if t.models.Kind(e) == emf.Literal {
		panic(errorAt(n.Target, codeBadChange, "%s is an enum literal, which all objects share, so its value cannot be set", t.space.FQN(e)).
			withHint("point the attribute's relation at another literal with setTo"))
	}
	return t.space.SetValue(e, t.printed(n.Value, v))
}
