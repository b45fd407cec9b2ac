package picture

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/diff"
	"github.com/vtcl-go/vtcl/model/emf"
	"github.com/vtcl-go/vtcl/model/store"
)

// Difference returns one graph of two models, with what differs marked. The
// focus of opts is in b. Without one, models that are too large are cut down to
// what is at most opts.Depth steps from a difference. There is no raw form, since
// the entities of attribute values have no counterparts.
func Difference(ctx context.Context, a, b *store.Store, opts ModelOptions) (*Graph, error) {
	opts.Raw = false
	result, err := diff.Compare(ctx, a, b, diff.Options{})
	if err != nil {
		return nil, err
	}
	var inA []model.ID
	for _, e := range opts.Focus {
		inA = append(inA, result.Original(e))
	}
	g, err := drawDifference(a, b, result, opts, inA, opts.Focus)
	if err != nil && len(opts.Focus) == 0 { // too large
		inA, inB := []model.ID{model.None}, []model.ID{model.None}
		for _, d := range result.Differences {
			inA = append(inA, d.A, a.Space().Target(d.RelationA))
			inB = append(inB, d.B, b.Space().Target(d.RelationB))
		}
		if g, err = drawDifference(a, b, result, opts, inA, inB); err == nil && !result.Equal() {
			g.Notes = append(g.Notes, "Only what is near a difference is shown.")
		}
	}
	if err != nil {
		return nil, err
	}
	switch {
	case result.Equal():
		g.Notes = append(g.Notes, "The models are equal.")
	case slices.ContainsFunc(result.Differences, func(d diff.Difference) bool { return d.Kind == diff.OrderChanged }):
		g.Notes = append(g.Notes, "The order of a list differs, which the picture does not show.")
	case len(g.Legend) == 1: // nothing is marked
		g.Notes = append(g.Notes, "What differs is not in the picture; vtcl diff lists it.")
	}
	return g, nil
}

func drawDifference(a, b *store.Store, result *diff.Result, opts ModelOptions, focusA, focusB []model.ID) (*Graph, error) {
	opts.Focus = focusA
	old, err := newSurvey(a, opts).selectEntities()
	if err != nil {
		return nil, err
	}
	opts.Focus = focusB
	current, err := newSurvey(b, opts).selectEntities()
	if err != nil {
		return nil, err
	}
	// What is in view on one side only would look as if it came or went.
	for known := 0; known < len(old.order)+len(current.order); {
		known = len(old.order) + len(current.order)
		for _, e := range old.order {
			current.add(result.Counterpart(e))
		}
		for _, e := range current.order {
			old.add(result.Original(e))
		}
	}
	before, err := old.draw(func(e model.ID) Key {
		if same := counterpart(old.survey, current.survey, result, e); same != model.None {
			return keyOf(b.Space(), same)
		}
		return "old-" + keyOf(a.Space(), e)
	})
	if err != nil {
		return nil, err
	}
	after, err := current.draw(func(e model.ID) Key { return keyOf(b.Space(), e) })
	if err != nil {
		return nil, err
	}
	g := Compare(before, after)
	if opts.Unlimited {
		return g, nil
	}
	return g, CheckSize(len(g.Nodes), len(g.Edges))
}

// counterpart returns what e is in the other model. What the comparison leaves
// out goes by its name, or by its href if it is a proxy.
func counterpart(a, b *survey, result *diff.Result, e model.ID) model.ID {
	if same := result.Counterpart(e); same != model.None || !a.space.IsEntity(e) || a.role(e) != asOutside {
		return same
	}
	if a.models.Kind(e) == emf.Proxy {
		for _, proxy := range b.children(b.space.Lookup("nemf.ecore.proxies")) {
			if b.space.Value(proxy) == a.space.Value(e) {
				return proxy
			}
		}
		return model.None
	}
	return b.space.Lookup(a.space.FQN(e))
}

// Compare lays two graphs over each other, such as those of two steps of a run,
// and marks what is created, deleted and changed. Nodes and frames correspond by
// their keys, and edges by their ends and labels.
func Compare(before, after *Graph) *Graph {
	g := &Graph{Frames: slices.Clone(after.Frames), showing: after.showing}
	for _, frame := range before.Frames {
		if !slices.ContainsFunc(after.Frames, func(other Frame) bool { return other.Key == frame.Key }) {
			frame.Style = Deleted
			g.Frames = append(g.Frames, frame)
		}
	}
	for i, frame := range after.Frames {
		if !slices.ContainsFunc(before.Frames, func(other Frame) bool { return other.Key == frame.Key }) {
			g.Frames[i].Style = Created
		}
	}
	for old, current := range pairs(before.Nodes, after.Nodes, func(n Node) string { return string(n.Key) }) {
		g.Nodes = append(g.Nodes, compareNodes(old, current))
	}
	for old, current := range pairs(before.Edges, after.Edges, Edge.look) {
		edge := *cmp.Or(current, old)
		if edge.Style = styleOf(old, current, edge.Style); current == nil {
			edge.Key += "-old" // its element may live on between other ends
		}
		g.Edges = append(g.Edges, edge)
	}
	g.explain("unchanged", map[Style]string{Created: "added", Deleted: "removed", Changed: "changed"})
	return g
}

func (e Edge) look() string {
	return fmt.Sprintf("%q %q %d %d %q", e.From, e.To, e.Tail, e.Head, e.Label)
}

func compareNodes(old, current *Node) Node {
	n := *cmp.Or(current, old)
	if n.Style = styleOf(old, current, n.Style); old == nil || current == nil {
		return n
	}
	n.Lines = nil
	if old.Title != current.Title {
		n.Lines = append(n.Lines, Line{Text: "was " + old.Title, Style: Changed})
	}
	if old.Frame != current.Frame {
		n.Lines = append(n.Lines, Line{Text: "moved", Style: Changed})
	}
	for was, is := range pairs(old.Lines, current.Lines, func(line Line) string { return line.Text }) {
		line := *cmp.Or(is, was)
		if line.Style != Faint {
			line.Style = styleOf(was, is, line.Style)
		} else if is == nil {
			continue
		}
		n.Lines = append(n.Lines, line)
	}
	if slices.ContainsFunc(n.Lines, func(line Line) bool { return line.Style > Faint }) {
		n.Style = Changed
	}
	return n
}

func styleOf[T any](old, current *T, kept Style) Style {
	switch {
	case old == nil:
		return Created
	case current == nil:
		return Deleted
	}
	return kept
}

// pairs yields each old item with a current one of the same identity or nil,
// and then nil with each current item that is left.
func pairs[T any](old, current []T, identity func(T) string) iter.Seq2[*T, *T] {
	return func(yield func(*T, *T) bool) {
		waiting, taken := map[string][]int{}, make([]bool, len(current))
		for i, item := range current {
			waiting[identity(item)] = append(waiting[identity(item)], i)
		}
		for i, item := range old {
			var same *T
			if queue := waiting[identity(item)]; len(queue) > 0 {
				same, taken[queue[0]], waiting[identity(item)] = &current[queue[0]], true, queue[1:]
			}
			if !yield(&old[i], same) {
				return
			}
		}
		for i := range current {
			if !taken[i] && !yield(nil, &current[i]) {
				return
			}
		}
	}
}
