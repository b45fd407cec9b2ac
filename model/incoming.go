package model

import (
	"github.com/vtcl-go/vtcl/internal/bigslice"
	"github.com/vtcl-go/vtcl/internal/prefetch"
)

// enterTarget adds a relation to the list of its target, if those lists are kept.
func (s *Space) enterTarget(relation, target ID) {
	if s.indexes.incoming.kept() {
		s.attachIncoming(relation, target)
	}
}

func (s *Space) attachIncoming(relation, target ID) {
	link := s.attach(target, Incoming, relation, s.shape(relation))
	*s.cell(s.inLinks, relation) = link
	if s.back.links != nil && s.at(target).degree[Incoming] != isHub {
		s.back.links = bigslice.Cover(s.back.links, int(relation))
		s.back.links[link] = relation
	}
}

// leaveTarget undoes enterTarget.
func (s *Space) leaveTarget(relation, target ID) {
	if s.indexes.incoming.kept() {
		s.detach(target, Incoming, relation)
	}
}

// listIncoming counts in an array of its own, as the targets lie anywhere and
// bytes fit a cache far better than records do.
func (s *Space) listIncoming() {
	degrees, heads := bigslice.Make[uint8](int(s.next), int(s.next)), s.heads[Incoming]
	var atHubs []ID
	for index, page := range s.pages {
		var relations [pageSize]uint16
		count := 0
		for i := range page {
			if page[i].flags&relationFlag != 0 {
				relations[count] = uint16(i)
				count++
			}
		}
		for k, i := range relations[:count] {
			if later := ID(page[relations[min(k+prefetch.Ahead, count-1)]].payload); heads[later>>pageBits] != nil {
				prefetch.Of(heads.at(later))
				prefetch.Of(&degrees[later])
			}
			if e, target := ID(index<<pageBits)+ID(i), ID(page[i].payload); degrees[target] < fewLimit {
				degrees[target]++
				head := s.cell(heads, target)
				*s.cell(s.inLinks, e), *head = *head, uint32(e)
			} else {
				atHubs = append(bigslice.Grow(atHubs, 1), e)
			}
		}
	}
	for e, degree := range degrees {
		if degree > 0 {
			s.at(ID(e)).degree[Incoming] = degree
		}
	}
	for _, e := range atHubs {
		s.attachIncoming(e, s.Target(e))
	}
}

func (s *Space) dropIncoming() {
	for index, heads := range s.heads[Incoming] {
		if heads == nil {
			continue
		}
		clear(heads[:])
		for i := range s.pages[index] {
			s.pages[index][i].degree[Incoming] = 0
		}
	}
	s.hubs[Incoming], s.back = numbered[hub]{}, backLinks{}
}
