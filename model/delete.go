package model

import "slices"

// Delete removes e with its subtree and every relation that starts or ends at
// what is removed. The instances and subtypes of a removed type stay, and lose
// that type. Deleting what is already deleted does nothing.
func (s *Space) Delete(e ID) error {
	if !s.Exists(e) {
		return nil
	}
	if e <= s.builtins {
		return s.errBuiltin(e, "deleted")
	}
	doomed := s.doom(e)
	for _, e := range doomed {
		if s.at(e).flags&typeFlag != 0 {
			s.stripType(e)
		}
		if len(s.inverses) > 0 {
			s.unpair(e)
		}
	}
	for _, e := range doomed {
		s.publish(Change{Kind: Deleted, Element: e})
	}
	for _, e := range doomed {
		s.unlink(e)
	}
	for _, e := range doomed {
		s.discard(e)
	}
	s.doomed = doomed[:0]
	return nil
}

// Dissolve is like Delete, but first moves the children of e to its parent.
func (s *Space) Dissolve(e ID) error {
	if s.Exists(e) && e > s.builtins && s.at(e).degree[Children] > 0 {
		s.unindexName(e) // a child may have the same name
		for _, child := range s.Neighbours(nil, e, Children) {
			s.setOwner(child, s.Owner(e), Moved)
		}
	}
	return s.Delete(e)
}

// doom marks and returns e and all that cannot exist without it.
func (s *Space) doom(e ID) []ID {
	s.at(e).flags |= doomedFlag
	doomed := append(s.doomed, e) //nolint:gocritic // s.doomed is empty scratch space
	for i := 0; i < len(doomed); i++ {
		kept := len(doomed)
		for side := range Incoming + 1 {
			doomed = s.appendNeighbours(doomed, doomed[i], side)
		}
		for _, dependant := range doomed[kept:] {
			if r := s.at(dependant); r.flags&doomedFlag == 0 {
				r.flags |= doomedFlag
				doomed[kept] = dependant
				kept++
			}
		}
		doomed = doomed[:kept]
	}
	return doomed
}

func (s *Space) isDoomed(e ID) bool { return s.at(e).flags&doomedFlag != 0 }

// stripType takes a doomed type out of the hierarchy and off its instances.
func (s *Space) stripType(typ ID) {
	info := s.typing.types[typ]
	for _, instance := range s.appendExtents(nil, info.shapes) {
		if !s.isDoomed(instance) {
			s.removeType(instance, typ)
		}
	}
	for _, super := range slices.Clone(info.supers) {
		s.removeSupertype(typ, super)
	}
	for _, sub := range slices.Clone(info.subs) {
		s.removeSupertype(sub, typ)
	}
}

// unlink takes a doomed element out of the lists that outlive it.
func (s *Space) unlink(e ID) {
	r := s.at(e)
	s.unindexName(e)
	s.leaveExtent(e)
	if !s.isDoomed(r.owner) {
		s.detach(r.owner, r.ownerSide(), e)
	}
	if target := s.Target(e); target != None && !s.isDoomed(target) {
		s.leaveTarget(e, target)
	}
}

// discard frees all that a doomed element holds.
func (s *Space) discard(e ID) {
	r := s.at(e)
	for side, degree := range r.degree {
		if degree == isHub {
			s.hubs[side].remove(*s.heads[side].at(e))
		}
	}
	if r.flags&typeFlag != 0 {
		s.typing.forgetType(e)
	}
	if r.flags&entityFlag != 0 {
		s.texts.set(&r.payload, "")
	}
	if !s.HasGeneratedName(e) {
		s.texts.set(s.nameRefs.at(e), "")
	}
	s.release(e)
}
