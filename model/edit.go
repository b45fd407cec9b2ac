package model

import (
	"cmp"
	"errors"
	"fmt"
)

var (
	// ErrDeleted is returned for a change that names a deleted element, or None.
	ErrDeleted = errors.New("the element has been deleted")
	// ErrFull is returned when the space has run out of IDs.
	ErrFull = errors.New("the model space is full")
)

// SetValue sets the value of an entity.
func (s *Space) SetValue(e ID, value string) error {
	if err := s.need(entityFlag, e); err != nil {
		return err
	}
	ref := &s.at(e).payload
	if old := s.texts.get(*ref); old != value {
		s.texts.set(ref, value)
		s.publish(Change{Kind: ValueChanged, Element: e, Old: old})
	}
	return nil
}

// Move gives an entity another parent. If its name is taken there, it gets a
// suffix.
func (s *Space) Move(e, parent ID) error {
	if err := cmp.Or(s.need(entityFlag, e), s.need(entityFlag, parent)); err != nil || s.Owner(e) == parent {
		return err
	}
	if e <= s.builtins {
		return s.errBuiltin(e, "moved")
	}
	if e == parent || s.IsBelow(parent, e) {
		return fmt.Errorf("%s cannot be moved into %s: it would contain itself", s.describe(e), s.describe(parent))
	}
	s.setOwner(e, parent, Moved)
	return nil
}

// SetSource gives a relation another source. If its name is taken there, it
// gets a suffix.
func (s *Space) SetSource(relation, source ID) error {
	if err := cmp.Or(s.need(relationFlag, relation), s.needExisting(source)); err != nil || s.Owner(relation) == source {
		return err
	}
	for owner := source; s.IsRelation(owner); owner = s.Owner(owner) {
		if owner == relation {
			return fmt.Errorf("%s cannot start at %s: it would start at itself", s.describe(relation), s.describe(source))
		}
	}
	s.setOwner(relation, source, SourceChanged)
	return nil
}

func (s *Space) setOwner(e, owner ID, kind ChangeKind) {
	r := s.at(e)
	old, generated := r.owner, s.HasGeneratedName(e)
	s.unindexName(e)
	s.detach(old, r.ownerSide(), e)
	r.owner = owner
	if s.enterOwner(e, r); kind == SourceChanged {
		s.noteEnds(s.shape(e), owner, ID(r.payload))
	}
	name, renamed := "", false
	if !generated || s.names.lookalikes {
		name = s.Name(e)
		renamed = s.claimName(e, name, generated) != name
	}
	s.publish(Change{Kind: kind, Element: e, Other: old})
	if renamed {
		s.publish(Change{Kind: Renamed, Element: e, Old: name})
	}
}

// SetTarget gives a relation another target.
func (s *Space) SetTarget(relation, target ID) error {
	if !s.is(relationFlag, relation) {
		return s.errKind(relation)
	}
	if !s.Exists(target) {
		return ErrDeleted
	}
	if old := s.Target(relation); old != target {
		r := s.at(relation)
		s.leaveTarget(relation, old)
		r.payload = uint32(target)
		s.enterTarget(relation, target)
		s.noteEnds(s.shape(relation), r.owner, target)
		s.publish(Change{Kind: TargetChanged, Element: relation, Other: old})
	}
	return nil
}

// need checks that e is of one kind, entityFlag or relationFlag.
func (s *Space) need(kind uint8, e ID) error {
	if s.is(kind, e) {
		return nil
	}
	return s.errKind(e)
}

func (s *Space) is(kind uint8, e ID) bool { return e < s.next && s.at(e).flags&kind != 0 }

func (s *Space) errKind(e ID) error {
	switch {
	case !s.Exists(e):
		return ErrDeleted
	case s.IsEntity(e):
		return fmt.Errorf("%s is an entity, but a relation is needed here", s.describe(e))
	}
	return fmt.Errorf("%s is a relation, but an entity is needed here", s.describe(e))
}

func (s *Space) needExisting(elements ...ID) error {
	for _, e := range elements {
		if !s.Exists(e) {
			return ErrDeleted
		}
	}
	return nil
}

func (s *Space) needSameKind(a, b ID) error {
	if err := s.needExisting(a, b); err != nil || s.IsEntity(a) == s.IsEntity(b) {
		return err
	}
	if s.IsRelation(a) {
		a, b = b, a
	}
	return fmt.Errorf("%s is an entity and %s is a relation, but typing links two entities or two relations",
		s.describe(a), s.describe(b))
}

func (s *Space) errBuiltin(e ID, verb string) error {
	return fmt.Errorf("%s is part of every model space and cannot be %s", s.describe(e), verb)
}

func (s *Space) describe(e ID) string {
	if e == Root {
		return "the root"
	}
	return s.FQN(e)
}
