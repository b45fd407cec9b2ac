package model

import "slices"

// mostRemembered is the size from which a shapeSet stands for every shape.
const mostRemembered = 32

// A shapeSet only grows.
type shapeSet []Shape

func (set shapeSet) isEverything() bool { return len(set) == mostRemembered }

func (t *typing) remember(set *shapeSet, shape Shape) {
	if !slices.Contains(*set, shape) && !set.isEverything() {
		*set = append(*set, shape)
		t.version++
	}
}

// noteEnds adds the ends of a relation to what is known of its shape.
func (s *Space) noteEnds(shape Shape, from, to ID) {
	info, source, target := &s.typing.shapes[shape], s.shape(from), s.shape(to)
	if info.lastSource != source || info.lastTarget != target {
		info.lastSource, info.lastTarget = source, target
		s.typing.remember(&info.sources, source)
		s.typing.remember(&info.targets, target)
	}
}

// AllHeldBy reports whether each relation that relations accepts is on one side
// (Outgoing or Incoming) of an element that holders accepts. That spares a reader
// from testing the ends one by one. It goes by what the space has ever held, so
// it may say no where the answer has become yes. A yes lasts as long as the
// [Space.TypingVersion].
func (s *Space) AllHeldBy(relations *Filter, side Side, holders *Filter) bool {
	var seen shapeSet
	add := func(more shapeSet) bool {
		for _, shape := range more {
			if !slices.Contains(seen, shape) {
				seen = append(seen, shape)
			}
		}
		return !more.isEverything() && len(seen) <= mostRemembered
	}
	for _, shape := range relations.shapes {
		if info := &s.typing.shapes[shape]; side == Outgoing && !add(info.sources) || side == Incoming && !add(info.targets) {
			return false
		}
	}
	for i := 0; i < len(seen); i++ {
		if !holders.accepts(seen[i]) || !add(s.typing.shapes[seen[i]].became) {
			return false
		}
	}
	return true
}

// TypingVersion returns a number that grows when the type hierarchy changes, and
// when types meet in a new way. Most changes leave it as it is.
func (s *Space) TypingVersion() uint64 { return s.typing.version }
