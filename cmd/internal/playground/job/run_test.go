package job

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/vtcl-go/vtcl/cmd/internal/picture"
	"github.com/vtcl-go/vtcl/cmd/internal/playground/internal/expect"
)

const reverse = `pattern link(A, B) = { Host.link(_, A, B); }
gtrule flip(out A, out B) = {
  precondition pattern old(A, B, L) = { Host.link(L, A, B); }
  postcondition pattern turned(A, B, L) = { Host.link(L, B, A); }
}
rule main() = let N = 0 in
  forall A, B with apply flip(A, B) do seq {
    update N = N + 1;
    println(N);
  }`

// transcript has a line for each step, with generated names made alike.
func transcript(r *Recording) string {
	var text strings.Builder
	for _, step := range r.Steps {
		fmt.Fprintf(&text, "\n%d %s:", step.Place.Line, strings.Join(step.Rules, ">"))
		for _, v := range step.Match {
			fmt.Fprintf(&text, " [%s=%s]", v.Name, v.Text)
		}
		for _, v := range step.Variables {
			fmt.Fprintf(&text, " %s=%s", v.Name, v.Text)
		}
		for _, change := range step.Changes {
			fmt.Fprintf(&text, " (%s)", change.Style)
		}
		if step.Remark != "" {
			text.WriteString(" " + step.Remark)
		}
	}
	return regexp.MustCompile(`uN\d+`).ReplaceAllString(text.String(), "uN")
}

func TestSteps(t *testing.T) {
	for name, test := range map[string]struct{ members, want string }{
		"a gtrule is a match and then a change": {reverse, `
8 main: [A=a] [B=b] [L=uN] N=0 Match 1 of 2.
5 main>flip: [A=a] [B=b] [L=uN] (changed) (changed) The model is changed to fit it.
9 main: [A=a] [B=b] N=1
10 main: [A=a] [B=b] N=1
8 main: [A=b] [B=c] [L=uN] N=1 Match 2 of 2.
5 main>flip: [A=b] [B=c] [L=uN] (changed) (changed) The model is changed to fit it.
9 main: [A=b] [B=c] N=2
10 main: [A=b] [B=c] N=2`},
		"no match": {`pattern loop(A) = { Host.link(_, A, A); }
rule main() = seq {
  forall A with find loop(A) do skip;
  try choose A with find loop(A) do skip;
}`, `
4 main: There is no match, so there is nothing to do.
5 main: There is no match, so the choose fails.`},
		"a deleted element keeps its name": {`rule main() = call drop(lan.c);
rule drop(in H) = delete(H);`, `
2 main:
3 main>drop: H=c (deleted) (deleted) (deleted)`},
		"a trigger": {`@Trigger(sensitivity="rise", mode="always")
gtrule greet() = { precondition pattern host(H) = { Host(H) in lan.a; } action { println("hi"); } }
rule main() = let H = undef in seq { startTrigger("greet");
  new(Host(H) in lan.a); }`, `
4 main: H=undef
5 main: H=undef (created)
3 main: [H=uN] The trigger fires.
3 main>greet: [H=uN]`},
		"an error": {`rule main() = let Zero = 0 in
  println(1 / Zero);`, `
3 main: Zero=0 The run ends here.`},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			expect.Equal(t, "steps", transcript(done(t, request(Run, test.members)).Recording), test.want)
		})
	}
}

func TestNodesStayInPlace(t *testing.T) {
	t.Parallel()
	reply := done(t, request(Run, reverse))
	r := reply.Recording
	expect.Equal(t, "output", fmt.Sprint(r.Output), fmt.Sprint([]Printed{{"1\n", 4, false}, {"2\n", 8, false}}))
	box := regexp.MustCompile(`(?s)data-key="` + string(r.Steps[0].Match[0].Key) + `">.*?<rect x="[\d.]+" y="[\d.]+"`)
	first := box.FindString(reply.svg(r.Pictures[0]))
	expect.Contains(t, first, "lan.a")
	for i, p := range r.Pictures {
		expect.Equal(t, fmt.Sprint("place in picture ", i), box.FindString(reply.svg(p)), first)
	}
	for i, want := range map[int]int{r.Before: 0, r.Steps[0].Picture: 0, r.Steps[1].Picture: 1, r.Steps[2].Picture: 0, r.Difference: 2, r.After: 0} {
		expect.Equal(t, fmt.Sprint("new edges in picture ", i), strings.Count(reply.svg(r.Pictures[i]), `class="edge created"`), want)
	}
}

func TestLongRunIsCut(t *testing.T) {
	t.Parallel()
	r := request(Run, `rule main() = iterate println("a line of some length, to fill the output");`)
	r.Limits.Steps = 30_000
	got := done(t, r).Recording
	expect.Equal(t, "steps", len(got.Steps), maxSteps)
	expect.Contains(t, got.Cut, "first 2,000 steps")
	expect.Contains(t, got.OutputCut, "256 KiB")
	expect.Equal(t, "error", got.Error.Code, "step-limit")
	size := 0
	for _, piece := range got.Output {
		size += len(piece.Text)
	}
	expect.Equal(t, "output", size, int(maxOutput))
}

func TestLayoutIsRenewedWhenItGrowsRoomy(t *testing.T) {
	var f film
	graph := func(from, to int) shot {
		g := new(picture.Graph)
		for i := from; i < to; i++ {
			g.Nodes = append(g.Nodes, picture.Node{Key: picture.Key(fmt.Sprint(i))})
		}
		return shot{graph: g}
	}
	for i := range roomyNodes - 2 {
		f.add(graph(i, i+3))
	}
	expect.Equal(t, "scenes", len(f.scenes), 1)
	expect.Equal(t, "index", f.add(graph(roomyNodes-2, roomyNodes+1)), roomyNodes-2)
	expect.Equal(t, "scenes", len(f.scenes), 2)
	for i := 100; !f.isFull(); i += 3 {
		f.add(graph(i, i+3))
	}
	if f.shapes > 2*maxLaidOut {
		t.Errorf("the film took %d nodes, each with a place of its own", f.shapes)
	}
}

func TestLargeModelOffersAFocus(t *testing.T) {
	t.Parallel()
	r := request(Draw, "")
	r.Input.Model = "import net; entity(lan) { Host(h0);"
	for i := 1; i <= picture.MaxNodes; i++ {
		r.Input.Model += fmt.Sprintf("Host(h%d); Host.link(_, h%d, h%[1]d);", i, i-1)
	}
	r.Input.Model += "}"
	refused := done(t, r).Picture
	expect.Contains(t, refused.Note, "too large")
	r.Input.View = View{Focus: refused.Focus, Depth: 2}
	reply := done(t, r)
	expect.Equal(t, "nodes", strings.Count(reply.svg(*reply.Picture), `class="node`), 3)
}

func TestNoAccessToFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "helper.vtcl", "machine helper { rule run() = skip; }")
	r := request(Export, "rule main() = call helper.run();")
	r.Input.At, r.Input.Format = -1, "vtml"
	expect.Equal(t, "problem", Do(t.Context(), r).Problems[0].Code, "unknown-machine")

	r = request(Run, `rule main() = println(getBuffer("file://helper.vtcl"), "gone");`)
	r.Input.Model = ""
	expect.Equal(t, "buffer", done(t, r).Recording.Buffers[0], Buffer{"file://helper.vtcl", "gone\n"})
	expect.Contains(t, read(t, "helper.vtcl"), "machine helper")
}
