package diff

import "slices"

// inSamePlace returns the node that stands where a does, if it has the same neighbours.
func (p *pairing) inSamePlace(a vertex) vertex {
	if b := p.across(a); b != noVertex && p.contexts[a] == p.contexts[b] {
		return b
	}
	return noVertex
}

// afterPredecessor picks, of several twins of a, the one that keeps the order of its list.
func (p *pairing) afterPredecessor(a vertex) vertex {
	up, ok := p.holder(a)
	if !p.ordered || !ok || up.place < 2 {
		return noVertex
	}
	before := p.partners[p.list(up.other, up.feature)[up.place-2].other]
	if before == noVertex {
		return noVertex
	}
	if up, ok = p.holder(before); !ok || up.place == 0 {
		return noVertex
	}
	rest, twins := p.list(up.other, up.feature)[up.place:], p.indexes[1]
	if len(rest) == 0 || !p.isFree(rest[0].other) || twins.key(rest[0].other) != twins.key(a) {
		return noVertex
	}
	return rest[0].other
}

// inSteadyList returns the node that stands where a does, if nothing in the list has shifted.
func (p *pairing) inSteadyList(a vertex) vertex {
	b := p.across(a)
	if up, _ := p.holder(a); b != noVertex && p.isSteady(up) {
		return b
	}
	return noVertex
}

// across returns the node that stands where a does, in a list that has kept its
// length, if it is free and has the same class and name.
func (p *pairing) across(a vertex) vertex {
	up, ok := p.holder(a)
	if !p.ordered || !ok || up.place == 0 || p.partners[up.other] == noVertex {
		return noVertex
	}
	listA, listB := p.list(up.other, up.feature), p.list(p.partners[up.other], up.feature)
	if len(listA) != len(listB) {
		return noVertex
	}
	b := listB[up.place-1].other
	keyA, _ := p.identityKey(a)
	if keyB, _ := p.identityKey(b); !p.isFree(b) || keyA != keyB {
		return noVertex
	}
	return b
}

// isSteady reports whether each paired member of a list has kept its place.
func (p *pairing) isSteady(up edge) bool {
	key := anchor{up.other, uint64(up.feature)}
	steady, known := p.steady[key]
	if !known {
		steady = slices.EqualFunc(p.list(up.other, up.feature), p.list(p.partners[up.other], up.feature), func(x, y edge) bool {
			return p.partners[x.other] == y.other || p.isFree(x.other) && p.isFree(y.other)
		})
		p.steady[key] = steady
	}
	return steady
}

// holder returns the first edge by which something holds v.
func (g *graph) holder(v vertex) (edge, bool) {
	if i := slices.IndexFunc(g.nodes[v].in, func(e edge) bool { return e.holds }); i >= 0 {
		return g.nodes[v].in[i], true
	}
	return edge{}, false
}

// list returns the edges that leave v by one feature.
func (g *graph) list(v vertex, feature symbol) []edge {
	from := func(feature symbol) int {
		i, _ := slices.BinarySearchFunc(g.nodes[v].out, feature, func(e edge, f symbol) int { return int(e.feature - f) })
		return i
	}
	return g.nodes[v].out[from(feature):from(feature+1)]
}
