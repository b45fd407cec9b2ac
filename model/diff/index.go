package diff

// A tally counts the nodes of each side that share a key. The sum of a side
// that has one node is that node.
type tally struct {
	counts [2]int32
	sums   [2]vertex
}

func (t tally) with(side int, v vertex, sign int32) tally {
	t.counts[side] += sign
	t.sums[side] += sign * v
	return t
}

func (t tally) isPair() bool { return t.counts == [2]int32{1, 1} }

// An index groups the free nodes by their shape and context, as contexts grow.
type index struct {
	*pairing
	shape  []uint64
	groups map[uint64]tally
	inB    map[uint64][]vertex // the nodes of B that have had each key, oldest first
	ripe   []uint64            // the keys that have been a pair
}

func newIndex(p *pairing, shape []uint64) *index {
	x := &index{pairing: p, shape: shape, groups: map[uint64]tally{}, inB: map[uint64][]vertex{}}
	for v := range vertex(len(p.nodes)) {
		if p.isFree(v) {
			x.add(v)
		}
	}
	return x
}

func (x *index) key(v vertex) uint64 { return mix(x.shape[v], x.contexts[v]) }

func (x *index) add(v vertex) {
	if key := x.count(v, 1); x.side(v) == sideB {
		x.inB[key] = append(x.inB[key], v)
	}
}

func (x *index) remove(v vertex) { x.count(v, -1) }

func (x *index) count(v vertex, sign int32) (key uint64) {
	key = x.key(v)
	t := x.groups[key].with(x.side(v), v, sign)
	x.groups[key] = t
	switch {
	case t.isPair():
		x.ripe = append(x.ripe, key)
	case t == tally{}:
		delete(x.groups, key)
		delete(x.inB, key)
	}
	return key
}

// nextPair returns two nodes that are alone with their key, or noVertex.
func (x *index) nextPair() (a, b vertex) {
	for len(x.ripe) > 0 {
		t := x.groups[x.ripe[0]]
		if x.ripe = x.ripe[1:]; t.isPair() {
			return t.sums[sideA], t.sums[sideB]
		}
	}
	return noVertex, noVertex
}

// twin returns the first node of B that has the key of a, or noVertex.
func (x *index) twin(a vertex) vertex {
	key := x.key(a)
	if x.groups[key].counts[sideB] == 0 {
		return noVertex
	}
	list := x.inB[key]
	for !x.isFree(list[0]) || x.key(list[0]) != key {
		list = list[1:]
	}
	x.inB[key] = list
	return list[0]
}
