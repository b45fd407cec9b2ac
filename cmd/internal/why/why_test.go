package why_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/vtcl-go/vtcl/cmd/internal/why"
	"github.com/vtcl-go/vtcl/interp"
	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/model/store"
)

const metamodel = "entity(m) { entity(A); entity(B); supertypeOf(A, B); relation(r, A, A); relation(s, A, A); }\n"

// A world is some patterns at work on a model.
type world struct {
	testing.TB
	models *store.Store
	thread *interp.Thread
}

func newWorld(t testing.TB, patterns, model string, engine matcher.Engine) (*world, error) {
	program, err := interp.CompileSource("p.vtcl", []byte("machine p {\n"+patterns+"}"), interp.CompileOptions{})
	if err != nil {
		return nil, err
	}
	models, err := store.New(store.Options{NoFiles: true})
	if err != nil {
		return nil, err
	}
	if _, err := models.LoadReader(t.Context(), "m.vtml", strings.NewReader(metamodel+model)); err != nil {
		t.Fatal(err)
	}
	thread, err := program.Start(models, interp.Options{Matcher: engine})
	return &world{t, models, thread}, err
}

func mustWorld(t testing.TB, patterns, model string) *world {
	w, err := newWorld(t, patterns, model, nil)
	if err != nil {
		t.Fatal(err)
	}
	return w
}

func (w *world) query(call string) *interp.Query {
	query, err := w.thread.Query(call)
	if err != nil {
		w.Fatal(err)
	}
	return query
}

func (w *world) explain(call string) *why.Explanation {
	explanation, err := why.Explain(w.Context(), w.models, w.query(call))
	if err != nil {
		w.Fatalf("%s: %v", call, err)
	}
	return explanation
}

// graph returns a model with the nodes n0, n1 and so on, and an r for each edge.
func graph(nodes int, edges [][2]int) string {
	var text strings.Builder
	for i := range nodes {
		fmt.Fprintf(&text, "m.A(n%d);\n", i)
	}
	for i, edge := range edges {
		fmt.Fprintf(&text, "m.A.r(r%d, n%d, n%d);\n", i, edge[0], edge[1])
	}
	return text.String()
}

func chain(nodes int) string {
	var edges [][2]int
	for i := range nodes - 1 {
		edges = append(edges, [2]int{i, i + 1})
	}
	return graph(nodes, edges)
}

const closures = `
pattern e(X, Y) = { m.A.r(_, X, Y); }
pattern left(X, Y) = { find e(X, Y); } or { find left(X, M); find e(M, Y); }
pattern right(X, Y) = { find e(X, M); find right(M, Y); } or { find e(X, Y); }
pattern both(X, Y) = { find e(X, Y); } or { find both(X, M); find both(M, Y); }
`

func TestDerivationsAreShortest(t *testing.T) {
	const nodes = 30
	random := rand.New(rand.NewPCG(1, 0))
	var edges [][2]int
	for range 2 * nodes {
		edges = append(edges, [2]int{random.IntN(nodes), random.IntN(nodes)})
	}
	distance := map[int]int{0: 0}
	for queue := []int{0}; len(queue) > 0; queue = queue[1:] {
		for _, edge := range edges {
			if _, seen := distance[edge[1]]; edge[0] == queue[0] && !seen {
				distance[edge[1]], queue = distance[edge[0]]+1, append(queue, edge[1])
			}
		}
	}
	if len(distance) < nodes/2 {
		t.Fatalf("only %d nodes are in reach", len(distance))
	}
	w := mustWorld(t, closures, graph(nodes, edges))
	for node, steps := range distance {
		for _, pattern := range []string{"left", "right", "both"} {
			text := w.explain(fmt.Sprintf("%s(n0, n%d)", pattern, node)).String()
			if steps > 1 && !strings.Contains(text, fmt.Sprintf("takes %d steps", steps)) || steps <= 1 && strings.Contains(text, "steps") {
				t.Errorf("want %d steps in\n%s", steps, text)
			}
		}
	}
}

func TestLongChainIsFolded(t *testing.T) {
	w := mustWorld(t, closures, chain(5001))
	for _, pattern := range []string{"left", "right", "both"} {
		text := w.explain(pattern + "(n0, n5000)").String()
		if !strings.Contains(text, "... 4991 more steps") || strings.Count(text, "\n") > 50 {
			t.Errorf("got\n%s", text)
		}
		if text := w.explain(pattern + "(n2500, n0)").String(); strings.Count(text, "\n") > 50 {
			t.Errorf("got\n%s", text)
		}
	}
}

// Each level doubles the tree of calls, for a match and for a miss.
func TestBranchingCallsAreBounded(t *testing.T) {
	patterns := "pattern all0(X) = { m.A(X); }\npattern any0(X) = { m.B(X); }\n"
	for i := range 14 {
		patterns += fmt.Sprintf("pattern all%d(X) = { find all%d(X); m.A.r(_, X, Y); find all%[2]d(Y); }\n", i+1, i)
		patterns += fmt.Sprintf("pattern any%d(X) = { find any%d(X); } or { m.A.r(_, X, Y); find any%[2]d(Y); }\n", i+1, i)
	}
	w := mustWorld(t, patterns, chain(20))
	for _, call := range []string{"all14(n0)", "any14(n0)"} {
		if text := w.explain(call).String(); strings.Count(text, "\n") > 400 || !strings.Contains(text, "left out") {
			t.Errorf("got\n%s", text)
		}
	}
}

func TestBodyWithMoreVariablesThanAPatternHasParameters(t *testing.T) {
	var body string
	for i := range 40 {
		body += fmt.Sprintf("m.A.r(R%d, X%[1]d, X%d);\n", i, i+1)
	}
	w := mustWorld(t, "shareable pattern long(X0) = {\n"+body+"}\n", chain(41))
	if e := w.explain("long(n0)"); !e.Matches || len(marked(e.Root, why.Holds)) != 40 {
		t.Errorf("got\n%s", e)
	}
	e := w.explain("long(n1)")
	if failed := marked(e.Root, why.Fails); e.Matches || len(failed) != 1 || failed[0].Text != "m.A.r(R39, X39, X40)" {
		t.Errorf("got\n%s", e)
	}
}

func TestLinesCarryTheirElementsAndPlaces(t *testing.T) {
	w := mustWorld(t, closures, chain(3))
	failed, space := marked(w.explain("e(n0, n2)").Root, why.Fails), w.models.Space()
	if len(failed) != 1 || failed[0].Pos.Line != 3 || !slices.Contains(failed[0].Elements, space.Lookup("n2")) {
		t.Errorf("got %+v", failed)
	}
}

func TestDeletedArgument(t *testing.T) {
	w := mustWorld(t, closures, chain(2))
	query, space := w.query("e(n0, _)"), w.models.Space()
	if err := space.Delete(space.Lookup("n0")); err != nil {
		t.Fatal(err)
	}
	if e, err := why.Explain(t.Context(), w.models, query); err != nil || e.Matches || !strings.Contains(e.String(), "deleted") {
		t.Errorf("got %v, %v", e, err)
	}
}

func walk(line *why.Line, visit func(*why.Line)) {
	visit(line)
	for _, below := range line.Below {
		walk(below, visit)
	}
}

func marked(root *why.Line, mark why.Mark) (lines []*why.Line) {
	walk(root, func(line *why.Line) {
		if line.Mark == mark {
			lines = append(lines, line)
		}
	})
	return lines
}

func BenchmarkChain(b *testing.B) {
	w := mustWorld(b, closures, chain(100_000))
	for _, call := range []string{"left(n0,n99999)", "right(n0,n99999)", "right(n1,n0)"} {
		b.Run(call, func(b *testing.B) {
			for b.Loop() {
				w.explain(call)
			}
		})
	}
}
