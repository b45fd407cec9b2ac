package model

// A file makes millions of elements in a row, so the usual way through the
// functions here takes as few calls as it can.

// NewEntity creates an entity in parent, with a generated name. A typ of None
// leaves it untyped.
func (s *Space) NewEntity(typ, parent ID) (_ ID, err error) {
	if !s.is(entityFlag, parent) {
		return None, s.errKind(parent)
	}
	shape := s.recentShape(entityFlag, typ)
	if shape == deleted {
		if shape, err = s.shapeOfNew(entityFlag, typ); err != nil {
			return None, err
		}
	}
	return s.create(shape, parent, None), nil
}

// NewRelation creates a relation, with a generated name. A typ of None leaves
// it untyped. Either end may itself be a relation.
func (s *Space) NewRelation(typ, source, target ID) (_ ID, err error) {
	if !s.Exists(source) || !s.Exists(target) {
		return None, ErrDeleted
	}
	shape := s.recentShape(relationFlag, typ)
	if shape == deleted {
		if shape, err = s.shapeOfNew(relationFlag, typ); err != nil {
			return None, err
		}
	}
	if info := &s.typing.shapes[shape]; info.lastSource != s.shape(source) || info.lastTarget != s.shape(target) {
		s.noteEnds(shape, source, target)
	}
	return s.create(shape, source, target), nil
}

// A recentShape is that of the elements of one type, which exists.
type recentShape struct {
	typ   ID
	shape Shape
	kind  uint8
}

func (t *typing) noteRecent(r recentShape) { t.recent[r.typ%ID(len(t.recent))] = r }

// recentShape returns deleted unless it is sure that shapeOfNew would succeed.
func (s *Space) recentShape(kind uint8, typ ID) Shape {
	if recent := &s.typing.recent[typ%ID(len(s.typing.recent))]; recent.typ == typ && recent.kind == kind && s.next <= MaxID {
		return recent.shape
	}
	return deleted
}

// shapeOfNew returns the shape for a new element whose only type, if any, is typ.
func (s *Space) shapeOfNew(kind uint8, typ ID) (Shape, error) {
	var types []ID
	if typ != None {
		if err := s.need(kind, typ); err != nil {
			return deleted, err
		}
		types = []ID{typ}
	}
	if s.full() {
		return deleted, ErrFull
	}
	shape := s.shapeOf(kind, types)
	s.typing.noteRecent(recentShape{typ, shape, kind})
	return shape, nil
}

// create makes a relation if it is given a target, and else an entity.
func (s *Space) create(shape Shape, owner, target ID) ID {
	e, ok := s.allocateInOrder()
	if !ok {
		if s.clock >= s.indexes.review {
			s.reviewIndexes()
		}
		e = s.allocate()
	}
	if shape < largeShape && !s.indexes.extents.kept() {
		s.tags[e] = uint8(shape)
		s.typing.shapes[shape].count++
	} else {
		s.enterExtent(e, shape)
	}
	if target == None {
		*s.at(e) = record{owner: owner, link: s.attach(owner, Children, e, shape), flags: entityFlag}
	} else {
		*s.at(e) = record{owner: owner, payload: uint32(target), link: s.attach(owner, Outgoing, e, shape), flags: relationFlag}
		s.enterTarget(e, target)
	}
	if s.names.lookalikes {
		s.claimName(e, s.generatedName(e), true)
	}
	s.publish(Change{Kind: Created, Element: e})
	return e
}
