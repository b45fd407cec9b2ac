package picture

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf"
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
		Tooltip: b.space.FQN(e), Strong: b.models.Kind(e) != emf.Value,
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

// endAt returns the key for an edge to end at. What lies outside the model gets
// a box only now.
func (b *modelBuilder) endAt(e model.ID) Key {
	if b.space.IsEntity(e) && b.role(e) == asOutside && !b.isShown(e) {
		n := Node{Key: b.show(e, b.key(e)), Title: cmp.Or(b.space.Name(e), "the root"), Tooltip: b.space.FQN(e), Style: Faint}
		if b.models.Kind(e) == emf.Proxy {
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
	if back != model.None && b.has[b.space.Source(back)] && !b.isContainment(relation) &&
		(b.isContainment(back) || b.label(back) < b.label(relation)) {
		return // the edge goes the other way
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
		edge.Label = []string{"back: " + b.label(back)}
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
	for _, back := range b.between(b.space.Target(relation), b.space.Source(relation)) {
		isInverse := func(typ model.ID) bool { return b.space.IsInstance(back, b.space.Inverse(typ)) }
		if back != relation && !b.isShown(back) && slices.ContainsFunc(b.space.Types(relation), isInverse) {
			return back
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
	if parent := b.space.Parent(e); b.opts.Raw || !slices.ContainsFunc(b.between(parent, e), b.isShown) {
		link(parent, Edge{Key: "-in-", Label: []string{"in"}, Tail: Arrow, Style: Faint})
	}
	for _, typ := range b.space.Types(e) {
		link(typ, Edge{Key: "-is-", Label: []string{"instanceOf"}, Tail: Arrow, Style: Faint})
	}
	for _, super := range b.space.Supertypes(e) {
		link(super, Edge{Key: "-sub-", Tail: Triangle})
	}
}
