package picture

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/vtcl-go/vtcl/internal/strlit"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/store"
)

// ModelOptions say what the picture of a model shows.
type ModelOptions struct {
	// Raw draws each entity as a box and each relation as an arrow, also those of
	// attributes and of the types that are not EMF's.
	Raw bool
	// Arrows names the classes, such as "Edge" or "graph1.Edge", whose objects are
	// drawn as arrows. A name counts only if it fits one of [ArrowClasses].
	Arrows []string
	// HideRoot leaves out the outermost containers.
	HideRoot bool
	// Focus, unless empty, leaves out what is more than Depth steps from all of these.
	Focus []model.ID
	Depth int
	// Unlimited lifts [MaxNodes] and [MaxEdges], for a graph that needs no layout.
	Unlimited bool
}

// Model returns the graph of the models as they are now. It fails only with
// [CodeTooLarge]. The store must not be in use meanwhile.
func Model(models *store.Store, opts ModelOptions) (*Graph, error) {
	chosen, err := newSurvey(models, opts).selectEntities()
	if err != nil {
		return nil, err
	}
	return chosen.draw(func(e model.ID) Key { return keyOf(models.Space(), e) })
}

func keyOf(space *model.Space, e model.ID) Key {
	return Key("e" + strconv.FormatUint(space.Serial(e), 10))
}

type modelBuilder struct {
	*selection
	key   func(model.ID) Key
	graph *Graph
}

func (s *selection) draw(key func(model.ID) Key) (*Graph, error) {
	b := &modelBuilder{s, key, &Graph{showing: map[uint64]Key{}}}
	s.space.Sort(s.order)
	for _, e := range s.order {
		if s.role(e) == asArrow {
			b.addArrow(e)
		} else {
			b.addBox(e)
		}
	}
	for _, e := range s.order {
		b.addRelationsFrom(e)
		b.addPlaceOf(e)
	}
	b.graph.connect()
	if s.opts.Unlimited {
		return b.graph, nil
	}
	return b.graph, CheckSize(len(b.graph.Nodes), len(b.graph.Edges))
}

// show notes that key stands for e, and returns key.
func (b *modelBuilder) show(e model.ID, key Key) Key {
	b.graph.showing[b.space.Serial(e)] = key
	return key
}

func (b *modelBuilder) isShown(e model.ID) bool { return b.graph.Showing(b.space.Serial(e)) != "" }

func (b *modelBuilder) addBox(e model.ID) {
	n := Node{
		Key: b.show(e, b.key(e)), Frame: b.frameAround(e), Title: b.title(e), Lines: b.lines(e, ""),
		Tooltip: b.space.FQN(e), Strong: b.models.Kind(e) != store.Value,
	}
	if more := b.leftOut(e); more > 0 {
		n.Lines = append(n.Lines, Line{Text: fmt.Sprintf("… linked to %d more", more), Style: Faint})
	}
	b.graph.Nodes = append(b.graph.Nodes, n)
}

// frameAround returns the innermost frame that e is in, and adds it if need be.
func (b *modelBuilder) frameAround(e model.ID) Key {
	for e = b.space.Parent(e); e != model.None; e = b.space.Parent(e) {
		if b.role(e) != asFrame {
			continue
		}
		if !b.isShown(e) {
			frame := Frame{Key: b.show(e, b.key(e)), Frame: b.frameAround(e), Title: b.space.Name(e)}
			b.graph.Frames = append(b.graph.Frames, frame)
		}
		return b.key(e)
	}
	return ""
}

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
	for _, relation := range b.links(e, model.Outgoing) {
		if b.isAttribute(relation) {
			add(cmp.Or(b.label(relation), b.space.Name(b.space.Target(relation))), relation, b.space.Target(relation))
		}
	}
	for _, child := range b.children(e) {
		if !b.opts.Raw && b.isLooseValue(child) {
			add(b.space.Name(child), child, child)
		}
	}
	var lines []Line
	if b.space.Value(e) != "" || b.models.Kind(e) == store.Value {
		lines = append(lines, Line{Text: b.valueText(e)})
	}
	for _, a := range attributes {
		lines = append(lines, Line{Key: a.key, Text: a.name + " = " + strings.Join(a.values, ", ")})
	}
	return lines
}

// valueText puts a value in quotes unless it is a literal, a number or a truth value.
func (s *survey) valueText(e model.ID) string {
	text := s.space.Value(e)
	_, err := strconv.ParseFloat(text, 64)
	isText := s.isUntyped(e) || slices.ContainsFunc(s.space.AllTypes(e), func(typ model.ID) bool {
		return strings.HasSuffix(s.space.Name(typ), "String")
	})
	if s.models.Kind(e) == store.Literal || !isText && (err == nil || text == "true" || text == "false") {
		return text
	}
	return string(strlit.AppendQuoted(nil, text, '"'))
}

// endAt returns the key for an edge to end at. What lies outside the model gets
// a box only now.
func (b *modelBuilder) endAt(e model.ID) Key {
	if b.space.IsEntity(e) && b.role(e) == asOutside && !b.isShown(e) {
		n := Node{Key: b.show(e, b.key(e)), Title: cmp.Or(b.space.Name(e), "the root"), Tooltip: b.space.FQN(e), Style: Faint}
		if b.models.Kind(e) == store.Proxy {
			n.Title = b.space.Value(e)
		}
		b.graph.Nodes = append(b.graph.Nodes, n)
	}
	return b.key(e)
}

// addRelationsFrom draws the relations that start at e, or at one of those, and
// are not shown in another way.
func (b *modelBuilder) addRelationsFrom(e model.ID) {
	for _, relation := range b.links(e, model.Outgoing) {
		target := b.space.Target(relation)
		switch {
		case b.isShown(relation):
		case b.space.IsEntity(target) && !b.has[target] && b.role(target) != asOutside:
		case b.has[target] && b.role(target) == asArrow && b.isContainment(relation):
			b.show(relation, b.key(target))
		default:
			b.addRelation(relation)
		}
		b.addRelationsFrom(relation)
	}
}

// addRelation draws a relation, and its opposite with the same edge.
func (b *modelBuilder) addRelation(relation model.ID) {
	back := b.opposite(relation)
	if back != model.None && !b.isContainment(relation) && (b.isContainment(back) || b.label(back) < b.label(relation)) {
		if b.has[b.space.Source(back)] {
			return // the other one has its turn
		}
	}
	edge := Edge{
		Key:  b.show(relation, b.key(relation)),
		From: b.key(b.space.Source(relation)), To: b.endAt(b.space.Target(relation)), Head: Arrow,
	}
	label := b.label(relation)
	if back != model.None {
		b.show(back, edge.Key)
	}
	if b.isContainment(relation) {
		edge.Tail = Diamond
	} else if back != model.None {
		edge.Label, edge.Tail = []string{"back: " + b.label(back)}, Arrow
	}
	if label != "" {
		edge.Label = slices.Insert(edge.Label, 0, label)
	}
	b.graph.Edges = append(b.graph.Edges, edge)
}

// opposite returns a relation of the inverse type in the other direction that
// is not drawn yet, or None.
func (b *modelBuilder) opposite(relation model.ID) model.ID {
	if b.opts.Raw {
		return model.None
	}
	from, to, all := b.space.Source(relation), b.space.Target(relation), b.space.Relations()
	end, side := to, model.Outgoing
	if b.space.Degree(from, model.Incoming, all) < b.space.Degree(to, model.Outgoing, all) {
		end, side = from, model.Incoming
	}
	for _, typ := range b.space.Types(relation) {
		inverse := b.space.Inverse(typ)
		if inverse == model.None {
			continue
		}
		for _, back := range b.links(end, side) {
			isBack := b.space.Source(back) == to && b.space.Target(back) == from && b.space.IsInstance(back, inverse)
			if isBack && back != relation && !b.isShown(back) {
				return back
			}
		}
	}
	return model.None
}

// addPlaceOf links a box to its parent, unless a relation does, and to those of
// its types and supertypes that are in the picture.
func (b *modelBuilder) addPlaceOf(e model.ID) {
	if b.role(e) != asBox {
		return
	}
	link := func(upper model.ID, edge Edge) {
		if b.has[upper] {
			edge.Key, edge.From, edge.To = b.key(e)+edge.Key+b.key(upper), b.key(upper), b.key(e)
			b.graph.Edges = append(b.graph.Edges, edge)
		}
	}
	if parent := b.space.Parent(e); b.opts.Raw || !b.hasRelation(parent, e, b.isShown) {
		link(parent, Edge{Key: "-in-", Label: []string{"in"}, Tail: Arrow, Style: Faint})
	}
	for _, typ := range b.space.Types(e) {
		link(typ, Edge{Key: "-is-", Label: []string{"instanceOf"}, Tail: Arrow, Style: Faint})
	}
	for _, super := range b.space.Supertypes(e) {
		link(super, Edge{Key: "-sub-", Tail: Triangle})
	}
}
