// Package matchertest holds the brute-force matcher that defines the meaning of
// a pattern, and the suite that any engine must pass. To test one:
//
//	func TestMyEngine(t *testing.T) { matchertest.Run(t, mine.New) }
package matchertest

import (
	"errors"
	"slices"
	"testing"

	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/model"
)

// Run checks an engine on cases with known answers, on the rules of the
// [matcher.Matcher] interface, and against [BruteForce] on random cases.
func Run(t *testing.T, engine matcher.Engine) {
	t.Helper()
	for _, test := range []struct {
		name string
		run  func(*fixture)
	}{
		{"injectivity", testInjectivity},
		{"counts and negation", testAggregates},
		{"recursion under deletion in a cycle", testRecursion},
		{"input parameters", testInputs},
		{"nested queries", testNesting},
		{"failing checks", testFailingCheck},
		{"interruption", testInterruption},
	} {
		t.Run(test.name, func(t *testing.T) { test.run(newFixture(t, engine)) })
	}
	t.Run("random cases", func(t *testing.T) {
		const cases = 150
		for seed := range uint64(cases) {
			if err := CheckSeed(seed, engine); err != nil {
				t.Fatal(err)
			}
		}
	})
}

// A fixture is a graph of numbered nodes, and a matcher on it.
type fixture struct {
	*testing.T
	matcher    matcher.Matcher
	space      *model.Space
	node, edge model.ID // the types
	nodes      []model.ID
	interrupt  error
}

func newFixture(t *testing.T, engine matcher.Engine) *fixture {
	f := &fixture{T: t, space: model.New()}
	f.node = must(f.space.NewEntity(model.None, model.Root))
	f.edge = must(f.space.NewRelation(model.None, f.node, f.node))
	f.matcher = engine(f.space, func() error { return f.interrupt })
	t.Cleanup(f.matcher.Close)
	return f
}

// link adds an edge, and the nodes up to its ends.
func (f *fixture) link(from, to int) model.ID {
	for len(f.nodes) <= max(from, to) {
		f.nodes = append(f.nodes, must(f.space.NewEntity(f.node, model.Root)))
	}
	return must(f.space.NewRelation(f.edge, f.nodes[from], f.nodes[to]))
}

func (f *fixture) ok(err error) {
	f.Helper()
	if err != nil {
		f.Fatal(err)
	}
}

func vars(v ...matcher.Var) []matcher.Var { return v }

func (f *fixture) isNode(v matcher.Var) matcher.Constraint {
	return matcher.Constraint{Kind: matcher.Entity, Element: f.node, Vars: vars(v)}
}

func (f *fixture) isEdge(r, from, to matcher.Var) matcher.Constraint {
	return matcher.Constraint{Kind: matcher.Relation, Element: f.edge, Vars: vars(r, from, to)}
}

// pattern returns a pattern of one body, with room for three locals.
func pattern(params int, shareable bool, constraints ...matcher.Constraint) *matcher.Pattern {
	return &matcher.Pattern{Name: "p", Params: make([]string, params), Shareable: shareable, Bodies: []matcher.Body{body(constraints...)}}
}

func body(constraints ...matcher.Constraint) matcher.Body {
	return matcher.Body{Locals: make([]string, 3), Constraints: constraints}
}

func (f *fixture) query(p *matcher.Pattern, args ...matcher.Value) ([]tuple, error) {
	f.Helper()
	f.ok(matcher.Normalize(p))
	return collect(f.matcher, matcher.Query{Pattern: p, Args: append(args, make(tuple, len(p.Params)-len(args))...)})
}

// expect checks the matches of p, in which a node stands as its number.
func (f *fixture) expect(p *matcher.Pattern, want ...[]int) {
	f.Helper()
	matches, err := f.query(p)
	f.ok(err)
	var got [][]int
	for _, match := range matches {
		var numbers []int
		for _, v := range match {
			n, isNumber := v.Number()
			if !isNumber {
				n = slices.Index(f.nodes, v.Element())
			}
			numbers = append(numbers, n)
		}
		got = append(got, numbers)
	}
	if !slices.EqualFunc(got, want, slices.Equal) {
		f.Errorf("got %v, want %v", got, want)
	}
}

func testInjectivity(f *fixture) {
	f.link(0, 1)
	f.link(0, 1)
	f.link(1, 1)
	f.expect(pattern(2, false, f.isEdge(2, 0, 1)), []int{0, 1})
	f.expect(pattern(2, true, f.isEdge(2, 1, 0)), []int{1, 0}, []int{1, 1})
	f.expect(pattern(2, false, f.isEdge(2, 0, 1), matcher.Constraint{Kind: matcher.Equal, Vars: vars(0, 1)}), []int{1, 1})
	f.expect(pattern(1, false, f.isEdge(1, 0, 3), f.isEdge(2, 0, 3)), []int{0})
}

func testAggregates(f *fixture) {
	f.link(0, 1)
	f.link(0, 1)
	f.link(0, 2)
	linked := pattern(2, true, f.isEdge(2, 0, 1))
	degree := pattern(2, false, f.isNode(0), matcher.Constraint{Kind: matcher.Count, Pattern: linked, Vars: vars(0, 2), Result: 1})
	f.expect(degree, []int{0, 2}, []int{1, 0}, []int{2, 0})
	f.expect(pattern(1, false, f.isNode(0), matcher.Constraint{Kind: matcher.Neg, Pattern: linked, Vars: vars(1, 0)}), []int{0})
}

func (f *fixture) reach() *matcher.Pattern {
	reach := pattern(2, true, f.isEdge(2, 0, 1))
	reach.Bodies = append(reach.Bodies, body(f.isEdge(2, 0, 3), matcher.Constraint{Kind: matcher.Call, Pattern: reach, Vars: vars(3, 1)}))
	return reach
}

func testRecursion(f *fixture) {
	f.link(0, 1)
	f.link(1, 0)
	reach := f.reach()
	ring := [][]int{{0, 0}, {0, 1}, {1, 0}, {1, 1}}
	for range 8 { // often enough for an engine to start keeping the matches
		exit := f.link(1, 2)
		f.expect(reach, ring[0], ring[1], []int{0, 2}, ring[2], ring[3], []int{1, 2})
		f.ok(f.space.Delete(exit))
		f.expect(reach, ring...)
	}
}

func testInputs(f *fixture) {
	f.link(0, 1)
	wanted := matcher.ElementValue(f.nodes[1])
	p := pattern(2, false, f.isNode(1), matcher.Constraint{
		Kind: matcher.Check, Vars: vars(0, 1),
		Func: func(args []matcher.Value, _ *matcher.Reads) (matcher.Value, error) {
			if args[0] == matcher.HandleValue(5) && args[1] == wanted {
				return matcher.Holds, nil
			}
			return matcher.Free, nil
		},
	})
	if got, err := f.query(p, matcher.HandleValue(5)); err != nil || !equal(got, []tuple{{matcher.HandleValue(5), wanted}}) {
		f.Errorf("with the input: got %v, %v", got, err)
	}
	if _, err := f.query(p); !errors.As(err, new(*matcher.UnboundError)) {
		f.Errorf("without the input: got %v, want an UnboundError", err)
	}
}

func testNesting(f *fixture) {
	linked := pattern(2, true, f.isEdge(2, 0, 1))
	f.ok(matcher.Normalize(linked))
	for size := 1; size < 8; size++ {
		f.link(size-1, size)
		pairs := 0
		f.ok(f.matcher.Match(matcher.Query{Pattern: linked, Args: make(tuple, 2)}, func(match tuple) bool {
			before := slices.Clone(match)
			inner, err := f.query(linked)
			if err != nil || !slices.Equal(before, match) {
				f.Errorf("the inner query gave error %v, and changed %v to %v", err, before, match)
			}
			pairs += len(inner)
			return true
		}))
		if pairs != size*size {
			f.Errorf("got %d pairs of %d edges", pairs, size)
		}
	}
}

func testFailingCheck(f *fixture) {
	f.link(0, 1)
	refused := f.nodes[1]
	p := pattern(1, true, f.isNode(0), f.isEdge(1, 0, 2), matcher.Constraint{
		Kind: matcher.Check, Vars: vars(0),
		Func: func(args []matcher.Value, _ *matcher.Reads) (matcher.Value, error) {
			if args[0].Element() == refused {
				return matcher.Free, errRefused
			}
			return matcher.Holds, nil
		},
	})
	for range 8 {
		f.expect(p, []int{0})
		edge := f.link(1, 0)
		if _, err := f.query(p); !errors.Is(err, errRefused) {
			f.Errorf("got %v, want the error of the check", err)
		}
		f.ok(f.space.Delete(edge))
	}
}

func testInterruption(f *fixture) {
	const size = 150
	reach := f.reach()
	for i := range 8 {
		f.link(i, i+1)
		_, err := f.query(reach)
		f.ok(err)
	}
	for i := 8; i < size; i++ {
		f.link(i, (i+1)%size)
	}
	f.interrupt = errors.New("stop")
	if _, err := f.query(reach); !errors.Is(err, f.interrupt) {
		f.Errorf("got %v, want the error of the interrupt", err)
	}
	f.interrupt = nil
	if got, err := f.query(reach); err != nil || len(got) != size*size {
		f.Errorf("afterwards: got %d matches and error %v, want %d", len(got), err, size*size)
	}
}
