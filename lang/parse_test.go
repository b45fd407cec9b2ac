package lang_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/lang"
)

// tree shows a parsed node without its positions and its zero fields.
func tree(node any) string {
	switch n := node.(type) {
	case ast.Ident:
		return n.Name
	case ast.QName:
		return strings.Join(n.Names(), "/")
	case *ast.VarRef:
		return n.Name
	case *ast.ElemRef:
		return "<" + tree(n.QName) + ">"
	case *ast.Binary:
		return fmt.Sprintf("(%s %s %s)", tree(n.Left), n.Op, tree(n.Right))
	case *ast.Unary:
		return fmt.Sprintf("(%s%s)", n.Op, tree(n.Operand))
	case *ast.Literal:
		return [...]string{"undef", fmt.Sprint(n.Bool), fmt.Sprint(n.Int), fmt.Sprint(n.Double, "d"), fmt.Sprintf("%q", n.Str), "#" + n.Str}[n.Kind]
	}
	switch v := reflect.Indirect(reflect.ValueOf(node)); v.Kind() {
	case reflect.Slice:
		parts := make([]string, v.Len())
		for i := range parts {
			parts[i] = tree(v.Index(i).Interface())
		}
		return "[" + strings.Join(parts, " ") + "]"
	case reflect.Struct:
		return v.Type().Name() + "{" + strings.Join(fields(v), " ") + "}"
	}
	return fmt.Sprint(node)
}

func fields(v reflect.Value) []string {
	var parts []string
	for field, value := range v.Fields() {
		switch {
		case value.IsZero() || field.Name == "Span":
		case field.Name == "Decl" || field.Name == "Link":
			parts = append(parts, fields(value)...)
		case value.Kind() == reflect.Bool:
			parts = append(parts, field.Name)
		case value.CanInt() || value.CanUint():
			parts = append(parts, fmt.Sprint(field.Name, "=", value))
		default:
			parts = append(parts, tree(value.Interface()))
		}
	}
	return parts
}

func TestTerms(t *testing.T) {
	for source, want := range map[string]string{
		`A || B xor C && D == E < F + G * -H`: `((A || B) xor (C && (D == (E < (F + (G * (-H)))))))`,
		`A * B + C >= D != E && F || G`:       `((((((A * B) + C) >= D) != E) && F) || G)`,
		`1 - 2 - 3 / 4 % 5`:                   `((1 - 2) - ((3 / 4) % 5))`,
		`(1 + 2) * !!(A <= B > C)`:            `((1 + 2) * (!(!((A <= B) > C))))`,
		`1 -2 - -3 - -(4)`:                    `(((1 - 2) - -3) - (-4))`,
		`-9223372036854775808`:                `-9223372036854775808`,
		`f(007, 1.5, 2e3, -1.0E-2)`:           `Call{f [7 1.5d 2000d -0.01d]}`,
		`f(undef, true, false, one_to_many)`:  `Call{f [undef true false #one_to_many]}`,
		`"\"\'\\\n\t\b\r\f"`:                  `"\"'\\\n\t\b\r\f"`,
		`"\0\101\351\4001\u00e9\ud83d\ude00"`: `"\x00Aé 01é😀"`,
		`"// no /* comment"`:                  `"// no /* comment"`,
		`f(Node, Node.name, node, 'Node', _)`: `Call{f [Node <Node/name> <node> <Node> _]}`,
		`find.in . 'a.b \'c\''.true`:          `<find/in/a.b 'c'/true>`,
		`Größe + str.length(größe)`:           `(Größe + Call{str/length [<größe>]})`,
		`Weight(N)`:                           `Call{Weight [N]}`,
		`!find lib.find(A, f(1)) && find p()`: `((!PatternCall{lib/find [A Call{f [1]}]}) && PatternCall{p})`,
	} {
		term, diags := lang.ParseTerm("t", []byte(source))
		if len(diags) > 0 {
			t.Errorf("%s: %v", source, diags)
			continue
		}
		equal(t, source, tree(term), want)
		equal(t, "span", term.Loc().Text(), source)
	}
}

func TestStatements(t *testing.T) {
	for source, want := range map[string]string{
		`seq { skip; parallel { fail; }; random {} }`: `Block{[Skip{} Block{Kind=1 [Fail{}]} Block{Kind=2}]}`,
		`update X = 1;`:                               `Update{X 1}`,
		`update lib.f(1, 2) = 3;`:                     `Update{Call{lib/f [1 2]} 3}`,
		`print(B, 1);`:                                `Print{B 1}`,
		`println();`:                                  `Print{Newline ""}`,
		`log(warning, X);`:                            `Log{warning X}`,
		`call lib.seq(1);`:                            `CallRule{lib/seq [1]}`,
		`startTrigger("t");`:                          `CallNative{Call{startTrigger ["t"]}}`,
		`let A : t = 1, B = a in skip;`:               `Let{[LetDef{Var{A Kind=3 <t>} 1} LetDef{Var{B Kind=3} <a>}] Skip{}}`,
		`if (A) if (B) skip; else fail;`:              `If{A If{B Skip{} Fail{}}}`,
		`if (A) seq {}; else if (B) skip; else fail;`: `If{A Block{} If{B Skip{} Fail{}}}`,
		`if (A) try skip; else if (B) skip;`:          `If{A Try{Skip{} If{B Skip{}}}}`,
		`iterate try fail;`:                           `Iterate{Try{Fail{}}}`,
		`choose with apply r(X) do skip;`:             `Quantifier{Apply{r [X]} Skip{}}`,
		`forall A in X, B below y with C do skip;`: `Quantifier{Forall [QuantifiedVar{Var{A Kind=4} Range{X}} ` +
			`QuantifiedVar{Var{B Kind=4} Range{Below <y>}}] C Skip{}}`,
		`new(entity(E));`:                     `NewEntity{E}`,
		`new('entity'(E) in f(P));`:           `NewEntity{<entity> E Call{f [P]}}`,
		`new(relation(R, A, b));`:             `NewRelation{R A <b>}`,
		`new(Edge.source(R, A, B));`:          `NewRelation{<Edge/source> R A B}`,
		`new(instanceOf(I, T));`:              `SetLink{I T}`,
		`new(typeOf(T, I));`:                  `SetLink{I T}`,
		`delete(subtypeOf(Sub, Super));`:      `SetLink{Delete Subtype Sub Super}`,
		`delete(supertypeOf(Super, Sub));`:    `SetLink{Delete Subtype Sub Super}`,
		`delete(source(R), delete_content);`:  `Delete{Call{source [R]}}`,
		`delete(X, move_content);`:            `Delete{X MoveContent}`,
		`copy(E, P, V, copy_boundary_edges);`: `Copy{E P V BoundaryEdges}`,
		`copy(E, P, V, skip_boundary_edges);`: `Copy{E P V}`,
		`seq { move(A, B); rename(A, B); setValue(A, B); setFrom(A, B); setTo(A, B); }`: `Block{[Set{move A B} ` +
			`Set{rename A B} Set{setValue A B} Set{setFrom A B} Set{setTo A B}]}`,
		`seq { setMultiplicity(R, many_to_one); setAggregation(R, true); setInverse(R, S); }`: `Block{[` +
			`Set{setMultiplicity R #many_to_one} Set{setAggregation R true} Set{setInverse R S}]}`,
	} {
		fragment, diags := lang.ParseFragment("s", []byte(source))
		if len(diags) > 0 || len(fragment.Stmts) != 1 {
			t.Errorf("%s: %v", source, diags)
			continue
		}
		equal(t, source, tree(fragment.Stmts[0]), want)
		equal(t, "span", fragment.Stmts[0].Loc().Text(), source)
	}
}

func TestConstraints(t *testing.T) {
	for source, want := range map[string]string{
		`entity(E);`:          `EntityConstraint{E}`,
		`Node(N) in P;`:       `EntityConstraint{<Node> N Range{P}}`,
		`a.b(N) below c.d;`:   `EntityConstraint{<a/b> N Range{Below <c/d>}}`,
		`relation(R, A, B);`:  `RelationConstraint{R A B}`,
		`neg.check(R, A, b);`: `RelationConstraint{<neg/check> R A <b>}`,
		`typeOf(T, I);`:       `LinkConstraint{I T}`,
		`subtypeOf(A, b);`:    `LinkConstraint{Subtype A <b>}`,
		`find p(A) # N;`:      `FindConstraint{PatternCall{p [A]} N}`,
		`neg find l.p();`:     `FindConstraint{Negated PatternCall{l/p}}`,
		`A = B;`:              `CompareConstraint{Equal A B}`,
		`A=/=b;`:              `CompareConstraint{A <b>}`,
		`check(A > 1);`:       `CheckConstraint{(A > 1)}`,
		`neg shareable pattern n(A) = {};`: `FindConstraint{Negated PatternCall{n [A] Inline ` +
			`Pattern{n Shareable [Var{A Kind=6}] [Body{}]}}}`,
	} {
		file, diags := lang.Parse("c", machine("pattern p() = {"+source+"}"))
		if len(diags) > 0 {
			t.Errorf("%s: %v", source, diags)
			continue
		}
		constraint := nodes[ast.Constraint](file)[0]
		equal(t, source, tree(constraint), want)
		equal(t, "span", constraint.Loc().Text(), source)
	}
}

func TestMembers(t *testing.T) {
	for source, want := range map[string]string{
		`rule 'my rule'(in A, out B : t, inout C, D) = skip;`: `Rule{my rule [Var{A} Var{B Kind=1 <t>} Var{C Kind=2} Var{D}] Skip{}}`,
		`pattern pattern() = {} or {}`:                        `Pattern{pattern [Body{} Body{}]}`,
		`asmfunction f/2;`:                                    `AsmFunction{f NumParams=2}`,
		`asmfunction f(a, b) : c { (1, 2) = 3; }`:             `AsmFunction{f NumParams=2 [<a> <b>] <c> [Entry{[1 2] 3}]}`,
		`@a @b(c=d, e="f", g=-1) rule r() = skip;`: `Rule{r [Annotation{a} Annotation{b [AnnotationArg{c d} ` +
			`AnnotationArg{e f} AnnotationArg{g -1}]}] Skip{}}`,
		`gtrule g() = { precondition find p(A); postcondition @random pattern q() = {} action { skip; } }`: `GTRule{g ` +
			`PatternCall{p [A]} PatternCall{q Inline Pattern{q [Annotation{random}] [Body{}]}} Block{[Skip{}]}}`,
	} {
		file, diags := lang.Parse("m", machine(source))
		if len(diags) > 0 || len(file.Machine.Members) != 1 {
			t.Errorf("%s: %v", source, diags)
			continue
		}
		equal(t, source, tree(file.Machine.Members[0]), want)
		equal(t, "span", file.Machine.Members[0].Loc().Text(), source)
	}
}

func TestFileAndComments(t *testing.T) {
	file, diags := lang.Parse("f", []byte(`namespace a.b; import c; import d.e;
// A machine.
@incremental
machine m { // not a doc comment
  rule a() = skip;

  // Stray.

  // One,
  // two.
  @random
  pattern b() = {}
  /**
   * Three.
   */
  asmfunction c/0;
}`))
	if len(diags) > 0 {
		t.Fatal(diags)
	}
	equal(t, "name", file.Machine.FullName(), "a.b.m")
	equal(t, "imports", tree(file.Imports), "[<c> <d/e>]")
	equal(t, "comments", len(file.Comments), 6)
	docs := []string{file.Machine.Doc}
	for _, m := range file.Machine.Members {
		docs = append(docs, m.Declaration().Doc)
	}
	equal(t, "docs", strings.Join(docs, "|"), "A machine.||One,\ntwo.|Three.")
}

func TestHalfWrittenFileKeepsItsMembers(t *testing.T) {
	file, diags := lang.Parse("f", machine(`rule a(in X) = seq { println( pattern b(P) = { net. } rule c() = skip;`))
	equal(t, "codes", codes(diags), "syntax syntax")
	equal(t, "members", tree(file.Machine.Members), "[Rule{a Broken [Var{X}]} Pattern{b Broken [Var{P Kind=6}]} Rule{c Skip{}}]")
}

func TestEncodingsGiveTheSameDiagnostic(t *testing.T) {
	const script = "// café\nmachine m {\n  rule é() = println(\"é\" 1);\n}\n"
	wide, err := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(script)
	if err != nil {
		t.Fatal(err)
	}
	_, want := lang.Parse("f", []byte(script))
	equal(t, "position", want[0].Pos.String(), "f:3:26")
	for _, saved := range []string{
		wide, "\uFEFF" + script, strings.ReplaceAll(script, "é", "\xe9"),
		strings.ReplaceAll(script, "\n", "\r\n"), strings.ReplaceAll(script, "\n", "\r"),
	} {
		if _, got := lang.Parse("f", []byte(saved)); !reflect.DeepEqual(got, want) {
			t.Errorf("%q: got %v, want %v", saved, got, want)
		}
	}
}

func TestFragments(t *testing.T) {
	fragment, diags := lang.ParseFragment("f", []byte(`import a; println(1); pattern p() = {} skip; rule r() = skip;`))
	equal(t, "codes", codes(diags), "")
	equal(t, "parts", fmt.Sprint(len(fragment.Imports), len(fragment.Members), len(fragment.Stmts)), "1 2 2")
	for source, want := range map[string]string{
		"":                   "",
		"seq { skip;":        "unexpected-end",
		"pattern p(X) =":     "unexpected-end",
		"println(1)":         "unexpected-end",
		"/* open":            "unexpected-end",
		"println(1));":       "syntax",
		"machine m { }":      "syntax",
		"let x = 1 in skip;": "not-a-variable",
	} {
		_, diags := lang.ParseFragment("f", []byte(source))
		equal(t, source, codes(diags), want)
	}
}

func TestParsePatternCall(t *testing.T) {
	for source, want := range map[string]string{
		`lib.p(n8, _, "s")`: `PatternCall{lib/p [<n8> _ "s"]}`,
		`find p(A)`:         `PatternCall{p [A]}`,
		`find`:              `PatternCall{find}`,
		`p(`:                `unexpected-end`,
		`p() q`:             `syntax`,
		``:                  `unexpected-end`,
	} {
		call, diags := lang.ParsePatternCall("c", []byte(source))
		got := codes(diags)
		if call != nil {
			got += tree(call)
		}
		equal(t, source, got, want)
	}
}
