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

// followLinks reorders a list, which is in the order of creation, by its next
// links. Each chain of links stands where its oldest member does.
func (p *plan) followLinks(list []entry) {
	const none = -1
	places := make(map[model.ID]int, len(list))
	for i, e := range list {
		places[e.relation] = i
	}
	after, before := slices.Repeat([]int{none}, len(list)), slices.Repeat([]int{none}, len(list))
	var links []model.ID
	for _, e := range list {
		links = p.space.Neighbours(links, e.relation, model.Outgoing)
	}
	p.space.Sort(links)
	for _, link := range slices.Backward(links) { // of two links that compete, the newer wins
		from := places[p.space.Source(link)]
		if to, ok := places[p.space.Target(link)]; ok && p.space.Is(link, p.links) && after[from] == none && before[to] == none {
			after[from], before[to] = to, from
		}
	}
	ordered, done := make([]entry, 0, len(list)), make([]bool, len(list))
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
