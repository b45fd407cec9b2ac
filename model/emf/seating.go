package emf

import (
	"math/bits"

	"github.com/vtcl-go/vtcl/internal/bigslice"
	"github.com/vtcl-go/vtcl/model"
)

// A seating says where objects stand in their files. They are known by number,
// from 1. References lead anywhere, so what they need of an object is small.
type seating struct {
	numbers numbering
	objects []model.ID
	holders []model.ID // the relation that contains each
	seats   []seat
	groups  []group // the first ones, by class, have the objects without a place
}

type seat struct {
	group uint32
	index int32 // in its list, or among the roots
}

// A group is some objects of one class that stand in a row.
type group struct {
	class   int32
	feature int32
	parent  uint32 // 0 for roots
	output  int32  // from 1
}

func newSeating(limit model.ID, mostObjects, classes int) seating {
	s := seating{
		numbers: make(numbering, limit/32+1),
		objects: bigslice.Make[model.ID](1, 1+mostObjects),
		holders: bigslice.Make[model.ID](1, 1+mostObjects),
		seats:   bigslice.Make[seat](1, 1+mostObjects),
		groups:  make([]group, classes),
	}
	bigslice.Prefault(s.seats)
	bigslice.Prefault(s.objects)
	bigslice.Prefault(s.holders)
	for class := range s.groups {
		s.groups[class].class = int32(class)
	}
	return s
}

// addObject numbers an object, whose ID must be above those before it.
func (s *seating) addObject(e model.ID, class *classifier) {
	s.numbers.add(e, uint32(len(s.objects)))
	s.objects, s.holders, s.seats = append(s.objects, e), append(s.holders, model.None), append(s.seats, seat{group: uint32(class.index)})
}

func (s *seating) group(number uint32) *group { return &s.groups[s.seats[number].group] }

// seat gives an object its place. The class of in is filled in.
func (s *seating) seat(number uint32, in group, index int) {
	in.class = s.group(number).class
	if in != s.groups[len(s.groups)-1] {
		s.groups = append(bigslice.Grow(s.groups, 1), in)
	}
	s.seats[number] = seat{uint32(len(s.groups) - 1), int32(index)}
}

// unseat takes an object's place away.
func (s *seating) unseat(number uint32) { s.seats[number] = seat{group: uint32(s.group(number).class)} }

// A numbering numbers some elements from 1, in the order of their IDs. At two
// bits for each ID, it stays in the processor's cache where a column would not.
type numbering []struct{ members, before uint32 }

// add gives e its number, which must be the next.
func (n numbering) add(e model.ID, number uint32) {
	group := &n[e/32]
	if group.members == 0 {
		group.before = number - 1
	}
	group.members |= 1 << (e % 32)
}

// get returns 0 for an element that has no number.
func (n numbering) get(e model.ID) uint32 {
	group := n[e/32]
	upTo := group.members << (31 - e%32)
	if upTo>>31 == 0 {
		return 0
	}
	return group.before + uint32(bits.OnesCount32(upTo))
}
