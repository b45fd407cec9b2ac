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
	const share = 32
	back := &s.back
	if side == Incoming && back.links == nil && back.walked > len(s.pages)*pageSize/share {
		s.makeBackLinks()
	}
	if side == Incoming && back.links != nil && ID(*head) != e {
		back.links[*s.link(e, side)] = back.links[e]
		return s.link(back.links[e], side)
	}
	for ID(*head) != e {
		head = s.link(ID(*head), side)
		back.walked += int(side / Incoming)
	}
	return head
}

func (s *Space) makeBackLinks() {
	links := bigslice.Make[ID](int(s.next), int(s.next))
	for e := range s.next {
		if r := s.at(e); r.flags&relationFlag != 0 && s.at(ID(r.payload)).degree[Incoming] != isHub {
			links[*s.link(e, Incoming)] = e
		}
	}
	s.back.links = links
}
