package suite

import (
	"context"
	"errors"
	"io"
	"path/filepath"
	"strings"
	"time"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/wording"
	"github.com/vtcl-go/vtcl/interp"
	"github.com/vtcl-go/vtcl/model/store"
)

// A Runner runs tests one after the other.
type Runner struct {
	Inputs cli.Inputs
	// Options are those of each run, but for the streams and the observer.
	Options interp.Options
	// Update rewrites the expected files that differ from a result.
	Update   bool
	Coverage Coverage

	// fixed holds the files that Update must leave alone: the inputs of all
	// tests, and the expected files that an earlier test has agreed with.
	fixed []string
}

// A Result tells how one test went. One without a Name is for a file that was refused.
type Result struct {
	File, Name string
	Line       int
	Elapsed    time.Duration
	// Err says why the test did not pass.
	Err      error
	Warnings diag.List
	// Log is the start of what the test printed and logged.
	Log     string
	Updated []string
}

// Add makes tests known. Add all before running any.
func (r *Runner) Add(tests []*Test) {
	for _, t := range tests {
		r.fixed = append(r.fixed, t.inputs...)
		r.Coverage.add(t.program.Syntax())
	}
}

// Run runs a test on a fresh model space.
func (r *Runner) Run(ctx context.Context, t *Test) *Result {
	start := time.Now()
	run := &trial{
		Runner: r, test: t,
		result: &Result{File: t.file(), Name: t.Name(), Line: t.rule.Name.Pos().Line},
		log:    capture{limit: logLimit},
	}
	run.result.Err = run.perform(ctx)
	run.result.Log, run.result.Elapsed = run.log.excerpt(), time.Since(start)
	return run.result
}

// A trial is one run of one test.
type trial struct {
	*Runner
	test        *Test
	result      *Result
	log, output capture
}

func (t *trial) perform(ctx context.Context) error {
	models, err := store.New(t.storeOptions())
	if err != nil {
		return err
	}
	if t.result.Warnings, err = models.Load(ctx, t.test.inputs...); err != nil {
		return err
	}
	if err := t.execute(ctx, models); err != nil {
		return err
	}
	var problems diag.List
	if t.test.output != nil {
		problems = cli.Diagnostics(t.checkOutput(ctx))
	}
	if t.test.expected != nil {
		problems = append(problems, cli.Diagnostics(t.checkModel(ctx, models))...)
	}
	return problems.Err()
}

// storeOptions let the expected model find the metamodels of the inputs.
func (t *trial) storeOptions() store.Options {
	options := t.Inputs.StoreOptions(t.test.file())
	var folders []string
	for _, input := range t.test.inputs {
		folders = append(folders, filepath.Dir(input))
	}
	options.Dirs = append(folders, options.Dirs...)
	return options
}

// execute runs the rule, and returns an error unless it ends as the test says.
func (t *trial) execute(ctx context.Context, models *store.Store) error {
	if t.test.output != nil {
		t.output.limit = outputLimit
	}
	options := t.Options
	options.Stdout, options.Stderr = io.MultiWriter(&t.log, &t.output), &t.log
	options.Observe = t.Coverage.observer(t.test.program.Syntax())
	thread, err := t.test.program.Start(models, options)
	if err != nil {
		return err
	}
	defer thread.Close()
	t.result.Warnings = append(t.result.Warnings, thread.Warnings()...)

	_, err = thread.Call(ctx, t.test.Name())
	wanted := t.test.errorCode
	if wanted == nil {
		return err
	}
	if err == nil {
		return wanted.Errorf(codeNoError, "the test should end with the error %s, but it succeeded", wanted.Value.Name)
	}
	if d, ok := errors.AsType[*diag.Diagnostic](err); ok && ctx.Err() == nil {
		if string(d.Code) == wanted.Value.Name {
			return nil
		}
		d.Notes = append(d.Notes, diag.Note{Pos: wanted.Pos(), Message: "the test expects the error " + wanted.Value.Name})
	}
	return err
}

const (
	logLimit    = 8 << 10
	outputLimit = 256 << 20
)

// A capture keeps the start of a stream, so an endless test cannot fill the memory.
type capture struct {
	limit   int
	text    []byte
	dropped int
}

func (c *capture) Write(p []byte) (int, error) {
	kept := min(len(p), c.limit-len(c.text))
	c.text, c.dropped = append(c.text, p[:kept]...), c.dropped+len(p)-kept
	return len(p), nil
}

func (c *capture) excerpt() string {
	if c.dropped == 0 {
		return string(c.text)
	}
	return strings.TrimSuffix(string(c.text), "\n") + "\n... and " + wording.Count(c.dropped, "more byte")
}
