package resolve

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/report"
	"github.com/vtcl-go/vtcl/internal/suggest"
	"github.com/vtcl-go/vtcl/lang/internal/syntax"
)

const (
	extension = ".vtcl"
	// libraryFolder stands for the standard library in file names.
	libraryFolder = "<stdlib>"
)

// Config says where other machines are, and which native functions exist.
type Config struct {
	ReadFile func(path string) ([]byte, error)
	Folders  []string // searched in order
	Library  fs.FS    // searched last; may be nil
	Natives  []Native
}

// A Native describes a function of the host.
type Native struct {
	Name    string
	MinArgs int
	MaxArgs int // negative for no limit
}

// answers reports whether a machine can be called by a name, which may leave
// out the start of its namespace.
func answers(m *ast.Machine, name string) bool {
	return m.FullName() == name || strings.HasSuffix(m.FullName(), "."+name)
}

// machineOf returns the machine that a qualified member name is in, loading it
// if need be. If there is none, hint says where it was looked for; an empty
// hint means that an error has been reported.
func (r *resolver) machineOf(member ast.QName) (m *ast.Machine, hint string) {
	name := prefix(member)
	text := name.String()
	for _, m := range r.Machines {
		if answers(m, text) {
			return m, ""
		}
	}
	hint, known := r.missing[text]
	if !known && !r.log.Full() {
		if m, hint = r.search(name); m == nil {
			r.missing[text] = hint
		}
	}
	return m, hint
}

// qualified puts a machine before the name of a pattern that the script lacks:
// the first that has it, of those in use and then of the standard library.
func (r *resolver) qualified(name ast.QName) ast.QName {
	if len(name.Parts) > 1 || len(r.tables[r.Main][key{"pattern", name.String()}]) > 0 {
		return name
	}
	for _, machine := range r.knownMachines() {
		full := ast.QName{Span: name.Span, Parts: []ast.Ident{{Span: name.Span, Name: machine}, name.Last()}}
		if m, _ := r.machineOf(full); len(r.tables[m][key{"pattern", name.String()}]) > 0 {
			return full
		}
	}
	return name
}

func prefix(name ast.QName) ast.QName {
	name.Parts = name.Parts[:len(name.Parts)-1]
	name.End = name.Last().End
	return name
}

// A place is a file that may hold a machine.
type place struct {
	name string
	read func() ([]byte, error)
}

// places lists MACHINE.vtcl, and NAME/SPACE/MACHINE.vtcl, in each folder and
// in the standard library.
func (r *resolver) places(machine ast.QName) []place {
	names := machine.Names()
	if slices.ContainsFunc(names, func(n string) bool { return strings.ContainsAny(n, "/\\:.\x00") }) {
		return nil // a quoted name must not lead out of the folders
	}
	files := slices.Compact([]string{machine.Last().Name + extension, path.Join(names...) + extension})
	var places []place
	for _, folder := range r.config.Folders {
		for _, file := range files {
			name := filepath.Join(folder, filepath.FromSlash(file))
			places = append(places, place{name, func() ([]byte, error) { return r.config.ReadFile(name) }})
		}
	}
	if library := r.config.Library; library != nil {
		places = append(places, place{libraryFolder + "/" + files[0], func() ([]byte, error) { return fs.ReadFile(library, files[0]) }})
	}
	return places
}

func (r *resolver) search(name ast.QName) (m *ast.Machine, hint string) {
	var tried []string
	for _, p := range r.places(name) {
		data, err := p.read()
		if errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) {
			tried = append(tried, p.name)
			continue
		} else if err != nil {
			r.log.Errorf(name, report.UnreadableScript, "cannot read %s: %v", p.name, Reason(err))
			return nil, ""
		}
		var log report.Log
		m := syntax.File(p.name, data, &log).Machine
		if m.Name.Name != "" && !answers(m, name.String()) {
			tried = append(tried, fmt.Sprintf("%s (which holds machine %s)", p.name, m.FullName()))
			continue
		}
		r.log.Append(log.List())
		if m.Name.Name == "" {
			return nil, ""
		}
		r.addMachine(m)
		return m, ""
	}
	if hint = suggest.Hint(name.String(), r.knownMachines()); hint != "" {
		return nil, hint
	} else if len(tried) == 0 {
		return nil, "its name cannot be that of a file"
	}
	return nil, "looked for " + strings.Join(tried, ", ")
}

func (r *resolver) knownMachines() []string {
	var names []string
	for _, m := range r.Machines {
		names = append(names, m.Name.Name, m.FullName())
	}
	if r.config.Library != nil {
		files, _ := fs.Glob(r.config.Library, "*"+extension) // the pattern is well formed
		for _, file := range files {
			names = append(names, strings.TrimSuffix(file, extension))
		}
	}
	return names
}

// Reason returns a file error without the path, which its message names anyway.
func Reason(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}
