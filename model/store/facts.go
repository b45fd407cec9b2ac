package store

import (
	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf"
)

// What the files say of elements, beyond what the space holds.

// SortList puts the relations of one list, given in the order of their creation,
// into the order in which they are saved.
func (s *Store) SortList(relations []model.ID) { s.emf.SortList(relations) }

// Files returns the model files in the order in which they were loaded.
func (s *Store) Files() []emf.File { return s.emf.Files() }

// ID returns the xmi:id that an object was loaded with, or "".
func (s *Store) ID(object model.ID) string { return s.emf.ID(object) }

// Kind returns what an element of a model is to EMF.
func (s *Store) Kind(e model.ID) emf.Kind { return s.emf.Kind(e) }

// IsDefault reports whether a relation stands for an attribute that was absent
// from its file, and still gives the default.
func (s *Store) IsDefault(relation model.ID) bool { return s.emf.IsDefault(relation) }

// Default returns the value that a feature has where a file gives none. That of
// an enum is the name of a literal.
func (s *Store) Default(feature model.ID) (text string, ok bool) { return s.emf.Default(feature) }

// Bounds returns how many values a feature takes. An upper bound below zero is
// no limit. It reports false for what is no feature.
func (s *Store) Bounds(feature model.ID) (lower, upper int, ok bool) { return s.emf.Bounds(feature) }

// IsAbstract reports whether e is a class that may have no objects of its own.
func (s *Store) IsAbstract(e model.ID) bool { return s.emf.IsAbstract(e) }

// IsNil reports whether its file gave a feature of an object as xsi:nil.
func (s *Store) IsNil(object, feature model.ID) bool { return s.emf.IsNil(object, feature) }

// Position returns where its .ecore file declares an element of a metamodel, and
// with Options.Positions where an object is in its file. A file of
// Options.Builtin is named by its path in there.
func (s *Store) Position(e model.ID) (diag.Position, bool) { return s.emf.Position(e) }
