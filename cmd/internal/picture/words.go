package picture

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/vtcl-go/vtcl/internal/strlit"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf"
)

// title returns "name : Type", or as much of it as there is to tell.
func (s *survey) title(e model.ID) string {
	name, types := s.space.Name(e), s.typeNames(e)
	switch {
	case types == "":
		return name
	case s.space.HasGeneratedName(e) && !s.opts.Raw:
		return ": " + types
	}
	return name + " : " + types
}

func (s *survey) typeNames(e model.ID) string {
	var names []string
	for _, typ := range s.space.Types(e) {
		names = append(names, s.space.Name(typ))
	}
	slices.Sort(names)
	return strings.Join(slices.Compact(names), ", ")
}

// label returns the type of a relation, after its name if someone chose that.
func (s *survey) label(relation model.ID) string {
	if s.space.HasGeneratedName(relation) {
		return s.typeNames(relation)
	}
	if s.opts.Raw || s.isUntyped(relation) {
		return s.title(relation)
	}
	return s.typeNames(relation)
}

// lines returns the value and the attributes of e, with a list on one line.
// Their elements are shown by the key within, or else by their own line.
func (b *modelBuilder) lines(e model.ID, within Key) []Line {
	type attribute struct {
		key    Key
		name   string
		values []string
	}
	var attributes []attribute
	add := func(name string, carrier, value model.ID) {
		i := slices.IndexFunc(attributes, func(a attribute) bool { return a.name == name })
		if i < 0 {
			i, attributes = len(attributes), append(attributes, attribute{key: cmp.Or(within, b.key(carrier)), name: name})
		}
		attributes[i].values = append(attributes[i].values, b.valueText(value))
		if b.show(carrier, attributes[i].key); b.role(value) == asLine {
			b.show(value, attributes[i].key)
		}
	}
	for _, relation := range b.attributesOf(e) {
		add(cmp.Or(b.label(relation), b.space.Name(b.space.Target(relation))), relation, b.space.Target(relation))
	}
	for _, child := range b.children(e) {
		if !b.opts.Raw && b.isLooseValue(child) {
			add(b.space.Name(child), child, child)
		}
	}
	var lines []Line
	if b.space.Value(e) != "" || b.models.Kind(e) == emf.Value {
		lines = append(lines, Line{Text: b.valueText(e)})
	}
	for _, a := range attributes {
		lines = append(lines, Line{Key: a.key, Text: a.name + " = " + strings.Join(a.values, ", ")})
	}
	return lines
}

// attributesOf returns the relations that are lines of e, in the order of the metamodel.
func (s *survey) attributesOf(e model.ID) []model.ID {
	relations := slices.DeleteFunc(s.links(e, model.Outgoing), func(r model.ID) bool { return !s.isAttribute(r) })
	declared := func(r model.ID) uint64 {
		if s.isUntyped(r) {
			return s.space.Serial(r)
		}
		return s.space.Serial(s.space.Types(r)[0])
	}
	slices.SortStableFunc(relations, func(a, b model.ID) int { return cmp.Compare(declared(a), declared(b)) })
	return relations
}

// valueText puts a value in quotes unless it is a literal, a number or a truth value.
func (s *survey) valueText(e model.ID) string {
	text := s.space.Value(e)
	_, err := strconv.ParseFloat(text, 64)
	isText := s.isUntyped(e) || slices.ContainsFunc(s.space.AllTypes(e), func(typ model.ID) bool {
		return strings.HasSuffix(s.space.Name(typ), "String")
	})
	if s.models.Kind(e) == emf.Literal || !isText && (err == nil || text == "true" || text == "false") {
		return text
	}
	return string(strlit.AppendQuoted(nil, text, '"'))
}
