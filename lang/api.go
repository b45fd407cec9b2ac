// Package lang turns VTCL text into a checked program.
//
// It works in phases. [Parse] gives the syntax tree of one file. [Load] also
// finds the machines that the script calls, resolves members and variables, and
// does every check that needs no model. [Bind] finds the types and constants of
// a program in one model space. Each phase reports all that it finds, and
// returns a result that the next one accepts even if there were errors; only a
// program without errors may run.
package lang

import (
	"io/fs"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/model"
)

// Format returns a script in the canonical style, as UTF-8.
func Format(name string, src []byte) ([]byte, error) { return nil, pending() }

// Options say where Load finds other machines and which native functions exist.
type Options struct {
	// ReadFile reads a script. Nil means os.ReadFile. An error that matches
	// fs.ErrNotExist lets the search for a machine go on.
	ReadFile func(path string) ([]byte, error)
	// Include lists the folders to search after that of the script.
	Include []string
	// Library holds the standard library's MACHINE.vtcl files. It may be nil.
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
}

// Load reads a script and checks it. The program is nil only if the file
// cannot be read.
func Load(path string, opts Options) (*Program, diag.List) { return nil, pending() }

// LoadSource is like Load for a script in memory. Other machines are looked for
// beside path. The program is never nil.
func LoadSource(path string, src []byte, opts Options) (*Program, diag.List) { return nil, pending() }

// Entry returns the rule called main, or nil for a library.
func (p *Program) Entry() *ast.Rule { return nil }

// Patterns returns the patterns, of any arity, that the script could call by a
// name such as "reach" or "graphPatterns.Edge", among the loaded machines.
func (p *Program) Patterns(name string) []*ast.Pattern { return nil }

// Extend returns a program that has the imports and members of p and those of
// a fragment, which hide earlier ones of the same name and arity. The rule,
// one of the new Members, runs the fragment's statements and has vars as its
// inout parameters. Extend takes over the fragment and leaves p as it is.
func (p *Program) Extend(f *ast.Fragment, vars []string) (*Program, *ast.Rule, diag.List) {
	return nil, nil, pending()
}

// BindOptions let Bind load metamodels on demand. Each field may be nil.
type BindOptions struct {
	// LoadPackage tries to add the package nemf.packages.NAME to the space. Bind
	// calls it at most once for a name, when something there does not resolve.
	LoadPackage func(name string) (found bool, err error)
	// Packages lists the names that LoadPackage would find, for suggestions.
	Packages func() []string
	// Places lists where LoadPackage looks, for error messages.
	Places func() []string
}

// Bindings give the meaning of a program's names in one model space.
type Bindings struct{}

// Bind resolves each ast.ElemRef in the program's Members.
func Bind(p *Program, space *model.Space, opts BindOptions) (*Bindings, diag.List) {
	return nil, pending()
}

// Element returns the element that a name stands for. It returns the zero ID
// for nil (the type of "entity" and "relation") and for a name that is not bound.
func (b *Bindings) Element(ref *ast.ElemRef) model.ID { return 0 }

// UsesOrder reports whether the program names nemf.ecore.EObject.orderedRelation
// or something below it, and so needs the "next" links of lists.
func (b *Bindings) UsesOrder() bool { return false }

func pending() diag.List {
	return diag.List{diag.Errorf(diag.Position{}, "not-implemented", "package lang is not written yet")}
}
