package picture_test

import (
	"fmt"
	"io/fs"
	"strings"
	"testing"

	"github.com/vtcl-go/vtcl/cmd/internal/picture"
	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/lang"
	"github.com/vtcl-go/vtcl/stdlib"
	"github.com/vtcl-go/vtcl/transformations"
)

func compile(t *testing.T, source string) (*lang.Program, picture.Script) {
	t.Helper()
	program, problems := lang.LoadSource("m.vtcl", []byte(source), lang.Options{Library: stdlib.FS(), Natives: stdlib.Signatures()})
	must(t, problems.Err())
	models := open(t, "", "")
	bindings, problems := lang.Bind(program, models.Space(), models)
	must(t, problems.Err())
	return program, picture.Script{Space: models.Space(), Bindings: bindings}
}

func machine(members string) string {
	return "import nemf.packages; import nemf.packages.graph1; machine m {" + members + "}"
}

func TestMembers(t *testing.T) {
	for name, c := range map[string]struct {
		members, want string // the first member is drawn
		keepCalls     bool
	}{
		"a call is unfolded, and its locals get names of their own": {
			members: `pattern p(A, N) = { find named(A); Node(N); find named(N); }
				pattern named(X) = { Node.name(R, X, N); check(value(N) != name(X)); }`,
			want: `[A]
				[N : Node]
				[N2]
				[N3]
				[check(value(N2) != name(A))]
				[check(value(N3) != name(N))]
				[A] -name-> [N2]
				[N : Node] -name-> [N3]
				[N2] -- [check(value(N2) != name(A))] {faint}
				[A] -- [check(value(N2) != name(A))] {faint}
				[N3] -- [check(value(N3) != name(N))] {faint}
				[N : Node] -- [check(value(N3) != name(N))] {faint}`},
		"a call that is kept still gives types": {
			keepCalls: true,
			members:   `pattern p(A, B) = { find graphPatterns.edgeFromTo(A, B); }`,
			want:      "[A : Node]\n[B : Node]\n[A : Node] -find edgeFromTo(A, B)-> [B : Node]"},
		"bodies and recursion": {
			members: `pattern p(A, B) = { Edge.src(_, A, B); } or { Edge(A); find p(A, B); }`,
			want: `body 1 of 2 / [A]
				body 1 of 2 / [B]
				body 2 of 2 / [A : Edge]
				body 2 of 2 / [B]
				[A] -src-> [B]
				[A : Edge] -find p(A, B)-> [B]`},
		"each neg has its own inner variables": {
			members: `pattern p(E) = { Edge(E); neg find end(E, N); neg find end(N, E); }
				pattern end(E, N) = { Edge.src(_, E, N); }`,
			want: `[E : Edge]
				neg 1: end / [N] {forbidden}
				neg 2: end / [N] {forbidden}
				[E : Edge] -src-> [N] {forbidden}
				[N] -src-> [E : Edge] {forbidden}`},
		"a neg about outer variables": {
			members: `pattern p(A, B) = { entity(A); entity(B); neg pattern n(A, B) = { relation(_, A, B); Node(A); } }`,
			want:    "[A | neg: is a Node {forbidden}]\n[B]\n[A] -neg-> [B] {forbidden}"},
		"a neg in a neg": {
			members: `pattern p(G) = { Graph(G); neg pattern n(G) = { Node(N) below G; neg find graphPatterns.N1Node(N); } }`,
			want: `[G : Graph]
				neg: n / [N : Node] {forbidden}
				neg: n / [neg find N1Node(N)] {forbidden}
				[G : Graph] <-below- [N : Node] {forbidden}
				[N : Node] -- [neg find N1Node(N)] {forbidden}`},
		"a count": {
			members: `pattern p(A, N) = { Node(A); find graphPatterns.edgeFromTo(A, _) # N; }`,
			want: `[A : Node]
				[N]
				[find edgeFromTo(A, _)]
				[A : Node] -- [find edgeFromTo(A, _)] {faint}
				[find edgeFromTo(A, _)] -# matches-> [N]`},
		"comparisons, constants and namesakes": {
			members: `shareable pattern p(A, B, C) = { Node(A) in nemf.resources; A = B; graph2.Node(C); B =/= C; }`,
			want: `[A = B : graph1.Node]
				[C : graph2.Node]
				[nemf.resources] {faint}
				[nemf.resources] <-in- [A = B : graph1.Node] {faint}
				[A = B : graph1.Node] -=/=- [C : graph2.Node]`},
		"a relation that is spoken of": {
			members: `pattern p(R, T) = { relation(R, A, B); instanceOf(R, T); }`,
			want:    "[A]\n[B]\n[R]\n[T]\n[A] -- [R]\n[R] --> [B]\n[T] <-instanceOf- [R] {faint}"},

		"what is passed and not drawn is deleted, with its relations": {
			members: `gtrule r() = {
				precondition pattern l(E, A, B) = { Edge.src(_, E, A); Edge.trg(_, E, B); }
				postcondition pattern q(A) = {} }`,
			want: "[E]\n[A] {deleted}\n[B]\n[E] -src-> [A] {deleted}\n[E] -trg-> [B]"},
		"locals and unbound parameters are created": {
			members: `gtrule r(in G, out N) = {
				precondition pattern l() = {}
				postcondition pattern q(G, N) = { Node(N) in G; Graph.nodes(_, G, N); Edge(E); neg find graphPatterns.Edge(N); check(false); } }`,
			want: "[G]\n[N : Node] {created}\n[E : Edge] {created}\n[G] *-nodes + in-> [N : Node] {created}"},
		"a relation that is not passed is created a second time": {
			members: `gtrule r() = {
				precondition pattern l(E, A) = { Edge.src(R, E, A); }
				postcondition pattern q(E, A) = { Edge.src(R, E, A); } }`,
			want: "[E]\n[A]\n[E] -R : src-> [A]\n[E] -R2 : src-> [A] {created}"},
		"a relation is kept or moved": {
			members: `gtrule r() = {
				precondition pattern l(E, S, T, A, B) = { Edge.src(S, E, A); Edge.trg(T, E, B); }
				postcondition pattern q(E, S, T, A) = { Edge.src(S, E, A); relation(T, E, A); } }`,
			want: `[E]
				[A]
				[B]
				[E] -S : src-> [A]
				[E] -T : trg; (before)-> [B] {faint}
				[E] -T : trg; (after)-> [A] {changed}`},
		"the rule's own variables keep their names": {
			members: `gtrule r() = {
				precondition pattern l(N) = { find graphPatterns.N1Node(N); }
				postcondition pattern q(N) = { Node.name(_, N, Label); entity(Label) in N; } }`,
			want: `[N : Node]
				[Label2 : EString]
				[Label] {created}
				[check(value(Label2) == "n1")]
				[N : Node] -name-> [Label2 : EString]
				[N : Node] -name + in-> [Label] {created}
				[Label2 : EString] -- [check(value(Label2) == "n1")] {faint}`},
		"an entity is moved": {
			members: `gtrule r() = {
				precondition pattern l(N, H) = { Node(N) in G; Graph(H); }
				postcondition pattern q(N, H) = { Node(N) in H; } }`,
			want: `[N : Node]
				[G]
				[H : Graph]
				[G] <-in (before)- [N : Node] {faint}
				[H : Graph] <-in (after)- [N : Node] {changed}`},
		"a postcondition is unfolded in any case": {
			keepCalls: true,
			members: `gtrule r() = {
				precondition find graphPatterns.SimpleNode(N)
				postcondition pattern q(N) = { find graphPatterns.srcAndRelForEdge(E, N, _); } }`,
			want: "[N : Node]\n[E : Edge] {created}\n[E : Edge] -src-> [N : Node] {created}"},
	} {
		t.Run(name, func(t *testing.T) {
			program, script := compile(t, machine(c.members))
			script.KeepCalls = c.keepCalls
			g, err := script.Member(program.Members[0])
			must(t, err)
			expect(t, g, c.want)
		})
	}
}

func TestParametersStandOut(t *testing.T) {
	program, script := compile(t, machine(`pattern p(A, R) = { Edge.src(R, A, B); Edge.trg(S, A, B); }`))
	g, err := script.Member(program.Members[0])
	must(t, err)
	if !g.Nodes[0].Strong || g.Nodes[1].Strong || !g.Edges[0].Strong || g.Edges[1].Strong {
		t.Errorf("got %+v and %+v", g.Nodes, g.Edges)
	}
}

func TestUnfoldingEnds(t *testing.T) {
	var members strings.Builder
	for i := range 60 {
		fmt.Fprintf(&members, "pattern p%d(A) = { find p%[2]d(A); find p%[2]d(A); }\n", i, i+1)
	}
	program, script := compile(t, machine(members.String()+"pattern p60(A) = { Node(A); }"))
	if _, err := script.Member(program.Members[0]); diag.From(err)[0].Code != picture.CodeTooLarge {
		t.Errorf("got %v", err)
	}
	script.KeepCalls = true
	_, err := script.Member(program.Members[0])
	must(t, err)
}

func TestShippedMembersAreWellFormed(t *testing.T) {
	names, err := fs.Glob(transformations.FS(), "*.vtcl")
	must(t, err)
	drawn := 0
	for _, name := range names {
		if strings.HasSuffix(name, "_test.vtcl") {
			continue
		}
		if strings.HasSuffix(name, "_test.vtcl") {
			continue
		}
		source, err := fs.ReadFile(transformations.FS(), name)
		must(t, err)
		program, script := compile(t, string(source))
		for _, member := range program.Members {
			g, err := script.Member(member)
			must(t, err)
			drawn += len(describe(t, g))
		}
	}
	if drawn == 0 {
		t.Error("nothing was drawn")
	}
}
