package picture_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/vtcl-go/vtcl/cmd/internal/picture"
	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/store"
)

const (
	twoNodes = `<nodes name="a"/><nodes name="b"/><edges src="//@nodes.0" trg="//@nodes.1"/>`
	books    = `<l:Shelf xmlns:l="library" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:xmi="http://www.omg.org/XMI">
		<items xsi:type="l:Book" xmi:id="first" pages="7" cover="HARD" cites="//@items.1"><tags>1</tags><tags>a "b"</tags></items>
		<items xsi:type="l:Book"><cites href="far.xmi#x"/></items></l:Shelf>`
	town = `entity(meta) {
			entity(Place) { relation(size, Place, datatypes.Integer); }
			entity(Road) { relation(to, Road, Place); relation(from, Road, Place); }
			entity(Port); supertypeOf(Place, Port);
		}
		entity(land) {
			meta.Place(a) { datatypes.Integer(n) -> "3"; meta.Place.size(s, a, n); entity(motto) -> "hi"; entity(well); }
			meta.Port(b) -> "wet";
			meta.Road(r) { meta.Road.from(f, r, a); meta.Road.to(t, r, b); }
		}`
)

func asGraph() picture.ModelOptions {
	return picture.ModelOptions{Arrows: []string{"Edge"}, HideRoot: true}
}

func draw(t *testing.T, models *store.Store, opts picture.ModelOptions) *picture.Graph {
	t.Helper()
	g, err := picture.Model(models, opts)
	must(t, err)
	return g
}

// chain returns the content of a graph in which each node leads to the next.
func chain(length int) string {
	var b strings.Builder
	for i := range length {
		fmt.Fprintf(&b, `<nodes name="n%d"/>`, i)
		if i > 0 {
			fmt.Fprintf(&b, `<edges src="//@nodes.%d" trg="//@nodes.%d"/>`, i-1, i)
		}
	}
	return b.String()
}

func TestObjects(t *testing.T) {
	expect(t, draw(t, open(t, "m.xmi", books), picture.ModelOptions{}), `
		[: Shelf]
		[: Book | tags = "1", "a \"b\"" | pages = 7 | cover = HARD]
		[: Book | pages = 0 | cover = SOFT]
		[far.xmi#x] {faint}
		[: Shelf] *-items-> [: Book]
		[: Shelf] *-items-> [: Book]
		[: Book] -cites; back: quotedBy-> [: Book]
		[: Book] -cites-> [far.xmi#x]`)
}

func TestArrows(t *testing.T) {
	models := openGraph(t, twoNodes+`<edges src="//@nodes.1" trg="//@nodes.1"/><edges trg="//@nodes.0"/>`)
	if got := picture.ArrowClasses(models); !slices.Equal(got, []string{"nemf.packages.graph1.Edge"}) {
		t.Errorf("arrow classes: %v", got)
	}
	expect(t, draw(t, models, asGraph()), `
		[a : Node | name = "a"]
		[b : Node | name = "b"]
		[o]
		[a : Node] --> [b : Node]
		[b : Node] --> [b : Node]
		[o] --> [a : Node]`)
}

func TestAnArrowStandsForTheOppositesOfItsEnds(t *testing.T) {
	models := open(t, "m.vtml", `
		entity(meta) {
			entity(State); entity(Step);
			relation(source, Step, State); relation(outgoing, State, Step); inverse(Step.source, State.outgoing);
			relation(target, Step, State); relation(incoming, State, Step); inverse(Step.target, State.incoming);
		}
		meta.State(a); meta.State(b); meta.Step(s);
		meta.Step.source(_, s, a); meta.State.outgoing(_, a, s);
		meta.Step.target(_, s, b); meta.State.incoming(_, b, s);`)
	expect(t, draw(t, models, picture.ModelOptions{Arrows: []string{"Step"}}), `
		[a : State]
		[b : State]
		[a : State] --> [b : State]`)
}

func TestAnObjectWithTwoHeadsStaysABox(t *testing.T) {
	models := openGraph(t, twoNodes)
	space := models.Space()
	edge := space.Instances(space.Lookup("nemf.packages.graph1.Edge"))[0]
	_, err := space.NewRelation(space.Lookup("nemf.packages.graph1.Edge.trg"), edge, picture.Find(models, "a")[0])
	must(t, err)
	expect(t, draw(t, models, asGraph()), `
		[a : Node | name = "a"]
		[b : Node | name = "b"]
		[: Edge]
		[: Edge] -src-> [a : Node]
		[: Edge] -trg-> [b : Node]
		[: Edge] -trg-> [a : Node]`)
}

func TestPlainEntities(t *testing.T) {
	expect(t, draw(t, open(t, "m.vtml", town), picture.ModelOptions{Arrows: []string{"meta.Road"}}), `
		land / [a : Place | size = 3 | motto = "hi"]
		land / [well]
		land / [b : Port | "wet"]
		[a : Place] <-in- [well] {faint}
		[a : Place] --> [b : Port]`)
}

func TestRelationAtARelation(t *testing.T) {
	models := open(t, "m.vtml", `entity(a); entity(b); relation(r, a, b); relation(about, b, a.r);`)
	expect(t, draw(t, models, picture.ModelOptions{}), `
		[a]
		[b]
		[r]
		[a] -- [r]
		[r] --> [b]
		[b] -about-> [r]`)
}

func TestTypesAloneAreDrawn(t *testing.T) {
	models := open(t, "m.vtml", `entity(A); entity(B); supertypeOf(A, B);`)
	expect(t, draw(t, models, picture.ModelOptions{}), "[A]\n[B]\n[A] ^-- [B]")
}

func TestRaw(t *testing.T) {
	models := open(t, "m.vtml", `entity(T) { relation(size, T, datatypes.Integer); }
		T(a) { datatypes.Integer(n) -> "3"; T.size(s, a, n); }`)
	expect(t, draw(t, models, picture.ModelOptions{Raw: true}), `
		[T]
		[a : T]
		[n : Integer | 3]
		[Integer] {faint}
		[T] -size-> [Integer]
		[a : T] -s : size-> [n : Integer]
		[T] <-instanceOf- [a : T] {faint}
		[a : T] <-in- [n : Integer] {faint}`)
}

func TestFocus(t *testing.T) {
	models := openGraph(t, chain(2*picture.MaxNodes))
	if _, err := picture.Model(models, asGraph()); diag.From(err)[0].Code != picture.CodeTooLarge {
		t.Fatalf("got %v", err)
	}
	// The container is in view, but is no short cut to all that it holds.
	opts := picture.ModelOptions{Arrows: []string{"Edge"}, Focus: picture.Find(models, picture.Example(models)), Depth: 2}
	expect(t, draw(t, models, opts), `
		[: Graph | … linked to 1194 more {faint}]
		[n0 : Node | name = "n0"]
		[n1 : Node | name = "n1"]
		[n2 : Node | name = "n2" | … linked to 1 more {faint}]
		[: Graph] *-nodes-> [n0 : Node]
		[: Graph] *-nodes-> [n1 : Node]
		[: Graph] *-nodes-> [n2 : Node]
		[n0 : Node] --> [n1 : Node]
		[n1 : Node] --> [n2 : Node]`)
}

func TestFind(t *testing.T) {
	models := open(t, "m.xmi", books)
	for text, want := range map[string]int{"first": 1, "pages=7": 1, "cover=SOFT": 1, "pages=8": 0, "irst": 0, "Book": 0} {
		if got := picture.Find(models, text); len(got) != want {
			t.Errorf("%s: found %d, want %d", text, len(got), want)
		}
	}
}

func TestKeysLastForARun(t *testing.T) {
	models := openGraph(t, twoNodes)
	space := models.Space()
	a, b := picture.Find(models, "a")[0], picture.Find(models, "b")[0]
	serialOfA, before := space.Serial(a), draw(t, models, asGraph())

	src := space.Neighbours(nil, a, model.Incoming)[1]
	if key := before.Showing(space.Serial(src)); key != before.Edges[0].Key || key != before.Showing(space.Serial(space.Source(src))) {
		t.Errorf("the src of an arrow is shown by %q", key)
	}
	value := space.Neighbours(nil, b, model.Children)[0]
	if key := before.Showing(space.Serial(value)); key != before.Nodes[1].Lines[0].Key {
		t.Errorf("a value is shown by %q", key)
	}

	must(t, space.Delete(a))
	space.Recycle()
	_, err := space.NewEntity(space.Types(b)[0], space.Parent(b))
	must(t, err)
	must(t, space.SetValue(value, "c"))
	after := draw(t, models, asGraph())
	if key := after.Showing(serialOfA); key != "" {
		t.Errorf("a deleted element is shown by %q", key)
	}
	expect(t, picture.Compare(before, after), `
		[a : Node | name = "a"] {deleted}
		[b : Node | name = "b" {deleted} | name = "c" {created}] {changed}
		[: Node] {created}
		[o] {created}
		[a : Node] --> [b : Node] {deleted}
		[o] --> [b : Node] {created}`)
}

func TestDifference(t *testing.T) {
	a := openGraph(t, twoNodes)
	b := openGraph(t, `<nodes name="b"/><nodes name="a"/><edges src="//@nodes.1" trg="//@nodes.0"/><edges src="//@nodes.0" trg="//@nodes.0"/>`)
	g, err := picture.Difference(t.Context(), a, b, asGraph())
	must(t, err)
	expect(t, g, `
		[a : Node | name = "a"]
		[b : Node | name = "b"]
		[a : Node] --> [b : Node]
		[b : Node] --> [b : Node] {created}`)
	if len(g.Notes) != 1 || !strings.Contains(g.Notes[0], "order") {
		t.Errorf("notes: %q", g.Notes)
	}
}

func TestEqualModelsShowNoMark(t *testing.T) {
	for name, text := range map[string]string{"m.xmi": books, "m.vtml": town} {
		for _, opts := range []picture.ModelOptions{{}, {HideRoot: true, Arrows: []string{"Road"}}} {
			g, err := picture.Difference(t.Context(), open(t, name, text), open(t, name, text), opts)
			must(t, err)
			expect(t, g, strings.Join(describe(t, draw(t, open(t, name, text), opts)), "\n"))
		}
	}
}

func TestADifferenceOutOfViewIsNoted(t *testing.T) {
	a, b := open(t, "m.vtml", town), open(t, "m.vtml", strings.Replace(town, "entity(Port);", "entity(Port); entity(Ship);", 1))
	g, err := picture.Difference(t.Context(), a, b, picture.ModelOptions{})
	must(t, err)
	if len(g.Notes) != 1 || !strings.Contains(g.Notes[0], "not in the picture") {
		t.Errorf("notes: %q", g.Notes)
	}
}

func TestLargeDifferenceShowsWhatIsNear(t *testing.T) {
	content := chain(2 * picture.MaxNodes)
	opts := asGraph()
	opts.Depth = 1
	g, err := picture.Difference(t.Context(), openGraph(t, content), openGraph(t, strings.Replace(content, `"n0"`, `"m"`, 1)), opts)
	must(t, err)
	expect(t, g, `
		[m : Node | was n0 : Node {changed} | name = "n0" {deleted} | name = "m" {created}] {changed}
		[n1 : Node | name = "n1" | … linked to 1 more {faint}]
		[m : Node] --> [n1 : Node]`)
}

func TestMetamodel(t *testing.T) {
	models := open(t, "m.xmi", books)
	classes := picture.Classes(models)
	const book = `[Book | tags : EString [0..3] | pages : EInt | cover : Cover`
	expect(t, picture.Metamodel(models, classes), book+`]
		[Shelf]
		[«abstract» Item]
		[«enum» Cover | SOFT | HARD]
		[Shelf] *-items [0..*]; back: shelf [1]-> [«abstract» Item]
		[«abstract» Item] ^-- [Book]
		[Book] -cites [0..*]; back: quotedBy [0..*]-> [Book]`)
	expect(t, picture.Metamodel(models, picture.ClassesAround(models.Space(), classes, "Item", 0)),
		`[«abstract» Item | shelf : Shelf [1] {faint}]`)
	if near := picture.ClassesAround(models.Space(), classes, "Shelf", 2); len(near) != 3 {
		t.Errorf("%d classes are near Shelf, want 3", len(near))
	}
}

func TestPlainMetamodel(t *testing.T) {
	models := open(t, "m.vtml", town)
	expect(t, picture.Metamodel(models, picture.Classes(models)), `
		[Place | size : Integer]
		[Road]
		[Port]
		[Road] -to-> [Place]
		[Road] -from-> [Place]
		[Place] ^-- [Port]`)
}
