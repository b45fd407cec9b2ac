package model

// attach adds element e, which has a shape, to a list of holder. It returns the link for e.
func (s *Space) attach(holder ID, side Side, e ID, shape Shape) (link uint32) {
	degree := &s.at(holder).degree[side]
	switch *degree {
	case 0:
		*s.cell(s.heads[side], holder), *degree = uint32(e), 1
		return uint32(None)
	case fewLimit:
		s.promote(holder, side)
		fallthrough
	case isHub:
		return s.hub(holder, side).add(shape, e)
	}
	head := s.heads[side].at(holder)
	link, *head = *head, uint32(e)
	*degree++
	return link
}

// enterOwner adds e to the list of its owner.
func (s *Space) enterOwner(e ID, r *record) { r.link = s.attach(r.owner, r.ownerSide(), e, s.shape(e)) }

// promote makes a hub of a list that has reached fewLimit.
func (s *Space) promote(holder ID, side Side) {
	var members [fewLimit]ID
	s.readChain(members[:], holder, side)
	*s.heads[side].at(holder), s.at(holder).degree[side] = s.hubs[side].add(hub{}), isHub
	for _, e := range members {
		*s.link(e, side) = s.hub(holder, side).add(s.shape(e), e)
	}
}

// detach takes element e, with the shape that it was attached under, out of a
// list of holder.
func (s *Space) detach(holder ID, side Side, e ID) {
	degree, head := &s.at(holder).degree[side], s.heads[side].at(holder)
	if *degree != isHub {
		*s.linkTo(e, head, side) = *s.link(e, side)
		*degree--
		return
	}
	hub := s.hub(holder, side)
	if bucket := hub.bucket(s.shape(e)); bucket.remove(*s.link(e, side)) {
		bucket.squeeze(func(e ID) *uint32 { return s.link(e, side) })
	}
	if hub.size--; hub.size == 0 {
		s.hubs[side].remove(*head)
		*degree = 0
	}
}

// ownerSide returns the list of its owner that an element is in.
func (r *record) ownerSide() Side {
	if r.flags&relationFlag != 0 {
		return Outgoing
	}
	return Children
}
