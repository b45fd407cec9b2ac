// Package picture turns models, metamodels, patterns, gtrules and differences
// into graphs of boxes and arrows. Package render places and draws those.
//
// A [Graph] is plain data that holds no part of what it was built from, so it
// stays good while a run goes on, and goroutines may share it. Its texts are
// raw: making them safe and short is left to the drawing.
package picture

import (
	"slices"

	"github.com/vtcl-go/vtcl/diag"
)

// A Graph is what a picture shows.
type Graph struct {
	Title  string
	Notes  []string // lines below the title
	Frames []Frame  // each after the one around it
	Nodes  []Node
	Edges  []Edge
	Legend []Sample
	// Upright asks for edges that run downwards, whatever shape that gives.
	Upright bool

	showing map[uint64]Key // by serial
}

// Showing returns the key of the frame, node, line or edge that stands for the
// model element with a serial, or "" if the element is not in the picture.
func (g *Graph) Showing(serial uint64) Key { return g.showing[serial] }

// A Key names one part of a graph. In the graph of a model it comes from an
// element's serial, so it stays the same throughout a run.
type Key string

// A Frame surrounds nodes and other frames.
type Frame struct {
	Key, Frame Key
	Title      string
	Style      Style
}

// A Node is a box with a title and some lines of text.
type Node struct {
	Key, Frame Key
	Title      string
	Lines      []Line
	Tooltip    string
	Shape      Shape
	Style      Style
	Strong     bool // filled, with a bold title
}

// A Line is one attribute in a node.
type Line struct {
	Key   Key
	Text  string
	Style Style
}

// An Edge joins two nodes. The layout tries to put From before To.
type Edge struct {
	Key, From, To Key
	Label         []string
	Tail, Head    Tip // at From and at To
	Style         Style
	Strong        bool // with a bold label
}

// A Sample is one entry of a legend.
type Sample struct {
	Text   string
	Style  Style
	Strong bool
}

// A Style is a colour together with a kind of line.
type Style uint8

// The styles.
const (
	Plain Style = iota
	Faint       // context and helping lines
	Created
	Deleted
	Changed
	Forbidden
)

func (s Style) String() string {
	return [...]string{"plain", "faint", "created", "deleted", "changed", "forbidden"}[s]
}

// A Shape is the outline of a node.
type Shape uint8

// The shapes.
const (
	Box  Shape = iota
	Pill       // a relation at which others end, a call or a check
	Dot        // the loose end of an arrow
)

// A Tip is the mark at one end of an edge.
type Tip uint8

// The tips.
const (
	Bare Tip = iota
	Arrow
	Diamond  // at a container
	Triangle // at a supertype
)

// The size above which a layout takes too long, and nobody could read it.
const (
	MaxNodes = 300
	MaxEdges = 500
)

// CodeTooLarge is the code of the error for a picture above the limits.
const CodeTooLarge diag.Code = "picture-too-large"

// CheckSize returns an error if so many nodes and edges are too many to draw.
func CheckSize(nodes, edges int) error {
	if nodes <= MaxNodes && edges <= MaxEdges {
		return nil
	}
	return errTooLarge()
}

func errTooLarge() error {
	return diag.Errorf(diag.Position{}, CodeTooLarge,
		"too large to draw: a picture holds at most %d boxes and %d arrows", MaxNodes, MaxEdges)
}

// connect makes every edge end at nodes. It drops the edges that lack an end,
// and gives a node of its own to an edge at which another one ends.
func (g *Graph) connect() {
	frames := map[Key]Key{}
	for _, n := range g.Nodes {
		frames[n.Key] = n.Frame
	}
	for dropped := true; dropped; {
		before, edges := len(g.Edges), map[Key]bool{}
		for _, e := range g.Edges {
			edges[e.Key] = true
		}
		exists := func(key Key) bool { _, isNode := frames[key]; return isNode || edges[key] }
		g.Edges = slices.DeleteFunc(g.Edges, func(e Edge) bool { return !exists(e.From) || !exists(e.To) })
		dropped = len(g.Edges) < before
	}
	ends := map[Key]bool{}
	for _, e := range g.Edges {
		ends[e.From], ends[e.To] = true, true
	}
	for i, e := range g.Edges {
		if ends[e.Key] {
			hinge := pill(e.Key, e.Label)
			hinge.Frame, hinge.Style, hinge.Strong = frames[e.From], e.Style, e.Strong
			g.Nodes = append(g.Nodes, hinge)
			g.Edges[i] = Edge{Key: e.Key + "-tail", From: e.From, To: e.Key, Tail: e.Tail, Style: e.Style}
			g.Edges = append(g.Edges, Edge{Key: e.Key + "-head", From: e.Key, To: e.To, Head: e.Head, Style: e.Style})
		}
	}
}

func pill(key Key, lines []string) Node {
	n := Node{Key: key, Shape: Pill}
	for i, line := range lines {
		if i == 0 {
			n.Title = line
		} else {
			n.Lines = append(n.Lines, Line{Text: line})
		}
	}
	return n
}

// explain adds a legend of the marked styles that g uses, if there are any,
// after an entry for the unmarked parts.
func (g *Graph) explain(plain string, words map[Style]string) {
	used := map[Style]bool{}
	for _, n := range g.Nodes {
		used[n.Style] = true
		for _, line := range n.Lines {
			used[line.Style] = true
		}
	}
	for _, e := range g.Edges {
		used[e.Style] = true
	}
	if plain != "" {
		g.Legend = append(g.Legend, Sample{Text: plain, Strong: true})
	}
	for style := Created; style <= Forbidden; style++ {
		if used[style] {
			g.Legend = append(g.Legend, Sample{Text: words[style], Style: style, Strong: true})
		}
	}
}
