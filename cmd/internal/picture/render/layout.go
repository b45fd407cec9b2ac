// Package render places the boxes and arrows of a picture, and writes it as SVG,
// PNG or DOT. Everything here is safe for concurrent use.
//
// Graphviz, compiled into the program, is told only the sizes of things, and
// answers with their places. The drawing is done here, so no text from a model
// is ever read as markup, and both image formats look the same.
package render

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"sync"

	"github.com/vtcl-go/vtcl/cmd/internal/picture"
	"github.com/vtcl-go/vtcl/diag"
)

// Lengths are in points, which are pixels in SVG. The y axis points down.
type (
	point struct{ x, y float64 }
	size  struct{ w, h float64 }
	rect  struct {
		point // the top left corner
		size
	}
)

func (s size) union(other size) size { return size{max(s.w, other.w), max(s.h, other.h)} }
func (s size) around(centre point) rect {
	return rect{point{centre.x - s.w/2, centre.y - s.h/2}, s}
}
func (r rect) centre() point { return point{r.x + r.w/2, r.y + r.h/2} }

// A Layout has a place for everything in some graphs. It never changes.
type Layout struct {
	size
	frames, nodes slots[placeID, *place]
	routes        slots[routeID, *route]
	upright       bool
}

// A placeID tells frames and nodes apart. What moves to another frame needs a new place.
type placeID struct {
	key   picture.Key
	frame *place
}

type place struct {
	rect
	name  string // for Graphviz
	frame *place
}

// A routeID lets edges that are never there at the same time share a route.
type routeID struct {
	from, to *place
	nth      int
}

type route struct {
	routeID
	hasTail, hasHead bool // room is left for a tip
	label            rect
	curve            []point // a start, and three points for each Bézier segment
	tail, head       point
}

// slots is a map that keeps its order.
type slots[K comparable, V any] struct {
	byID  map[K]V
	order []V
}

// ensure returns the value for id, which is fresh if there is none yet.
func (s *slots[K, V]) ensure(id K, fresh V) V {
	if known, ok := s.byID[id]; ok {
		return known
	}
	if s.byID == nil {
		s.byID = map[K]V{}
	}
	s.byID[id], s.order = fresh, append(s.order, fresh)
	return fresh
}

// A placement has the places of the frames, nodes and edges of one graph, in their order.
type placement struct {
	frames, nodes []*place
	routes        []*route
}

// locate returns where the parts of g are. Any that l does not know yet are
// added if grow is set, and else are nil.
func (l *Layout) locate(g *picture.Graph, grow bool) placement {
	var at placement
	frames, nodes, seen := map[picture.Key]*place{}, map[picture.Key]*place{}, map[routeID]int{}
	find := func(in *slots[placeID, *place], prefix string, key, frame picture.Key) *place {
		id := placeID{key, frames[frame]}
		if !grow {
			return in.byID[id]
		}
		return in.ensure(id, &place{name: prefix + strconv.Itoa(len(in.order)), frame: id.frame})
	}
	for _, f := range g.Frames {
		frames[f.Key] = find(&l.frames, "cluster", f.Key, f.Frame)
		at.frames = append(at.frames, frames[f.Key])
	}
	for _, n := range g.Nodes {
		nodes[n.Key] = find(&l.nodes, "n", n.Key, n.Frame)
		at.nodes = append(at.nodes, nodes[n.Key])
	}
	for _, e := range g.Edges {
		ends := routeID{from: nodes[e.From], to: nodes[e.To]}
		id := routeID{ends.from, ends.to, seen[ends]}
		if seen[ends]++; grow {
			l.routes.ensure(id, &route{routeID: id})
		}
		at.routes = append(at.routes, l.routes.byID[id])
	}
	return at
}

// Arrange returns one layout for all the graphs, in which a node has the same
// place in each graph that has it. It fails with [picture.CodeTooLarge] if they
// are too large together, and with the cause of ctx if that ends. See [WorkIfAsked].
func Arrange(ctx context.Context, graphs ...*picture.Graph) (*Layout, error) {
	l, ruler := new(Layout), newRuler()
	for _, g := range graphs {
		l.makeRoom(g, ruler)
		if err := picture.CheckSize(len(l.nodes.order), len(l.routes.order)); err != nil {
			return nil, err
		}
	}
	if len(l.nodes.order) == 0 {
		return l, nil
	}
	var failure error
	for _, round := range l.attempts() {
		best, err := l.bestOf(ctx, round)
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		if err == nil {
			return l, l.adopt(best)
		}
		failure = cmp.Or(failure, err)
	}
	return nil, diag.Errorf(diag.Position{}, "layout-failed", "cannot lay out the picture: %v", failure)
}

// bestOf tries several settings at once, and fails only if all do.
func (l *Layout) bestOf(ctx context.Context, settings []string) (*geometry, error) {
	results, errs := make([]*geometry, len(settings)), make([]error, len(settings))
	var workers sync.WaitGroup
	for i, setting := range settings {
		workers.Go(func() { results[i], errs[i] = layOut(ctx, l.skeleton(setting)) })
	}
	workers.Wait()
	if results = slices.DeleteFunc(results, func(g *geometry) bool { return g == nil }); len(results) == 0 {
		return nil, errs[0]
	}
	return slices.MinFunc(results, func(a, b *geometry) int { return cmp.Compare(screensFor(a), screensFor(b)) }), nil
}

func (l *Layout) makeRoom(g *picture.Graph, ruler *ruler) {
	l.upright = l.upright || g.Upright
	at := l.locate(g, true)
	for i, f := range g.Frames {
		at.frames[i].size = at.frames[i].union(ruler.block([]string{f.Title}, small, true))
	}
	for i, n := range g.Nodes {
		at.nodes[i].size = at.nodes[i].union(ruler.node(n))
	}
	for i, e := range g.Edges {
		r := at.routes[i]
		r.label.size = r.label.union(ruler.block(labelOf(e), small, e.Strong))
		r.hasTail, r.hasHead = r.hasTail || e.Tail != picture.Bare, r.hasHead || e.Head != picture.Bare
	}
}
