package render

import (
	"bytes"
	"cmp"
	"fmt"
	"html"
	"math"
	"strconv"
	"strings"

	"github.com/vtcl-go/vtcl/cmd/internal/picture"
)

// SVG draws one of the graphs that l was made for. The result is a file of its
// own in light colours, and can also stand in an HTML page (see [CSS]).
//
// The root has the class "picture". Each frame, node, line, edge and label is a
// group with that word and its style as classes, and its key in data-key. A
// label has the key of its edge or frame.
func (l *Layout) SVG(g *picture.Graph) ([]byte, error) {
	d, err := l.drawing(g)
	if err != nil {
		return nil, err
	}
	var c svgCanvas
	fmt.Fprintf(&c, `<svg xmlns="http://www.w3.org/2000/svg" class="picture" role="img" width="%[1]s" height="%[2]s" viewBox="0 0 %[1]s %[2]s"`+
		` font-family="Helvetica, Arial, 'Liberation Sans', sans-serif" stroke-linejoin="round" aria-label="%[3]s">`+"\n",
		number(d.w), number(d.h), html.EscapeString(legible(cmp.Or(g.Title, "graph"), maxCaptionRunes)))
	d.paint(&c)
	c.WriteString("</svg>\n")
	return c.Bytes(), nil
}

type svgCanvas struct{ bytes.Buffer }

func (c *svgCanvas) group(key picture.Key, class, tooltip string, draw func()) {
	fmt.Fprintf(c, `<g class="%s"`, class)
	if key != "" {
		fmt.Fprintf(c, ` data-key="%s"`, html.EscapeString(string(key)))
	}
	if c.WriteString(">"); tooltip != "" {
		fmt.Fprintf(c, "<title>%s</title>", html.EscapeString(tooltip))
	}
	c.WriteString("\n")
	draw()
	c.WriteString("</g>\n")
}

func (c *svgCanvas) box(r rect, radius float64, p pen) {
	fmt.Fprintf(c, `<rect x="%s" y="%s" width="%s" height="%s" rx="%s"%s/>`+"\n",
		number(r.x), number(r.y), number(r.w), number(r.h), number(radius), p.attributes())
}

func (c *svgCanvas) curve(points []point, p pen) {
	fmt.Fprintf(c, `<path d="M%sC%s"%s/>`+"\n", coordinates(points[:1]), coordinates(points[1:]), p.attributes())
}

func (c *svgCanvas) polygon(points []point, p pen) {
	fmt.Fprintf(c, `<polygon points="%s"%s/>`+"\n", coordinates(points), p.attributes())
}

func (c *svgCanvas) text(t text) {
	fmt.Fprintf(c, `<text x="%s" y="%s" font-size="%s"`, number(t.at.x), number(t.at.y), number(t.size))
	if t.centred {
		c.WriteString(` text-anchor="middle"`)
	}
	if t.bold {
		c.WriteString(` font-weight="bold"`)
	}
	if strings.Contains(t.content, "  ") {
		c.WriteString(` xml:space="preserve"`)
	}
	fmt.Fprintf(c, "%s>%s</text>\n", pen{fill: t.colour}.attributes(), html.EscapeString(t.content))
}

// attributes give the light colours, and classes by which a style sheet can replace them.
func (p pen) attributes() string {
	var classes []string
	attributes := ` fill="` + cmp.Or(p.fill.light, "none") + `"`
	if p.fill.name != "" {
		classes = append(classes, "fill-"+p.fill.name)
	}
	if p.stroke.name != "" {
		classes = append(classes, "stroke-"+p.stroke.name)
		attributes += fmt.Sprintf(` stroke="%s" stroke-width="%s"`, p.stroke.light, number(p.width))
	}
	if len(p.dashes) > 0 {
		attributes += fmt.Sprintf(` stroke-dasharray="%s"`, strings.Trim(fmt.Sprint(p.dashes), "[]"))
	}
	return fmt.Sprintf(` class="%s"%s`, strings.Join(classes, " "), attributes)
}

func number(x float64) string { return strconv.FormatFloat(math.Round(x*10)/10, 'f', -1, 64) }

func coordinates(points []point) string {
	texts := make([]string, len(points))
	for i, p := range points {
		texts[i] = number(p.x) + "," + number(p.y)
	}
	return strings.Join(texts, " ")
}
