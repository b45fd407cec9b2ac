// Package emf maps EMF's files to the model space and back: Ecore metamodels
// become types below nemf.packages, and XMI files become their instances below
// nemf.resources.
//
// Most programs want package store, which adds file handling and the other
// model formats to this one.
package emf

import (
	"cmp"
	"io/fs"
	"slices"

	"github.com/vtcl-go/vtcl/diag"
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

// Position returns where its .ecore file declares an element of a metamodel, and
// with Options.Positions where an object is in its file.
func (s *Set) Position(e model.ID) (diag.Position, bool) {
	pos := s.positions[e]
	if d := s.documentOf(e); pos.Line == 0 && d != nil {
		pos = d.position(d.spots.get(e))
	}
	return pos, pos.Line > 0
}

// Default returns the value that a feature has where a file gives none. That of
// an enum is the name of a literal.
func (s *Set) Default(feature model.ID) (text string, ok bool) {
	f := s.features[feature]
	if f == nil {
		return "", false
	}
	return cmp.Or(s.space.Value(f.defaultLiteral), f.defaultText), f.hasDefault
}

// Bounds returns how many values a feature takes. An upper bound below zero is
// no limit. It reports false for what is no feature.
func (s *Set) Bounds(feature model.ID) (lower, upper int, ok bool) {
	if f := s.features[feature]; f != nil {
		return f.Lower, f.Upper, true
	}
	return 0, 0, false
}

// IsAbstract reports whether e is a class that may have no objects of its own.
func (s *Set) IsAbstract(e model.ID) bool {
	return s.classifiers[e] != nil && s.classifiers[e].Abstract
}

// IsNil reports whether its file gave a feature of an object as xsi:nil.
func (s *Set) IsNil(object, feature model.ID) bool {
	f, extra := s.features[feature], s.extras[object]
	return f != nil && extra != nil && slices.Contains(extra.nils, f.Name)
}

// ID returns the xmi:id that an object was read with, or "".
func (s *Set) ID(object model.ID) string { return s.idTexts.get(s.ids.get(object)) }

// IsDefault reports whether a relation stands for an attribute that was absent
// from its file, and still gives the default.
func (s *Set) IsDefault(relation model.ID) bool {
	f := s.featureOf(relation)
	return f != nil && s.isDefault(f, relation, s.space.Target(relation))
}

func (s *Set) isDefault(f *feature, relation, target model.ID) bool {
	return f.hasDefault && s.flags.get(relation)&implied != 0 && s.equalsDefault(f, target)
}

func (s *Set) equalsDefault(f *feature, target model.ID) bool {
	return f.hasDefault && (target == f.defaultLiteral || f.defaultLiteral == model.None && s.space.Value(target) == f.defaultText)
}

// A Kind says what an element of a model is to EMF.
type Kind uint8

// The kinds. Other covers the metamodels themselves, and all that is not EMF's.
const (
	Other       Kind = iota
	Object           // an instance of a class
	Value            // the entity that holds an attribute's text
	Literal          // a literal of an enum
	Proxy            // stands for an object in a file that is not loaded; its value is the href
	Attribute        // a relation to a Value or a Literal
	Containment      // a relation from a container to an object in it
	Container        // the opposite of a Containment
	Reference        // any other relation between objects
)

// Kind returns what e is to EMF, going by its types.
func (s *Set) Kind(e model.ID) Kind {
	switch f := s.featureOf(e); {
	case f == nil:
		return s.meaning(e).kind
	case f.Is(ecore.Containment):
		return Containment
	case f.isContainer():
		return Container
	case f.Is(ecore.Reference):
		return Reference
	}
	return Attribute
}

// check keeps the first error of the space, so that building code need not
// test each step. A step that follows a failed one fails too, and harmlessly.
func (s *Set) check(err error) {
	if err != nil {
		s.err = cmp.Or(s.err, err)
	}
}

func (s *Set) takeError() error {
	err := s.err
	s.err = nil
	return err
}

func (s *Set) newEntity(typ, parent model.ID) model.ID {
	e, err := s.space.NewEntity(typ, parent)
	s.check(err)
	return e
}

func (s *Set) newRelation(typ, source, target model.ID) model.ID {
	r, err := s.space.NewRelation(typ, source, target)
	s.check(err)
	return r
}

func (s *Set) newValue(typ, parent model.ID, text string) model.ID {
	e := s.newEntity(typ, parent)
	s.check(s.space.SetValue(e, text))
	return e
}

// nameIfFree names a new entity, unless a sibling has that name.
func (s *Set) nameIfFree(e model.ID, name string) {
	if name != "" && s.space.Child(s.space.Owner(e), name) == model.None {
		s.check(s.space.Rename(e, name))
	}
}
