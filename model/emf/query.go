package emf

import (
	"cmp"
	"slices"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf/internal/ecore"
)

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
