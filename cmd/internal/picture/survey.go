package picture

import (
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf"
	"github.com/vtcl-go/vtcl/model/store"
)

// A role says how an entity is drawn.
type role uint8

const (
	asBox     role = iota + 1
	asLine         // a value, inside the box that has it
	asArrow        // see ModelOptions.Arrows
	asFrame        // a plain entity that only holds others
	asOutside      // a type or something built in: drawn only if a relation ends there
	asHidden       // see ModelOptions.HideRoot
)

// A survey decides the role of each entity of a space.
type survey struct {
	models *store.Store
	space  *model.Space
	opts   ModelOptions

	resources model.ID
	folders   []model.ID // hold models, and are no part of them
	system    []model.ID // hold nothing of a model
	orderLink model.ID
	// types has the entities that make up the metamodels which are not EMF's.
	types  map[model.ID]bool
	roles  map[model.ID]role
	arrows map[model.ID][]string // by type: the names of the two references
}

func newSurvey(models *store.Store, opts ModelOptions) *survey {
	space := models.Space()
	s := &survey{
		models: models, space: space, opts: opts,
		resources: space.Lookup("nemf.resources"),
		system:    []model.ID{space.Lookup("datatypes"), space.Lookup("nemf.ecore"), space.Lookup("nemf.packages")},
		orderLink: space.Lookup("nemf.ecore.EObject.orderedRelation.next"),
		types:     map[model.ID]bool{}, roles: map[model.ID]role{}, arrows: map[model.ID][]string{},
	}
	s.folders = []model.ID{model.Root, space.Lookup("nemf"), s.resources}
	if !opts.Raw {
		s.findTypes()
	}
	return s
}

func (s *survey) isFolder(e model.ID) bool { return slices.Contains(s.folders, e) }

func (s *survey) isSystem(e model.ID) bool {
	return slices.ContainsFunc(s.system, func(top model.ID) bool { return e == top || s.space.IsBelow(e, top) })
}

func (s *survey) isUntyped(e model.ID) bool { return len(s.space.Types(e)) == 0 }

// findTypes takes for a metamodel the types in use, the ends of their
// relations, and the untyped entities that they share a container with.
func (s *survey) findTypes() {
	add := func(e model.ID) {
		if s.space.IsEntity(e) && !s.isFolder(e) && !s.isSystem(e) {
			s.types[e] = true
		}
	}
	for _, typ := range s.space.TypesInUse() {
		add(typ)
		add(s.space.Source(typ))
		for _, feature := range s.links(typ, model.Outgoing) {
			if s.isUntyped(s.space.Target(feature)) {
				add(s.space.Target(feature))
			}
		}
	}
	containers := map[model.ID]bool{}
	for typ := range s.types {
		containers[s.space.Parent(typ)] = true
	}
	isInstance := func(e model.ID) bool { return !s.types[e] && !s.isUntyped(e) }
	for container := range containers {
		members := s.children(container)
		if !s.isFolder(container) && s.isUntyped(container) && !slices.ContainsFunc(members, isInstance) {
			for _, e := range append(members, container) {
				add(e)
			}
		}
	}
}

func (s *survey) children(e model.ID) []model.ID { return s.space.Neighbours(nil, e, model.Children) }

// links returns the relations on one side of e, but for those that order lists.
func (s *survey) links(e model.ID, side model.Side) []model.ID {
	relations := s.space.Neighbours(nil, e, side)
	if s.opts.Raw {
		return relations
	}
	return slices.DeleteFunc(relations, func(r model.ID) bool { return slices.Contains(s.space.Types(r), s.orderLink) })
}

// between returns the relations from one element to another, searching at the
// end that has fewer.
func (s *survey) between(from, to model.ID) []model.ID {
	end, side := from, model.Outgoing
	if all := s.space.Relations(); s.space.ScanCost(to, model.Incoming, all) < s.space.ScanCost(from, model.Outgoing, all) {
		end, side = to, model.Incoming
	}
	return slices.DeleteFunc(s.links(end, side), func(r model.ID) bool { return s.space.Source(r) != from || s.space.Target(r) != to })
}

func (s *survey) isUnlinked(e model.ID) bool {
	return len(s.links(e, model.Outgoing)) == 0 && len(s.links(e, model.Incoming)) == 0
}

func (s *survey) hasChildren(e model.ID) bool {
	return s.space.Degree(e, model.Children, s.space.Entities()) > 0
}

func (s *survey) role(e model.ID) role {
	if s.roles[e] == 0 {
		s.roles[e] = s.findRole(e)
	}
	return s.roles[e]
}

func (s *survey) findRole(e model.ID) role {
	switch {
	case s.isFolder(e) || s.types[e] || s.isSystem(e):
		return asOutside
	case s.opts.HideRoot && s.isRootContainer(e):
		return asHidden
	case s.opts.Raw:
		return asBox
	case s.isAttributeValue(e) || s.isLooseValue(e):
		return asLine
	case s.isFrame(e):
		return asFrame
	}
	if _, ok := s.arrowEnds(e); ok {
		return asArrow
	}
	return asBox
}

func (s *survey) isRootContainer(e model.ID) bool {
	if s.models.Kind(e) != emf.Object {
		return s.isFolder(s.space.Parent(e)) && slices.ContainsFunc(s.children(e), func(child model.ID) bool {
			return s.space.Value(child) == "" && s.models.Kind(child) != emf.Value
		})
	}
	return s.space.Parent(e) == s.resources &&
		!slices.ContainsFunc(s.links(e, model.Incoming), s.isContainment) &&
		slices.ContainsFunc(s.features(s.space.AllTypes(e)), s.space.IsAggregation)
}

// isAttributeValue reports whether e is a value that only attributes point at.
func (s *survey) isAttributeValue(e model.ID) bool {
	if s.models.Kind(e) != emf.Value || s.hasChildren(e) || len(s.links(e, model.Outgoing)) > 0 {
		return false
	}
	relations := s.links(e, model.Incoming)
	return len(relations) > 0 && !slices.ContainsFunc(relations, func(r model.ID) bool { return !s.fitsInLine(r) })
}

func (s *survey) fitsInLine(relation model.ID) bool {
	return s.space.IsEntity(s.space.Source(relation)) && s.isUnlinked(relation)
}

// isLooseValue reports whether e is an attribute in VTML's shortest form: a
// child with a name and a value, and nothing else.
func (s *survey) isLooseValue(e model.ID) bool {
	parent := s.space.Parent(e)
	return (s.models.Kind(e) == emf.Value || s.isUntyped(e) && s.space.Value(e) != "") &&
		!s.space.HasGeneratedName(e) && !s.hasChildren(e) && s.isUnlinked(e) &&
		s.role(parent) != asOutside
}

func (s *survey) isFrame(e model.ID) bool {
	return s.isUntyped(e) && s.space.Value(e) == "" && s.hasChildren(e) && s.isUnlinked(e) &&
		s.role(s.space.Parent(e)) != asBox && s.role(s.space.Parent(e)) != asArrow &&
		!slices.ContainsFunc(s.children(e), func(child model.ID) bool {
			return s.models.Kind(child) == emf.Value || s.isUntyped(child) && s.space.Value(child) != ""
		})
}

// isAttribute reports whether a relation is drawn as a line in a box.
func (s *survey) isAttribute(relation model.ID) bool {
	target := s.space.Target(relation)
	if s.opts.Raw || !s.space.IsEntity(target) {
		return false
	}
	return s.role(target) == asLine || s.models.Kind(target) == emf.Literal && s.fitsInLine(relation)
}

func (s *survey) isContainment(relation model.ID) bool {
	return s.space.IsAggregation(relation) || slices.ContainsFunc(s.space.AllTypes(relation), s.space.IsAggregation)
}

// features returns the relations that some types declare.
func (s *survey) features(types []model.ID) []model.ID {
	var features []model.ID
	for _, typ := range types {
		if s.space.FQN(typ) != "nemf.ecore.EObject" {
			features = s.space.Neighbours(features, typ, model.Outgoing)
		}
	}
	s.space.Sort(features)
	return features
}

// isDataType reports whether the instances of typ are values or literals.
func (s *survey) isDataType(typ model.ID) bool {
	return s.space.Parent(typ) == s.space.Lookup("datatypes") || s.space.IsInstance(typ, s.space.Lookup("nemf.ecore.EDataType"))
}

// hasName reports whether name is the fully qualified name of e, or an end of that.
func hasName(space *model.Space, e model.ID, name string) bool {
	return strings.HasSuffix(name, space.Name(e)) && strings.HasSuffix("."+space.FQN(e), "."+name)
}
