package interp_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/fstest"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/interp"
	"github.com/vtcl-go/vtcl/lang/value"
	"github.com/vtcl-go/vtcl/stdlib"
)

func wantBrief(t *testing.T, err error, want string) {
	t.Helper()
	if got := brief(err); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func wantRendered(t *testing.T, err error, parts ...string) {
	t.Helper()
	list := diag.From(err)
	if len(list) != 1 {
		t.Fatalf("got %v, want one diagnostic", err)
	}
	for _, part := range parts {
		if text := list[0].Render(); !strings.Contains(text, part) {
			t.Errorf("%q is missing from\n%s", part, text)
		}
	}
}

func TestArgumentsOfMain(t *testing.T) {
	var out strings.Builder
	thread, _ := start(t, "rule main(in A, out B, inout C) = print(A + B + C);", interp.Options{Stdout: &out})
	wantBrief(t, thread.Main(t.Context(), "a"), "wrong-arguments at main")
	if err := thread.Main(t.Context(), "1", "2"); err != nil || out.String() != "1undef2" {
		t.Errorf("got %q, %v", &out, err)
	}
	library, _ := start(t, "rule other() = skip;", interp.Options{})
	wantBrief(t, library.Main(t.Context()), "no-main at test")
}

func TestCall(t *testing.T) {
	thread, _ := start(t, "rule halve(in N, out Half) = if (N % 2 == 0) update Half = N / 2; else fail;", interp.Options{})
	if got, err := thread.Call(t.Context(), "halve", value.OfInt(8), value.Value{}); err != nil || got[1].Int() != 4 {
		t.Errorf("got %v, %v", got, err)
	}
	if _, err := thread.Call(t.Context(), "halve", value.OfInt(7), value.Value{}); !errors.Is(err, interp.ErrFailed) {
		t.Errorf("got %v, want a failure", err)
	}
	_, err := thread.Call(t.Context(), "halv")
	wantBrief(t, err, "unknown-rule at test")
	wantRendered(t, err, "did you mean halve?")
}

func TestErrorsShowTheCallStack(t *testing.T) {
	thread, _ := start(t, `
pattern odd(N) = { graph1.Node.name(_, N, V); check(toInteger(value(V)) % 2 == 1); }
gtrule look(in Tag) = { precondition find graphPatterns.isolatedNode(N) action { println(find odd(N)); } }
rule outer(in Depth) = if (Depth > 0) call outer(Depth - 1); else choose with apply look("tag") do skip;
rule main() = forall G with find graphPatterns.Graph(G) do call outer(20);`, interp.Options{})
	wantRendered(t, thread.Main(t.Context()),
		`test.vtcl:2:63: error[bad-conversion]: "n7" cannot be read as an Integer`, "in pattern odd with V = nemf.resources.",
		`in gtrule look with Tag = "tag", N = nemf.resources.`, "in rule outer with Depth = 0, called from (test.vtcl:4:39)",
		"... 14 more calls", "in rule main with G = nemf.resources.")
}

func TestLimitsNameWhatRepeats(t *testing.T) {
	const wide = `shareable pattern wide(A, B, C, D, E) = { entity(A); entity(B); entity(C); entity(D); entity(E); check(A == B == (C == D) == E); }` + "\n"
	for source, want := range map[string]string{
		"rule spin() = skip;\nrule main() = iterate call spin();":                                                         "while rule main was repeating rule spin",
		"gtrule g() = { precondition find graphPatterns.Graph(G) }\nrule main() = iterate choose with apply g() do skip;": "was repeating gtrule g",
		"rule down() = call down();\nrule main() = call down();":                                                          "with rule down in 500 calls of itself",
		wide + "rule main() = println(find wide(_, _, _, _, _));":                                                         "inside a match of pattern wide",
		"@Trigger gtrule echo() = { precondition find graphPatterns.Edge(E) action { new(graph1.Edge(_)); } }\n" +
			`rule main() = seq { startTrigger("echo"); new(graph1.Edge(_)); }`: "while trigger echo kept firing",
	} {
		thread, _ := start(t, source, interp.Options{MaxSteps: 500})
		wantRendered(t, thread.Main(t.Context()), "step-limit", want)
	}
}

func TestStepLimitIsExact(t *testing.T) {
	thread, _ := start(t, "skip; skip; skip;", interp.Options{MaxSteps: 3})
	for range 2 {
		if err := thread.Main(t.Context()); err != nil || thread.Steps() != 3 {
			t.Errorf("got %d steps, %v", thread.Steps(), err)
		}
	}
	thread, _ = start(t, "skip; skip; println(1);", interp.Options{MaxSteps: 2})
	wantBrief(t, thread.Main(t.Context()), "step-limit at println(1);")
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	thread, _ := start(t, "iterate skip;", interp.Options{Progress: func(steps int64, rule string) {
		if steps > 10_000 && rule == "main" {
			cancel()
		}
	}})
	err := thread.Main(ctx)
	if !errors.Is(err, context.Canceled) || !strings.HasPrefix(brief(err), "cancelled at ") {
		t.Errorf("got %v", err)
	}
}

func TestDeepStatementsInDeepCalls(t *testing.T) {
	thread, _ := start(t, "rule main() = "+strings.Repeat("forall with true do ", 300)+"call main();", interp.Options{})
	wantBrief(t, thread.Main(t.Context()), "call-depth at call main();")
}

func TestTooManyParameters(t *testing.T) {
	var params, constraints []string
	for i := range 65 {
		params, constraints = append(params, fmt.Sprint("P", i)), append(constraints, fmt.Sprintf("entity(P%d);", i))
	}
	thread, _ := start(t, "pattern p("+strings.Join(params, ",")+") = {"+strings.Join(constraints, "")+"}\n"+
		"rule main() = println(find p(_"+strings.Repeat(",_", 64)+"));", interp.Options{})
	wantBrief(t, thread.Main(t.Context()), "unmatchable-pattern at p")
}

type fullWriter struct{}

var errFull = errors.New("full")

func (fullWriter) Write([]byte) (int, error) { return 0, errFull }

func TestLostOutputEndsTheRun(t *testing.T) {
	thread, _ := start(t, "iterate println(1);", interp.Options{Stdout: fullWriter{}})
	if err := thread.Main(t.Context()); !errors.Is(err, errFull) {
		t.Errorf("got %v", err)
	}
}

func TestSeedDecides(t *testing.T) {
	draw := func(seed int64) string {
		var out strings.Builder
		thread, _ := start(t, `forall A, B with find graphPatterns.edgeFromTo(A, _) && find graphPatterns.SimpleNode(B) do random { print(0); print(1); }`,
			interp.Options{Stdout: &out, Seed: seed})
		if err := thread.Main(t.Context()); err != nil {
			t.Fatal(err)
		}
		return out.String()
	}
	if first, again, other := draw(1), draw(1), draw(2); first != again || first == other {
		t.Errorf("seeds 1, 1 and 2 gave %s, %s and %s", first, again, other)
	}
}

func TestExecGoesOnAfterErrors(t *testing.T) {
	var out strings.Builder
	thread, _ := start(t, "asmfunction f/0 { () = 1; }", interp.Options{Stdout: &out})
	vars := []interp.Variable{{Name: "X"}}
	for _, input := range []struct{ source, problem string }{
		{`@Trigger gtrule born() = { precondition find graphPatterns.SimpleNode(N) action { print("born "); } } startTrigger("born");`, ""},
		{`update X = f() + 1; forall N with find graphPatterns.SimpleNode(N) && 1 / 0 == 0 do skip;`, "division-by-zero at 1 / 0"},
		{`pattern p(N) = { graph3.Node(N); } new(graph1.Node(_)); rename(graph3.Node, "Vertex");`, ""},
		{`new(graph3.Node(_));`, "unknown-type at graph3.Node"},
		{`new(graph3.Vertex(_)); print(X + " " + find p(_));`, ""},
	} {
		_, err := thread.Exec(t.Context(), "input", input.source, vars)
		if err != nil || input.problem != "" {
			wantBrief(t, err, input.problem)
		}
	}
	if out.String() != "born 2 true" {
		t.Errorf("got %q", &out)
	}
}

func TestQuery(t *testing.T) {
	thread, models := start(t, "pattern called(N, Text) = { graph1.Node(N); check(name(N) == Text); }", interp.Options{})
	for call, want := range map[string]string{
		"graphPatterns.edgeFromTo(n6, _)": "n6 n1 n6 n6",
		"graphPatterns.isolatedNode":      "n7",
		`called(_, "n2")`:                 "n2 n2",
		"called(n1, 3)":                   "",
	} {
		query, err := thread.Query(call)
		if err != nil {
			t.Fatal(err)
		}
		matches, err := query.Matches(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for i := range matches.Len() {
			for param := range query.Params {
				text, _ := value.Print(models.Space(), matches.At(i, param))
				got = append(got, text[strings.LastIndex(text, ".")+1:])
			}
		}
		if count, err := query.Count(t.Context()); !slices.Equal(got, strings.Fields(want)) || err != nil || count != matches.Len() {
			t.Errorf("%s: got %v, counted as %d, %v; want %s", call, got, count, err, want)
		}
	}
	for call, want := range map[string]string{
		"called(n9, 1)":    "unknown-element at n9",
		"called(Node, 1)":  "ambiguous-name at Node",
		"called(_, 1 + 1)": "bad-operand at 1 + 1",
		"caled":            "unknown-pattern at caled",
	} {
		if _, err := models.LoadPackage("graph3"); err != nil {
			t.Fatal(err)
		}
		_, err := thread.Query(call)
		wantBrief(t, err, want)
	}
}

func TestEvents(t *testing.T) {
	var got []string
	thread, _ := start(t, `
gtrule drop(out N) = { precondition find graphPatterns.Graph(N) postcondition pattern post(N) = { entity(E) in N; } }
rule main() = let A = 1 in try choose N with apply drop(N) do
  seq { print(A); fail; }`, interp.Options{Observe: func(e *interp.Event) {
		if e.Kind == interp.Done {
			got = append(got, fmt.Sprint("done, failed: ", e.Failed))
			return
		}
		line := fmt.Sprint(e.Depth, " ", []string{"", "statement", "enter", "leave", "search", "found", "choice", "failure", "output", "change"}[e.Kind])
		if e.Target != nil {
			line += " " + e.Target.Name
		} else {
			line += " " + e.Site.Text
		}
		for _, v := range slices.Concat(e.Variables(), e.Bindings()) {
			line += " " + v.Name
		}
		got = append(got, line)
	}})
	if err := thread.Main(t.Context()); err != nil {
		t.Fatal(err)
	}
	want := []string{
		"1 enter main", "1 statement try A", "1 statement choose N with apply drop(N) do A",
		"1 search graphPatterns.Graph", "1 found graphPatterns.Graph", "1 choice choose N with apply drop(N) do A N N",
		"2 enter drop N", "2 change post", "2 leave drop N",
		"1 statement print(A); A N", "1 output print(A);", "done, failed: false",
		"1 statement fail; A N", "1 failure fail;", "done, failed: true", "done, failed: true", "done, failed: false", "1 leave main",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func TestMachinesFromAnFS(t *testing.T) {
	files := fstest.MapFS{
		"a/main.vtcl":   {Data: []byte(`machine main { rule main() = call helper.write("x"); }`)},
		"b/helper.vtcl": {Data: []byte(`machine helper { rule write(in T) = print(getBuffer("file://./d/f.txt"), T); }`)},
	}
	program, err := interp.Compile("a/main.vtcl", interp.CompileOptions{FS: files, Include: []string{"b"}})
	if err != nil {
		t.Fatal(err)
	}
	buffers, err := program.Run(t.Context(), open(t, program), interp.Options{})
	if err != nil || len(buffers) != 1 || buffers[0].Address != "file://d/f.txt" || buffers[0].Text != "x" {
		t.Errorf("got %v, %v", buffers, err)
	}
}

func TestOneProgramRunsConcurrently(t *testing.T) {
	twice := stdlib.Function{Name: "twice", MinArgs: 1, MaxArgs: 1, Run: func(c stdlib.Call) (value.Value, error) {
		return value.OfInt(2 * c.Args[0].Int()), nil
	}}
	program := compile(t, `
asmfunction added/0 { () = 0; }
@incremental pattern gap(A, B, G) = { find graphPatterns.transitiveEdgeMissing2hop(A, B, G); check(str.matches(name(A), "n.")); }
gtrule add() = { precondition find gap(A, B, G) postcondition find graphPatterns.edgeFromToInGraph(A, B, G) }
rule main() = seq { iterate choose with apply add() do update added() = added() + 1; print(twice(added())); }`,
		interp.CompileOptions{Functions: []stdlib.Function{twice}})
	var runs sync.WaitGroup
	for range 8 {
		runs.Go(func() {
			var out strings.Builder
			models, err := program.Open(t.Context(), sampleModel)
			if err == nil {
				_, err = program.Run(t.Context(), models, interp.Options{Stdout: &out})
			}
			if err != nil || out.String() != "24" {
				t.Errorf("got %q, %v", &out, err)
			}
		})
	}
	runs.Wait()
}

func TestLayersOfCallsAreNotMultipliedOut(t *testing.T) {
	source := "pattern p0(X) = { graph1.Node(X); }\nrule main() = forall X with find p40(X) do print(1);\n"
	for i := range 40 {
		source += fmt.Sprintf("pattern p%[1]d(X) = { find p%[2]d(X); find p%[2]d(X); } or { find p%[2]d(X); }\n", i+1, i)
	}
	var out strings.Builder
	thread, _ := start(t, source, interp.Options{Stdout: &out, MaxSteps: 100_000})
	if err := thread.Main(t.Context()); err != nil || out.String() != "1111111" {
		t.Errorf("got %q, %v", &out, err)
	}
}
