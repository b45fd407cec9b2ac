package model

import (
	"encoding/binary"
	"slices"
)

// A Shape numbers a kind (entity or relation) with a set of direct types.
// Shapes are small and dense, and one never changes its meaning, so they make
// good keys for what a reader has worked out about an element's types. A
// deleted element has shape 0.
type Shape uint32

const (
	deleted Shape = iota
	untypedEntity
	untypedRelation
)

type shapeInfo struct {
	types  []ID // sorted
	kind   uint8
	count  int
	extent run // see indexes
	// The shapes that its relations have had at their ends, and those that its
	// elements have been retyped to.
	sources, targets, became shapeSet
	lastSource, lastTarget   Shape
}

// typeInfo exists for each element that has been used as a type.
type typeInfo struct {
	supers, subs []ID
	shapes       []Shape // those that list this type
	alone        Shape   // the one that lists only this type, if made yet
	filter       *Filter
}

type typing struct {
	shapes []shapeInfo
	types  map[ID]*typeInfo
	mixed  map[string]Shape // the shapes of several types, by mixedKey
	// recent spares the creation of an element a look-up in types.
	recent                        [64]recentShape
	elements, entities, relations Filter
	version                       uint64
}

func (t *typing) reset() {
	t.shapes = []shapeInfo{deleted: {}}
	t.types = map[ID]*typeInfo{}
	t.mixed = map[string]Shape{}
	t.newShape(entityFlag, nil)
	t.newShape(relationFlag, nil)
}

// Shape returns the shape of e.
func (s *Space) Shape(e ID) Shape { return s.shape(e) }

// info returns the entry of a type, making it if need be.
func (s *Space) info(typ ID) *typeInfo {
	info := s.typing.types[typ]
	if info == nil {
		info = &typeInfo{}
		s.typing.types[typ] = info
		s.at(typ).flags |= typeFlag
	}
	return info
}

// shapeOf returns the shape for a sorted set of types.
func (s *Space) shapeOf(kind uint8, types []ID) Shape {
	switch {
	case len(types) > 1:
		key := mixedKey(types)
		if s.typing.mixed[key] == deleted {
			s.typing.mixed[key] = s.registerShape(kind, types)
		}
		return s.typing.mixed[key]
	case len(types) == 1:
		if shape := s.recentShape(kind, types[0]); shape != deleted {
			return shape
		}
		info := s.info(types[0])
		if info.alone == deleted {
			info.alone = s.registerShape(kind, types)
		}
		s.typing.noteRecent(recentShape{types[0], info.alone, kind})
		return info.alone
	case kind == entityFlag:
		return untypedEntity
	}
	return untypedRelation
}

func mixedKey(types []ID) string {
	var key []byte
	for _, typ := range types {
		key = binary.LittleEndian.AppendUint32(key, uint32(typ))
	}
	return string(key)
}

func (s *Space) registerShape(kind uint8, types []ID) Shape {
	shape := s.typing.newShape(kind, slices.Clone(types))
	for _, typ := range types {
		info := s.info(typ)
		info.shapes = append(info.shapes, shape)
	}
	for _, filter := range s.filtersAbove(types...) {
		filter.add(shape)
	}
	return shape
}

func (t *typing) newShape(kind uint8, types []ID) Shape {
	shape := Shape(len(t.shapes))
	t.shapes = append(t.shapes, shapeInfo{types: types, kind: kind})
	t.elements.add(shape)
	if kind == entityFlag {
		t.entities.add(shape)
	} else {
		t.relations.add(shape)
	}
	return shape
}

// forgetType drops the entry of a deleted type, which has no instances left.
func (t *typing) forgetType(typ ID) {
	info := t.types[typ]
	for _, shape := range info.shapes {
		delete(t.mixed, mixedKey(t.shapes[shape].types))
		t.shapes[shape].extent = run{}
	}
	if info.filter != nil {
		info.filter.clear()
	}
	delete(t.types, typ)
	t.version++
	clear(t.recent[:])
}

// reshape gives e other types. Hubs sort their elements by shape, so it moves
// within those that hold it.
func (s *Space) reshape(e ID, types []ID) {
	r := s.at(e)
	shape, target := s.shapeOf(r.flags&(entityFlag|relationFlag), types), s.Target(e)
	ownedByHub := s.at(r.owner).degree[r.ownerSide()] == isHub
	aimsAtHub := s.indexes.incoming.kept() && s.at(target).degree[Incoming] == isHub
	if ownedByHub {
		s.detach(r.owner, r.ownerSide(), e)
	}
	if aimsAtHub {
		s.leaveTarget(e, target)
	}
	if r.degree[Outgoing] > 0 || r.degree[Incoming] > 0 || !s.indexes.incoming.kept() {
		s.typing.remember(&s.typing.shapes[s.shape(e)].became, shape)
	}
	s.leaveExtent(e)
	if s.enterExtent(e, shape); target != None {
		s.noteEnds(shape, r.owner, target)
	}
	if ownedByHub {
		s.enterOwner(e, r)
	}
	if aimsAtHub {
		s.enterTarget(e, target)
	}
}
