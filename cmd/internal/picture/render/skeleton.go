package render

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// quickSize is the number of nodes and edges up to which a layout is quick.
const quickSize = 200

func (l *Layout) isQuick() bool { return len(l.nodes.order)+len(l.routes.order) <= quickSize }

// isScattered reports whether there are sure to be many unconnected parts, which
// Graphviz would otherwise put in one long row.
func (l *Layout) isScattered() bool {
	const many = 8
	return len(l.frames.order) == 0 && len(l.nodes.order)-len(l.routes.order) >= many
}

// Settings of Graphviz.
const (
	down    = "rankdir=TB"
	across  = "rankdir=LR"
	newRank = " newrank=true"
)

// attempts returns rounds of settings. The later ones are for when Graphviz
// trips over the frames.
func (l *Layout) attempts() [][]string {
	first := []string{across}
	if l.upright {
		first = []string{down}
	} else if l.isQuick() {
		first = []string{down, across}
	}
	return [][]string{first, {down + newRank, across + newRank}}
}

// screensFor returns how wide a screen must be to show all of g.
func screensFor(g *geometry) float64 {
	const aspect = 1.5
	return max(g.Bounds[1].x, aspect*g.Bounds[1].y)
}

// skeleton returns the sizes and connections in the DOT language.
func (l *Layout) skeleton(setting string) string {
	var b strings.Builder
	fmt.Fprintf(&b, "digraph {\n%s nodesep=0.3 ranksep=0.55 labeljust=l\n", setting)
	if !l.isQuick() {
		b.WriteString("mclimit=0.2 nslimit=1 nslimit1=2\n")
	}
	if l.isScattered() {
		b.WriteString("pack=16 packmode=array_t\n")
	}
	b.WriteString("node [shape=box fixedsize=true label=\"\"]\nedge [dir=both]\n")
	nodes, frames := slices.Clone(l.nodes.order), slices.Clone(l.frames.order)
	if strings.HasPrefix(setting, across) { // Graphviz then stacks from the bottom up
		slices.Reverse(nodes)
		slices.Reverse(frames)
	}
	writeMembers(&b, nodes, frames, nil)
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

func writeMembers(b *strings.Builder, nodes, frames []*place, frame *place) {
	const pointsPerInch = 72
	for _, n := range nodes {
		if n.frame == frame {
			fmt.Fprintf(b, "%s [width=%.3f height=%.3f]\n", n.name, n.w/pointsPerInch, n.h/pointsPerInch)
		}
	}
	for _, f := range frames {
		if f.frame == frame {
			fmt.Fprintf(b, "subgraph %s {\nmargin=12; label=%s\n", f.name, spacer(f.size))
			writeMembers(b, nodes, frames, f)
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
