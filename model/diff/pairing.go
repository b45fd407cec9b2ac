package diff

import (
	"context"
	"slices"

	"github.com/vtcl-go/vtcl/model/internal/whole"
)

// sight is how many edges far the shape of a node reaches.
const sight = 3

// A pairing finds corresponding nodes in two models that differ, from the
// surest evidence to the weakest. Each new pair is evidence for its neighbours.
type pairing struct {
	*graph
	partners []vertex
	// shapes hash each node with its surroundings, from 0 to sight edges far.
	shapes [sight + 1][]uint64
	// contexts hash the edges of each node that lead to paired nodes.
	contexts []uint64
	indexes  []*index
	frontier []vertex        // nodes of A next to a recent pair
	steady   map[anchor]bool // by holder and feature: the answers of isSteady
}

// pairUp returns the partner of each node, or noVertex.
func pairUp(ctx context.Context, g *graph) ([]vertex, error) {
	p := &pairing{graph: g, partners: slices.Repeat([]vertex{noVertex}, len(g.nodes)), contexts: make([]uint64, len(g.nodes))}
	p.steady = map[anchor]bool{}
	p.hashShapes()
	p.pairUnique(p.identityKey)
	for reach := sight; reach >= 0 && ctx.Err() == nil; reach-- {
		p.pairUnique(func(v vertex) (uint64, bool) { return p.shapes[reach][v], reach > 0 || p.hasContent(v) })
		if p.indexes == nil {
			p.indexes = []*index{newIndex(p, p.shapes[sight]), newIndex(p, p.shapes[0])}
		}
		p.spread() // known neighbours are surer than a shape that reaches less far
	}
	alike := &likeness{pairing: p}
	for _, guess := range []func(vertex) vertex{p.inSamePlace, p.afterPredecessor, p.indexes[0].twin, p.indexes[1].twin, p.inSteadyList, alike.near, alike.fair} {
		if err := p.guessAll(ctx, guess); err != nil {
			return nil, err
		}
	}
	p.pairUnique(func(v vertex) (uint64, bool) { return p.shapes[0][v], p.hasContent(v) })
	return p.partners, nil
}

func (p *pairing) isFree(v vertex) bool { return p.partners[v] == noVertex && !p.isOutside(v) }

func (g *graph) isOutside(v vertex) bool {
	return g.nodes[v].role == outsider || g.nodes[v].role == folder
}

func (p *pairing) hasContent(v vertex) bool {
	return p.nodes[v].name != 0 || len(p.nodes[v].attributes) > 0
}

// hashShapes does not look up to containers: a change anywhere in one would
// alter the shape of everything in it.
func (p *pairing) hashShapes() {
	for reach := range p.shapes {
		p.shapes[reach] = make([]uint64, len(p.nodes))
		for v, n := range p.nodes {
			shape := scramble(uint64(n.label))
			for direction, edges := range [...][]edge{n.out, n.in} {
				for _, e := range edges {
					if reach > 0 && (direction == outward || !e.holds) {
						shape += mix(e.colour(direction, false), p.shapes[reach-1][e.other])
					}
				}
			}
			p.shapes[reach][v] = shape
		}
	}
}

// identityKey is the class and name of a node that has a name.
func (p *pairing) identityKey(v vertex) (uint64, bool) {
	n := &p.nodes[v]
	name := n.name
	if a := p.namingAttribute(v); name == 0 && a != nil {
		name = a.value
	}
	return mix(uint64(n.class)<<32|uint64(name), uint64(n.role)), name != 0 || p.isOutside(v)
}

// pairUnique pairs the nodes that are alone on their sides with their key.
func (p *pairing) pairUnique(keyOf func(vertex) (key uint64, ok bool)) {
	groups := map[uint64]tally{}
	for v := range vertex(len(p.nodes)) {
		if key, ok := keyOf(v); ok && p.partners[v] == noVertex {
			groups[key] = groups[key].with(p.side(v), v, 1)
		}
	}
	for a := range p.firstB {
		if key, ok := keyOf(a); ok && p.partners[a] == noVertex && groups[key].isPair() {
			p.pair(a, groups[key].sums[sideB])
		}
	}
}

func (p *pairing) pair(a, b vertex) {
	for _, x := range p.indexes {
		x.remove(a)
		x.remove(b)
	}
	p.partners[a], p.partners[b] = b, a
	for _, v := range [...]vertex{a, b} {
		p.neighbours(v, false, func(other vertex, colour uint64) {
			if p.isFree(other) {
				p.extendContext(other, mix(colour, uint64(a)))
			}
		})
	}
}

func (p *pairing) extendContext(v vertex, with uint64) {
	for _, x := range p.indexes {
		x.remove(v)
	}
	p.contexts[v] += with
	for _, x := range p.indexes {
		x.add(v)
	}
	if p.side(v) == sideA {
		p.frontier = append(p.frontier, v)
	}
}

// spread makes every pair that an index is sure of, the stricter index first.
func (p *pairing) spread() {
	for i := 0; i < len(p.indexes); i++ {
		if a, b := p.indexes[i].nextPair(); a != noVertex {
			p.pair(a, b)
			i = -1
		}
	}
}

// guessAll asks guess for a partner for each free node of A. It stays next to
// its last guess while it can, so that free choices agree with each other.
func (p *pairing) guessAll(ctx context.Context, guess func(vertex) vertex) error {
	asked := make([]bool, p.firstB)
	p.frontier = p.frontier[:0]
	for next, step := vertex(0), 0; next < p.firstB || len(p.frontier) > 0; step++ {
		if err := whole.Poll(ctx, step); err != nil {
			return err
		}
		a := next
		if last := len(p.frontier) - 1; last >= 0 {
			a, p.frontier = p.frontier[last], p.frontier[:last]
		} else {
			next++
		}
		if !p.isFree(a) || asked[a] {
			continue
		}
		asked[a] = true
		if b := guess(a); b != noVertex {
			known := len(p.frontier)
			p.pair(a, b)
			p.spread()
			slices.Reverse(p.frontier[known:]) // to take them in the order of their lists
		}
	}
	return nil
}
