package lsp

import (
	"slices"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/lang"
	"github.com/vtcl-go/vtcl/model/store"
	"github.com/vtcl-go/vtcl/stdlib"
)

// An analysis is all that is known of one version of a script.
type analysis struct {
	workspace *workspace
	src       *ast.Source
	program   *lang.Program
	store     *store.Store // holds the metamodels
	bindings  *lang.Bindings
	problems  diag.List
	sought    []string // the scripts that were read or looked for

	// Filled on demand, by index, findMember and loadMachine.
	occurrences []occurrence
	members     map[*ast.Machine]map[memberKey]ast.Member
	uncalled    map[string]*ast.Machine
}

// analysis checks a script, or returns the result of the last time if it is open.
func (w *workspace) analysis(path string) (*analysis, error) {
	d := w.documents[path]
	if d != nil && d.analysis != nil {
		return d.analysis, nil
	}
	a := &analysis{workspace: w, members: map[*ast.Machine]map[memberKey]ast.Member{}, uncalled: map[string]*ast.Machine{}}
	if a.program, a.problems = lang.Load(path, a.loadOptions()); a.program == nil {
		return nil, a.problems
	}
	a.src = a.program.Main.Src
	if err := a.bind(); err != nil {
		return nil, err
	}
	if d != nil {
		d.analysis = a
	}
	return a, nil
}

func (a *analysis) loadOptions() lang.Options {
	read := func(path string) ([]byte, error) {
		a.sought = append(a.sought, path)
		return a.workspace.read(path)
	}
	return lang.Options{ReadFile: read, Include: a.workspace.inputs.Include, Library: stdlib.FS(), Natives: stdlib.Signatures()}
}

// bind reads the metamodels afresh, so that a change to one shows at the next
// keystroke even if the editor does not report it.
func (a *analysis) bind() (err error) {
	options := a.workspace.inputs.StoreOptions(a.src.Name)
	for _, folder := range a.workspace.folders {
		if !slices.Contains(options.Dirs, folder) {
			options.Dirs = append(options.Dirs, folder)
		}
	}
	if a.store, err = store.New(options); err != nil {
		a.problems, options.Metamodels = append(a.problems, diag.From(err)...), nil
		if a.store, err = store.New(options); err != nil {
			return err
		}
	}
	var more diag.List
	a.bindings, more = lang.Bind(a.program, a.store.Space(), a.store)
	a.problems = append(a.problems, more...)
	a.problems.Sort()
	return nil
}

func (a *analysis) span(start, end int) ast.Span { return ast.Span{Src: a.src, Start: start, End: end} }
