package diff

import "slices"

// comparisons is about how many candidates are looked at in one pass, unless
// there are so many free nodes that each needs the minimum.
const (
	comparisons   = 1 << 19
	minCandidates = 4
)

// A likeness finds partners for nodes that have changed. The candidates for a
// node are those that hang on the partners of its neighbours in the same way.
type likeness struct {
	*pairing
	window int                 // how many candidates each neighbour puts forward
	around map[anchor][]vertex // the nodes of B that were free, by what they hang on
	mine   []uint64
	theirs []uint64
	seen   []bool // the candidates that the current node has been compared with
}

type anchor struct {
	node   vertex
	colour uint64
}

// near returns the best partner that shares three quarters of its traits with a.
func (l *likeness) near(a vertex) vertex { return l.best(a, 0.74) }

// fair is like near for more than a half.
func (l *likeness) fair(a vertex) vertex { return l.best(a, 0.5) }

// prepare runs on first use, when most nodes are paired already.
func (l *likeness) prepare() {
	l.around, l.seen = map[anchor][]vertex{}, make([]bool, len(l.nodes))
	free := 1
	for b := l.firstB; int(b) < len(l.nodes); b++ {
		if l.isFree(b) {
			free++
			l.neighbours(b, false, func(other vertex, colour uint64) {
				l.around[anchor{other, colour}] = append(l.around[anchor{other, colour}], b)
			})
		}
	}
	for a := range l.firstB {
		if l.isFree(a) {
			free++
		}
	}
	l.window = max(comparisons/free, minCandidates)
}

func (l *likeness) best(a vertex, score float64) vertex {
	if l.around == nil {
		l.prepare()
	}
	best, budget := noVertex, 4*l.window
	l.mine = l.traits(l.mine[:0], a)
	var compared []vertex
	l.neighbours(a, false, func(other vertex, colour uint64) {
		if l.partners[other] == noVertex || len(compared) >= budget {
			return
		}
		for _, b := range l.candidates(anchor{l.partners[other], colour}) {
			if l.seen[b] {
				continue
			}
			l.seen[b], compared = true, append(compared, b)
			if s := l.score(a, b); s > score {
				best, score = b, s
			}
		}
	})
	for _, b := range compared {
		l.seen[b] = false
	}
	return best
}

// candidates returns the first free nodes at an anchor, and forgets the paired ones among them.
func (l *likeness) candidates(at anchor) []vertex {
	list := l.around[at]
	end, free := 0, 0
	for ; end < len(list) && free < l.window; end++ {
		if l.isFree(list[end]) {
			list[free] = list[end]
			free++
		}
	}
	if end > free {
		copy(list[end-free:end], list[:free])
		list = list[end-free:]
		l.around[at] = list
	}
	return list[:free]
}

// score returns the share of their traits that b has in common with a, whose traits are at hand.
func (l *likeness) score(a, b vertex) float64 {
	n := &l.nodes[b]
	if n.role != l.nodes[a].role || len(n.attributes)+len(n.out)+len(n.in) > 2*len(l.mine) {
		return 0
	}
	l.theirs = l.traits(l.theirs[:0], b)
	shared := 0
	for mine, theirs := l.mine, l.theirs; len(mine) > 0 && len(theirs) > 0; {
		switch {
		case mine[0] < theirs[0]:
			mine = mine[1:]
		case mine[0] > theirs[0]:
			theirs = theirs[1:]
		default:
			shared, mine, theirs = shared+1, mine[1:], theirs[1:]
		}
	}
	return 2 * float64(shared) / float64(len(l.mine)+len(l.theirs))
}

// traits appends a hash for the class, the name, each value and each edge of v, sorted.
func (l *likeness) traits(dst []uint64, v vertex) []uint64 {
	const classTrait, nameTrait, unpaired = 1 << 62, 1 << 61, 1 << 60
	n := &l.nodes[v]
	if dst = append(dst, mix(classTrait, uint64(n.class))); n.name != 0 {
		dst = append(dst, mix(nameTrait, uint64(n.name)))
	}
	for _, a := range n.attributes {
		dst = append(dst, mix(uint64(a.feature), uint64(a.value)))
	}
	l.neighbours(v, false, func(other vertex, colour uint64) {
		who := unpaired | uint64(l.nodes[other].label)
		if partner := l.partners[other]; partner != noVertex {
			who = uint64(min(other, partner))
		}
		dst = append(dst, mix(colour, who))
	})
	slices.Sort(dst)
	return dst
}
