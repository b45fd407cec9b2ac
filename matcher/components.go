package matcher

import "slices"

// components returns the strongly connected components of the call graph of the
// patterns that are not yet normalized, callees first (Tarjan's algorithm).
func components(roots []*Pattern) [][]*Pattern {
	const finished = int(^uint(0) >> 1)
	var (
		groups [][]*Pattern
		stack  []*Pattern
		visit  func(p *Pattern) int
	)
	low := map[*Pattern]int{}
	visit = func(p *Pattern) int {
		if p.form != nil {
			return finished
		}
		if reached, seen := low[p]; seen {
			return reached
		}
		depth := len(stack)
		low[p] = depth
		stack = append(stack, p)
		for _, callee := range callees(p) {
			low[p] = min(visit(callee), low[p])
		}
		if low[p] == depth {
			groups = append(groups, slices.Clone(stack[depth:]))
			for _, member := range stack[depth:] {
				low[member] = finished
			}
			stack = stack[:depth]
		}
		return low[p]
	}
	for _, p := range roots {
		visit(p)
	}
	return groups
}

func callees(p *Pattern) []*Pattern {
	var called []*Pattern
	for _, body := range p.Bodies {
		for _, c := range body.Constraints {
			if c.Pattern != nil {
				called = append(called, c.Pattern)
			}
		}
	}
	return called
}
