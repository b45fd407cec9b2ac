package diff

import (
	"context"
	"encoding/binary"
	"slices"

	"github.com/vtcl-go/vtcl/model"
)

const (
	sideA = iota
	sideB
)

// A vertex numbers a node of a graph. Those of model A come first.
type vertex = int32

const noVertex vertex = -1

// A symbol numbers a text, the same way for both models. The empty one is 0.
type symbol = int32

// A graph is both models side by side, reduced to what counts.
type graph struct {
	models  [2]Model
	ordered bool
	nodes   []node
	firstB  vertex

	texts   []string
	symbols map[string]symbol
	// The features that stand for what is no relation.
	rootsFeature, childrenFeature symbol
}

// A node is an object, or something outside the model that the model points at.
type node struct {
	element model.ID
	role    role
	class   symbol // the names of its types
	name    symbol // if that counts; for an outsider, all that is known of it
	// label is equal for two nodes if and only if all but their edges is.
	label      symbol
	attributes []attribute // by feature, and then in list order
	out, in    []edge      // out is by feature, and then in list order
}

// An attribute is one value of a feature. A default is left out.
type attribute struct {
	feature symbol
	value   symbol // in a spelling that equal values share
	shown   string
}

type edge struct {
	feature  symbol
	name     symbol // of the relation, if that counts
	place    int32  // in its list, from 1; 0 if it has no order
	other    vertex
	relation model.ID
	holds    bool // its source holds its target
}

func newGraph(ctx context.Context, models [2]Model, opts Options) (*graph, error) {
	g := &graph{models: models, ordered: !opts.IgnoreOrder, texts: []string{""}, symbols: map[string]symbol{"": 0}}
	g.rootsFeature, g.childrenFeature = g.pseudoFeature("the roots"), g.pseudoFeature("the children")
	surveys := [2]*survey{newSurvey(models[sideA].Space()), newSurvey(models[sideB].Space())}
	surveys[sideA].shareTypes(surveys[sideB])
	surveys[sideB].shareTypes(surveys[sideA])
	for side, s := range surveys {
		g.firstB = vertex(len(g.nodes))
		if err := newBuilder(g, models[side], s, opts).build(ctx); err != nil {
			return nil, err
		}
	}
	g.addIncoming()
	g.addLabels()
	return g, nil
}

func (g *graph) side(v vertex) int {
	if v < g.firstB {
		return sideA
	}
	return sideB
}

func (g *graph) space(v vertex) *model.Space { return g.models[g.side(v)].Space() }

func (g *graph) symbol(text string) symbol {
	s, ok := g.symbols[text]
	if !ok {
		s = symbol(len(g.texts))
		g.symbols[text], g.texts = s, append(g.texts, text)
	}
	return s
}

// pseudoPrefix sets the features that the comparison makes up apart from the models' own.
const pseudoPrefix = "\x00"

func (g *graph) pseudoFeature(name string) symbol { return g.symbol(pseudoPrefix + name) }

func (g *graph) addIncoming() {
	counts, total := make([]int32, len(g.nodes)), 0
	for v := range g.nodes {
		for _, e := range g.nodes[v].out {
			counts[e.other]++
			total++
		}
	}
	room := make([]edge, total)
	for v, count := range counts {
		g.nodes[v].in, room = room[:0:count], room[count:]
	}
	for v := range g.nodes {
		for _, e := range g.nodes[v].out {
			target := &g.nodes[e.other]
			e.other = vertex(v)
			target.in = append(target.in, e)
		}
	}
}

func (g *graph) addLabels() {
	labels := map[string]symbol{}
	var key []byte
	for v := range g.nodes {
		n := &g.nodes[v]
		key = appendPair(append(key[:0], byte(n.role)), n.class, n.name)
		for _, a := range n.attributes {
			key = appendPair(key, a.feature, a.value)
		}
		label, ok := labels[string(key)]
		if !ok {
			label = symbol(len(labels))
			labels[string(key)] = label
		}
		n.label = label
	}
}

func appendPair(key []byte, a, b symbol) []byte {
	return binary.LittleEndian.AppendUint64(key, uint64(a)<<32|uint64(b))
}

// neighbours calls visit for each edge at v, with a hash of what the edge is
// and which way it runs.
func (g *graph) neighbours(v vertex, ordered bool, visit func(other vertex, colour uint64)) {
	for direction, edges := range [...][]edge{g.nodes[v].out, g.nodes[v].in} {
		for _, e := range edges {
			visit(e.other, e.colour(direction, ordered))
		}
	}
}

const (
	outward = iota
	inward
)

func (e edge) colour(direction int, ordered bool) uint64 {
	rest := uint64(direction)
	if e.holds {
		rest |= 2
	}
	if ordered {
		rest |= uint64(e.place) << 2
	}
	return mix(uint64(e.feature)<<32|uint64(e.name), rest)
}

// mix hashes a pair. Sums of such hashes stand for bags.
func mix(a, b uint64) uint64 { return scramble(scramble(a) + b) }

// scramble is the output function of the SplitMix64 generator.
func scramble(x uint64) uint64 {
	x += 0x9E3779B97F4A7C15
	x = (x ^ x>>30) * 0xBF58476D1CE4E5B9
	x = (x ^ x>>27) * 0x94D049BB133111EB
	return x ^ x>>31
}

// cutFeature splits the items of one feature off a list that is sorted by feature.
func cutFeature[T interface{ key() symbol }](items []T, feature symbol) (run, rest []T) {
	size := slices.IndexFunc(items, func(item T) bool { return item.key() != feature })
	if size < 0 {
		return items, nil
	}
	return items[:size], items[size:]
}

// byFeature calls visit for each feature of two sorted lists, with its items in each.
func byFeature[T interface{ key() symbol }](a, b []T, visit func(feature symbol, a, b []T)) {
	for len(a)+len(b) > 0 {
		var feature symbol
		if len(b) == 0 || len(a) > 0 && a[0].key() < b[0].key() {
			feature = a[0].key()
		} else {
			feature = b[0].key()
		}
		var runA, runB []T
		runA, a = cutFeature(a, feature)
		runB, b = cutFeature(b, feature)
		visit(feature, runA, runB)
	}
}

func (a attribute) key() symbol { return a.feature }
func (e edge) key() symbol      { return e.feature }
