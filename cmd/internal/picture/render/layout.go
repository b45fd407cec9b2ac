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
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/vtcl-go/vtcl/cmd/internal/picture"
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
	shape picture.Shape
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
// are too large together, or with the cause of ctx.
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
	var best *geometry
	for _, direction := range l.directions() {
		tried, err := runGraphviz(ctx, l.skeleton(direction))
		if err != nil {
			return nil, err
		}
		if best == nil || screensFor(tried) < screensFor(best) {
			best = tried
		}
	}
	return l, l.adopt(best)
}

func (l *Layout) makeRoom(g *picture.Graph, ruler *ruler) {
	l.upright = l.upright || g.Upright
	at := l.locate(g, true)
	for i, f := range g.Frames {
		at.frames[i].size = at.frames[i].union(ruler.block([]string{f.Title}, small, true))
	}
	for i, n := range g.Nodes {
		at.nodes[i].size, at.nodes[i].shape = at.nodes[i].union(ruler.node(n)), n.Shape
	}
	for i, e := range g.Edges {
		r := at.routes[i]
		r.label.size = r.label.union(ruler.block(labelOf(e), small, e.Strong))
		r.hasTail, r.hasHead = r.hasTail || e.Tail != picture.Bare, r.hasHead || e.Head != picture.Bare
	}
}

// quickSize is the number of nodes and edges up to which a layout is quick.
const quickSize = 200

func (l *Layout) isQuick() bool { return len(l.nodes.order)+len(l.routes.order) <= quickSize }

// directions returns those that are worth a try.
func (l *Layout) directions() []string {
	switch {
	case l.upright:
		return []string{"TB"}
	case l.isQuick():
		return []string{"TB", "LR"}
	}
	return []string{"LR"}
}

// screensFor returns how wide a screen must be to show all of g.
func screensFor(g *geometry) float64 {
	const aspect = 1.5
	return max(g.Bounds[1].x, aspect*g.Bounds[1].y)
}

// skeleton returns the sizes and connections in the DOT language.
func (l *Layout) skeleton(direction string) string {
	var b strings.Builder
	fmt.Fprintf(&b, "digraph {\nrankdir=%s; nodesep=0.3; ranksep=0.45; labeljust=l\n", direction)
	if !l.isQuick() {
		b.WriteString("mclimit=0.2; nslimit=1; nslimit1=2\n")
	}
	b.WriteString("node [fixedsize=true label=\"\"]\nedge [dir=both]\n")
	l.writeMembers(&b, nil)
	tips := map[bool]string{false: "none", true: "normal"}
	for i, r := range l.routes.order {
		fmt.Fprintf(&b, "%s -> %s [id=%d arrowtail=%s arrowhead=%s", r.from.name, r.to.name, i, tips[r.hasTail], tips[r.hasHead])
		if r.label.w > 0 {
			b.WriteString(" label=" + spacer(r.label.size))
		}
		b.WriteString("]\n")
	}
	return b.String() + "}\n"
}

func (l *Layout) writeMembers(b *strings.Builder, frame *place) {
	const pointsPerInch = 72
	for _, n := range l.nodes.order {
		if n.frame == frame {
			shape := map[bool]string{false: "box", true: "circle"}[n.shape == picture.Dot]
			fmt.Fprintf(b, "%s [shape=%s width=%.3f height=%.3f]\n", n.name, shape, n.w/pointsPerInch, n.h/pointsPerInch)
		}
	}
	for _, f := range l.frames.order {
		if f.frame == frame {
			fmt.Fprintf(b, "subgraph %s {\nmargin=12; label=%s\n", f.name, spacer(f.size))
			l.writeMembers(b, f)
			b.WriteString("}\n")
		}
	}
}

// spacer returns a label that only takes up room.
func spacer(s size) string {
	const gap = 8
	return fmt.Sprintf(`<<table border="0" fixedsize="true" width="%.0f" height="%.0f"><tr><td></td></tr></table>>`,
		math.Ceil(s.w)+gap, max(math.Ceil(s.h), gap))
}

// adopt takes over the places that Graphviz found.
func (l *Layout) adopt(g *geometry) error {
	l.size = size{g.Bounds[1].x - g.Bounds[0].x, g.Bounds[1].y - g.Bounds[0].y}
	flip := func(p point) point { return point{p.x - g.Bounds[0].x, g.Bounds[1].y - p.y} }
	places := map[string]*place{}
	for _, p := range slices.Concat(l.frames.order, l.nodes.order) {
		places[p.name] = p
	}
	for _, object := range g.Objects {
		switch p, corners := places[object.Name], object.Bounds; {
		case len(object.Centre) == 1:
			p.rect = p.around(flip(object.Centre[0]))
		case len(corners) == 2:
			p.rect = rect{flip(point{corners[0].x, corners[1].y}), size{corners[1].x - corners[0].x, corners[1].y - corners[0].y}}
		}
	}
	for _, edge := range g.Edges {
		i, err := strconv.Atoi(edge.ID)
		if err != nil {
			return err
		}
		r := l.routes.order[i]
		if err := r.parse(edge.Route, flip); err != nil {
			return err
		}
		if len(edge.Label) == 1 {
			r.label = r.label.around(flip(edge.Label[0]))
		}
	}
	return nil
}

// parse reads "s,x,y e,x,y x,y x,y ...", where s and e are the points of the
// tips. Where Graphviz found no way, the route is a straight line.
func (r *route) parse(text string, flip func(point) point) error {
	tips := map[string]point{}
	for field := range strings.FieldsSeq(text) {
		var p points
		if err := p.UnmarshalText([]byte(strings.TrimLeft(field, "se,"))); err != nil || len(p) != 1 {
			return fmt.Errorf("cannot lay out the picture: bad point %q", field)
		}
		if tip := field[:1]; tip == "s" || tip == "e" {
			tips[tip] = flip(p[0])
		} else {
			r.curve = append(r.curve, flip(p[0]))
		}
	}
	if len(r.curve) < 4 {
		r.curve = []point{r.from.centre(), r.from.centre(), r.to.centre(), r.to.centre()}
	}
	r.tail, r.head = cmp.Or(tips["s"], r.curve[0]), cmp.Or(tips["e"], r.curve[len(r.curve)-1])
	return nil
}
