package localsearch_test

import (
	"errors"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/matcher/internal/join"
	"github.com/vtcl-go/vtcl/matcher/localsearch"
	"github.com/vtcl-go/vtcl/model"
)

// largeGraph returns a graph that is large enough for two cores to share a
// search, and patterns with a join, a negation and a count over all of it.
func largeGraph(t *testing.T) (*model.Space, []*matcher.Pattern) {
	const nodeCount, edgeCount = 20_000, 70_000
	space, random := model.New(), rand.New(rand.NewPCG(1, 1))
	node, _ := space.NewEntity(model.None, model.Root)
	edge, _ := space.NewRelation(model.None, node, node)
	nodes := make([]model.ID, nodeCount)
	for i := range nodes {
		nodes[i], _ = space.NewEntity(node, model.Root)
	}
	for range edgeCount {
		if _, err := space.NewRelation(edge, nodes[random.IntN(nodeCount)], nodes[random.IntN(nodeCount)]); err != nil {
			t.Fatal(err)
		}
	}
	pattern := func(name string, params int, constraints ...matcher.Constraint) *matcher.Pattern {
		return &matcher.Pattern{Name: name, Params: make([]string, params), Bodies: []matcher.Body{{Locals: make([]string, 3), Constraints: constraints}}}
	}
	isEdge := func(vars ...matcher.Var) matcher.Constraint {
		return matcher.Constraint{Kind: matcher.Relation, Element: edge, Vars: vars}
	}
	linked, twoSteps := pattern("linked", 2, isEdge(2, 0, 1)), pattern("twoSteps", 2, isEdge(2, 0, 3), isEdge(4, 3, 1))
	unreached := pattern("unreached", 1, matcher.Constraint{Kind: matcher.Entity, Element: node, Vars: []matcher.Var{0}},
		matcher.Constraint{Kind: matcher.Neg, Pattern: linked, Vars: []matcher.Var{1, 0}})
	patterns := []*matcher.Pattern{
		twoSteps,
		unreached,
		pattern("count", 1, matcher.Constraint{Kind: matcher.Count, Pattern: twoSteps, Vars: []matcher.Var{1, 2}, Result: 0}),
		pattern("allReached", 0, matcher.Constraint{Kind: matcher.Neg, Pattern: unreached, Vars: []matcher.Var{0}}),
	}
	if err := matcher.Normalize(patterns...); err != nil {
		t.Fatal(err)
	}
	return space, patterns
}

func whole(p *matcher.Pattern) matcher.Query {
	return matcher.Query{Pattern: p, Args: make([]matcher.Value, len(p.Params)), Collects: true}
}

func TestASharedSearchFindsTheSameInASteadyOrder(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	space, patterns := largeGraph(t)
	list := func(q matcher.Query, cores int) (matches [][]matcher.Value) {
		runtime.GOMAXPROCS(cores)
		if err := localsearch.New(space, nil).Match(q, func(match []matcher.Value) bool {
			matches = append(matches, slices.Clone(match))
			return true
		}); err != nil {
			t.Fatal(err)
		}
		return matches
	}
	for _, p := range patterns[:2] {
		plain := whole(p)
		plain.Collects, plain.Early = false, true // so that nothing is listed ahead either
		want, got := list(plain, 2), list(whole(p), 2)
		if !slices.EqualFunc(got, list(whole(p), 1), slices.Equal) {
			t.Errorf("%s: the order depends on the cores", p.Name)
		}
		if slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("%s: the order is that of a plain search, so it was not shared", p.Name)
		}
		slices.SortFunc(got, slices.Compare)
		if slices.SortFunc(want, slices.Compare); !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("%s: got %d matches, which are not the %d of a plain search", p.Name, len(got), len(want))
		}
	}
	if got, want := list(whole(patterns[2]), 2), len(list(whole(patterns[0]), 2)); len(got) != 1 || got[0][0] != matcher.NumberValue(want) {
		t.Errorf("got %v for a count of %d", got, want)
	}
}

func TestANegationListsNothingAhead(t *testing.T) {
	space, patterns := largeGraph(t)
	m := localsearch.New(space, nil)
	if err := m.Match(whole(patterns[3]), func([]matcher.Value) bool { t.Error("some nodes have no edge to them"); return true }); err != nil {
		t.Fatal(err)
	}
	if work := m.(join.Meter).Work(); work > 2000 {
		t.Errorf("finding one of many unreached nodes has taken %d steps", work)
	}
}

func TestASharedSearchStops(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	space, patterns := largeGraph(t)
	errEnough, found := errors.New("enough"), 0
	const wanted = 100_000
	interrupt := func() error {
		if found > 2*wanted {
			return errEnough
		}
		return nil
	}
	err := localsearch.New(space, interrupt).Match(whole(patterns[0]), func([]matcher.Value) bool { found++; return found < wanted })
	if err != nil || found != wanted {
		t.Errorf("yield stopped at %d matches, but got %d and %v", wanted, found, err)
	}
	err = localsearch.New(space, interrupt).Match(whole(patterns[0]), func([]matcher.Value) bool { found++; return true })
	if !errors.Is(err, errEnough) {
		t.Errorf("got %v", err)
	}
	// The race detector would tell if a helper were still reading.
	if err := space.Delete(space.Limit() - 1); err != nil {
		t.Fatal(err)
	}
}
