package diff

import (
	"slices"

	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/internal/whole"
)

// A role says what an element is to the comparison.
type role uint8

const (
	// An outsider is known by its name alone: a metamodel below nemf.packages,
	// something built in, or a proxy.
	outsider role = iota + 1
	// A folder is an outsider that holds parts of the model, as the root does.
	folder
	object        // an instance of an EClass, whose name and parent do not count
	plainEntity   // any other entity
	plainRelation // a relation that is more than a link between two nodes
	link          // becomes an edge
	attributeLink // becomes an attribute
	implicit      // says nothing that other elements do not
)

// A survey gives each element of one space its role.
type survey struct {
	space    *model.Space
	elements []model.ID // of the model, in the order of creation
	roles    []role     // by ID
	// types has the types in use that are part of the model, and what holds them.
	types map[model.ID]bool
	// named has those of them that a fully qualified name identifies.
	named    map[model.ID]bool
	meanings map[model.Shape]*meaning

	datatypes, proxies                                   model.ID
	eClass, eDataType, eAttribute, eReference, orderLink model.ID
}

// A meaning is what the types of one shape say.
type meaning struct {
	feature                                       model.ID // the EMF feature of a relation
	isObject, isValue, isPlainValue               bool
	isAttribute, isContainment, isOrder, isNested bool
}

func newSurvey(space *model.Space) *survey {
	s := &survey{
		space: space, roles: make([]role, space.Limit()),
		types: map[model.ID]bool{}, named: map[model.ID]bool{}, meanings: map[model.Shape]*meaning{},
		datatypes:  space.Lookup("datatypes"),
		proxies:    space.Lookup("nemf.ecore.proxies"),
		eClass:     space.Lookup("nemf.ecore.EClass"),
		eDataType:  space.Lookup("nemf.ecore.EDataType"),
		eAttribute: space.Lookup("nemf.ecore.EClass.EAttribute"),
		eReference: space.Lookup("nemf.ecore.EClass.EReference"),
		orderLink:  space.Lookup("nemf.ecore.EObject.orderedRelation.next"),
	}
	for _, e := range folders(space) {
		s.roles[e] = folder
	}
	outside := []model.ID{s.datatypes, space.Lookup("nemf.ecore"), space.Lookup("nemf.packages")}
	for i := 0; i < len(outside); i++ {
		s.roles[outside[i]] = outsider
		outside = space.Neighbours(space.Neighbours(outside, outside[i], model.Children), outside[i], model.Outgoing)
	}
	s.elements = slices.DeleteFunc(whole.Elements(space), func(e model.ID) bool { return s.roles[e] != 0 })
	for _, e := range s.elements {
		for _, types := range [...][]model.ID{space.Types(e), space.Supertypes(e)} {
			for _, typ := range types {
				s.addType(typ)
			}
		}
	}
	return s
}

func folders(space *model.Space) []model.ID {
	return []model.ID{model.Root, space.Lookup("nemf"), space.Lookup("nemf.resources")}
}

// addType notes a type with its owners, and reports whether its name identifies it.
func (s *survey) addType(e model.ID) bool {
	if s.roles[e] == outsider || s.roles[e] == folder {
		return true
	}
	if !s.types[e] {
		s.types[e] = true
		if s.addType(s.space.Owner(e)) && whole.GivenName(s.space, e) != "" && !s.meaning(e).isObject {
			s.named[e] = true
		}
	}
	return s.named[e]
}

// shareTypes makes a type of the other model one here too, even if it has no
// instance here, so that both treat it alike.
func (s *survey) shareTypes(other *survey) {
	for typ := range other.named {
		if e := s.space.Lookup(other.space.FQN(typ)); e != model.None {
			s.addType(e)
		}
	}
}

// isKnownByName reports whether a type can be compared by its name.
func (s *survey) isKnownByName(typ model.ID) bool {
	return s.roles[typ] == outsider || s.roles[typ] == folder || s.named[typ]
}

func (s *survey) meaning(e model.ID) *meaning {
	m := s.meanings[s.space.Shape(e)]
	if m != nil {
		return m
	}
	m = &meaning{}
	for _, typ := range s.space.AllTypes(e) {
		m.isPlainValue = m.isPlainValue || s.space.Parent(typ) == s.datatypes
		if s.roles[typ] != outsider {
			continue
		}
		m.isObject = m.isObject || s.space.IsInstance(typ, s.eClass)
		m.isValue = m.isValue || s.space.IsInstance(typ, s.eDataType)
		m.isOrder = m.isOrder || typ == s.orderLink
		isAttribute := s.space.IsInstance(typ, s.eAttribute)
		if m.feature == model.None && (isAttribute || s.space.IsInstance(typ, s.eReference)) {
			m.feature, m.isAttribute, m.isContainment = typ, isAttribute, s.space.IsAggregation(typ)
			m.isNested = s.space.IsAggregation(s.space.Inverse(typ))
		}
	}
	s.meanings[s.space.Shape(e)] = m
	return m
}

// assignRoles does the relations first, since an entity is a value if only
// attributes point at it.
func (s *survey) assignRoles() {
	needed := make([]bool, s.space.Limit()) // something other than an attribute depends on it
	for _, e := range s.elements {
		needed[e] = needed[e] || s.types[e] || s.hasFacts(e)
		if !s.meaning(e).isOrder {
			needed[s.space.Owner(e)] = true
			needed[s.space.Target(e)] = needed[s.space.Target(e)] || s.space.IsRelation(s.space.Target(e))
		}
	}
	var targets []model.ID
	for _, e := range s.elements {
		if !s.space.IsRelation(e) {
			continue
		}
		if s.roles[e] = s.roleOfRelation(e, needed); s.roles[e] != attributeLink {
			targets = append(targets, s.space.Target(e))
		}
	}
	for _, e := range targets {
		needed[e] = true
	}
	for _, e := range s.elements {
		if s.space.IsEntity(e) {
			s.roles[e] = s.roleOfEntity(e, needed[e])
		}
	}
}

// hasFacts reports whether there is more to e than an edge or an attribute can hold.
func (s *survey) hasFacts(e model.ID) bool {
	return len(s.space.Supertypes(e)) > 0 || s.space.Multiplicity(e) != model.ManyToMany || s.space.IsAggregation(e) ||
		s.space.IsRelation(e) && s.space.Inverse(e) != model.None ||
		slices.ContainsFunc(s.space.Types(e), func(typ model.ID) bool { return !s.isKnownByName(typ) })
}

func (s *survey) roleOfRelation(r model.ID, needed []bool) role {
	m, target := s.meaning(r), s.space.Target(r)
	switch {
	case needed[r]:
		return plainRelation
	case m.isOrder || m.isNested && s.isHeldBy(s.space.Source(r), target, s.space.Inverse(m.feature)):
		return implicit
	case m.isAttribute && s.meaning(target).isValue, m.isAttribute && s.meaning(target).isPlainValue:
		return attributeLink
	case !needed[target] && s.isPlainAttribute(r, target):
		return attributeLink
	}
	return link
}

// isHeldBy reports whether a relation of a containment feature leads from container to e.
func (s *survey) isHeldBy(e, container, feature model.ID) bool {
	return slices.ContainsFunc(s.space.Neighbours(nil, e, model.Incoming), func(r model.ID) bool {
		return s.meaning(r).feature == feature && s.space.Source(r) == container
	})
}

// isPlainAttribute recognises the way in which VTML metamodels write an
// attribute: a relation to a child of the data type that its type declares.
func (s *survey) isPlainAttribute(r, value model.ID) bool {
	types, valueTypes := s.space.Types(r), s.space.Types(value)
	return len(types) == 1 && len(valueTypes) == 1 && s.space.Target(types[0]) == valueTypes[0] &&
		s.space.Parent(valueTypes[0]) == s.datatypes && s.space.Parent(value) == s.space.Source(r) &&
		s.roles[value] == 0 && s.incoming(value) == 1
}

func (s *survey) incoming(e model.ID) int {
	return s.space.Degree(e, model.Incoming, s.space.Relations())
}

func (s *survey) roleOfEntity(e model.ID, needed bool) role {
	switch m := s.meaning(e); {
	case m.isObject:
		return object
	case !needed && (m.isValue || m.isPlainValue && (s.incoming(e) > 0 || s.meaning(s.space.Parent(e)).isObject)):
		return implicit
	}
	return plainEntity
}
