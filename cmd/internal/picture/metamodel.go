package picture

import (
	"maps"
	"slices"
	"strconv"

	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/store"
)

// Classes returns the classes, enums and data types in some packages. With no
// package, it returns those of all metamodels in the store, plain ones too.
func Classes(models *store.Store, packages ...model.ID) []model.ID {
	s := newSurvey(models, ModelOptions{})
	var classes []model.ID
	if len(packages) == 0 {
		packages = slices.DeleteFunc(s.children(s.space.Lookup("nemf.packages")), func(p model.ID) bool { return s.space.Name(p) == "ecore" })
		classes = slices.DeleteFunc(slices.Collect(maps.Keys(s.types)), func(e model.ID) bool { return s.hasChildren(e) && !s.isPlainClass(e) })
	}
	for i := 0; i < len(packages); i++ {
		for _, e := range s.children(packages[i]) {
			if s.space.IsInstance(e, s.space.Lookup("nemf.ecore.EPackage")) {
				packages = append(slices.Clip(packages), e)
			} else if s.isDataType(e) || s.space.IsInstance(e, s.space.Lookup("nemf.ecore.EClass")) {
				classes = append(classes, e)
			}
		}
	}
	s.space.Sort(classes)
	return classes
}

// isPlainClass tells a type from an entity that only holds types.
func (s *survey) isPlainClass(e model.ID) bool {
	return !s.isUnlinked(e) || len(s.space.Instances(e))+len(s.space.Subtypes(e))+len(s.space.Supertypes(e)) > 0
}

// ClassesAround returns those of classes that are at most depth references or
// steps of inheritance away from one with the name.
func ClassesAround(space *model.Space, classes []model.ID, name string, depth int) []model.ID {
	near := slices.DeleteFunc(slices.Clone(classes), func(e model.ID) bool { return !hasName(space, e, name) })
	for done := 0; depth > 0 && done < len(near); depth-- {
		frontier := near[done:]
		done = len(near)
		for _, e := range frontier {
			others := slices.Concat(space.Supertypes(e), space.Subtypes(e))
			for _, feature := range space.Neighbours(space.Neighbours(nil, e, model.Outgoing), e, model.Incoming) {
				others = append(others, space.Source(feature), space.Target(feature))
			}
			for _, other := range others {
				if slices.Contains(classes, other) && !slices.Contains(near, other) {
					near = append(near, other)
				}
			}
		}
	}
	space.Sort(near)
	return near
}

// Metamodel returns a class diagram. A reference or a supertype that leads to
// none of the classes is written inside the box.
func Metamodel(models *store.Store, classes []model.ID) *Graph {
	d := &diagram{survey: newSurvey(models, ModelOptions{}), graph: &Graph{Upright: true}, drawn: map[model.ID]bool{}}
	packages := map[model.ID]bool{}
	for _, class := range classes {
		d.drawn[class], packages[d.space.Parent(class)] = true, true
	}
	for _, class := range classes {
		n := d.addClass(class)
		if p := d.space.Parent(class); len(packages) == 1 {
			d.graph.Title = d.space.Name(p)
		} else if p != model.Root {
			n.Frame = keyOf(d.space, p)
			if !slices.ContainsFunc(d.graph.Frames, func(f Frame) bool { return f.Key == n.Frame }) {
				d.graph.Frames = append(d.graph.Frames, Frame{Key: n.Frame, Title: d.space.Name(p)})
			}
		}
		d.graph.Nodes = append(d.graph.Nodes, n)
	}
	return d.graph
}

type diagram struct {
	*survey
	graph *Graph
	drawn map[model.ID]bool
}

// addClass adds the edges of a class, and returns its box.
func (d *diagram) addClass(class model.ID) Node {
	n := Node{Key: keyOf(d.space, class), Title: d.space.Name(class), Tooltip: d.space.FQN(class), Strong: true}
	if d.space.IsInstance(class, d.space.Lookup("nemf.ecore.datatypes.EEnum")) {
		n.Title, n.Strong = "«enum» "+n.Title, false
		for _, literal := range d.children(class) {
			n.Lines = append(n.Lines, Line{Text: d.space.Name(literal)})
		}
		return n
	}
	if d.isDataType(class) {
		n.Title, n.Strong = "«data type» "+n.Title, false
		return n
	}
	if d.models.IsAbstract(class) {
		n.Title = "«abstract» " + n.Title
	}
	for _, super := range d.space.Supertypes(class) {
		if from := keyOf(d.space, super); d.drawn[super] {
			d.graph.Edges = append(d.graph.Edges, Edge{Key: n.Key + "-sub-" + from, From: from, To: n.Key, Tail: Triangle})
		} else if super != d.space.Lookup("nemf.ecore.EObject") {
			n.Lines = append(n.Lines, Line{Text: "extends " + d.space.Name(super), Style: Faint})
		}
	}
	for _, feature := range d.links(class, model.Outgoing) {
		switch target := d.space.Target(feature); {
		case d.isDataType(target):
			n.Lines = append(n.Lines, Line{Text: d.declaration(feature)})
		case !d.drawn[target]:
			n.Lines = append(n.Lines, Line{Text: d.declaration(feature), Style: Faint})
		default:
			d.addReference(feature)
		}
	}
	return n
}

// addReference draws a pair of opposites as one edge, from the container if
// there is one.
func (d *diagram) addReference(feature model.ID) {
	edge := Edge{
		Key: keyOf(d.space, feature), From: keyOf(d.space, d.space.Source(feature)), To: keyOf(d.space, d.space.Target(feature)),
		Head: Arrow, Label: []string{d.space.Name(feature) + d.bounds(feature)},
	}
	if d.space.IsAggregation(feature) {
		edge.Tail = Diamond
	}
	if back := d.space.Inverse(feature); back != model.None && back != feature && d.space.Source(back) == d.space.Target(feature) {
		if edge.Tail != Diamond && (d.space.IsAggregation(back) || d.space.Serial(back) < d.space.Serial(feature)) {
			return
		}
		edge.Label = append(edge.Label, "back: "+d.space.Name(back)+d.bounds(back))
	}
	d.graph.Edges = append(d.graph.Edges, edge)
}

// declaration returns "name : Type", with bounds unless they are the usual 0..1.
func (d *diagram) declaration(feature model.ID) string {
	text := d.space.Name(feature) + " : " + d.space.Name(d.space.Target(feature))
	if bounds := d.bounds(feature); bounds != " [0..1]" {
		text += bounds
	}
	return text
}

// bounds returns a text such as " [0..*]", or "" if the metamodel sets none.
func (d *diagram) bounds(feature model.ID) string {
	lower, upper, ok := d.models.Bounds(feature)
	switch m := d.space.Multiplicity(feature); {
	case ok && lower == upper:
		return " [" + strconv.Itoa(lower) + "]"
	case ok && upper >= 0:
		return " [" + strconv.Itoa(lower) + ".." + strconv.Itoa(upper) + "]"
	case ok || m == model.OneToMany:
		return " [" + strconv.Itoa(lower) + "..*]"
	case isSingle(m):
		return " [0..1]"
	}
	return ""
}
