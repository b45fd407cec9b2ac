package model

import (
	"sync"
	"sync/atomic"
)

// indexes says which of the indexes that many runs never read are kept. Each is
// built when it is needed, which is much faster than entering the elements one
// by one, and dropped when the space has grown a lot with no reader. Readers
// build them too, hence the lock.
type indexes struct {
	building sync.Mutex
	incoming index // the lists on that side
	extents  index
	places   bool   // storage.places, which only taking an element out of its extent needs
	review   uint64 // the clock at which to look for unread ones
}

type index struct{ state atomic.Uint32 }

const (
	absent uint32 = iota
	unread        // since the last review
	read
)

func (x *index) kept() bool { return x.state.Load() != absent }

func (s *Space) needIncoming() {
	if s.indexes.incoming.state.Load() != read {
		s.use(&s.indexes.incoming, (*Space).listIncoming)
	}
}

func (s *Space) needExtents() {
	if s.indexes.extents.state.Load() != read {
		s.use(&s.indexes.extents, (*Space).listExtents)
	}
}

func (s *Space) use(x *index, list func(*Space)) {
	s.indexes.building.Lock()
	defer s.indexes.building.Unlock()
	if !x.kept() {
		list(s)
	}
	x.state.Store(read)
}

// reviewIndexes drops those that have not been read since the last review. The
// creations between two reviews cost about as much as building one again.
func (s *Space) reviewIndexes() {
	const leastInterval, share = pageSize, 2
	s.indexes.review = s.clock + max(leastInterval, uint64(s.next)/share)
	if s.indexes.incoming.age() {
		s.dropIncoming()
	}
	if s.indexes.extents.age() {
		s.dropExtents()
	}
}

// age moves an index one state towards absent, and reports whether it has just got there.
func (x *index) age() (dropped bool) {
	state := x.state.Load()
	if state != absent {
		x.state.Store(state - 1)
	}
	return state == unread
}
