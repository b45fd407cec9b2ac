package model

import "github.com/vtcl-go/vtcl/internal/bigslice"

// backLinks make the short lists of incoming relations doubly linked. Their
// members lie far apart, so walking one is slow; but most runs take few relations
// out, and for those the links are not worth their time and memory.
type backLinks struct {
	links  []ID // by relation, but for the head of a list; nil until they pay
	walked int  // the steps taken without them
}

// linkTo returns the link that points at e, which is about to leave a short list.
func (s *Space) linkTo(e ID, head *uint32, side Side) *uint32 {
	if side == Incoming && ID(*head) != e && s.hasBackLinks() {
		before := s.back.links[e]
		s.back.links[*s.inLinks.at(e)] = before
		return s.inLinks.at(before)
	}
	for ID(*head) != e {
		if head = s.link(ID(*head), side); side == Incoming {
			s.back.walked++
		}
	}
	return head
}

// hasBackLinks makes them once walking has cost about as much.
func (s *Space) hasBackLinks() bool {
	const share = 32
	if s.back.links == nil && s.back.walked > len(s.pages)*pageSize/share {
		s.makeBackLinks()
	}
	return s.back.links != nil
}

func (s *Space) makeBackLinks() {
	links, noHubs := bigslice.Make[ID](int(s.next), int(s.next)), len(s.hubs[Incoming].entries) == 0
	for e := range s.next {
		if r := s.at(e); r.flags&relationFlag != 0 && (noHubs || s.at(ID(r.payload)).degree[Incoming] != isHub) {
			links[*s.inLinks.at(e)] = e
		}
	}
	s.back.links = links
}
