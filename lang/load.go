package lang

import (
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/report"
	"github.com/vtcl-go/vtcl/lang/internal/resolve"
	"github.com/vtcl-go/vtcl/lang/internal/syntax"
)

// Options say where Load finds other machines and which native functions exist.
type Options struct {
	// ReadFile reads a script. Nil means the file system. An error that matches
	// fs.ErrNotExist lets the search for a machine go on.
	ReadFile func(path string) ([]byte, error)
	// Include lists the folders to search after that of the script.
	Include []string
	// Library holds the standard library's MACHINE.vtcl files, which positions
	// call "<stdlib>/MACHINE.vtcl". It may be nil.
	Library fs.FS
	// Natives lists the native functions.
	Natives []Native
}

// A Native describes a function that the host provides.
type Native struct {
	Name    string // may hold dots, as in "str.length"
	MinArgs int
	MaxArgs int // negative for no limit
}

// A Program is a script with the machines that it uses. It never changes, so
// concurrent runs may share it.
type Program struct {
	// Main is the script's own machine.
	Main *ast.Machine
	// Machines lists Main and then the machines that were loaded for it.
	Machines []*ast.Machine
	// Members lists all members of Main, and those of other machines that they
	// reach or that are triggers. Inline patterns are not listed.
	Members []ast.Member

	resolved *resolve.Program
}

func newProgram(p *resolve.Program) *Program { return &Program{p.Main, p.Machines, p.Members, p} }

// Load reads a script and checks it. The program is nil only if the file
// cannot be read.
func Load(path string, opts Options) (*Program, diag.List) {
	src, err := opts.read(path)
	if err != nil {
		return nil, diag.List{diag.Errorf(diag.Position{File: path}, report.UnreadableScript, "cannot read the script: %v", resolve.Reason(err))}
	}
	return LoadSource(path, src, opts)
}

// LoadSource is like Load for a script in memory. Other machines are looked for
// beside path. The program is never nil.
func LoadSource(path string, src []byte, opts Options) (*Program, diag.List) {
	config := resolve.Config{
		ReadFile: opts.read,
		Folders:  append([]string{filepath.Dir(path)}, opts.Include...),
		Library:  opts.Library,
		Natives:  make([]resolve.Native, len(opts.Natives)),
	}
	for i, native := range opts.Natives {
		config.Natives[i] = resolve.Native(native)
	}
	var log report.Log
	program := resolve.File(syntax.File(path, src, &log), config, &log)
	return newProgram(program), log.List()
}

// read stops once a file is known to be too large.
func (o Options) read(path string) ([]byte, error) {
	if o.ReadFile != nil {
		return o.ReadFile(path)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // it is only read
	return io.ReadAll(io.LimitReader(file, syntax.MaxBytes+1))
}

// Entry returns the rule called main, or nil for a library.
func (p *Program) Entry() *ast.Rule { return p.resolved.Entry() }

// Reach finds the pattern of a call from [ParsePatternCall], as if the script
// called it, and sets call.Pattern. It returns a program that has the pattern
// among its Members, and leaves p and the call's arguments as they are. A call
// without an argument list takes a pattern of any arity. The name of one of the
// script's gtrules, or of its precondition, stands for that precondition. A
// pattern of a machine in use, or of the standard library, needs no machine name.
func (p *Program) Reach(call *ast.PatternCall) (*Program, diag.List) {
	var log report.Log
	return newProgram(p.resolved.Reach(call, call.End == call.Name.End, &log)), log.List()
}

// Extend returns a program that has the imports and members of p and those of
// a fragment, which hide earlier ones of the same name and arity from it; earlier
// members go on calling what they did. The rule, one of the new Members, runs
// the fragment's statements and has vars as its inout parameters. Extend takes
// over the fragment and leaves p as it is.
func (p *Program) Extend(f *ast.Fragment, vars []string) (*Program, *ast.Rule, diag.List) {
	var log report.Log
	program, rule := p.resolved.Extend(f, vars, &log)
	return newProgram(program), rule, log.List()
}
