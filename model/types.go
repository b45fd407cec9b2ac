package model

import (
	"fmt"
	"slices"
)

// Types returns the direct types of e. The result must not be changed.
func (s *Space) Types(e ID) []ID { return s.typing.shapes[s.shape(e)].types }

// Supertypes returns the direct supertypes of typ, in the order in which they
// were added. The result must not be changed, nor kept across a change.
func (s *Space) Supertypes(typ ID) []ID {
	if s.at(typ).flags&typeFlag == 0 {
		return nil
	}
	return s.typing.types[typ].supers
}

// Subtypes is like Supertypes, for the direct subtypes.
func (s *Space) Subtypes(typ ID) []ID {
	if s.at(typ).flags&typeFlag == 0 {
		return nil
	}
	return s.typing.types[typ].subs
}

// AllTypes returns the types of e and their supertypes, nearest first.
func (s *Space) AllTypes(e ID) []ID { return reach(s.Types(e), s.Supertypes) }

// AllSupertypes returns the direct and indirect supertypes of typ, nearest first.
func (s *Space) AllSupertypes(typ ID) []ID { return reach(s.Supertypes(typ), s.Supertypes) }

// AllSubtypes returns the direct and indirect subtypes of typ, nearest first.
func (s *Space) AllSubtypes(typ ID) []ID { return reach(s.Subtypes(typ), s.Subtypes) }

// IsInstance reports whether e is an instance of typ or of a subtype of it.
// For repeated tests, a Filter is faster.
func (s *Space) IsInstance(e, typ ID) bool {
	return slices.Contains(s.Types(e), typ) ||
		len(s.Subtypes(typ)) > 0 && slices.Contains(s.AllTypes(e), typ)
}

// IsSupertype reports whether super is a direct or indirect supertype of sub.
func (s *Space) IsSupertype(super, sub ID) bool {
	return len(s.Subtypes(super)) > 0 && slices.Contains(s.AllSupertypes(sub), super)
}

// Instances returns the instances of typ and of its subtypes, in the order of
// their creation.
func (s *Space) Instances(typ ID) []ID {
	if s.at(typ).flags&typeFlag == 0 {
		return nil
	}
	var shapes []Shape
	for _, sub := range reach([]ID{typ}, s.Subtypes) {
		shapes = append(shapes, s.typing.types[sub].shapes...)
	}
	slices.Sort(shapes)
	instances := s.appendExtents(nil, slices.Compact(shapes))
	s.Sort(instances)
	return instances
}

// TypesInUse returns every element that has an instance, a subtype or a
// supertype, and maybe some that had one, in the order of their creation.
func (s *Space) TypesInUse() []ID {
	types := make([]ID, 0, len(s.typing.types))
	for typ := range s.typing.types {
		types = append(types, typ)
	}
	s.Sort(types)
	return types
}

func (s *Space) appendExtents(dst []ID, shapes []Shape) []ID {
	s.needExtents()
	for _, shape := range shapes {
		dst = appendRun(dst, s.typing.shapes[shape].extent.view())
	}
	return dst
}

// AddType makes e an instance of typ, unless it is a direct one already.
func (s *Space) AddType(e, typ ID) error {
	if err := s.needSameKind(e, typ); err != nil {
		return err
	}
	types := s.Types(e)
	if i, found := slices.BinarySearch(types, typ); !found {
		var few [4]ID
		s.reshape(e, slices.Insert(append(few[:0], types...), i, typ))
		s.publish(Change{Kind: TypeAdded, Element: e, Other: typ})
	}
	return nil
}

// RemoveType ends e's being a direct instance of typ, if it is one.
func (s *Space) RemoveType(e, typ ID) error {
	if err := s.needExisting(e, typ); err != nil {
		return err
	}
	s.removeType(e, typ)
	return nil
}

func (s *Space) removeType(e, typ ID) {
	types := s.Types(e)
	if i, found := slices.BinarySearch(types, typ); found {
		s.publish(Change{Kind: TypeRemoved, Element: e, Other: typ})
		var few [4]ID
		s.reshape(e, slices.Delete(append(few[:0], types...), i, i+1))
	}
}

// AddSupertype makes super a direct supertype of sub. A cycle is an error.
func (s *Space) AddSupertype(sub, super ID) error {
	if err := s.needSameKind(sub, super); err != nil {
		return err
	}
	if sub == super || s.IsSupertype(sub, super) {
		return fmt.Errorf("%s cannot be a supertype of %s: inheritance would run in a circle",
			s.describe(super), s.describe(sub))
	}
	lower, upper := s.info(sub), s.info(super)
	if slices.Contains(lower.supers, super) {
		return nil
	}
	lower.supers = append(lower.supers, super)
	upper.subs = append(upper.subs, sub)
	if lower.mayHaveInstances() {
		for _, filter := range s.filtersAbove(super) {
			s.fill(filter, sub)
		}
	}
	s.publish(Change{Kind: SupertypeAdded, Element: sub, Other: super})
	return nil
}

// RemoveSupertype ends super's being a direct supertype of sub, if it is one.
func (s *Space) RemoveSupertype(sub, super ID) error {
	if err := s.needExisting(sub, super); err != nil {
		return err
	}
	s.removeSupertype(sub, super)
	return nil
}

func (s *Space) removeSupertype(sub, super ID) {
	if !slices.Contains(s.Supertypes(sub), super) {
		return
	}
	s.publish(Change{Kind: SupertypeRemoved, Element: sub, Other: super})
	lower, upper := s.info(sub), s.info(super)
	lower.supers = without(lower.supers, super)
	upper.subs = without(upper.subs, sub)
	if lower.mayHaveInstances() {
		for typ, filter := range s.filtersAbove(super) {
			filter.clear()
			s.fill(filter, typ)
		}
	}
}

func (t *typeInfo) mayHaveInstances() bool { return len(t.shapes)+len(t.subs) > 0 }

func without(elements []ID, e ID) []ID {
	i := slices.Index(elements, e)
	return slices.Delete(elements, i, i+1)
}

// reach returns the distinct starts and all that next leads to from them,
// breadth first.
func reach(starts []ID, next func(ID) []ID) []ID {
	const searchable = 32 // up to this many, a search beats a map
	found := slices.Clone(starts)
	var seen map[ID]bool
	for i := 0; i < len(found); i++ {
		for _, e := range next(found[i]) {
			if len(found) > searchable {
				if seen == nil {
					seen = make(map[ID]bool, 2*len(found))
					for _, e := range found {
						seen[e] = true
					}
				}
				if seen[e] {
					continue
				}
				seen[e] = true
			} else if slices.Contains(found, e) {
				continue
			}
			found = append(found, e)
		}
	}
	return found
}
