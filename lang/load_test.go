package lang_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/lang"
	"github.com/vtcl-go/vtcl/model"
)

// slots shows the slot of each use of a variable.
func slots(root ast.Node) string {
	var uses []string
	for _, ref := range nodes[*ast.VarRef](root) {
		uses = append(uses, fmt.Sprint(ref.Name, ref.Var.Slot))
	}
	return strings.Join(uses, " ")
}

func TestRuleFrames(t *testing.T) {
	main := mustLoad(t, `rule main(in A) = seq {
		let A = A, B = A in forall B with find shelf.place(B) && find shelf.pet(_) do println(A + B);
		println(A);
	}`).Entry()
	equal(t, "slots", slots(main), "A0 A1 B3 _4 A1 B3 A0")
	equal(t, "frame", len(main.Vars), 5)
	equal(t, "wildcard", ast.IsWildcard(nodes[*ast.PatternCall](main)[1].Args[0]), true)
	equal(t, "quantified", ast.IsWildcard(nodes[*ast.PatternCall](main)[0].Args[0]), false)
}

func TestGTRuleSharesByParameterLists(t *testing.T) {
	rule := mustLoad(t, `gtrule g(out T) = {
		precondition pattern lhs(P, T) = { relation(R, P, T); }
		postcondition pattern rhs(New, P) = { relation(R, P, New); }
		action { let R = New in println(R + P + T); }
	}`).Members[0].(*ast.GTRule)
	equal(t, "precondition", slots(rule.Pre), "P1 T0 R2 P0 T1")
	equal(t, "postcondition", slots(rule.Post), "New2 P1 R2 P1 New0")
	equal(t, "action", slots(rule.Action), "New2 R3 P1 T0")
	equal(t, "kind", rule.Vars[1].Kind, ast.VarShared)
}

func patternNamed(t *testing.T, name string, p *lang.Program) *ast.Pattern {
	t.Helper()
	for _, member := range p.Members {
		if pattern, ok := member.(*ast.Pattern); ok && pattern.Name.Name == name {
			return pattern
		}
	}
	t.Fatalf("there is no pattern %s", name)
	return nil
}

func TestPatternVariables(t *testing.T) {
	p := patternNamed(t, "p", mustLoad(t, `pattern p(A) = {
		relation(_, A, Local); neg find shelf.pet(Inner); find shelf.place(Inner) # N;
		check(N > 0 && find shelf.pet(Any)); neg pattern n(Local, Free) = { relation(_, Local, Free); }
	} or { entity(A); }`))
	kinds := map[ast.VarKind]string{ast.VarParam: "param", ast.VarLocal: "local", ast.VarInner: "inner", ast.VarWildcard: "wildcard"}
	var got []string
	for slot, v := range p.Bodies[0].Vars {
		equal(t, "slot", v.Slot, slot)
		got = append(got, v.Name+":"+kinds[v.Kind])
	}
	equal(t, "variables", strings.Join(got, " "), "A:param _:local Local:local Inner:inner N:local Any:wildcard Free:inner")
	equal(t, "second body", len(p.Bodies[1].Vars), 1)
}

func TestInputsAndRecursion(t *testing.T) {
	p := mustLoad(t, `
		pattern relay(P, S) = { find called(P, S); }
		pattern called(P, S) = { entity(P); check(name(P) == S); }
		pattern degree(P, N) = { find reach(P, Q) # N; }
		pattern reach(A, B) = { relation(R, A, B); } or { find step(A, B); }
		pattern step(A, B) = { relation(R, A, M); find reach(M, B); }
		pattern half(A, B) = { entity(A); entity(B); } or { entity(A); A =/= B; }
		pattern until(A, S) = { find called(A, S); } or { relation(R, A, B); find until(B, S); }`)
	for name, want := range map[string]string{
		"relay": "[false true] false", "called": "[false true] false", "degree": "[true false] false",
		"reach": "[false false] true", "step": "[false false] true", "half": "[false true] false", "until": "[false true] true",
	} {
		pattern := patternNamed(t, name, p)
		equal(t, name, fmt.Sprint(pattern.Inputs, pattern.Recursive), want)
	}
}

func TestAnnotations(t *testing.T) {
	p, diags := lang.LoadSource("m.vtcl", []byte(`@Incremental @output(roots="new") machine m {
		pattern a() = {}
		@LocalSearch @random pattern b() = { neg pattern c() = {} }
		@Trigger(priority=3, mode=once, sensitivity=fall) @localsearch gtrule d() = { precondition pattern e() = {} }
		@Trigger gtrule f() = { precondition find shelf.place(P) }
	}`), options(nil))
	equal(t, "codes", codes(diags), "")
	equal(t, "new roots", p.Main.NewRoots, true)
	want := []ast.Matcher{ast.Incremental, ast.LocalSearch, ast.LocalSearch, ast.LocalSearch}
	for i, pattern := range nodes[*ast.Pattern](p.Main) {
		equal(t, "matcher of "+pattern.Name.Name, pattern.Matcher, want[i])
		equal(t, "random of "+pattern.Name.Name, pattern.Random, i == 1 || i == 2)
	}
	equal(t, "library matcher", patternNamed(t, "place", p).Matcher, ast.AnyMatcher)
	rules := nodes[*ast.GTRule](p.Main)
	equal(t, "trigger", *rules[0].Trigger, ast.Trigger{Priority: 3, Once: true, Fall: true})
	equal(t, "default trigger", *rules[1].Trigger, ast.Trigger{})
	equal(t, "entry of a library", p.Entry(), nil)
}

func TestFunctionsPreferTheMachinesOwn(t *testing.T) {
	calls := nodes[*ast.Call](mustLoad(t, `asmfunction value/1; asmfunction name/2;
		rule main() = println(value(1) + name(1) + str.length(1) + shelf.stock(1));`).Entry())
	equal(t, "own", calls[0].Function.Name.Name, "value")
	equal(t, "built in", calls[1].Builtin, ast.FnName)
	equal(t, "native", calls[2].Native, "str.length")
	equal(t, "library", calls[3].Function.Machine.Name.Name, "shelf")
}

func TestLoadFromDisk(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "mes modèles")
	if err := os.Mkdir(dir, 0o700); err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"m.vtcl":     `machine m { rule main() = call shelf.mine(); }`,
		"shelf.vtcl": `machine shelf { rule mine() = skip; }`,
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	p, diags := lang.Load(filepath.Join(dir, "m.vtcl"), lang.Options{Library: options(nil).Library})
	equal(t, "codes", codes(diags), "")
	equal(t, "members", memberNames(p.Members), "m.main shelf.mine")
	for _, path := range []string{dir, filepath.Join(dir, "absent.vtcl")} {
		p, diags = lang.Load(path, lang.Options{})
		equal(t, "program", p, nil)
		equal(t, "codes", codes(diags), "unreadable-script")
	}
}

func TestOnlyReachableMembersAreBound(t *testing.T) {
	p := mustLoad(t, `pattern p(P) = { neg pattern n(P) = { find shelf.place(P); } net.Delay.name(R, P, N); entity(N); }`)
	equal(t, "members", memberNames(p.Members), "m.p shelf.place")
	w := newWorld(t)
	bindings, diags := w.bind(p)
	equal(t, "codes", codes(diags), "")
	equal(t, "packages", fmt.Sprint(w.loaded), "[net]")
	equal(t, "inherited feature", w.space.FQN(bindings.Element(nodes[*ast.ElemRef](p.Main)[0])), "nemf.packages.net.Named.name")
	equal(t, "no type", bindings.Element(nil), model.None)
	equal(t, "uses order", bindings.UsesOrder(), false)
}

func TestUsesOrder(t *testing.T) {
	for _, typ := range []string{"nemf.ecore.EObject.orderedRelation", "nemf.ecore.EObject.orderedRelation.next"} {
		bindings, diags := newWorld(t).bind(mustLoad(t, `pattern p(A, B) = { `+typ+`(N, A, B); }`))
		equal(t, "codes", codes(diags), "")
		equal(t, typ, bindings.UsesOrder(), true)
	}
}

func TestLiteralRefLoadsWhatItNeeds(t *testing.T) {
	w := newWorld(t)
	bindings, diags := w.bind(mustLoad(t, `rule main() = println(ref("nemf.packages.zoo.Pet") + ref("nemf.packages.none")
		+ ref("net.Place") + ref("nemf.ecore.EObject.orderedRelation.next"));`))
	equal(t, "codes", codes(diags), "")
	equal(t, "packages", fmt.Sprint(w.loaded), "[zoo none]")
	equal(t, "uses order", bindings.UsesOrder(), true)
}

func TestReach(t *testing.T) {
	p := mustLoad(t, `pattern two() = {} pattern two(A) = { entity(A); }`)
	for source, want := range map[string]string{
		"shelf.pet":    "m.two m.two shelf.pet",
		"shelf.pet(_)": "m.two m.two shelf.pet",
		"two(a)":       "m.two m.two",
		"two":          "wrong-arity",
		"shelf.pet()":  "wrong-arity",
		"tow()":        "unknown-pattern",
	} {
		call, _ := lang.ParsePatternCall("call", []byte(source))
		wider, diags := p.Reach(call)
		got := codes(diags)
		if call.Pattern != nil {
			got += memberNames(wider.Members)
		}
		equal(t, source, got, want)
	}
	equal(t, "machines of the original", len(p.Machines), 1)
}

func extend(t *testing.T, p *lang.Program, source string, vars ...string) (*lang.Program, *ast.Rule) {
	t.Helper()
	fragment, diags := lang.ParseFragment("input", []byte(source))
	p, rule, more := p.Extend(fragment, vars)
	_, rest := newWorld(t).bind(p)
	equal(t, source, codes(diags)+codes(more)+codes(rest), "")
	return p, rule
}

func TestExtend(t *testing.T) {
	first := mustLoad(t, `rule a() = skip; rule main() = call a();`)
	second, _ := extend(t, first, `import nemf.packages.zoo; pattern pet(P) = { Pet(P); } call shelf.greet();`)
	third, rule := extend(t, second, `rule a() = fail; call a(); update Y = X + find pet(_); new(Pet(X));`, "X", "Y")
	equal(t, "first", memberNames(first.Members), "m.a m.main")
	equal(t, "second", memberNames(second.Members), "m.a m.main m.pet m.input shelf.greet")
	equal(t, "third", memberNames(third.Members), "m.main m.pet m.a m.input m.a")
	equal(t, "slots", slots(rule), "Y1 X0 _2 X0")
	equal(t, "redefined", tree(nodes[*ast.CallRule](rule)[0].Rule.Body), "Fail{}")
	equal(t, "entry", third.Entry(), first.Entry())
}

// The race detector gives this test its force.
func TestProgramIsSafeToShare(t *testing.T) {
	p := mustLoad(t, `pattern p(P) = { find shelf.place(P); }`)
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			extend(t, p, `pattern q(P) = { find p(P); neg find shelf.pet(P); } println(find q(_));`)
		})
	}
	group.Wait()
	equal(t, "members", memberNames(p.Members), "m.p shelf.place")
}
