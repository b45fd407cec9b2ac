package diff

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/internal/whole"
)

// A builder adds one model to a graph.
type builder struct {
	*graph
	*survey
	model       Model
	space       *model.Space
	ignoreNames bool

	vertices  []vertex // by ID, plus 1
	outsiders map[symbol]vertex
	held      []bool // by ID: a containment points at it

	classes   map[model.Shape]symbol
	features  map[[2]model.Shape]symbol // by the shapes of source and relation
	defaulted map[model.Shape][]model.ID
	spellings map[model.ID]func(string) string
}

func newBuilder(g *graph, m Model, s *survey, opts Options) *builder {
	return &builder{
		graph: g, survey: s, model: m, space: s.space, ignoreNames: opts.IgnoreNames,
		vertices: make([]vertex, s.space.Limit()), held: make([]bool, s.space.Limit()), outsiders: map[symbol]vertex{},
		classes: map[model.Shape]symbol{}, features: map[[2]model.Shape]symbol{},
		defaulted: map[model.Shape][]model.ID{}, spellings: map[model.ID]func(string) string{},
	}
}

func (b *builder) build(ctx context.Context) error {
	b.assignRoles()
	owners := folders(b.space)
	for _, e := range b.elements {
		switch b.roles[e] {
		case object, plainEntity, plainRelation:
			owners = append(owners, e)
		}
		if b.meaning(e).isContainment {
			b.held[b.space.Target(e)] = true
		}
	}
	b.nodes = slices.Grow(b.nodes, len(owners))
	for _, e := range owners {
		b.vertices[e] = b.addNode(e) + 1
	}
	var scratch []model.ID
	for i, e := range owners {
		if err := whole.Poll(ctx, i); err != nil {
			return err
		}
		scratch = b.space.Neighbours(scratch[:0], e, model.Outgoing)
		attributes, edges := b.attributesOf(e, scratch), b.edgesOf(e, scratch)
		n := &b.nodes[b.vertex(e)]
		n.attributes, n.out = attributes, edges
	}
	return nil
}

func (b *builder) addNode(e model.ID) vertex {
	n := node{element: e, role: b.roles[e]}
	switch n.role {
	case outsider, folder:
		n.name = b.outsiderName(e)
	case object:
		n.class = b.class(e)
	default:
		n.class, n.name = b.class(e), b.name(e)
	}
	b.nodes = append(b.nodes, n)
	return vertex(len(b.nodes) - 1)
}

func (b *builder) outsiderName(e model.ID) symbol {
	if b.proxies != model.None && b.space.Parent(e) == b.proxies {
		return b.symbol(b.space.Value(e))
	}
	return b.symbol(b.space.FQN(e))
}

// vertex returns the node of an element. An outsider gets one when first asked for.
func (b *builder) vertex(e model.ID) vertex {
	if b.vertices[e] == 0 {
		name := b.outsiderName(e)
		if _, ok := b.outsiders[name]; !ok {
			b.outsiders[name] = b.addNode(e)
		}
		b.vertices[e] = b.outsiders[name] + 1
	}
	return b.vertices[e] - 1
}

// name returns the name of a plain element, if that counts.
func (b *builder) name(e model.ID) symbol {
	if b.ignoreNames && !b.named[e] || b.meaning(e).feature != model.None {
		return 0
	}
	return b.symbol(whole.GivenName(b.space, e))
}

// class returns the names of those types of e that are known by name.
func (b *builder) class(e model.ID) symbol {
	class, ok := b.classes[b.space.Shape(e)]
	if !ok {
		var names []string
		for _, typ := range b.space.Types(e) {
			if b.isKnownByName(typ) {
				names = append(names, b.space.FQN(typ))
			}
		}
		slices.Sort(names)
		class = b.symbol(strings.Join(names, typeSeparator))
		b.classes[b.space.Shape(e)] = class
	}
	return class
}

const typeSeparator = "\x01"

// feature returns what a relation is to its source. An EMF feature goes by its
// bare name, so that it stays the same when its object changes class.
func (b *builder) feature(r model.ID) symbol {
	source := b.space.Source(r)
	shapes := [2]model.Shape{b.space.Shape(source), b.space.Shape(r)}
	feature, ok := b.features[shapes]
	if !ok {
		feature = b.class(r)
		if f := b.meaning(r).feature; f != model.None && len(b.space.Types(r)) == 1 && b.space.IsInstance(source, b.space.Source(f)) {
			feature = b.emfFeature(b.space.Types(r)[0])
		}
		b.features[shapes] = feature
	}
	return feature
}

func (b *builder) emfFeature(typ model.ID) symbol { return b.symbol(b.space.Name(typ)) }

// lists calls visit with the relations of each feature that keep accepts, in list order.
func (b *builder) lists(relations []model.ID, keep func(role) bool, visit func(feature symbol, list []model.ID)) {
	var kept []model.ID
	for _, r := range relations {
		if keep(b.roles[r]) {
			kept = append(kept, r)
			b.feature(r) // numbers the features, and so orders the report, as the file has them
		}
	}
	inOrder := func(x, y model.ID) int { return cmp.Compare(b.feature(x), b.feature(y)) }
	if !slices.IsSortedFunc(kept, inOrder) {
		slices.SortStableFunc(kept, inOrder)
	}
	for len(kept) > 0 {
		feature, size := b.feature(kept[0]), 1
		for size < len(kept) && b.feature(kept[size]) == feature {
			size++
		}
		if size > 1 && b.meaning(kept[0]).feature != model.None {
			b.model.SortList(kept[:size])
		}
		visit(feature, kept[:size])
		kept = kept[size:]
	}
}

func (b *builder) edgesOf(e model.ID, relations []model.ID) (edges []edge) {
	b.lists(relations, func(r role) bool { return r == link || r == plainRelation }, func(feature symbol, list []model.ID) {
		for i, r := range list {
			next := edge{feature: feature, place: int32(i + 1), relation: r, holds: true}
			if b.roles[r] == link {
				next.other, next.name, next.holds = b.vertex(b.space.Target(r)), b.name(r), b.meaning(r).isContainment
				next.holds = next.holds && b.roles[b.space.Target(r)] == object
			} else {
				next.other = b.vertex(r)
			}
			edges = append(edges, next)
		}
	})
	count := len(edges)
	if edges = b.appendFacts(b.appendContents(edges, e), e); len(edges) > count {
		slices.SortStableFunc(edges, func(x, y edge) int { return cmp.Compare(x.feature, y.feature) })
	}
	return edges
}

// appendContents adds what e holds without a relation. The root holds the
// objects that nothing else does, wherever they lie.
func (b *builder) appendContents(edges []edge, e model.ID) []edge {
	var few [8]model.ID
	for _, child := range b.space.Neighbours(few[:0], e, model.Children) {
		if b.roles[child] == plainEntity {
			edges = append(edges, edge{feature: b.childrenFeature, other: b.vertex(child), holds: true})
		}
	}
	if e != model.Root {
		return edges
	}
	place := int32(0)
	for _, root := range b.elements {
		if b.roles[root] == object && !b.held[root] {
			place++
			edges = append(edges, edge{feature: b.rootsFeature, place: place, other: b.vertex(root), holds: true})
		}
	}
	return edges
}

// appendFacts adds the links of e that are no relations.
func (b *builder) appendFacts(edges []edge, e model.ID) []edge {
	add := func(feature string, other model.ID) {
		if other != model.None {
			edges = append(edges, edge{feature: b.pseudoFeature(feature), other: b.vertex(other)})
		}
	}
	if b.roles[e] == folder {
		return edges
	}
	for _, typ := range b.space.Types(e) {
		if !b.isKnownByName(typ) {
			add("type", typ)
		}
	}
	for _, super := range b.space.Supertypes(e) {
		add("supertype", super)
	}
	if b.space.IsRelation(e) {
		add("target", b.space.Target(e))
		add("inverse", b.space.Inverse(e))
	}
	return edges
}
