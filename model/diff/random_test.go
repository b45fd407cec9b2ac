package diff_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/vtcl-go/vtcl/model/diff"
)

// A digraph has numbered nodes. As a model, each node is an item, and each arc a
// branch that refers to two of them.
type digraph struct {
	labels []int // of the nodes; 0 is none
	arcs   [][2]int
}

func randomDigraph(random *rand.Rand, nodes, arcs, labels int) digraph {
	g := digraph{labels: make([]int, nodes)}
	for i := range nodes {
		g.labels[i] = random.IntN(labels)
	}
	for range arcs {
		g.arcs = append(g.arcs, [2]int{random.IntN(nodes), random.IntN(nodes)})
	}
	return g
}

// rings returns rings of some lengths, in which each node looks like any other.
func rings(lengths ...int) (g digraph) {
	for _, length := range lengths {
		for i := range length {
			g.arcs = append(g.arcs, [2]int{len(g.labels) + i, len(g.labels) + (i+1)%length})
		}
		g.labels = append(g.labels, make([]int, length)...)
	}
	return g
}

// torus joins each node of a square to those at some offsets, both ways.
func torus(side int, offsets ...[2]int) digraph {
	g := digraph{labels: make([]int, side*side)}
	for node := range g.labels {
		for _, by := range offsets {
			other := (node/side+by[0])%side*side + (node%side+by[1])%side
			g.arcs = append(g.arcs, [2]int{node, other}, [2]int{other, node})
		}
	}
	return g
}

func (g digraph) renumbered(numbers []int) digraph {
	h := digraph{labels: make([]int, len(g.labels))}
	for node, label := range g.labels {
		h.labels[numbers[node]] = label
	}
	for _, arc := range g.arcs {
		h.arcs = append(h.arcs, [2]int{numbers[arc[0]], numbers[arc[1]]})
	}
	return h
}

func (g digraph) shuffled(random *rand.Rand) digraph {
	h := g.renumbered(random.Perm(len(g.labels)))
	random.Shuffle(len(h.arcs), func(i, j int) { h.arcs[i], h.arcs[j] = h.arcs[j], h.arcs[i] })
	return h
}

// xmi picks the ids, and the style of each reference, at random.
func (g digraph) xmi(random *rand.Rand) string {
	var b strings.Builder
	ids := random.Perm(len(g.labels))
	for node, label := range g.labels {
		fmt.Fprintf(&b, `<items xmi:id="_%d" tags="%s"/>`, ids[node], strings.Trim(fmt.Sprint(label), "0"))
	}
	ref := func(node int) string {
		if random.IntN(2) == 0 {
			return fmt.Sprintf("_%d", ids[node])
		}
		return fmt.Sprintf("//@items.%d", node)
	}
	for _, arc := range g.arcs {
		fmt.Fprintf(&b, `<branches best="%s"><about href="#%s"/></branches>`, ref(arc[0]), ref(arc[1]))
	}
	return shop("", b.String())
}

// isIsomorphic tries every renumbering that starts with numbers.
func (g digraph) isIsomorphic(h digraph, numbers []int) bool {
	if len(numbers) == len(g.labels) {
		sorted := func(arcs [][2]int) [][2]int {
			return slices.SortedFunc(slices.Values(arcs), func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
		}
		image := g.renumbered(numbers)
		return slices.Equal(image.labels, h.labels) && slices.Equal(sorted(image.arcs), sorted(h.arcs))
	}
	for next := range g.labels {
		if !slices.Contains(numbers, next) && g.isIsomorphic(h, append(numbers, next)) {
			return true
		}
	}
	return false
}

func compareDigraphs(tb testing.TB, random *rand.Rand, g, h digraph, opts diff.Options) *diff.Result {
	return compare(tb, load(tb, g.xmi(random)), load(tb, h.xmi(random)), opts)
}

var anyOrder = diff.Options{IgnoreOrder: true}

func TestEqualityAgreesWithBruteForce(t *testing.T) {
	random, equal := rand.New(rand.NewPCG(1, 1)), 0
	const trials = 300
	for range trials {
		g := randomDigraph(random, 2+random.IntN(4), 1+random.IntN(5), 1+random.IntN(2))
		h := g.shuffled(random)
		h.arcs[0][random.IntN(2)] = random.IntN(len(h.labels))
		want := g.isIsomorphic(h, nil)
		if want {
			equal++
		}
		if result := compareDigraphs(t, random, g, h, anyOrder); result.Equal() != want {
			t.Fatalf("%v and %v: equal is not %v:\n%s", g, h, want, lines(result))
		}
	}
	if equal < trials/10 || equal > trials*9/10 {
		t.Errorf("%d of %d pairs are equal, which tests little", equal, trials)
	}
}

// TestOneChange demands that a change is always found. Nameless objects are paired
// by a heuristic, so once in a while it may take more than one difference.
func TestOneChange(t *testing.T) {
	random, wordy := rand.New(rand.NewPCG(2, 2)), 0
	for trial := range 100 {
		g := randomDigraph(random, 20, 40, 9)
		if result := compareDigraphs(t, random, g, g, diff.Options{}); !result.Equal() {
			t.Fatalf("%v differs from itself:\n%s", g, lines(result))
		}
		h, place := digraph{slices.Clone(g.labels), slices.Clone(g.arcs)}, random.IntN(20)
		want := []diff.Kind{diff.AttributeChanged, diff.ReferenceRepointed, diff.ObjectRemoved, diff.ObjectAdded}[trial%4]
		switch want {
		case diff.AttributeChanged:
			h.labels[place] = 99
		case diff.ReferenceRepointed:
			h.arcs[place][1] = (h.arcs[place][1] + 1) % 20
		case diff.ObjectRemoved:
			h.arcs = slices.Delete(h.arcs, place, place+1)
		default:
			h.arcs = slices.Insert(h.arcs, place, [2]int{place, place})
		}
		for i, h := range []digraph{h, h.shuffled(random)} {
			opts := diff.Options{IgnoreOrder: i > 0}
			result := compareDigraphs(t, random, g, h, opts)
			if !slices.ContainsFunc(result.Differences, func(d diff.Difference) bool { return d.Kind == want }) {
				t.Errorf("trial %d with %+v: want %s, got\n%s", trial, opts, want, lines(result))
			}
			if len(result.Differences) > 1 {
				wordy++
			}
		}
	}
	if wordy > 3 {
		t.Errorf("%d of 200 changes took more than one difference", wordy)
	}
}

func TestSymmetricGraphs(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	// The rook's graph and Shrikhande's agree in every count of common neighbours.
	rook := torus(4, [2]int{0, 1}, [2]int{1, 0})
	for _, arc := range torus(4, [2]int{0, 2}, [2]int{2, 0}).arcs {
		if !slices.Contains(rook.arcs, arc) {
			rook.arcs = append(rook.arcs, arc)
		}
	}
	for name, c := range map[string][2]digraph{
		"one ring and two": {rings(2000), rings(1000, 1000)},
		"many rings":       {rings(slices.Repeat([]int{3}, 500)...), rings(append(slices.Repeat([]int{3}, 498), 6)...)},
		"strongly regular": {rook, torus(4, [2]int{0, 1}, [2]int{1, 0}, [2]int{1, 1})},
	} {
		if !compareDigraphs(t, random, c[0], c[0].shuffled(random), anyOrder).Equal() {
			t.Errorf("%s: a shuffled copy differs", name)
		}
		if compareDigraphs(t, random, c[0], c[1].shuffled(random), anyOrder).Equal() {
			t.Errorf("%s: they are equal", name)
		}
	}
}

// BenchmarkCompare takes models of 100,000 objects.
func BenchmarkCompare(b *testing.B) {
	random := rand.New(rand.NewPCG(4, 4))
	g := randomDigraph(random, 25_000, 75_000, 1)
	for name, c := range map[string][2]digraph{
		"equal":     {g, g},
		"one less":  {g, {g.labels, g.arcs[1:]}},
		"unrelated": {g, randomDigraph(random, 25_000, 75_000, 1)},
		"ring":      {rings(50_000), rings(50_000)},
		"two rings": {rings(50_000), rings(25_000, 25_000)},
		"triangles": {rings(slices.Repeat([]int{3}, 16_667)...), rings(slices.Repeat([]int{3}, 16_667)...)},
		"no arcs":   {{labels: make([]int, 100_000)}, {labels: make([]int, 99_999)}},
	} {
		b.Run(name, func(b *testing.B) {
			first, second := load(b, c[0].xmi(random)), load(b, c[1].shuffled(random).xmi(random))
			for b.Loop() {
				compare(b, first, second, anyOrder)
			}
		})
	}
}
