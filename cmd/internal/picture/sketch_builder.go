package picture

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/vtcl-go/vtcl/model"
)

// A sketchBuilder adds the variables and facts of a sketch to a graph.
type sketchBuilder struct {
	*sketch
	graph *Graph
	frame Key
	about map[*variable][]*fact
	drawn map[*variable]bool
}

func (b *sketchBuilder) draw() {
	b.about = b.settle()
	for i, f := range b.facts {
		b.addFact(f, b.prefix+Key("f"+strconv.Itoa(i)))
	}
	for _, v := range b.variables {
		if v.parameter && v.same == nil && len(b.about[v]) == 0 {
			b.end(v)
		}
	}
}

// settle makes one variable of those that are equal, and returns the facts about each.
func (s *sketch) settle() map[*variable][]*fact {
	about := map[*variable][]*fact{}
	for _, f := range s.facts {
		for i, v := range f.vars {
			if f.vars[i] = v.resolved(); !slices.Contains(about[f.vars[i]], f) {
				about[f.vars[i]] = append(about[f.vars[i]], f)
			}
		}
	}
	return about
}

// frameOf returns the frame for the parts of a neg, or of the body for 0.
func (b *sketchBuilder) frameOf(neg int) Key {
	if neg == 0 {
		return b.frame
	}
	key := b.prefix + Key("neg"+strconv.Itoa(neg))
	if !slices.ContainsFunc(b.graph.Frames, func(f Frame) bool { return f.Key == key }) {
		b.graph.Frames = append(b.graph.Frames, Frame{Key: key, Frame: b.frame, Title: b.negName(neg) + ": " + b.negations[neg-1], Style: Forbidden})
	}
	return key
}

func (b *sketchBuilder) negName(neg int) string {
	if len(b.negations) == 1 {
		return "neg"
	}
	return "neg " + strconv.Itoa(neg)
}

func styleIn(neg int, style Style) Style {
	if neg > 0 {
		return Forbidden
	}
	return style
}

// definition returns the fact whose edge stands for v, or nil if v is a node.
func (b *sketchBuilder) definition(v *variable) *fact {
	for _, f := range b.about[v] {
		if f.kind == isRelation && f.vars[0] == v && f.neg == v.neg {
			return f
		}
	}
	return nil
}

// names returns what v and the variables equal to it are called.
func (b *sketchBuilder) names(v *variable) (text string, parameter bool) {
	var names []string
	for _, other := range b.variables {
		if other.resolved() == v && other.name != "" {
			names, parameter = append(names, other.name), parameter || other.parameter
		}
	}
	return strings.Join(names, " = "), parameter
}

// end returns the key of v, and adds its node if need be.
func (b *sketchBuilder) end(v *variable) Key {
	if b.drawn[v] || b.definition(v) != nil {
		return v.key
	}
	n := Node{Key: v.key, Frame: b.frameOf(v.neg), Style: styleIn(v.neg, v.style)}
	if n.Title, n.Strong = b.names(v); v.constant {
		n.Style = Faint
	}
	var types []model.ID
	for _, f := range b.about[v] {
		switch {
		case f.kind != isEntity || f.typ == model.None || slices.Contains(types, f.typ):
		case f.neg == v.neg:
			types = append(types, f.typ)
		case !b.isImplied(f):
			n.Lines = append(n.Lines, Line{Text: b.negName(f.neg) + ": is a " + b.typeName(f.typ), Style: Forbidden})
		}
	}
	var names []string
	for _, typ := range types {
		names = append(names, b.typeName(typ))
	}
	n.Title = cmp.Or(typed(n.Title, strings.Join(names, ", ")), "_")
	b.drawn[v], b.graph.Nodes = true, append(b.graph.Nodes, n)
	return v.key
}

func typed(name, typ string) string {
	if typ == "" {
		return name
	}
	return strings.TrimSpace(name + " : " + typ)
}

// isImplied reports whether the type that a neg states for an outer variable
// adds nothing, given the other types and relations of that variable.
func (b *sketchBuilder) isImplied(stated *fact) bool {
	v := stated.vars[0]
	fits := func(typ model.ID) bool { return typ == stated.typ || b.Space.IsSupertype(stated.typ, typ) }
	return slices.ContainsFunc(b.about[v], func(f *fact) bool {
		if f.kind == isRelation && (f.neg == 0 || f.neg == stated.neg) {
			return f.vars[1] == v && fits(b.Space.Source(f.typ)) || f.vars[2] == v && fits(b.Space.Target(f.typ))
		}
		return f.kind == isEntity && f.neg == 0 && fits(f.typ)
	})
}

// typeName adds the package where two entity types in the sketch are namesakes.
func (b *sketchBuilder) typeName(typ model.ID) string {
	name := b.Space.Name(typ)
	isNamesake := func(f *fact) bool { return f.kind == isEntity && f.typ != typ && b.Space.Name(f.typ) == name }
	if parent := b.Space.Name(b.Space.Parent(typ)); parent != "" && slices.ContainsFunc(b.facts, isNamesake) {
		return parent + "." + name
	}
	return name
}

func (b *sketchBuilder) addFact(f *fact, key Key) {
	edge := Edge{Key: key, Style: f.style}
	switch f.kind {
	case isEntity:
		b.end(f.vars[0])
	case isRelation:
		b.addRelation(f, edge)
	case isInside, isInstance:
		if slices.ContainsFunc(b.about[f.vars[1]], func(other *fact) bool { return goesWith(f, other) }) {
			return
		}
		edge.Tail, edge.Label, edge.Style = Arrow, []string{f.text}, max(f.style, Faint)
		b.addEdge(f, edge, f.vars[0], f.vars[1])
	case isSubtype:
		edge.Tail = Triangle
		b.addEdge(f, edge, f.vars[0], f.vars[1])
	case isCompared:
		edge.Label = []string{f.text}
		b.addEdge(f, edge, f.vars[0], f.vars[1])
	case isCall, isCount, isCheck:
		b.addCondition(f, key)
	}
}

// addEdge names the neg of an edge if no frame shows it.
func (b *sketchBuilder) addEdge(f *fact, edge Edge, from, to *variable) {
	edge.From, edge.To, edge.Style = b.end(from), b.end(to), styleIn(f.neg, edge.Style)
	if f.neg > 0 && from.neg == 0 && to.neg == 0 {
		edge.Label = slices.Insert(edge.Label, 0, b.negName(f.neg))
	}
	b.graph.Edges = append(b.graph.Edges, edge)
}

func (b *sketchBuilder) addRelation(f *fact, edge Edge) {
	relation := f.vars[0]
	if b.definition(relation) == f {
		edge.Key = relation.key
	}
	label, parameter := b.names(relation)
	if typ := b.Space.Name(f.typ); label == "" || relation.borrowed && len(b.about[relation]) == 1 {
		label = typ
	} else {
		label = typed(label, typ)
	}
	if slices.ContainsFunc(b.about[f.vars[2]], func(other *fact) bool { return goesWith(other, f) }) {
		label = strings.TrimSpace(label + " + in")
	}
	edge.Head, edge.Strong = Arrow, parameter
	edge.Label = slices.DeleteFunc([]string{label, strings.TrimSpace(f.text)}, func(line string) bool { return line == "" })
	if b.Space.IsAggregation(f.typ) {
		edge.Tail = Diamond
	}
	b.addEdge(f, edge, f.vars[1], f.vars[2])
}

// goesWith reports whether an "in" and a relation join the same two
// variables in the same way, so that one edge will do for both.
func goesWith(in, relation *fact) bool {
	return in.kind == isInside && in.text == "in" && relation.kind == isRelation &&
		slices.Equal(in.vars, relation.vars[1:]) && in.neg == relation.neg && in.style == relation.style
}

// addCondition draws a call or a check, with a line to each of its variables
// that anything else speaks of. A call with two arguments becomes an arrow.
func (b *sketchBuilder) addCondition(f *fact, key Key) {
	args := f.vars
	if f.kind == isCount {
		args = args[:len(args)-1]
	}
	var linked []*variable
	for _, v := range args {
		if (v.parameter || len(b.about[v]) > 1) && !slices.Contains(linked, v) {
			linked = append(linked, v)
		}
	}
	if f.kind == isCall && len(args) == 2 && len(linked) == 2 {
		b.addEdge(f, Edge{Key: key, Head: Arrow, Label: wrap(f.text), Style: f.style}, args[0], args[1])
		return
	}
	n := pill(key, wrap(f.text))
	n.Frame, n.Style = b.frameOf(f.neg), styleIn(f.neg, f.style)
	b.graph.Nodes = append(b.graph.Nodes, n)
	for _, v := range linked {
		b.graph.Edges = append(b.graph.Edges, Edge{Key: key + v.key, From: b.end(v), To: key, Style: max(n.Style, Faint)})
	}
	if f.kind == isCount {
		b.graph.Edges = append(b.graph.Edges, Edge{Key: key + "#", From: key, To: b.end(f.vars[len(args)]), Head: Arrow, Label: []string{"# matches"}, Style: n.Style})
	}
}

// wrap breaks a text into short lines between its words.
func wrap(text string) []string {
	const width = 44
	var lines []string
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && len(lines[last])+len(word) < width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}
