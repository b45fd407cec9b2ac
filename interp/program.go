// Package interp runs VTCL programs. It is the API for embedding vtcl.
//
// [Compile] turns a script into a [Program], [Program.Open] loads models, and
// [Program.Run] transforms them. For more than one run of main, such as calling
// rules or querying patterns, [Program.Start] returns a [Thread].
//
// A Program may be shared by goroutines, each with models of its own. Nothing
// here writes a file or touches the standard streams. Errors are diagnostics:
// see [diag.From].
package interp

import (
	"context"
	"io/fs"
	"path/filepath"
	"slices"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/wording"
	"github.com/vtcl-go/vtcl/lang"
	"github.com/vtcl-go/vtcl/model/store"
	"github.com/vtcl-go/vtcl/stdlib"
)

// CompileOptions say what a script can use beyond the standard library.
type CompileOptions struct {
	// Include lists the folders to search for other machines and for
	// metamodels, after that of the script.
	Include []string
	// Functions are more native functions. One may replace a standard one.
	Functions []stdlib.Function
	// FS holds the scripts. Nil means the file system.
	FS fs.FS
}

// A Program is a checked script with the machines that it uses. It never changes.
type Program struct {
	syntax    *lang.Program
	warnings  diag.List
	folders   []string
	functions map[string]stdlib.Function
}

// Compile reads a script and checks all that needs no metamodel. The error is a
// [diag.List] of everything that is wrong, with the warnings.
func Compile(path string, opts CompileOptions) (*Program, error) {
	syntax, problems := lang.Load(path, opts.forLang())
	return newProgram(path, syntax, problems, opts)
}

// CompileSource is like [Compile] for a script in memory. The path names it in
// messages, and other machines are looked for beside it.
func CompileSource(path string, source []byte, opts CompileOptions) (*Program, error) {
	syntax, problems := lang.LoadSource(path, source, opts.forLang())
	return newProgram(path, syntax, problems, opts)
}

func (o CompileOptions) forLang() lang.Options {
	options := lang.Options{Include: o.Include, Library: stdlib.FS(), Natives: stdlib.Signatures(o.Functions...)}
	if o.FS != nil {
		options.ReadFile = func(path string) ([]byte, error) { return fs.ReadFile(o.FS, filepath.ToSlash(path)) }
	}
	return options
}

func newProgram(path string, syntax *lang.Program, problems diag.List, opts CompileOptions) (*Program, error) {
	if problems.HasErrors() {
		return nil, problems
	}
	p := &Program{syntax: syntax, warnings: problems, functions: map[string]stdlib.Function{}}
	if opts.FS == nil {
		p.folders = append([]string{filepath.Dir(path)}, opts.Include...)
	}
	for _, f := range slices.Concat(stdlib.Functions(), opts.Functions) {
		p.functions[f.Name] = f
	}
	return p, nil
}

// Warnings returns what the check found suspicious.
func (p *Program) Warnings() diag.List { return p.warnings }

// Syntax returns the checked syntax tree, for tools.
func (p *Program) Syntax() *lang.Program { return p.syntax }

// Roots returns the roots that the script asks to have saved.
func (p *Program) Roots() store.Roots {
	if p.syntax.Main.NewRoots {
		return store.NewRoots
	}
	return store.AllRoots
}

// StoreOptions returns the options of a store that finds the script's
// metamodels: beside it, in the Include folders, and in the standard library.
func (p *Program) StoreOptions() store.Options {
	return store.Options{Dirs: slices.Clone(p.folders), Builtin: stdlib.FS()}
}

// Open loads model files into a new store with [Program.StoreOptions]. To see
// the warnings of loading, use [store.Store.Load].
func (p *Program) Open(ctx context.Context, paths ...string) (*store.Store, error) {
	models, err := store.New(p.StoreOptions())
	if err != nil {
		return nil, err
	}
	if _, err := models.Load(ctx, paths...); err != nil {
		return nil, err
	}
	return models, nil
}

// CheckArgs returns an error unless the script has a main that takes the arguments.
func (p *Program) CheckArgs(args []string) error {
	main := p.syntax.Entry()
	if main == nil {
		return p.syntax.Main.Name.Errorf(codeNoMain, "machine %s has no rule main", p.syntax.Main.Name.Name).
			WithHint("a run starts at: rule main() = ...")
	}
	wanted := 0
	for _, param := range main.Params {
		if param.Kind != ast.VarOut {
			wanted++
		}
	}
	if len(args) != wanted {
		return main.Name.Errorf(codeWrongArguments, "main takes %s, but is given %d", wording.Count(wanted, "argument"), len(args)).
			WithHint("give one --arg for each in parameter")
	}
	return nil
}

// Run runs main on the models, and returns the buffers that the script filled.
// After an error the models are as the script left them.
func (p *Program) Run(ctx context.Context, models *store.Store, opts Options, args ...string) ([]Buffer, error) {
	t, err := p.Start(models, opts)
	if err != nil {
		return nil, err
	}
	defer t.Close()
	if err := t.Main(ctx, args...); err != nil {
		return nil, err
	}
	return t.Buffers(), nil
}
