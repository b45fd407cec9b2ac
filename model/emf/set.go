// Package emf maps EMF's files to the model space and back: Ecore metamodels
// become types below nemf.packages, and XMI files become their instances below
// nemf.resources.
//
// Most programs want package store, which adds file handling and the other
// model formats to this one.
package emf

import (
	"io/fs"
	"slices"

	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf/internal/ecore"
)

// Options say where metamodels are looked for. The fields are those of
// [github.com/vtcl-go/vtcl/model/store.Options].
type Options struct {
	Metamodels []string
	Dirs       []string
	Builtin    fs.FS
	NoFiles    bool
	Positions  bool
}

// A Set is the EMF side of one model space: its metamodels, its XMI files, and
// what those files say that the space has no place for. It is not safe for
// concurrent use.
type Set struct {
	space    *model.Space
	registry *ecore.Registry
	vocabulary
	bindings
	facts

	documents []*document
	proxies   map[model.ID]*proxy
	proxyAt   map[address]*proxy
	proxyList []*proxy   // in the order of creation
	unpaired  []model.ID // relations that were read, and wait for their opposites
	ordered   uint64     // the clock at the last LinkOrder; 0 before the first
	texts     arena
	keepSpots bool

	// err is the first change that the space refused.
	err error
}

// NewSet adds the elements below nemf.ecore to space, and reads opts.Metamodels.
func NewSet(space *model.Space, opts Options) (*Set, error) {
	s := &Set{
		space:     space,
		registry:  &ecore.Registry{Dirs: opts.Dirs, Library: opts.Builtin, NoFiles: opts.NoFiles},
		bindings:  newBindings(),
		keepSpots: opts.Positions,
		proxies:   map[model.ID]*proxy{},
		proxyAt:   map[address]*proxy{},
	}
	s.addVocabulary()
	for _, name := range opts.Metamodels {
		tops, err := s.registry.Give(name)
		if err != nil {
			return nil, err
		}
		for _, top := range tops {
			s.reserveName(top)
		}
	}
	return s, s.takeError()
}

// AddModelDir adds the folder of a model to the search for metamodels.
func (s *Set) AddModelDir(dir string) { s.registry.AddModelDir(dir) }

// LoadPackage makes sure that nemf.packages.NAME is in the space. It reports
// false if there is no such package.
func (s *Set) LoadPackage(name string) (found bool, err error) {
	if s.space.Child(s.packagesFolder, name) != model.None {
		return true, nil
	}
	p, err := s.findPackage(name)
	if p == nil || err != nil {
		return false, err
	}
	s.install(p)
	return s.space.Child(s.packagesFolder, name) != model.None, s.takeError()
}

func (s *Set) findPackage(name string) (*ecore.Package, error) {
	if p := s.reserved[name]; p != nil {
		return p, s.registry.Complete(p)
	}
	return s.registry.ByName(name)
}

// PackageNames returns the names that LoadPackage would find, sorted.
func (s *Set) PackageNames() []string {
	names, _ := s.registry.Known()
	for name := range s.reserved {
		names = append(names, name)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Places words where metamodels are looked for, in the order of the search.
func (s *Set) Places() []string { return s.registry.Places() }
