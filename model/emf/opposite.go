package emf

import (
	"cmp"
	"slices"

	"github.com/vtcl-go/vtcl/internal/bigslice"
	"github.com/vtcl-go/vtcl/internal/radix"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf/internal/ecore"
)

// A half is a relation of a feature with an opposite, turned so that it sorts
// beside its mate.
type half struct {
	feature  int32
	from, to model.ID
	turned   uint8
	relation model.ID
}

// joins reports whether two halves are of one link: one feature between the same objects.
func (h half) joins(other half) bool {
	return h.from == other.from && h.to == other.to && h.feature == other.feature
}

// sortHalves orders by link, then the straight ones first, then by relation.
func sortHalves(halves []half) []half {
	var sorter radix.Sorter
	order := bigslice.Make[uint64](len(halves), len(halves))
	for i, h := range halves {
		order[i] = uint64(h.from)<<32 | uint64(i)
	}
	sorter.Sort(order)
	for sameFrom := range radix.Ties(order) {
		for i, entry := range sameFrom {
			sameFrom[i] = uint64(halves[uint32(entry)].to)<<32 | uint64(uint32(entry))
		}
		sorter.Sort(sameFrom)
		for sameEnds := range radix.Ties(sameFrom) {
			slices.SortFunc(sameEnds, func(i, j uint64) int {
				a, b := &halves[uint32(i)], &halves[uint32(j)]
				return cmp.Or(cmp.Compare(a.feature, b.feature), cmp.Compare(a.turned, b.turned), cmp.Compare(a.relation, b.relation))
			})
		}
	}
	sorted := bigslice.Make[half](len(halves), len(halves))
	for i, entry := range order {
		sorted[i] = halves[uint32(entry)]
	}
	return sorted
}

// matchMates calls found for each two relations that are each other's opposite,
// and returns the rest in the order of their creation.
func (s *Set) matchMates(relations []model.ID, found func(a, b model.ID)) (single []model.ID) {
	halves := bigslice.Make[half](0, len(relations))
	for _, relation := range relations {
		f := s.featureOf(relation)
		from, to := s.space.Ends(relation)
		switch {
		case f == nil || f.opposite == nil || s.classOf(to) == nil || s.classOf(from) == nil:
		case f == f.opposite && from == to:
			found(relation, relation)
		case f.opposite.index < f.index || f == f.opposite && to < from:
			halves = append(halves, half{int32(f.opposite.index), to, from, 1, relation})
		default:
			halves = append(halves, half{int32(f.index), from, to, 0, relation})
		}
	}
	halves = sortHalves(halves)
	for len(halves) > 0 {
		size, straight := 0, 0
		for ; size < len(halves) && halves[0].joins(halves[size]); size++ {
			straight += int(1 - halves[size].turned)
		}
		pairs := min(straight, size-straight)
		for i, h := range halves[:size] {
			if i < pairs {
				found(h.relation, halves[straight+i].relation)
			} else if i < straight || i >= straight+pairs {
				single = append(single, h.relation)
			}
		}
		halves = halves[size:]
	}
	s.space.Sort(single)
	return single
}

// pairOpposites gives each relation that was read its mate. If the file had only
// one side, it creates the other with some flags.
func (s *Set) pairOpposites(relations []model.ID, with flag) {
	var few []model.ID
	for _, relation := range s.matchMates(relations, s.pair) {
		f, target := s.featureOf(relation), s.space.Target(relation)
		if !f.opposite.many {
			few = s.relationsOf(few[:0], target, f.opposite)
		}
		if f.isContainer() && with == implied || !f.opposite.many && len(few) > 0 || !s.classOf(target).conforms(f.opposite.owner) {
			s.mark(relation, lone)
		} else {
			s.addMate(relation, f, with)
		}
	}
}

func (s *Set) addMate(relation model.ID, f *feature, with flag) {
	mate := s.newRelation(f.opposite.id, s.space.Target(relation), s.space.Source(relation))
	s.flags.set(mate, with)
	s.pair(relation, mate)
}

// An overlay is how the saved model differs from the space, so that each pair
// of opposites follows the side that was changed.
type overlay struct {
	dropped column[bool]
	added   map[model.ID][]addition // by source
}

// An addition is the missing mate of a relation.
type addition struct {
	feature *feature
	mate    model.ID
}

// unsettled returns the relations of features with an opposite that are new or
// changed, or whose mate is.
func (s *Set) unsettled() []model.ID {
	var relations []model.ID
	for _, f := range s.featureList {
		if f.opposite == nil {
			continue
		}
		for _, run := range s.space.Extent(&s.scratch, s.space.Filter(f.id)) {
			for _, relation := range run {
				if relation != model.None && !s.isSettled(relation) && s.featureOf(relation) == f {
					relations = append(relations, relation)
				}
			}
		}
	}
	return relations
}

func (s *Set) isSettled(relation model.ID) bool {
	return s.mates.get(relation) != model.None || s.flags.get(relation)&lone != 0
}

func (s *Set) reconcile() *overlay {
	o := &overlay{added: map[model.ID][]addition{}}
	single := s.matchMates(s.unsettled(), func(_, _ model.ID) {})
	for _, relation := range single {
		if s.flags.get(relation)&orphaned != 0 {
			o.dropped.set(relation, true)
		}
	}
	var few []model.ID
	for _, relation := range single {
		f, target := s.featureOf(relation), s.space.Target(relation)
		if o.dropped.get(relation) {
			continue
		}
		if !f.many { // a second value is not saved, so it must get no mate
			few = slices.DeleteFunc(s.relationsOf(few[:0], s.space.Source(relation), f), o.dropped.get)
			if few[0] != relation && !f.isContainer() {
				continue
			}
		}
		if !f.opposite.many { // the new pair ends the one that the target was in
			few = s.relationsOf(few[:0], target, f.opposite)
			for _, old := range few {
				if s.isSettled(old) {
					o.dropped.set(old, true)
					o.dropped.set(s.mates.get(old), true)
				}
			}
		}
		if !f.Is(ecore.Containment) && !f.opposite.Is(ecore.Transient) {
			o.added[target] = append(o.added[target], addition{f.opposite, relation})
		}
	}
	return o
}
