package model

import (
	"sync"
	"sync/atomic"

	"github.com/vtcl-go/vtcl/internal/bigslice"
	"github.com/vtcl-go/vtcl/internal/prefetch"
)

// indexes says which of the indexes that many runs never read are kept. Each is
// built when it is first needed, which is also much faster than entering the
// elements one by one. Readers build them too, hence the lock.
type indexes struct {
	building sync.Mutex
	incoming atomic.Bool // the lists on that side
	extents  atomic.Bool
	places   bool // storage.places, which only taking an element out of its extent needs
}

func (s *Space) needIncoming() {
	if !s.indexes.incoming.Load() {
		s.build(&s.indexes.incoming, (*Space).listIncoming)
	}
}

func (s *Space) needExtents() {
	if !s.indexes.extents.Load() {
		s.build(&s.indexes.extents, (*Space).listExtents)
	}
}

func (s *Space) build(kept *atomic.Bool, list func(*Space)) {
	s.indexes.building.Lock()
	defer s.indexes.building.Unlock()
	if !kept.Load() {
		list(s)
		kept.Store(true)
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

func (s *Space) listExtents() {
	shapes, total := s.typing.shapes, 0
	for i := range shapes {
		total += shapes[i].count
	}
	all := bigslice.Make[ID](total, total)
	bigslice.Prefault(all)
	next := make([]int, len(shapes)) // by shape: its next place in all
	total = 0
	for i := range shapes {
		end := total + shapes[i].count
		shapes[i].extent, next[i] = run{ids: all[total:end:end], live: uint32(shapes[i].count)}, total
		total = end
	}
	for e := range s.next {
		if shape := s.shape(e); shape != deleted {
			all[next[shape]] = e
			next[shape]++
		}
	}
}

func (s *Space) enterExtent(e ID, shape Shape) {
	s.setShape(e, shape)
	info := &s.typing.shapes[shape]
	if info.count++; !s.indexes.extents.Load() {
		return
	}
	if place := info.extent.add(e); s.indexes.places {
		*s.cell(s.places, e) = place
	}
}

func (s *Space) leaveExtent(e ID) {
	info := &s.typing.shapes[s.shape(e)]
	if info.count--; !s.indexes.extents.Load() {
		return
	}
	if !s.indexes.places {
		s.listPlaces()
	}
	if info.extent.remove(*s.places.at(e)) {
		info.extent.squeeze(s.places.at)
	}
}

func (s *Space) listPlaces() {
	for i := range s.typing.shapes {
		for place, e := range s.typing.shapes[i].extent.ids {
			*s.cell(s.places, e) = uint32(place)
		}
	}
	s.indexes.places = true
}
