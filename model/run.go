package model

import "github.com/vtcl-go/vtcl/internal/bigslice"

// A run lists elements in the order in which they joined it. Each element
// remembers its place, so removal only leaves a gap (None); gaps are squeezed
// out once they outnumber the elements.
type run struct {
	ids   []ID
	first uint32 // everything before it is a gap
	live  uint32
}

func (r *run) view() []ID { return r.ids[r.first:] }

// add appends e and returns its place.
func (r *run) add(e ID) uint32 {
	if len(r.ids) == cap(r.ids) { // spares the call
		r.ids = bigslice.Grow(r.ids, 1)
	}
	r.ids = append(r.ids, e)
	r.live++
	return uint32(len(r.ids) - 1)
}

// remove leaves a gap at place, and reports whether the run should be squeezed.
func (r *run) remove(place uint32) (sparse bool) {
	r.ids[place] = None
	r.live--
	if r.live == 0 {
		r.ids, r.first = r.ids[:0], 0
		return false
	}
	for r.ids[r.first] == None {
		r.first++
	}
	for r.ids[len(r.ids)-1] == None {
		r.ids = r.ids[:len(r.ids)-1]
	}
	return len(r.ids) > 2*int(r.live)+8
}

// squeeze closes the gaps, and stores each element's new place through placeOf.
func (r *run) squeeze(placeOf func(ID) *uint32) {
	kept := r.ids[:0]
	for _, e := range r.view() {
		if e != None {
			*placeOf(e) = uint32(len(kept))
			kept = append(kept, e)
		}
	}
	r.ids, r.first = kept, 0
}
