package job

import (
	"context"
	"maps"

	"github.com/vtcl-go/vtcl/cmd/internal/picture"
)

const (
	// maxShapes bounds the boxes and arrows in all the pictures of a run, and
	// maxLaidOut those in all its layouts.
	maxShapes  = 60_000
	maxLaidOut = 400
	// A layout is too roomy for a graph if it has more than roomyNodes places,
	// and more than roomyFactor for each node of the graph.
	roomyNodes  = 40
	roomyFactor = 2.5
)

// A film collects the shots of a run. They share a layout for as long as that
// stays readable, which in all but long runs is to the end.
type film struct {
	scenes  []*scene
	shots   int
	shapes  int
	laidOut int // in the scenes before the last
}

// A scene is a row of shots with one layout.
type scene struct {
	shots  []shot
	nodes  map[picture.Key]bool
	routes map[route]bool
	fewest int // nodes in a graph
}

// A route is the nth edge between two nodes.
type route struct {
	from, to picture.Key
	nth      int
}

func (f *film) newScene() {
	if len(f.scenes) > 0 {
		f.laidOut += len(f.last().nodes) + len(f.last().routes)
	}
	f.scenes = append(f.scenes, &scene{fewest: picture.MaxNodes})
}

func (f *film) last() *scene { return f.scenes[len(f.scenes)-1] }

// add returns the index of the picture that a shot will give.
func (f *film) add(s shot) int {
	if len(f.scenes) == 0 || s.graph != nil && !f.last().admit(s.graph) {
		if f.newScene(); s.graph != nil {
			f.last().admit(s.graph)
		}
	}
	if s.graph != nil {
		f.shapes += len(s.graph.Nodes) + len(s.graph.Edges)
	}
	f.last().shots = append(f.last().shots, s)
	f.shots++
	return f.shots - 1
}

func (f *film) isFull() bool { return f.shapes > maxShapes || f.laidOut > maxLaidOut }

// admit makes room for a graph, unless the layout would grow too large.
func (s *scene) admit(g *picture.Graph) bool {
	nodes, routes, between := map[picture.Key]bool{}, map[route]bool{}, map[route]int{}
	maps.Copy(nodes, s.nodes)
	maps.Copy(routes, s.routes)
	for _, n := range g.Nodes {
		nodes[n.Key] = true
	}
	for _, e := range g.Edges {
		ends := route{from: e.From, to: e.To}
		routes[route{e.From, e.To, between[ends]}] = true
		between[ends]++
	}
	fewest := min(s.fewest, len(g.Nodes))
	if picture.CheckSize(len(nodes), len(routes)) != nil || float64(len(nodes)) > max(roomyNodes, roomyFactor*float64(fewest)) {
		return false
	}
	s.nodes, s.routes, s.fewest = nodes, routes, fewest
	return true
}

func (f *film) develop(ctx context.Context, a *album) []Picture {
	var pictures []Picture
	for _, s := range f.scenes {
		pictures = append(pictures, a.develop(ctx, s.shots...)...)
	}
	return pictures
}

// difference returns after with its changes marked, if both can be drawn together.
func difference(before, after shot) shot {
	if before.graph == nil || after.graph == nil {
		return after
	}
	g := picture.Compare(before.graph, after.graph)
	if picture.CheckSize(len(g.Nodes), len(g.Edges)) != nil {
		return after
	}
	g.Legend = nil // it would change the size of the picture from step to step
	return shot{graph: g}
}
