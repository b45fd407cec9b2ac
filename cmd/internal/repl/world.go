package repl

import (
	"context"
	"encoding/binary"
	"fmt"
	"hash"
	"hash/fnv"
	"io"
	"path/filepath"
	"slices"

	"github.com/vtcl-go/vtcl/cmd/internal/cli"
	"github.com/vtcl-go/vtcl/cmd/internal/describe"
	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/interp"
	"github.com/vtcl-go/vtcl/lang/value"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/store"
	"github.com/vtcl-go/vtcl/stdlib"
)

const (
	usualImports = "import nemf.packages; import nemf.ecore.datatypes;"
	// namer is the pattern through whose query an element is found by a short name.
	namer   = "'element by name'"
	prelude = usualImports + " machine repl { pattern " + namer + "(E) = { entity(E); } }"
)

// A world is the state that a series of steps leads to.
type world struct {
	models    *store.Store
	space     *model.Space
	thread    *interp.Thread
	inputs    cli.Inputs
	named     []string
	variables []interp.Variable
	imports   []*ast.ElemRef
	members   []ast.Member
	folders   []string       // of the files that were loaded
	loads     map[string]int // how often each script was
	mostRows  int            // of a table; zero for all

	// The step that is running, and where it prints.
	step           *step
	app            *cli.App
	stdout, stderr lineWriter

	// trail is a hash of all that has happened. It tells whether two worlds are the same.
	trail  hash.Hash64
	hashed map[string]bool // the metamodel files that are in it

	names   *describe.Describer
	namesAt uint64 // the version of the space that names is for
}

func (s *session) newWorld() (*world, error) {
	w := &world{inputs: s.inputs, named: s.named, loads: map[string]int{}, trail: fnv.New64a(), hashed: map[string]bool{}}
	if s.interactive {
		w.mostRows = 100
	}
	systime := stdlib.Function{Name: "systime", Run: func(stdlib.Call) (value.Value, error) { return value.OfInt(w.step.tape.now()), nil }}
	program, err := interp.CompileSource("<repl>", []byte(prelude), interp.CompileOptions{
		Include: s.inputs.Include, FS: machines{w}, Functions: []stdlib.Function{systime},
	})
	if err != nil {
		return nil, err
	}
	if w.models, err = w.newStore(); err != nil {
		return nil, err
	}
	options := s.execution.Options(s.app)
	options.Stdout, options.Stderr = io.MultiWriter(&w.stdout, w.trail), &w.stderr
	w.space = w.models.Space()
	w.thread, err = program.Start(w.models, options)
	return w, err
}

// newStore returns an empty one that finds the metamodels beside all files known so far.
func (w *world) newStore() (*store.Store, error) {
	options := w.inputs.StoreOptions("<repl>") // as if there were a script in the current folder
	models, err := store.New(options)
	if err != nil {
		return nil, err
	}
	for _, path := range w.named {
		models.AddDir(filepath.Dir(path))
	}
	for _, folder := range w.folders {
		models.AddDir(folder)
	}
	return models, nil
}

// apply runs a step, which prints to app.
func (w *world) apply(ctx context.Context, s *step, app *cli.App) (err error) {
	w.step, w.app, w.stdout.to, w.stderr.to = s, app, app.Stdout, app.Stderr
	switch s.kind {
	case loading:
		err = w.load(ctx, s.text)
	case saving:
		err = w.save(ctx, s.text)
	case finding:
		err = w.find(ctx, s.name, s.text)
	case evaluating:
		err = w.evaluate(ctx, s.name, s.text)
	default:
		err = w.execute(ctx, s.name, s.text)
	}
	if s.kind != saving { // which writes no file the second time
		for _, d := range cli.Diagnostics(err) {
			fmt.Fprint(w.trail, d.Code)
			s.torn = s.torn || d.Code == "step-limit"
		}
	}
	return err
}

// digest sums up the world after a step.
func (w *world) digest() uint64 {
	fmt.Fprint(w.trail, w.space.Clock())
	for _, v := range w.variables {
		fmt.Fprint(w.trail, v.Name, value.Describe(w.space, v.Value))
	}
	// Metamodels are read past the tape.
	for _, pkg := range w.space.Neighbours(nil, w.space.Lookup("nemf.packages"), model.Children) {
		if at, ok := w.models.Position(pkg); ok && !w.hashed[at.File] {
			content, _ := readFile(at.File) // a built-in one is not on the disk, and never changes
			w.hashed[at.File] = true
			_, _ = w.trail.Write(content) // a hash takes everything
		}
	}
	return w.trail.Sum64()
}

// follow adds the changes of the space to the trail, until stop is called.
func (w *world) follow() (stop func()) {
	var entry []byte
	return w.space.Watch(func(c model.Change) {
		entry = append(entry[:0], byte(c.Kind))
		for _, e := range [...]model.ID{c.Element, c.Other, w.space.Owner(c.Element), w.space.Target(c.Element)} {
			entry = binary.LittleEndian.AppendUint32(entry, uint32(e))
		}
		entry = append(entry, w.space.Value(c.Element)...)
		_, _ = w.trail.Write(entry) // a hash takes everything
	})
}

// describer returns one for the space as it is now.
func (w *world) describer() *describe.Describer {
	if w.names == nil || w.namesAt != w.space.Version() {
		w.names, w.namesAt = describe.New(w.models), w.space.Version()
	}
	return w.names
}

// variable returns the index of one, or -1.
func (w *world) variable(name string) int {
	return slices.IndexFunc(w.variables, func(v interp.Variable) bool { return v.Name == name })
}

// lookup finds an element by its fqn, or by as much of the end as tells it from the others.
func (w *world) lookup(name string) (model.ID, *diag.Diagnostic) {
	query, err := w.thread.Query(namer + "(" + name + ")")
	if err != nil {
		return model.None, cli.Diagnostics(err)[0]
	}
	return query.Args[0].Element(w.space), nil
}

// A lineWriter can end the line that print has left open, which a prompt would overwrite.
type lineWriter struct {
	to   io.Writer
	open bool
}

func (l *lineWriter) Write(p []byte) (int, error) {
	if len(p) > 0 {
		l.open = p[len(p)-1] != '\n'
	}
	return l.to.Write(p)
}

func (l *lineWriter) endLine() {
	if l.open {
		fmt.Fprintln(l)
	}
}
