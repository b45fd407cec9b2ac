package emf

import (
	"slices"

	"github.com/vtcl-go/vtcl/model"
)

// LinkOrder joins the neighbours in every list by relations of the type
// nemf.ecore.EObject.orderedRelation.next, now and in the files read later.
// Saving follows those links.
func (s *Set) LinkOrder() error {
	since := s.ordered
	s.ordered = s.space.Clock()
	links := s.space.Filter(s.next)
	for _, f := range s.featureList {
		if !f.many || !s.space.Exists(f.id) {
			continue
		}
		s.check(s.space.AddSupertype(f.id, s.orderedRelation))
		var last column[model.ID] // by source
		for _, relation := range s.space.Instances(f.id) {
			source := s.space.Source(relation)
			before := last.get(source)
			last.set(source, relation)
			if before != model.None && s.space.Serial(relation) >= since &&
				s.space.ScanCost(before, model.Outgoing, links)+s.space.ScanCost(relation, model.Incoming, links) == 0 {
				s.newRelation(s.next, before, relation)
			}
		}
	}
	return s.takeError()
}

// SortList puts the relations of one list, given in the order of their creation,
// into the order in which they are saved.
func (s *Set) SortList(relations []model.ID) {
	if links := s.space.Filter(s.next); s.space.Count(links) > 0 {
		followLinks(s.space, links, relations, func(relation model.ID) model.ID { return relation })
	}
}

// followLinks reorders a list, which is in the order of creation, by its next
// links. Each chain of links stands where its oldest member does.
func followLinks[T any](space *model.Space, next *model.Filter, list []T, relationOf func(T) model.ID) {
	const none = -1
	places := make(map[model.ID]int, len(list))
	for i, e := range list {
		places[relationOf(e)] = i
	}
	after, before := slices.Repeat([]int{none}, len(list)), slices.Repeat([]int{none}, len(list))
	var links []model.ID
	for _, e := range list {
		links = space.Neighbours(links, relationOf(e), model.Outgoing)
	}
	space.Sort(links)
	for _, link := range slices.Backward(links) { // of two links that compete, the newer wins
		from := places[space.Source(link)]
		if to, ok := places[space.Target(link)]; ok && space.Is(link, next) && after[from] == none && before[to] == none {
			after[from], before[to] = to, from
		}
	}
	ordered, done := make([]T, 0, len(list)), make([]bool, len(list))
	for oldest := range list {
		if done[oldest] {
			continue
		}
		head := oldest
		for before[head] != none {
			if head = before[head]; head == oldest {
				break // a ring
			}
		}
		for i := head; i != none && !done[i]; i = after[i] {
			ordered, done[i] = append(ordered, list[i]), true
		}
	}
	copy(list, ordered)
}
