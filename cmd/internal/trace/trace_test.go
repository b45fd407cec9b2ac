package trace_test

import (
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"testing"
	"time"

	"github.com/vtcl-go/vtcl/cmd/internal/trace"
	"github.com/vtcl-go/vtcl/interp"
	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/matcher/incremental"
	"github.com/vtcl-go/vtcl/matcher/localsearch"
	"github.com/vtcl-go/vtcl/model/store"
	"github.com/vtcl-go/vtcl/transformations"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// drawing has what the shipped transformations lack: draws, a trigger, and a
// choose whose result depends on the order of the matches.
const drawing = `import nemf.packages;
machine drawing {
  @random pattern any(N) = { graph1.Node(N); }
  pattern edge(E, N) = { graph1.Edge.src(_, E, N); }
  @Trigger(sensitivity=fall) gtrule gone() = { precondition find edge(E, N) action { println(N); } }
  rule main() = seq {
    startTrigger("gone");
    choose N with find any(N) do delete(N);
    iterate choose E with find edge(E, _) do seq { random { println(E); print(E); } delete(E); }
  }
}`

// result runs a script on the sample model, and returns all that it prints, its
// number of steps, and the whole space with its generated names.
func result(t *testing.T, program *interp.Program, engine matcher.Engine, observed bool) string {
	models := must(program.Open(t.Context()))
	sample := must(fs.ReadFile(transformations.FS(), "model.xmi"))
	if _, err := models.LoadReader(t.Context(), "model.xmi", bytes.NewReader(sample)); err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	options, entries := interp.Options{Stdout: &out, Stderr: &out, Matcher: engine, Seed: 7}, 0
	if observed {
		tracer, write := trace.New(models), trace.JSON(io.Discard)
		profile := trace.NewProfile(func() time.Duration { return 0 })
		options.Progress = func(int64, string) {}
		options.Observe = func(e *interp.Event) {
			profile.Observe(e)
			if entry, ok := tracer.Entry(e); ok && write(entry) == nil {
				entries++
				if entry.Line == 0 || entry.Text == "" {
					t.Errorf("incomplete entry %+v", entry)
				}
			}
		}
	}
	thread := must(program.Start(models, options))
	defer thread.Close()
	if err := thread.Main(t.Context()); err != nil || observed && entries == 0 {
		t.Fatalf("%d entries, error %v", entries, err)
	}
	fmt.Fprintln(&out, thread.Steps())
	if _, err := models.Write(t.Context(), &out, "out.vpml", store.SaveOptions{}); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestObservingChangesNothing(t *testing.T) {
	programs := map[string]*interp.Program{"drawing.vtcl": must(interp.CompileSource("drawing.vtcl", []byte(drawing), interp.CompileOptions{}))}
	for _, name := range must(fs.Glob(transformations.FS(), "*.vtcl")) {
		programs[name] = must(interp.Compile(name, interp.CompileOptions{FS: transformations.FS()}))
	}
	for name, program := range programs {
		if program.CheckArgs(nil) != nil {
			continue
		}
		t.Run(name, func(t *testing.T) {
			for _, engine := range []matcher.Engine{localsearch.New, incremental.New} {
				if plain, observed := result(t, program, engine, false), result(t, program, engine, true); plain != observed {
					t.Errorf("observed:\n%s\nplain:\n%s", observed, plain)
				}
			}
		})
	}
}

func TestProfileSharesOutTheTime(t *testing.T) {
	main, down := &interp.Site{Kind: "rule", Name: "main"}, &interp.Site{Kind: "rule", Name: "down"}
	pattern := &interp.Site{Kind: "pattern", Name: "p"}
	var now time.Duration
	profile := trace.NewProfile(func() time.Duration { return now })
	for _, step := range []struct {
		at    time.Duration
		event interp.Event
	}{
		{0, interp.Event{Kind: interp.Enter, Target: main}},
		{1, interp.Event{Kind: interp.Enter, Target: down}},
		{3, interp.Event{Kind: interp.Enter, Target: down}},
		{7, interp.Event{Kind: interp.Search, Target: pattern}},
		{15, interp.Event{Kind: interp.Found, Target: pattern, Matches: 5}},
		{31, interp.Event{Kind: interp.Leave, Target: down}},
	} {
		now = step.at
		profile.Observe(&step.event)
	}
	now = 63 // the run is stopped, with main and the outer down in progress
	var got string
	for _, c := range profile.Finish() {
		got += fmt.Sprintf("%s: calls %d, matches %d, own %d, total %d\n", c.Member.Name, c.Calls, c.Matches, c.Own, c.Total)
	}
	want := "down: calls 2, matches 0, own 54, total 62\np: calls 1, matches 5, own 8, total 8\nmain: calls 1, matches 0, own 1, total 63\n"
	if got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}
