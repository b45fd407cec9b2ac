package job

import (
	"bytes"
	"context"
	"io/fs"
	"slices"
	"strings"
	"testing/fstest"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/filekind"
	"github.com/vtcl-go/vtcl/internal/textenc"
	"github.com/vtcl-go/vtcl/interp"
	"github.com/vtcl-go/vtcl/lang"
	"github.com/vtcl-go/vtcl/model/store"
	"github.com/vtcl-go/vtcl/stdlib"
)

func memoryFS(files map[string][]byte) fstest.MapFS {
	fsys := fstest.MapFS{}
	for name, data := range files {
		fsys[name] = &fstest.MapFile{Data: data}
	}
	return fsys
}

// metamodels returns the library, and the standard metamodels in a folder that
// is searched last.
func (s Sources) metamodels() fs.FS {
	fsys := memoryFS(s.Library)
	standard, _ := fs.Glob(stdlib.FS(), "*/*.ecore") // the pattern is sound
	for _, name := range standard {
		data, _ := fs.ReadFile(stdlib.FS(), name) // it is embedded
		fsys["~"+name] = &fstest.MapFile{Data: data}
	}
	return fsys
}

// open returns a store with the preloads and a model, and the warnings of
// loading them. The store has no access to files.
func (s Sources) open(ctx context.Context, model File) (*store.Store, diag.List, error) {
	models, err := store.New(store.Options{NoFiles: true, Builtin: s.metamodels()})
	if err != nil {
		return nil, nil, err
	}
	var warnings diag.List
	for _, file := range append(slices.Clip(s.Preloads), model) {
		more, err := models.LoadReader(ctx, file.Name, bytes.NewReader(file.Data))
		if err != nil {
			return nil, nil, err
		}
		warnings = append(warnings, more...)
	}
	return models, warnings, nil
}

// Editable returns a model as VTML, without its metamodels.
func (s Sources) Editable(ctx context.Context, model File) (string, error) {
	if filekind.Of(model.Name) == filekind.VTML {
		return textenc.Decode(model.Data), nil
	}
	s.Preloads = nil // they would be written too
	models, _, err := s.open(ctx, model)
	if err != nil {
		return "", err
	}
	var text strings.Builder
	_, err = models.Write(ctx, &text, "model.vtml", store.SaveOptions{ModelsOnly: true})
	return text.String(), err
}

func (j *job) open(ctx context.Context) (*store.Store, diag.List, error) {
	return j.Sources.open(ctx, File{j.Sources.ModelName, []byte(j.Input.Model)})
}

// load reads the script as far as it can.
func (j *job) load() (*lang.Program, diag.List) {
	return lang.LoadSource(j.Sources.ScriptName, []byte(j.Input.Script), lang.Options{
		ReadFile: memoryFS(j.Sources.Library).ReadFile, Library: stdlib.FS(), Natives: stdlib.Signatures(),
	})
}

// prepare compiles the script and loads the model.
func (j *job) prepare(ctx context.Context) (*interp.Program, *store.Store, error) {
	program, err := interp.CompileSource(j.Sources.ScriptName, []byte(j.Input.Script), interp.CompileOptions{FS: memoryFS(j.Sources.Library)})
	if err != nil {
		return nil, nil, err
	}
	models, _, err := j.open(ctx)
	return program, models, err
}

// args returns one argument for each parameter of main. The page may not have
// heard yet that their number has changed.
func (j *job) args(program *interp.Program) []string {
	args := make([]string, len(inputsOfMain(program.Syntax())))
	copy(args, j.Input.Args)
	return args
}

func inputsOfMain(program *lang.Program) []string {
	if main := program.Entry(); main != nil {
		return ast.Names(slices.DeleteFunc(slices.Clone(main.Params), func(v *ast.Var) bool { return v.Kind == ast.VarOut }))
	}
	return nil
}
