package command

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/cmd/internal/trace"
	"github.com/vtcl-go/vtcl/internal/filekind"
	"github.com/vtcl-go/vtcl/interp"
	"github.com/vtcl-go/vtcl/model/store"
)

// observers holds the flags that follow a run through its event stream.
type observers struct {
	trace, profile         bool
	traceFormat, traceFile string
}

// An observedRun runs a script with a function for its events, which may be nil.
type observedRun func(ctx context.Context, observe func(*interp.Event)) error

func (o *observers) addFlags(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&o.trace, "trace", false, "show each choice, call and change on standard error")
	cli.AddChoice(cmd, &o.traceFormat, "trace-format", "trace as text, or as lines of JSON", "text", "json")
	cmd.Flags().StringVar(&o.traceFile, "trace-file", "", "trace to this `FILE`")
	cmd.Flags().BoolVar(&o.profile, "profile", false, "show the time, calls and matches of each rule and pattern")
}

// check keeps the trace from overwriting a file of the run, or any that looks like one.
func (o *observers) check(inputs []string, output string) error {
	isTrace := func(path string) bool {
		return cli.SameFile(path, o.traceFile) || filepath.Clean(path) == filepath.Clean(o.traceFile)
	}
	switch kind := filekind.Of(o.traceFile); {
	case o.traceFile == "":
	case o.traceFile == cli.Stdio:
		return cli.Usagef("without --trace-file, the trace goes to standard error", "--trace-file needs the name of a file")
	case kind == filekind.Script, kind == filekind.Ecore, kind.IsModel(), slices.ContainsFunc(inputs, isTrace), isTrace(output):
		return cli.Usagef("give the trace a file of its own, such as trace.txt", "--trace-file names a script or a model: %s", o.traceFile)
	}
	return nil
}

// during does a run with the observers that the flags ask for.
func (o *observers) during(ctx context.Context, app *cli.App, models *store.Store, run observedRun) error {
	if o.profile {
		run = profiled(app.Stderr, run)
	}
	switch {
	case o.traceFile != "":
		return o.traceToFile(ctx, models, run)
	case o.trace || o.traceFormat != "":
		return o.traceTo(ctx, app.Stderr, models, run)
	}
	return run(ctx, nil)
}

// profiled returns a run that ends by writing its profile, however it ends.
func profiled(w io.Writer, run observedRun) observedRun {
	return func(ctx context.Context, observe func(*interp.Event)) error {
		start := time.Now()
		profile := trace.NewProfile(func() time.Duration { return time.Since(start) })
		err := run(ctx, func(e *interp.Event) {
			if profile.Observe(e); observe != nil {
				observe(e)
			}
		})
		if costs := profile.Finish(); len(costs) > 0 {
			err = cmp.Or(err, trace.WriteCosts(w, costs))
		}
		return err
	}
}

// traceTo does a run with a trace. If that cannot be written, the run stops.
func (o *observers) traceTo(ctx context.Context, w io.Writer, models *store.Store, run observedRun) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	tracer, write := trace.New(models), trace.Text(w)
	if o.traceFormat == "json" {
		write = trace.JSON(w)
	}
	var unwritten error
	err := run(ctx, func(e *interp.Event) {
		if entry, ok := tracer.Entry(e); ok && unwritten == nil {
			if unwritten = write(entry); unwritten != nil {
				cancel()
			}
		}
	})
	return cmp.Or(unwritten, err)
}

// traceToFile writes straight to the file, since the trace of a run that fails is the one to read.
func (o *observers) traceToFile(ctx context.Context, models *store.Store, run observedRun) error {
	file, err := os.Create(o.traceFile)
	if err != nil {
		return &fs.PathError{Op: "write", Path: o.traceFile, Err: errors.Unwrap(err)}
	}
	buffered := bufio.NewWriter(file)
	return cmp.Or(o.traceTo(ctx, buffered, models, run), buffered.Flush(), file.Close())
}
