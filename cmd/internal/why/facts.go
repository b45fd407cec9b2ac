package why

import (
	"slices"

	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/model"
)

// facts says what the model has in place of what a structural constraint asks for.
func (x *explainer) facts(c matcher.Constraint, values []matcher.Value) []*Line {
	args := pick(values, c.Vars)
	for i, arg := range args {
		if arg != matcher.Free && arg.Element() == model.None {
			return []*Line{x.remark(nil, "%s is no element. An attribute leads to an entity that holds its text, which a check can test with value(...).", x.value(arg))}
		}
		if arg == matcher.Free && slices.Index(c.Vars, c.Vars[i]) < i {
			return []*Line{{Text: "No element fits in both places."}}
		}
	}
	first, last := args[0], args[len(args)-1]
	switch {
	case c.Kind == matcher.Relation && first == matcher.Free:
		return x.relationFacts(c.Element, args[1], args[2])
	case c.Kind == matcher.Constant && x.space.Exists(c.Element):
		return []*Line{x.remark(args, "%s is not %s.", x.value(first), x.value(matcher.ElementValue(c.Element)))}
	case c.Kind == matcher.Constant:
		return []*Line{{Text: "The element that it names has been deleted."}}
	case c.Kind == matcher.Entity && (first == matcher.Free || x.isUnused(c.Element)):
		return []*Line{x.remark(nil, "The model has no %s.", x.typeName(c.Element, "entity"))}
	case first == matcher.Free && last == matcher.Free:
		return []*Line{{Text: "The model has no such pair."}}
	}
	return []*Line{x.elementFact(c.Kind, first, last)}
}

func (x *explainer) elementFact(kind matcher.Kind, first, last matcher.Value) *Line {
	args, e := []matcher.Value{first, last}, first.Element()
	switch {
	case kind == matcher.SupertypeOf && last == matcher.Free:
		return x.remark(args, "%s has no subtype.", x.value(first))
	case kind == matcher.SupertypeOf:
		if supertypes := valuesOf(x.space.AllSupertypes(last.Element())); len(supertypes) > 0 {
			return x.remark(args, "The supertypes of %s are %s.", x.value(last), x.list(supertypes))
		}
		return x.remark(args, "%s has no supertype.", x.value(last))
	case kind == matcher.InstanceOf && first == matcher.Free:
		return x.remark(args, "%s has no instance.", x.value(last))
	case first == matcher.Free:
		return x.remark(args, "Nothing is in %s.", x.value(last))
	case e == model.Root:
		return x.remark(args, "This is the root.")
	case x.space.IsRelation(e):
		return x.remark(args, "%s is a relation %s.", x.typed(first), x.words.Place(e))
	case kind == matcher.In || kind == matcher.Below:
		return x.remark(args, "%s is %s.", x.typed(first), x.words.Place(e))
	case len(x.space.Types(e)) == 0:
		return x.remark(args, "%s is an entity with no type.", x.value(first))
	}
	return x.remark(args, "%s is an entity of the type %s.", x.value(first), x.words.Type(e))
}

// relationFacts says where the relations of a type lead, since none joins two given ends.
func (x *explainer) relationFacts(typ model.ID, source, target matcher.Value) []*Line {
	name, ends := x.typeName(typ, "relation"), []matcher.Value{source, target}
	var lines []*Line
	switch actual := x.targets(typ, source); {
	case source == matcher.Free && target == matcher.Free, x.isUnused(typ):
		return []*Line{x.remark(nil, "The model has no %s.", name)}
	case source == matcher.Free:
		lines = append(lines, x.remark(ends, "No %s leads to %s.", name, x.typed(target)))
	case len(actual) == 0:
		lines = append(lines, x.remark(ends, "No %s starts at %s.", name, x.typed(source)))
	default:
		lines = append(lines, x.remark(ends, "From %s, %s leads to %s, and not to %s.", x.typed(source), name, x.list(actual), x.value(target)))
	}
	if source != matcher.Free && slices.Contains(x.targets(typ, target), source) {
		lines = append(lines, x.remark(ends, "There is one the other way round, from %s to %s.", x.value(target), x.value(source)))
	}
	return lines
}

// targets returns where the relations of a type, or of any, lead from an element.
func (x *explainer) targets(typ model.ID, source matcher.Value) []matcher.Value {
	var targets []matcher.Value
	for _, r := range x.space.Neighbours(nil, source.Element(), model.Outgoing) {
		if typ == model.None || x.space.IsInstance(r, typ) {
			targets = append(targets, matcher.ElementValue(x.space.Target(r)))
		}
	}
	return targets
}

func (x *explainer) isUnused(typ model.ID) bool {
	return typ != model.None && x.space.Count(x.space.Filter(typ)) == 0
}

func (x *explainer) typeName(typ model.ID, untyped string) string {
	if typ == model.None {
		return untyped
	}
	return x.words.TypeName(typ)
}

func valuesOf(elements []model.ID) []matcher.Value {
	values := make([]matcher.Value, len(elements))
	for i, e := range elements {
		values[i] = matcher.ElementValue(e)
	}
	return values
}
