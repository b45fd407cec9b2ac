package cli

import (
	"context"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/interp"
	"github.com/vtcl-go/vtcl/lang"
	"github.com/vtcl-go/vtcl/matcher/incremental"
	"github.com/vtcl-go/vtcl/matcher/localsearch"
	"github.com/vtcl-go/vtcl/model/store"
	"github.com/vtcl-go/vtcl/stdlib"
)

// Compile reads and checks a script that is to run on some models, and prints
// its warnings. The error has all that is wrong with it, unknown types included.
func (a *App) Compile(ctx context.Context, in Inputs, path string, modelPaths []string) (*interp.Program, error) {
	if path == Stdio && slices.Contains(modelPaths, Stdio) {
		return nil, Usagef("", "standard input can hold the script or a model, but not both")
	}
	if err := RefuseScripts(modelPaths); err != nil {
		return nil, err
	}
	name, source, err := a.ReadScript(path)
	if err != nil {
		return nil, err
	}
	program, err := interp.CompileSource(name, source, interp.CompileOptions{Include: in.Include})
	if err == nil {
		a.Print(program.Warnings())
		return program, nil
	}
	silent := NewApp(a.Stdin, io.Discard, io.Discard)
	if models, openErr := silent.OpenModels(ctx, in.StoreOptions(path), modelPaths); openErr == nil {
		err = in.Check(name, source, models)
	}
	return nil, Refuse(err)
}

// Check returns every error and warning of a script, given the metamodels in reach of a store.
func (in *Inputs) Check(name string, source []byte, models *store.Store) diag.List {
	program, problems := lang.LoadSource(name, source, lang.Options{Include: in.Include, Library: stdlib.FS(), Natives: stdlib.Signatures()})
	_, more := lang.Bind(program, models.Space(), models)
	problems = append(problems, more...)
	problems.Sort()
	return problems
}

// Start binds a program to its models, and prints the warnings.
func (a *App) Start(program *interp.Program, models *store.Store, options interp.Options) (*interp.Thread, error) {
	thread, err := program.Start(models, options)
	if err != nil {
		return nil, Refuse(err)
	}
	a.Print(thread.Warnings())
	return thread, nil
}

// Execution holds the flags that say how a script runs.
type Execution struct {
	Limits
	matcher  string
	seed     int64
	maxSteps uint64
}

// AddFlags gives a command --matcher, --seed, --max-steps and the flags of [Limits].
func (e *Execution) AddFlags(cmd *cobra.Command) {
	AddChoice(cmd, &e.matcher, "matcher", "find all matches with this engine, whatever the script asks for", "localsearch", "incremental")
	cmd.Flags().Int64Var(&e.seed, "seed", 0, "draw for random and @random from this `NUMBER`")
	cmd.Flags().Uint64Var(&e.maxSteps, "max-steps", 0, "stop after this `NUMBER` of statements")
	e.Limits.AddFlags(cmd)
}

// Options returns those of a run that prints to the streams of an app.
func (e *Execution) Options(app *App) interp.Options {
	const mostSteps = 1 << 62
	options := interp.Options{Stdout: app.Stdout, Stderr: app.Stderr, Seed: e.seed, MaxSteps: int64(min(e.maxSteps, mostSteps))}
	switch e.matcher {
	case "localsearch":
		options.Matcher = localsearch.New
	case "incremental":
		options.Matcher = incremental.New
	}
	return options
}
