package emf

import (
	"cmp"
	"slices"

	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf/internal/ecore"
)

// A meaning is what the types of one shape say to EMF.
type meaning struct {
	known bool
	kind  Kind // of an entity
	// class is the class to save an object as; rival is a second one, if any.
	class, rival *classifier
	features     []*feature // of a relation, nearest first
}

func (s *Set) meaning(e model.ID) *meaning {
	shape := s.space.Shape(e)
	if int(shape) < len(s.meanings) && s.meanings[shape].known {
		return &s.meanings[shape]
	}
	return s.newMeaning(e)
}

func (s *Set) newMeaning(e model.ID) *meaning {
	s.watch() // a new supertype changes what a shape means
	m := meaning{known: true}
	for _, typ := range s.space.AllTypes(e) {
		if f := s.features[typ]; f != nil {
			m.features = append(m.features, f)
		}
		switch c := s.classifiers[typ]; {
		case typ == s.proxyType:
			m.kind = Proxy
		case typ == s.eObject && !slices.Contains(s.space.Types(e), typ):
			// In a space saved by VIATRA2, classes and packages are EObjects too.
		case c != nil && c.Kind == ecore.Class:
			m.addClass(c)
		case c != nil && c.Kind == ecore.Enum:
			m.kind = cmp.Or(m.kind, Literal)
		case c != nil || s.space.Parent(typ) == s.space.Lookup("datatypes"):
			m.kind = cmp.Or(m.kind, Value)
		}
	}
	shape := int(s.space.Shape(e))
	s.meanings = grown(s.meanings, shape)
	s.meanings[shape] = m
	return &s.meanings[shape]
}

func (m *meaning) addClass(c *classifier) {
	m.kind = Object
	switch {
	case m.class == nil || c.conforms(m.class):
		m.class = c
	case m.class.conforms(c):
	case m.class.Abstract && !c.Abstract:
		m.class, m.rival = c, m.class
	default:
		m.rival = c
	}
}

// classOf returns the class of an object, and nil for any other element.
func (s *Set) classOf(e model.ID) *classifier { return s.meaning(e).class }

func (s *Set) featureOf(relation model.ID) *feature {
	if features := s.meaning(relation).features; len(features) > 0 {
		return features[0]
	}
	return nil
}
