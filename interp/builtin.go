package interp

import (
	"errors"
	"strconv"
	"strings"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/lang/value"
	"github.com/vtcl-go/vtcl/model"
)

func (s scope) builtin(n *ast.Call) term {
	t, space, arg := s.t, s.t.space, n.Args[0]
	switch n.Builtin {
	case ast.FnName:
		e := s.element(arg)
		return func(f frame) value.Value { return value.OfString(space.Name(e(f))) }
	case ast.FnValue:
		e := s.element(arg)
		return func(f frame) value.Value { return value.OfString(space.Value(e(f))) }
	case ast.FnFQN:
		e := s.element(arg)
		return func(f frame) value.Value { return t.asString(arg, value.OfElement(space, e(f))) }
	case ast.FnSource:
		return s.ofRelation(arg, func(r model.ID) value.Value { return value.OfElement(space, space.Source(r)) })
	case ast.FnTarget:
		return s.ofRelation(arg, func(r model.ID) value.Value { return value.OfElement(space, space.Target(r)) })
	case ast.FnInverse:
		return s.ofRelation(arg, func(r model.ID) value.Value { return value.OfElement(space, space.Inverse(r)) })
	case ast.FnMultiplicity:
		return s.ofRelation(arg, func(r model.ID) value.Value { return value.OfMultiplicity(space.Multiplicity(r)) })
	case ast.FnAggregation:
		return s.ofRelation(arg, func(r model.ID) value.Value { return value.OfBool(space.IsAggregation(r)) })
	case ast.FnToString:
		operand := s.term(arg)
		return func(f frame) value.Value { return t.asString(arg, operand(f)) }
	case ast.FnToInteger:
		return s.conversion(arg, t.toInteger)
	case ast.FnToDouble:
		return s.conversion(arg, t.toDouble)
	case ast.FnToBoolean:
		return s.conversion(arg, t.toBoolean)
	case ast.FnToMultiplicity:
		return s.conversion(arg, func(at ast.Term, v value.Value) value.Value { return value.OfMultiplicity(t.multiplicity(at, v)) })
	}
	return s.conversion(arg, t.lookUp)
}

func (s scope) ofRelation(arg ast.Term, read func(model.ID) value.Value) term {
	space, operand := s.t.space, s.element(arg)
	return func(f frame) value.Value {
		e := operand(f)
		if !space.IsRelation(e) {
			panic(errorAt(arg, codeWrongKind, "a relation is needed here, but %s is an entity", space.FQN(e)))
		}
		return read(e)
	}
}

// conversion compiles a function that gives undef for undef.
func (s scope) conversion(arg ast.Term, convert func(ast.Term, value.Value) value.Value) term {
	operand := s.term(arg)
	return func(f frame) value.Value {
		if v := operand(f); v.Kind() != value.Undef {
			return convert(arg, v)
		}
		return value.Value{}
	}
}

// lookUp is ref. Between queries it also loads a metamodel that the name lies in.
func (t *Thread) lookUp(at ast.Term, fqn value.Value) value.Value {
	if fqn.Kind() != value.String {
		panic(t.wrongKind(at, fqn, "a String"))
	}
	t.reads.NoteEverything()
	e := t.space.Lookup(fqn.Text())
	if below, ok := strings.CutPrefix(fqn.Text(), "nemf.packages."); ok && e == model.None && t.matching == 0 {
		name, _, _ := strings.Cut(below, ".")
		if err := t.loadPackage(name); err != nil {
			panic(&abort{cause: err})
		}
		e = t.space.Lookup(fqn.Text())
	}
	if dot := strings.LastIndexByte(fqn.Text(), '.'); e == model.None && dot >= 0 {
		e = t.space.Inherited(t.space.Lookup(fqn.Text()[:dot]), fqn.Text()[dot+1:])
	}
	return value.OfElement(t.space, e)
}

// loadPackage looks for a metamodel once.
func (t *Thread) loadPackage(name string) error {
	if t.sought[name] {
		return nil
	}
	t.sought[name] = true
	_, err := t.models.LoadPackage(name)
	return err
}

func (t *Thread) toInteger(at ast.Term, v value.Value) value.Value {
	switch v.Kind() {
	case value.Integer:
		return v
	case value.Double:
		if whole, ok := value.Whole(v.Double()); ok {
			return value.OfInt(whole)
		}
	case value.String:
		if n, err := strconv.ParseInt(strings.TrimSpace(v.Text()), 10, 64); err == nil {
			return value.OfInt(n)
		}
	}
	panic(t.badConversion(at, v, value.Integer))
}

func (t *Thread) toDouble(at ast.Term, v value.Value) value.Value {
	if v.IsNumber() {
		return value.OfDouble(v.Double())
	}
	text := strings.TrimSpace(v.Text())
	x, err := strconv.ParseFloat(text, 64)
	if err != nil && !errors.Is(err, strconv.ErrRange) || strings.Contains(text, "_") {
		panic(t.badConversion(at, v, value.Double))
	}
	return value.OfDouble(x)
}

// toBoolean reads a String as Java does: all but "true", in any case, is false.
func (t *Thread) toBoolean(at ast.Term, v value.Value) value.Value {
	switch {
	case v.Kind() == value.Boolean:
		return v
	case v.Kind() == value.String:
		return value.OfBool(strings.EqualFold(strings.TrimSpace(v.Text()), "true"))
	case v.IsNumber():
		return value.OfBool(v.Double() != 0)
	}
	panic(t.badConversion(at, v, value.Boolean))
}

func (t *Thread) multiplicity(at ast.Term, v value.Value) model.Multiplicity {
	if v.Kind() == value.Multiplicity {
		return v.Multiplicity()
	}
	m, ok := model.ParseMultiplicity(v.Text())
	if !ok {
		panic(t.badConversion(at, v, value.Multiplicity).withHint("there are one_to_one, one_to_many, many_to_one and many_to_many"))
	}
	return m
}

func (t *Thread) badConversion(at ast.Term, v value.Value, to value.Kind) *abort {
	a := errorAt(at, codeBadConversion, "%s cannot be read as %s", t.describe(v), to)
	if v.Kind() == value.Element {
		a.hint = "value(...) gives the text that an entity holds"
	}
	return a
}
