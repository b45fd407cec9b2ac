// Package model implements the VPM model space: one graph of entities and
// relations that holds metamodels and models alike.
//
// Any element can be a type, and an element's types can change at any time.
// Nothing is type-checked on change, so a transformation may pass through
// ill-typed states. Every change is published to the functions given to
// [Space.Watch].
//
// A Space may be read by many goroutines at once, but not while it is changed.
// [Space.Filter], [Space.Pin] and [Space.Watch] count as changes for this rule.
package model

import (
	"cmp"
	"slices"
)

// An ID identifies an element of one Space. IDs are small and dense, so they
// can index a slice. See [Space.Recycle] for when one is used again.
type ID uint32

const (
	// None is no element.
	None ID = 0
	// Root is the nameless entity above all others.
	Root ID = 1
	// MaxID is the largest ID that a Space hands out.
	MaxID ID = 1<<30 - 1
)

// A Space holds elements. Its readers take any ID that it has handed out, and
// None; they treat a deleted element as one with no type, name or neighbour.
type Space struct {
	storage
	texts    textTable
	names    nameIndex
	hubs     [3]numbered[hub] // by Side
	indexes  indexes
	back     backLinks
	typing   typing
	inverses map[ID]ID
	doomed   []ID // scratch for Delete
	watchers []*watcher
	version  uint64
	builtins ID // the elements up to this one are always present
}

// New returns a space with the elements that are always present:
// datatypes.{String,Integer,Double,Boolean,MultiplicityKind} and
// nemf.{ecore,packages,resources}.
func New() *Space {
	s := &Space{inverses: map[ID]ID{}}
	s.typing.reset()
	s.allocate() // None
	s.enterExtent(s.allocate(), untypedEntity)
	s.at(Root).flags = entityFlag
	s.live = 1
	builtin := func(parent ID, name string) ID {
		s.builtins = s.create(untypedEntity, parent, None)
		s.setName(s.builtins, name)
		return s.builtins
	}
	datatypes := builtin(Root, "datatypes")
	for _, name := range []string{"String", "Integer", "Double", "Boolean", "MultiplicityKind"} {
		builtin(datatypes, name)
	}
	nemf := builtin(Root, "nemf")
	for _, name := range []string{"ecore", "packages", "resources"} {
		builtin(nemf, name)
	}
	return s
}

// Len returns the number of elements, Root included.
func (s *Space) Len() int { return s.live }

// Limit returns an ID above every one handed out so far.
func (s *Space) Limit() ID { return s.next }

// Version returns a number that grows with every change.
func (s *Space) Version() uint64 { return s.version }

// Exists reports whether e is an element that has not been deleted. Unlike the
// other readers, it takes any ID at all.
func (s *Space) Exists(e ID) bool {
	return uint(e) < uint(len(s.tags)) && s.tags[e] != uint8(deleted)
}

// IsEntity reports whether e is an entity.
func (s *Space) IsEntity(e ID) bool { return s.at(e).flags&entityFlag != 0 }

// IsRelation reports whether e is a relation.
func (s *Space) IsRelation(e ID) bool { return s.at(e).flags&relationFlag != 0 }

// Owner returns the parent of an entity or the source of a relation: the
// element under which e is named.
func (s *Space) Owner(e ID) ID { return s.at(e).owner }

// Parent returns the parent of an entity, and None for Root or a relation.
func (s *Space) Parent(e ID) ID {
	if r := s.at(e); r.flags&entityFlag != 0 {
		return r.owner
	}
	return None
}

// Source returns the source of a relation, and None for an entity.
func (s *Space) Source(e ID) ID {
	if r := s.at(e); r.flags&relationFlag != 0 {
		return r.owner
	}
	return None
}

// Target returns the target of a relation, and None for an entity.
func (s *Space) Target(e ID) ID {
	if r := s.at(e); r.flags&relationFlag != 0 {
		return ID(r.payload)
	}
	return None
}

// Ends returns the source and the target of a relation, and None twice for an entity.
func (s *Space) Ends(e ID) (source, target ID) {
	if r := s.at(e); r.flags&relationFlag != 0 {
		return r.owner, ID(r.payload)
	}
	return None, None
}

// Value returns the value of an entity, and "" for a relation.
func (s *Space) Value(e ID) string {
	if r := s.at(e); r.flags&entityFlag != 0 {
		return s.texts.get(r.payload)
	}
	return ""
}

// IsBelow reports whether entity e is a descendant of container.
func (s *Space) IsBelow(e, container ID) bool {
	if s.at(container).degree[Children] == 0 {
		return false
	}
	for e = s.Parent(e); e != None; e = s.Owner(e) {
		if e == container {
			return true
		}
	}
	return false
}

// Serial returns the place of e in the order of creation. No two elements
// ever share one, so an ID with its serial tells an element from a later one
// that has taken over the ID.
func (s *Space) Serial(e ID) uint64 {
	if page := int(e >> pageBits); page < len(s.serials) && s.serials[page] != nil {
		return s.serials[page][e&pageMask]
	}
	return uint64(e)
}

// Clock returns the serial that the next element will get.
func (s *Space) Clock() uint64 { return s.clock }

// Reordered reports whether an ID has been used again. Until then every
// element's serial equals its ID.
func (s *Space) Reordered() bool { return s.serials != nil }

// Sort puts elements in the order of their creation.
func (s *Space) Sort(elements []ID) {
	switch {
	case s.Reordered():
		slices.SortFunc(elements, func(a, b ID) int { return cmp.Compare(s.Serial(a), s.Serial(b)) })
	case !mergeRuns(elements):
		slices.Sort(elements)
	}
}

// mergeRuns sorts a long list that is a few sorted ones in a row, as the
// neighbours of a hub are. It returns false for any other.
func mergeRuns(list []ID) bool {
	const shortest, mostRuns = 64, 8
	if len(list) < shortest {
		return false
	}
	var starts []int
	for i := 1; i < len(list); i++ {
		if list[i] < list[i-1] {
			if starts = append(starts, i); len(starts) == mostRuns {
				return false
			}
		}
	}
	var left []ID
	for k, end := range append(starts, len(list))[1:] {
		left = append(left[:0], list[:starts[k]]...)
		to, right := 0, starts[k]
		for _, e := range left {
			for ; right < end && list[right] < e; to, right = to+1, right+1 {
				list[to] = list[right]
			}
			list[to] = e
			to++
		}
	}
	return true
}

// Garbage returns how many IDs of deleted elements wait for Recycle.
func (s *Space) Garbage() int { return len(s.garbage) }

// Recycle lets new elements take the IDs of those deleted so far, which keeps
// the memory of a long run flat. No ID is used again unless it is called.
// Whoever keeps an ID across it must keep the serial too, or pin the element.
func (s *Space) Recycle() {
	if len(s.garbage) == 0 {
		return
	}
	s.notify(Change{Kind: Recycling})
	slices.Reverse(s.garbage) // hand them out in the order of their deletion
	s.free = append(s.free, s.garbage...)
	s.garbage = s.garbage[:0]
}

// Pin keeps the ID of an existing element from ever being used again.
func (s *Space) Pin(e ID) {
	if s.Exists(e) {
		s.at(e).flags |= pinnedFlag
	}
}
