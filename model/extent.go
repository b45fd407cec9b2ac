package model

import "github.com/vtcl-go/vtcl/internal/bigslice"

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

func (s *Space) dropExtents() {
	for i := range s.typing.shapes {
		s.typing.shapes[i].extent = run{}
	}
	s.indexes.places = false
}

func (s *Space) enterExtent(e ID, shape Shape) {
	s.setShape(e, shape)
	info := &s.typing.shapes[shape]
	if info.count++; !s.indexes.extents.kept() {
		return
	}
	if place := info.extent.add(e); s.indexes.places {
		*s.cell(s.places, e) = place
	}
}

func (s *Space) leaveExtent(e ID) {
	info := &s.typing.shapes[s.shape(e)]
	if info.count--; !s.indexes.extents.kept() {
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
