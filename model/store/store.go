// Package store loads model files into a model space, and saves them again.
//
// The extension of a file picks its format: .vtml, .vpml, and XMI for any other.
// Metamodels are Ecore files, which are found and loaded on demand.
package store

import (
	"context"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf"
)

// Options say where metamodels are looked for. The first hit wins, in this
// order: Metamodels, a model's xsi:schemaLocation, the folders of the models,
// Dirs, Builtin.
type Options struct {
	// Metamodels are .ecore files, or folders of them.
	Metamodels []string
	// Dirs are more folders with .ecore files, such as that of a script.
	Dirs []string
	// Builtin holds the .ecore files of a library, in any of its folders.
	Builtin fs.FS
	// NoFiles forbids all access to the file system.
	NoFiles bool
	// Positions keeps the line of each object in its file, at some cost in memory.
	Positions bool
}

const (
	codeUnreadable diag.Code = "unreadable-file"
	codeUnwritable diag.Code = "unwritable-file"
	codeBadTarget  diag.Code = "bad-output"
)

// A Store is a model space with the files that it was loaded from. It is not
// safe for concurrent use. Its errors are diagnostics (see [diag.From]), or the
// cause of a cancelled context.
type Store struct {
	space   *model.Space
	emf     *emf.Set
	noFiles bool
	loaded  []fs.FileInfo
	journal *journal // nil before Mark
}

// New returns a store with no model. It fails if one of opts.Metamodels is
// missing or malformed.
func New(opts Options) (*Store, error) {
	space := model.New()
	set, err := emf.NewSet(space, emf.Options(opts))
	if err != nil {
		return nil, err
	}
	return &Store{space: space, emf: set, noFiles: opts.NoFiles}, nil
}

// Space returns the model space.
func (s *Store) Space() *model.Space { return s.space }

// Load adds model files to the space, follows the references between all files
// loaded so far, and returns the warnings. A file is loaded once, however often
// it is named. Load models before resolving a script, since their folders are
// searched for its metamodels too.
func (s *Store) Load(ctx context.Context, paths ...string) (diag.List, error) {
	return s.loadFiles(ctx, paths, s.emf.Read, s.emf.Connect)
}

// LoadReader is like [Store.Load] for content that need not be in a file. The
// name picks the format, and stands in messages.
func (s *Store) LoadReader(ctx context.Context, name string, r io.Reader) (diag.List, error) {
	defer s.journal.pause()()
	s.emf.AddModelDir(filepath.Dir(name))
	warnings, err := s.read(ctx, name, r, s.emf.Read)
	if err != nil {
		return nil, err
	}
	more, err := s.emf.Connect(ctx)
	return append(warnings, more...), err
}

// Validate loads model files as far as it can, and returns all their problems:
// of types, values, bounds, containment, ids and references. The error is for a
// file that cannot be read at all. To check the hrefs, it also loads the local
// files that they name.
func (s *Store) Validate(ctx context.Context, paths ...string) (diag.List, error) {
	return s.loadFiles(ctx, paths, s.emf.ReadToValidate, s.emf.Validate)
}

type xmiReader func(ctx context.Context, name string, r io.Reader) error

func (s *Store) loadFiles(ctx context.Context, paths []string, readXMI xmiReader, finish func(context.Context) (diag.List, error)) (diag.List, error) {
	defer s.journal.pause()()
	for _, path := range paths {
		s.emf.AddModelDir(filepath.Dir(path))
	}
	var problems diag.List
	for _, path := range paths {
		warnings, err := s.loadFile(ctx, path, readXMI)
		if err != nil {
			return nil, s.quoteError(fileError(err, path, codeUnreadable, "read"))
		}
		problems = append(problems, warnings...)
	}
	more, err := finish(ctx)
	return s.quote(append(problems, more...)), s.quoteError(err)
}

func (s *Store) loadFile(ctx context.Context, path string, readXMI xmiReader) (diag.List, error) {
	if s.noFiles {
		return nil, &fs.PathError{Path: path, Err: fs.ErrPermission}
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close() //nolint:errcheck // only read
	info, err := f.Stat()
	if err != nil || s.hasLoaded(info) {
		return nil, err
	}
	warnings, err := s.read(ctx, path, f, readXMI)
	if err == nil {
		s.loaded = append(s.loaded, info)
	}
	return warnings, err
}

func (s *Store) hasLoaded(file fs.FileInfo) bool {
	return slices.ContainsFunc(s.loaded, func(other fs.FileInfo) bool { return os.SameFile(file, other) })
}

// LoadPackage makes sure that nemf.packages.NAME is in the space, and reports
// false if no metamodel in reach has it. Ecore's own is named "ecore".
func (s *Store) LoadPackage(name string) (found bool, err error) {
	defer s.journal.pause()()
	found, err = s.emf.LoadPackage(name)
	return found, s.quoteError(err)
}

// AddDir has metamodels looked for in one more folder, as if a model had been
// loaded from it.
func (s *Store) AddDir(dir string) { s.emf.AddModelDir(dir) }

// PackageNames returns the names that [Store.LoadPackage] would find, sorted.
func (s *Store) PackageNames() []string { return s.emf.PackageNames() }

// Places words where metamodels are looked for, in the order of the search.
func (s *Store) Places() []string { return s.emf.Places() }

// LinkOrder joins the neighbours in every list by relations of the type
// nemf.ecore.EObject.orderedRelation.next, now and in the files loaded later.
// Saving follows those links.
func (s *Store) LinkOrder() error {
	defer s.journal.pause()()
	return s.emf.LinkOrder()
}
