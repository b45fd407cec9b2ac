package emf

import (
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf/internal/ecore"
)

// A vocabulary holds the elements that every Set needs, most of them below
// nemf.ecore.
type vocabulary struct {
	packagesFolder, resourcesFolder, proxiesFolder, datatypesFolder model.ID

	ePackage, eClass, eDataType, eEnum, eObject model.ID
	eAttribute, eReference                      model.ID
	orderedRelation, next                       model.ID
	proxyType, noteType                         model.ID

	vocabularyEnd uint64 // the serials of all these are lower
}

func (s *Set) addVocabulary() {
	folder := s.space.Lookup("nemf.ecore")
	s.packagesFolder, s.resourcesFolder = s.space.Lookup("nemf.packages"), s.space.Lookup("nemf.resources")
	s.ePackage = s.ensureEntity(model.None, folder, "EPackage")
	s.eClass = s.ensureEntity(model.None, folder, "EClass")
	s.eDataType = s.ensureEntity(model.None, folder, "EDataType")
	s.eObject = s.ensureEntity(model.None, folder, ecore.ObjectClass)
	s.proxyType = s.ensureEntity(model.None, folder, "Proxy")
	s.noteType = s.ensureEntity(model.None, folder, "Note")
	s.proxiesFolder = s.ensureEntity(model.None, folder, "proxies")
	s.datatypesFolder = s.ensureEntity(model.None, folder, "datatypes")
	s.eEnum = s.ensureEntity(model.None, s.datatypesFolder, "EEnum")
	s.check(s.space.AddSupertype(s.eEnum, s.eDataType))
	s.eAttribute = s.ensureRelation(model.None, s.eClass, s.eDataType, "EAttribute")
	s.eReference = s.ensureRelation(model.None, s.eClass, s.eClass, "EReference")
	s.orderedRelation = s.ensureRelation(model.None, s.eObject, s.eObject, "orderedRelation")
	s.next = s.ensureRelation(model.None, s.orderedRelation, s.orderedRelation, "next")

	basics := s.registry.Basics()
	s.own = &pkg{Package: basics, classifiers: map[string]*classifier{}}
	s.packages[ecore.URI], s.reserved[basics.Name], s.names[ecore.URI] = s.own, nil, basics.Name
	for _, c := range basics.Classifiers {
		id := s.eObject
		if c.Kind == ecore.DataType {
			id = s.ensureEntity(s.eDataType, s.datatypesFolder, c.Name)
		}
		s.addClassifier(s.own, c, id)
	}
	s.vocabularyEnd = s.space.Clock()
}

// ensureEntity returns the child that has a name, which it creates if need be.
// That is how a metamodel merges with a copy that a VTML or VPML file brought.
func (s *Set) ensureEntity(typ, parent model.ID, name string) model.ID {
	e := s.space.Child(parent, name)
	if !s.space.IsEntity(e) {
		e = s.newEntity(typ, parent)
	}
	return s.adopt(e, typ, name)
}

func (s *Set) ensureRelation(typ, source, target model.ID, name string) model.ID {
	r := s.space.Child(source, name)
	if !s.space.IsRelation(r) {
		r = s.newRelation(typ, source, target)
	}
	return s.adopt(r, typ, name)
}

func (s *Set) adopt(e, typ model.ID, name string) model.ID {
	s.check(s.space.Rename(e, name))
	if typ != model.None {
		s.check(s.space.AddType(e, typ))
	}
	s.space.Pin(e)
	return e
}

// systemElements returns the metamodels and all else that is no part of a model.
func (s *Set) systemElements() map[model.ID]bool {
	nemf := s.space.Parent(s.packagesFolder)
	system := map[model.ID]bool{model.Root: true, nemf: true, s.resourcesFolder: true}
	queue := []model.ID{s.space.Lookup("datatypes"), s.space.Lookup("nemf.ecore"), s.packagesFolder}
	for i := 0; i < len(queue); i++ {
		e := queue[i]
		if system[e] = true; e != s.proxiesFolder {
			queue = s.space.Neighbours(s.space.Neighbours(queue, e, model.Children), e, model.Outgoing)
		}
	}
	return system
}
