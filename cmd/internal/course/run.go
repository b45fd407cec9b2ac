package course

import (
	"context"
	"embed"
	"io/fs"
	"path/filepath"
	"strings"
	"testing/fstest"
	"time"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/filekind"
	"github.com/vtcl-go/vtcl/interp"
	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/model/store"
	"github.com/vtcl-go/vtcl/stdlib"
)

// The limits for one model.
const (
	maxSteps  = 200_000
	maxOutput = 1 << 20
	maxTime   = 10 * time.Second
)

func withTimeLimit(ctx context.Context) (context.Context, context.CancelFunc) {
	return context.WithTimeoutCause(ctx, maxTime, diag.Errorf(diag.Position{}, codeTimeout, "stopped at the time limit of %v", maxTime))
}

// compile returns a program that has a main, and no machines but the standard library's.
func compile(script File) (*interp.Program, error) {
	var noFiles embed.FS
	program, err := interp.CompileSource(script.Name, []byte(script.Text), interp.CompileOptions{FS: noFiles})
	if err != nil {
		return nil, err
	}
	return program, program.CheckArgs(nil)
}

// Open returns a store with the lesson's metamodels and a model, which has no
// access to the file system.
func (l *Lesson) Open(ctx context.Context, model File) (*store.Store, error) {
	var ecores, others []File
	for _, file := range l.Metamodels {
		if filekind.Of(file.Name) == filekind.Ecore {
			ecores = append(ecores, file)
		} else {
			others = append(others, file)
		}
	}
	models, err := store.New(store.Options{NoFiles: true, Builtin: library(ecores)})
	if err != nil {
		return nil, err
	}
	for _, file := range append(others, model) {
		if _, err := models.LoadReader(ctx, file.Name, strings.NewReader(file.Text)); err != nil {
			return nil, err
		}
	}
	return models, nil
}

// library returns the Ecore files that a store may load: those given, or else
// the standard library's.
func library(ecores []File) fs.FS {
	if len(ecores) == 0 {
		return stdlib.FS()
	}
	files := fstest.MapFS{}
	for _, file := range ecores {
		files[filepath.Base(file.Name)] = &fstest.MapFile{Data: []byte(file.Text)}
	}
	return files
}

// A result is what a run has left.
type result struct {
	output   string
	warnings diag.List
	models   *store.Store
	firstNew uint64 // the serial of the first element that the script created
}

// run runs a program on a model. A nil engine leaves the matcher to the script.
// After an error the result still has the output and the warnings.
func (l *Lesson) run(ctx context.Context, program *interp.Program, model File, engine matcher.Engine) (result, error) {
	models, err := l.Open(ctx, model)
	if err != nil {
		return result{}, err
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	out := &limitedOutput{stop: stop}
	thread, err := program.Start(models, interp.Options{Stdout: out, Matcher: engine, MaxSteps: maxSteps})
	if err != nil {
		return result{}, err
	}
	defer thread.Close()
	r := result{warnings: thread.Warnings(), models: models, firstNew: models.Space().Clock()}
	if err = thread.Main(ctx); err == nil {
		err = context.Cause(ctx) // the last statement may have printed too much
	}
	r.output = out.text.String()
	return r, err
}

// A limitedOutput stops the run that writes more than maxOutput to it.
type limitedOutput struct {
	text strings.Builder
	stop context.CancelCauseFunc
}

func (o *limitedOutput) Write(p []byte) (int, error) {
	if o.text.Len()+len(p) > maxOutput {
		o.stop(diag.Errorf(diag.Position{}, codeOutputLimit, "stopped at the limit of %d MiB of output", maxOutput>>20))
		return len(p), nil
	}
	return o.text.Write(p)
}

// diagnostics returns what there is to say about err, without the hints at
// flags of "vtcl run", which a check does not have.
func diagnostics(err error) diag.List {
	list := diag.From(err)
	if list == nil {
		return diag.List{diag.Errorf(diag.Position{}, "failed", "%v", err)}
	}
	for _, d := range list {
		if strings.HasPrefix(d.Hint, "--") {
			d.Hint = ""
		}
	}
	return list
}
