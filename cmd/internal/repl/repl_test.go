package repl

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/aymanbagabas/go-udiff"
	"github.com/spf13/cobra"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/transformations"
)

// A testSession is a session in a folder with the shipped transformations.
type testSession struct {
	*session
	t      *testing.T
	output *bytes.Buffer
	lines  int // entered so far; inputs are named after theirs
}

func enterShipped(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	if err := os.CopyFS(".", transformations.FS()); err != nil {
		t.Fatal(err)
	}
}

func start(t *testing.T, flags ...string) *testSession {
	t.Helper()
	output := new(bytes.Buffer)
	s := &session{app: cli.NewApp(nil, output, output)}
	var cmd cobra.Command
	s.execution.AddFlags(&cmd)
	err := cmd.ParseFlags(flags)
	if err == nil {
		s.world, err = s.newWorld()
	}
	if err != nil {
		t.Fatal(err)
	}
	return &testSession{session: s, t: t, output: output}
}

// enter types some lines, and returns all that is printed.
func (s *testSession) enter(lines ...string) string {
	s.output.Reset()
	text := strings.Repeat("\n", s.lines) + strings.Join(lines, "\n")
	s.done, s.lines = false, strings.Count(text, "\n")+1
	_ = s.serve(s.t.Context(), newPipe(strings.NewReader(text))) // errors are in the output
	if err := s.app.Flush(); err != nil {
		s.t.Fatal(err)
	}
	return s.output.String()
}

func (s *testSession) state() string {
	s.t.Helper()
	printed := s.enter(":list", "count()", "random { println(1); println(2); println(3); }", ":save state.vpml")
	space, err := os.ReadFile("state.vpml")
	if err != nil {
		s.t.Fatal(err)
	}
	return printed + string(space)
}

// TestUndoLeavesNoTrace compares a session that takes inputs back with one that never had them.
func TestUndoLeavesNoTrace(t *testing.T) {
	enterShipped(t)
	setUp := []string{
		":load model.xmi", ":load transitiveAll.vtcl", "asmfunction count/0 { () = 0; }",
		"@random pattern any(N) = { graph1.Node(N); }",
		"@Trigger(sensitivity=fall) gtrule gone() = { precondition find graphPatterns.Edge(E) action { update count() = count() + 1; } }",
	}
	inputs := []string{
		"call main();",
		"try choose N with find any(N) do delete(N);",
		"try choose E with find graphPatterns.Edge(E) do seq { delete(E); update Last = E; }",
		"try choose E, A, R with find graphPatterns.srcAndRelForEdge(E, A, R) do try choose B with find any(B) do setTo(R, B);",
		"try choose N with find any(N) do copy(N, nemf.resources, Twin, copy_boundary_edges);",
		`try choose N with find any(N) do seq { rename(N, "same"); new(instanceOf(N, graph3.Node)); fail; }`,
		"seq { new(entity(Loose)); update count() = 10 * count(); println(1 / 0); }",
		`startTrigger("gone");`,
		"pattern any(N) = { graph1.Edge(N); }",
		":load petrinet/ring.vtcl",
	}
	looks := []string{"find path(G, A, B)", "helloworld.Greeting", ":save other.vtml", "delete(noSuchThing);"}
	for seed := range uint64(12) {
		random := rand.New(rand.NewPCG(seed, 0))
		matcher := "--matcher=" + []string{"localsearch", "incremental"}[seed%2]
		winding, straight := start(t, matcher), start(t, matcher)
		winding.enter(setUp...)
		var kept [][]string
		for range 12 {
			if len(kept) > 0 && random.IntN(3) == 0 {
				if printed := winding.enter(":undo"); !strings.HasPrefix(printed, fmt.Sprintf("undone: %.60s", kept[len(kept)-1][0])) {
					t.Fatalf("seed %d: after %q, :undo printed %s", seed, kept, printed)
				}
				kept = kept[:len(kept)-1]
				continue
			}
			kept = append(kept, []string{inputs[random.IntN(len(inputs))], looks[random.IntN(len(looks))]})
			winding.enter(kept[len(kept)-1]...)
		}
		straight.enter(slices.Concat(setUp, slices.Concat(kept...))...)
		if got, want := winding.state(), straight.state(); got != want {
			t.Fatalf("seed %d: after %q:\n%s", seed, kept, udiff.Unified("want", "got", want, got))
		}
	}
}

func TestUndoReadsWhatWasReadBefore(t *testing.T) {
	enterShipped(t)
	s := start(t)
	s.enter(":load petrinet/ring.vtcl", `call main("3");`, "update Then = systime();")
	want := s.enter(":list", "find fire.holds")
	s.enter("update Then = 0;")
	for _, script := range []string{"petrinet/ring.vtcl", "petrinet/fire.vtcl"} {
		if err := os.Remove(script); err != nil {
			t.Fatal(err)
		}
	}
	if got := s.enter(":undo", ":list", "find fire.holds"); got != "undone: update Then = 0;\n"+want {
		t.Errorf("got %s\nwant %s", got, want)
	}
}

func TestUndoRefusesAChangedMetamodel(t *testing.T) {
	enterShipped(t)
	s := start(t)
	s.enter(":load petrinet/bakery.xmi", "update X = 1;")
	const path = "petrinet/petri.ecore"
	old, err := os.ReadFile(path)
	if err == nil {
		err = os.WriteFile(path, bytes.ReplaceAll(old, []byte("Token"), []byte("Mark")), 0o666)
	}
	if err != nil {
		t.Fatal(err)
	}
	if got := s.enter(":undo", "X"); !strings.Contains(got, "error[cannot-undo]") || !strings.HasSuffix(got, "\n1\n") {
		t.Errorf("got %s", got)
	}
}

func TestQuitWarnsOnceOfUnsavedChanges(t *testing.T) {
	enterShipped(t)
	for inputs, warnings := range map[string]int{
		"update X = 1;":                   0,
		"delete(n1);":                     1,
		"delete(n1);\n:undo":              0,
		"delete(n1);\n:save m.xmi":        0,
		"delete(n1);\n:save m.xmi\n:undo": 1,
	} {
		s := start(t)
		s.interactive = true
		if got := s.enter(":load model.xmi", inputs); strings.Count(got, "not saved") != warnings {
			t.Errorf("%q printed %s", inputs, got)
		}
	}
}

func TestComplete(t *testing.T) {
	enterShipped(t)
	s := start(t)
	s.enter(":load model.xmi", ":load petrinet/ring.vtcl", "import nemf.packages.graph3;", "update Größe = 1;")
	before := s.world.space.Version()
	for line, want := range map[string]string{
		"fora|":                   "[forall]",
		"call addT|(Net)":         "call [addTransition](Net)",
		`"é" + Grö|`:              `"é" + [Größe]`,
		"str.toL|":                "[str.toLowerCase]",
		"delete(n7|":              "delete([n7]",
		"find graphP|":            "find [graphPatterns.]",
		"find graphPatterns.iso|": "find [graphPatterns.isolatedNode]",
		"call fire.p|":            "call [fire.play]",
		"graph1.Edge.|":           "[graph1.Edge.src graph1.Edge.trg]",
		"petri.T|":                "[petri.Token petri.Transition]",
		"Node.l|":                 "[Node.linksTo]",
		":l|":                     "[:list :load]",
		":load petrinet/b|":       ":load [petrinet/bakery.xmi]",
		"nothing.here.|":          "[]",
	} {
		left, right, _ := strings.Cut(line, "|")
		head, words, tail := s.world.complete(left+right, len([]rune(left)))
		if got := fmt.Sprint(head, words, tail); got != want {
			t.Errorf("%s: got %s, want %s", line, got, want)
		}
	}
	if s.world.space.Version() != before {
		t.Error("completing has changed the space")
	}
}
