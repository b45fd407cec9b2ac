package diff

import (
	"context"
	"slices"
)

// findIsomorphism returns the partner of each node under an isomorphism between
// the two sides, or nil if there is none.
//
// Colour refinement settles ordinary models. Where symmetry is left, one node
// is paired with each of its candidates in turn and the refinement goes on.
func findIsomorphism(ctx context.Context, g *graph, ordered bool) ([]vertex, error) {
	if len(g.nodes) != 2*int(g.firstB) {
		return nil, nil
	}
	s := &search{partition: newPartition(g, ordered), visits: make([]int, len(g.nodes))}
	for v, n := range g.nodes {
		s.touch(vertex(v), uint64(n.label))
	}
	if !s.refine(ctx) || !s.splitByComponentSize(ctx) || !s.fix(ctx, slices.Clone(s.rows[sideA])) {
		return nil, context.Cause(ctx)
	}
	partners := make([]vertex, len(g.nodes))
	for i, a := range s.rows[sideA] {
		b := s.rows[sideB][i]
		partners[a], partners[b] = b, a
	}
	return partners, nil
}

type search struct {
	*partition
	visits []int // the last walk that reached each node
	walks  int
}

// component returns the nodes that edges connect with start, without going
// through a fixed node, nearest first.
func (s *search) component(start vertex) []vertex {
	s.walks++
	s.visits[start] = s.walks
	found := []vertex{start}
	for i := 0; i < len(found); i++ {
		s.neighbours(found[i], false, func(v vertex, _ uint64) {
			if s.visits[v] != s.walks && !s.isFixed(v) {
				s.visits[v], found = s.walks, append(found, v)
			}
		})
	}
	return found
}

// splitByComponentSize tells rings of different lengths apart, which
// refinement cannot, and the search only by trying each pair.
func (s *search) splitByComponentSize(ctx context.Context) bool {
	for v := range vertex(len(s.nodes)) {
		if !s.isTouched[v] && !s.isFixed(v) {
			members := s.component(v)
			for _, member := range members {
				s.touch(member, uint64(len(members)))
			}
		}
	}
	return s.refine(ctx)
}

// fix finds a partner for each of some nodes of A.
//
// It never goes back on a component that it has finished: any other image of
// that component would be isomorphic to the one found, and so serve no better.
func (s *search) fix(ctx context.Context, nodes []vertex) bool {
	for _, v := range nodes {
		if !s.isFixed(v) && !s.fixComponent(ctx, s.component(v)) {
			return false
		}
	}
	return true
}

func (s *search) fixComponent(ctx context.Context, members []vertex) bool {
	pivot := s.pivot(members)
	c, count := s.cells[s.cellOf[pivot]], len(s.cells)
	try := func(candidate vertex) bool {
		s.touch(pivot, 1)
		s.touch(candidate, 1)
		if s.refine(ctx) && s.fix(ctx, members) {
			return true
		}
		s.undo(count)
		return false
	}
	// The first candidate nearly always fits, so the rest are listed only if it does not.
	first := s.rows[sideB][c.end-1]
	if try(first) {
		return true
	}
	for _, candidate := range slices.Clone(s.rows[sideB][c.start:c.end]) {
		if ctx.Err() != nil {
			return false
		}
		if candidate != first && try(candidate) {
			return true
		}
	}
	return false
}

// pivot picks a member with the fewest candidates: the middle one of those, so
// that a long component tends to fall into halves.
func (s *search) pivot(members []vertex) vertex {
	var best []vertex
	for _, v := range members {
		size := s.cells[s.cellOf[v]].size()
		if len(best) > 0 && size < s.cells[s.cellOf[best[0]]].size() {
			best = best[:0]
		}
		if len(best) == 0 || size == s.cells[s.cellOf[best[0]]].size() {
			best = append(best, v)
		}
	}
	return best[len(best)/2]
}
