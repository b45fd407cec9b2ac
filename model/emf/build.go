package emf

import (
	"cmp"

	"github.com/vtcl-go/vtcl/model"
)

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
	s.check(s.space.RenameIfFree(model.Naming{Element: e, Name: name}))
}
