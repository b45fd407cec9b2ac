package interp_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/vtcl-go/vtcl/interp"
	"github.com/vtcl-go/vtcl/lang/value"
	"github.com/vtcl-go/vtcl/matcher/incremental"
	"github.com/vtcl-go/vtcl/model/store"
	"github.com/vtcl-go/vtcl/stdlib"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// Transform a model and save it, as "vtcl run" does.
func Example() {
	ctx := context.Background()
	folder, err := os.MkdirTemp("", "vtcl")
	check(err)
	defer os.RemoveAll(folder) //nolint:errcheck // a temporary folder

	program, err := interp.Compile("../transformations/transitiveAll.vtcl", interp.CompileOptions{})
	check(err)
	models, err := program.Open(ctx, "../transformations/model.xmi")
	check(err)
	_, err = program.Run(ctx, models, interp.Options{Matcher: incremental.New, MaxSteps: 1_000_000})
	check(err)
	_, err = models.Save(ctx, filepath.Join(folder, "closed.xmi"), store.SaveOptions{Roots: program.Roots()})
	check(err)
	fmt.Println(models.Changes())
	// Output: +12 graph1.Edge
}

// Give scripts a function of your own.
func ExampleCompileOptions() {
	shout := stdlib.Function{Name: "text.shout", MinArgs: 1, MaxArgs: 1, Pure: true,
		Run: func(call stdlib.Call) (value.Value, error) {
			text, err := value.Print(call.Space, call.Args[0])
			return value.OfString(strings.ToUpper(text) + "!"), err
		}}
	source := `machine greet { rule main(in Whom) = println(text.shout("hello, " + Whom)); }`
	program, err := interp.CompileSource("greet.vtcl", []byte(source), interp.CompileOptions{Functions: []stdlib.Function{shout}})
	check(err)
	models, err := program.Open(context.Background())
	check(err)
	_, err = program.Run(context.Background(), models, interp.Options{Stdout: os.Stdout}, "graph")
	check(err)
	// Output: HELLO, GRAPH!
}

// List the matches of a pattern.
func ExampleThread_Query() {
	ctx := context.Background()
	program, err := interp.Compile("../transformations/transitiveAll.vtcl", interp.CompileOptions{})
	check(err)
	models, err := program.Open(ctx, "../transformations/model.xmi")
	check(err)
	thread, err := program.Start(models, interp.Options{})
	check(err)
	defer thread.Close()

	query, err := thread.Query("graphPatterns.edgeFromTo(_, n3)")
	check(err)
	matches, err := query.Matches(ctx)
	check(err)
	for i := range matches.Len() {
		fmt.Println(query.Params[0], "=", models.Space().Name(matches.At(i, 0).Element(models.Space())))
	}
	// Output:
	// From = n2
	// From = n5
}

// Watch a run through the event stream.
func ExampleEvent() {
	source := `machine countdown {
  rule main() = call from(2);
  rule from(in N) = if (N > 0) call from(N - 1);
}`
	program, err := interp.CompileSource("countdown.vtcl", []byte(source), interp.CompileOptions{})
	check(err)
	models, err := program.Open(context.Background())
	check(err)
	_, err = program.Run(context.Background(), models, interp.Options{Observe: func(e *interp.Event) {
		if e.Kind == interp.Enter && e.Site != nil {
			fmt.Printf("line %d calls %s(%d)\n", e.Site.Pos.Line, e.Target.Name, e.Bindings()[0].Value.Int())
		}
	}})
	check(err)
	// Output:
	// line 2 calls from(2)
	// line 3 calls from(1)
	// line 3 calls from(0)
}
