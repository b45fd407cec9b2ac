package command

import (
	"context"
	"os"
	"os/signal"
	"path/filepath"
	"runtime/debug"
	"slices"
	"syscall"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/cmd/internal/watch"
	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/filekind"
	"github.com/vtcl-go/vtcl/lang"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/store"
	"github.com/vtcl-go/vtcl/stdlib"
)

// A footprint is what a run has used, as far as it got.
type footprint struct {
	models  *store.Store // may be nil
	written []string
}

func (c *runCommand) checkWatch(inputs []string) error {
	switch {
	case !c.watch:
	case slices.ContainsFunc(inputs, isStream):
		return cli.Usagef("", "--watch needs files, and cannot read standard input or a pipe again")
	case c.output.inPlace || slices.ContainsFunc(inputs, func(path string) bool { return cli.SameFile(path, c.output.target) }):
		return cli.Usagef("write the result to another file with -o", "with --watch, each run would transform the result of the one before")
	}
	return nil
}

func isStream(path string) bool {
	info, err := os.Stat(path)
	return path == cli.Stdio || err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

// runOnChanges runs the script until Ctrl-C, or until its output has nowhere to go.
func (c *runCommand) runOnChanges(ctx context.Context, script string, modelPaths []string) error {
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	defer stop()
	watch.Loop(ctx, func(ctx context.Context, files *watch.Files) {
		c.watchInputs(files, script, modelPaths)
		var used footprint
		err := c.runOnce(ctx, script, modelPaths, &used)
		files.Add(used.metamodels(err)...)
		files.Wrote(used.written...)
		if err != nil && (ctx.Err() != nil || cli.IsInterrupted(err)) {
			return
		}
		c.app.Report(err)
		c.app.Notef("waiting for changes; Ctrl-C ends")
		if c.app.Flush() != nil {
			stop()
		}
		debug.FreeOSMemory() // or the next run would start with these models against its limit
	}, func(path string) {
		c.app.Notef("\n%s has changed", path)
	})
	return nil
}

// watchInputs adds the files that a run may read, as far as they are known beforehand.
func (c *runCommand) watchInputs(files *watch.Files, script string, modelPaths []string) {
	options := c.inputs.StoreOptions(script)
	files.Add(slices.Concat(modelPaths, options.Metamodels)...)
	folders := slices.Concat(options.Dirs, options.Metamodels)
	for _, path := range modelPaths {
		folders = append(folders, filepath.Dir(path))
	}
	for _, folder := range folders {
		files.AddFolder(folder, ".ecore")
	}
	// Loading shows where machines are looked for. The run reports what is wrong with them.
	_, _ = lang.Load(script, lang.Options{Include: c.inputs.Include, Library: stdlib.FS(), ReadFile: func(path string) ([]byte, error) {
		files.Add(path)
		_, source, err := c.app.ReadScript(path)
		return source, err
	}})
}

// metamodels returns the files of those that a run has loaded, wherever they are,
// and the files that its error is about.
func (f footprint) metamodels(err error) (paths []string) {
	for _, d := range diag.From(err) {
		if filekind.Of(d.Pos.File) == filekind.Ecore {
			paths = append(paths, d.Pos.File)
		}
	}
	if f.models != nil {
		space := f.models.Space()
		for _, pkg := range space.Neighbours(nil, space.Lookup("nemf.packages"), model.Children) {
			if pos, ok := f.models.Position(pkg); ok {
				paths = append(paths, pos.File)
			}
		}
	}
	return paths
}
