package render

import (
	"errors"
	"math"
	"slices"

	"github.com/vtcl-go/vtcl/cmd/internal/picture"
)

// A canvas is an image format.
type canvas interface {
	// group has what draw makes belong together.
	group(key picture.Key, class, tooltip string, draw func())
	box(r rect, radius float64, p pen)
	// curve takes a start, and three points for each Bézier segment.
	curve(points []point, p pen)
	polygon(points []point, p pen)
	text(t text)
}

type pen struct {
	fill, stroke colour
	width        float64
	dashes       []float64
}

func (l look) pen(fill colour) pen { return pen{fill, l.line, l.width, l.dashes} }

type text struct {
	content string
	at      point // the left end or the middle of the baseline
	centred bool
	size    float64
	bold    bool
	colour  colour
}

const (
	margin      = 16.0
	sampleWidth = 26.0
)

// A drawing is one graph in a layout, with its title above and its legend below.
type drawing struct {
	size
	graph   *picture.Graph
	at      placement
	ruler   *ruler
	origin  point // of the layout
	legendY float64
	canvas  canvas
}

func (l *Layout) drawing(g *picture.Graph) (*drawing, error) {
	d := &drawing{graph: g, at: l.locate(g, false), ruler: newRuler()}
	if slices.Contains(d.at.frames, nil) || slices.Contains(d.at.nodes, nil) || slices.Contains(d.at.routes, nil) {
		return nil, errors.New("the layout was not made for this graph")
	}
	caption := d.ruler.block(g.Notes, small, false)
	if g.Title != "" {
		title := d.ruler.block([]string{g.Title}, large, true)
		caption = size{max(caption.w, title.w), caption.h + title.h}
	}
	if caption.h > 0 {
		caption.h += margin
	}
	var legend size
	for _, sample := range g.Legend {
		legend = size{legend.w + d.sampleStep(sample), margin + small*leading}
	}
	d.size = size{math.Ceil(max(caption.w, l.w, legend.w-margin) + 2*margin), math.Ceil(caption.h + l.h + legend.h + 2*margin)}
	d.origin = point{(d.w - l.w) / 2, margin + caption.h}
	d.legendY = d.origin.y + l.h + margin
	return d, nil
}

func (d *drawing) sampleStep(s picture.Sample) float64 {
	return sampleWidth + padY + d.ruler.width(s.Text, small, false) + margin
}

func (d *drawing) shift(p point) point { return point{p.x + d.origin.x, p.y + d.origin.y} }

func (d *drawing) paint(c canvas) {
	d.canvas = c
	c.box(rect{size: d.size}, 0, pen{fill: paper()})
	d.caption()
	for i, f := range d.graph.Frames {
		c.group(f.Key, "frame "+f.Style.String(), "", func() { d.frame(f, d.at.frames[i].rect) })
	}
	for i, e := range d.graph.Edges {
		c.group(e.Key, "edge "+e.Style.String(), "", func() { d.edge(e, d.at.routes[i]) })
	}
	for i, f := range d.graph.Frames {
		c.group(f.Key, "label "+f.Style.String(), "", func() { d.frameTitle(f, d.at.frames[i].rect) })
	}
	for i, e := range d.graph.Edges {
		if len(e.Label) > 0 {
			c.group(e.Key, "label "+e.Style.String(), "", func() { d.label(e, d.at.routes[i]) })
		}
	}
	for i, n := range d.graph.Nodes {
		c.group(n.Key, "node "+n.Style.String(), legible(n.Tooltip, maxCaptionRunes), func() { d.node(n, d.at.nodes[i].rect) })
	}
	d.legend()
}

// write draws t with the top of its line at t.at, and returns the top of the next.
func (d *drawing) write(t text) float64 {
	const ascent = 1.02 // puts the letters in the middle of the line
	top := t.at.y
	t.at.y += t.size * ascent
	d.canvas.text(t)
	return top + t.size*leading
}

// writeOver is like write, but first wipes out the lines that would cross t.
func (d *drawing) writeOver(ground colour, t text) float64 {
	r := rect{point{t.at.x, t.at.y + 2}, size{d.ruler.width(t.content, t.size, t.bold), t.size}}
	if t.centred {
		r.x -= r.w / 2
	}
	d.canvas.box(r, 4, pen{fill: ground})
	return d.write(t)
}

func (d *drawing) caption() {
	y := margin
	if title := legible(d.graph.Title, maxCaptionRunes); title != "" {
		y = d.write(text{content: title, at: point{margin, y}, size: large, bold: true, colour: ink()})
	}
	for _, note := range d.graph.Notes {
		y = d.write(text{content: legible(note, maxCaptionRunes), at: point{margin, y}, size: small, colour: lookOf(picture.Faint).text})
	}
}

func (d *drawing) legend() {
	x := margin
	for _, sample := range d.graph.Legend {
		d.canvas.box(rect{point{x, d.legendY + 1}, size{sampleWidth, small*leading - 2}}, 3, nodePen(sample.Style, sample.Strong))
		d.write(text{content: sample.Text, at: point{x + sampleWidth + padY, d.legendY}, size: small, colour: ink()})
		x += d.sampleStep(sample)
	}
}

func (d *drawing) frame(f picture.Frame, r rect) {
	look := lookOf(max(f.Style, picture.Faint))
	r.point = d.shift(r.point)
	d.canvas.box(r, 8, pen{shade(), look.line, min(look.width, 1), look.dashes})
}

func (d *drawing) frameTitle(f picture.Frame, r rect) {
	at, look := d.shift(point{r.x + padX, r.y + padY}), lookOf(max(f.Style, picture.Faint))
	d.writeOver(shade(), text{content: legible(f.Title, maxCaptionRunes), at: at, size: small, bold: true, colour: look.text})
}

func nodePen(style picture.Style, strong bool) pen {
	look := lookOf(style)
	if strong {
		return look.pen(look.tint)
	}
	return look.pen(paper())
}

func (d *drawing) node(n picture.Node, r rect) {
	look := lookOf(n.Style)
	r.point = d.shift(r.point)
	if n.Shape == picture.Dot {
		d.canvas.box(r, r.h/2, pen{paper(), look.line, min(look.width, 1.5), nil})
		return
	}
	radius := 3.0
	if n.Shape == picture.Pill {
		radius = small*leading/2 + padY
	}
	d.canvas.box(r, radius, nodePen(n.Style, n.Strong))
	title := text{content: legible(n.Title, maxRunes), centred: true, size: titleSize(n), bold: n.Strong, colour: look.text}
	if title.at = (point{r.centre().x, r.y + padY}); len(n.Lines) == 0 {
		title.at.y = r.centre().y - title.size*leading/2
	}
	y := d.write(title)
	if n.Shape == picture.Box && len(n.Lines) > 0 {
		d.canvas.polygon([]point{{r.x, y + padY}, {r.x + r.w, y + padY}}, pen{stroke: look.line, width: 0.6})
		y += 2 * padY
	}
	for _, line := range linesOf(n) {
		t := text{content: line.Text, at: point{r.x + padX, y}, size: small, colour: lookOf(line.Style).text}
		if n.Shape == picture.Pill {
			t.at.x, t.centred, t.colour = r.centre().x, true, look.text
		}
		d.canvas.group(line.Key, "line "+line.Style.String(), "", func() { y = d.write(t) })
	}
}

func (d *drawing) edge(e picture.Edge, r *route) {
	look := lookOf(e.Style)
	var curve []point
	for _, p := range r.curve {
		curve = append(curve, d.shift(p))
	}
	first, last, tail, head := curve[0], curve[len(curve)-1], d.shift(r.tail), d.shift(r.head)
	// A shared route may have room for a tip that this edge lacks.
	if e.Tail == picture.Bare && tail != first {
		curve = slices.Insert(curve, 0, tail, tail, first)
	}
	if e.Head == picture.Bare && head != last {
		curve = append(curve, last, head, head)
	}
	d.canvas.curve(curve, look.pen(colour{}))
	d.tip(e.Tail, first, tail, look)
	d.tip(e.Head, last, head, look)
}

func (d *drawing) label(e picture.Edge, r *route) {
	lines, ground := labelOf(e), paper()
	if r.from.frame != nil && r.to.frame != nil {
		ground = shade()
	}
	at := d.shift(r.label.centre())
	at.y -= float64(len(lines)) * small * leading / 2
	for _, line := range lines {
		at.y = d.writeOver(ground, text{content: line, at: at, centred: true, size: small, bold: e.Strong, colour: lookOf(e.Style).text})
	}
}

// tip draws the mark between the end of a curve and the node.
func (d *drawing) tip(tip picture.Tip, base, apex point, look look) {
	along := func(ahead, aside float64) point {
		dx, dy := apex.x-base.x, apex.y-base.y
		return point{base.x + ahead*dx - aside*dy, base.y + ahead*dy + aside*dx}
	}
	solid := pen{fill: look.line, stroke: look.line, width: 1}
	switch wide := 0.25 + look.width/14; tip {
	case picture.Arrow:
		d.canvas.polygon([]point{apex, along(0, wide), along(0, -wide)}, solid)
	case picture.Diamond:
		d.canvas.polygon([]point{apex, along(0.4, wide), along(-0.2, 0), along(0.4, -wide)}, solid)
	case picture.Triangle:
		d.canvas.polygon([]point{apex, along(0, 0.55), along(0, -0.55)}, pen{fill: paper(), stroke: look.line, width: 1.2})
	}
}
