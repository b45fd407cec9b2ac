package render

import (
	"bytes"
	"cmp"
	"fmt"
	"html"
	"strconv"
	"strings"

	"github.com/vtcl-go/vtcl/cmd/internal/picture"
)

// DOT returns g in the language of Graphviz, with no positions.
func DOT(g *picture.Graph) []byte {
	w := &dotWriter{graph: g, names: map[picture.Key]string{}, members: map[picture.Key][]int{}}
	for i, n := range g.Nodes {
		w.names[n.Key], w.members[n.Frame] = "n"+strconv.Itoa(i+1), append(w.members[n.Frame], i)
	}
	w.WriteString("digraph {\n")
	w.WriteString("  graph [fontname=Helvetica labelloc=t labeljust=l]\n")
	w.WriteString("  node [fontname=Helvetica fontsize=12 shape=box]\n")
	w.WriteString("  edge [fontname=Helvetica fontsize=11 dir=both]\n")
	w.caption()
	w.frame("", "  ")
	tips := [...]string{picture.Bare: "none", picture.Arrow: "normal", picture.Diamond: "diamond", picture.Triangle: "empty"}
	for _, e := range g.Edges {
		fmt.Fprintf(w, "  %s -> %s [arrowtail=%s arrowhead=%s %s", w.names[e.From], w.names[e.To], tips[e.Tail], tips[e.Head], dotPen(e.Style, ""))
		var lines []string
		for _, line := range labelOf(e) {
			lines = append(lines, markup(line, e.Strong))
		}
		if len(lines) > 0 {
			fmt.Fprintf(w, " label=<%s>", strings.Join(lines, "<br/>"))
		}
		w.WriteString("]\n")
	}
	w.legend()
	w.WriteString("}\n")
	return w.Bytes()
}

type dotWriter struct {
	bytes.Buffer
	graph   *picture.Graph
	names   map[picture.Key]string
	members map[picture.Key][]int // the nodes of each frame
}

const leftBreak = `<br align="left"/>`

// markup returns text for an HTML-like label, where a backslash is special too.
func markup(text string, bold bool) string {
	text = strings.ReplaceAll(html.EscapeString(cmp.Or(text, " ")), `\`, `\\`)
	if bold {
		return "<b>" + text + "</b>"
	}
	return text
}

func dotPen(style picture.Style, moreStyles string) string {
	look := lookOf(style)
	return fmt.Sprintf("color=%q fontcolor=%q penwidth=%s style=%q", look.line.light, look.text.light, number(look.width), look.dotStyle+moreStyles)
}

func (w *dotWriter) caption() {
	label := ""
	if w.graph.Title != "" {
		label = markup(legible(w.graph.Title, maxCaptionRunes), true) + leftBreak
	}
	for _, note := range w.graph.Notes {
		label += markup(legible(note, maxCaptionRunes), false) + leftBreak
	}
	if label != "" {
		fmt.Fprintf(w, "  label=<%s>\n", label)
	}
}

// frame writes what is in a frame.
func (w *dotWriter) frame(key picture.Key, indent string) {
	for _, i := range w.members[key] {
		w.node(indent+w.names[w.graph.Nodes[i].Key], w.graph.Nodes[i])
	}
	for i, f := range w.graph.Frames {
		if f.Frame == key {
			fmt.Fprintf(w, "%ssubgraph cluster%d {\n", indent, i+1)
			fmt.Fprintf(w, "%s  graph [%s label=<%s>]\n", indent,
				dotPen(max(f.Style, picture.Faint), ",rounded"), markup(legible(f.Title, maxCaptionRunes), true))
			w.frame(f.Key, indent+"  ")
			w.WriteString(indent + "}\n")
		}
	}
}

func (w *dotWriter) node(name string, n picture.Node) {
	if n.Shape == picture.Dot {
		fmt.Fprintf(w, "%s [shape=circle width=0.1 label=\"\" %s]\n", name, dotPen(n.Style, ""))
		return
	}
	styles := ",filled"
	if n.Shape == picture.Pill {
		styles += ",rounded"
	}
	label := markup(legible(n.Title, maxRunes), n.Strong)
	if len(n.Lines) > 0 {
		label += "<br/>"
	}
	for _, line := range linesOf(n) {
		content := markup(line.Text, false)
		if line.Style != picture.Plain {
			content = fmt.Sprintf("<font color=%q>%s</font>", lookOf(line.Style).text.light, content)
		}
		label += content + leftBreak
	}
	fmt.Fprintf(w, "%s [%s fillcolor=%q label=<%s>]\n", name, dotPen(n.Style, styles), nodePen(n.Style, n.Strong).fill.light, label)
}

func (w *dotWriter) legend() {
	if len(w.graph.Legend) == 0 {
		return
	}
	w.WriteString("  subgraph clusterLegend {\n    graph [label=\"legend\" color=none]\n")
	for i, sample := range w.graph.Legend {
		w.node("    legend"+strconv.Itoa(i+1), picture.Node{Title: sample.Text, Style: sample.Style, Strong: sample.Strong})
	}
	w.WriteString("  }\n")
}
