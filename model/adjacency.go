package model

import "github.com/vtcl-go/vtcl/internal/bigslice"

// A Side selects one kind of neighbour of an element.
type Side uint8

// The sides.
const (
	Children Side = iota // the entities whose parent it is
	Outgoing             // the relations whose source it is
	Incoming             // the relations whose target it is
)

const (
	// fewLimit is the longest list that is kept as a chain through the
	// records. A longer one becomes a hub.
	fewLimit = 16
	isHub    = 255
)

// A Buffer is scratch space that lets a scan run without allocating. The zero
// value is ready; each use overwrites the result of the one before.
type Buffer struct {
	few  [fewLimit]ID
	runs [][]ID
}

// Scan returns the neighbours of e on one side that f accepts, as runs that
// may hold gaps (None). Its cost does not depend on how many neighbours there
// are. The runs must not be changed, and are valid until the space changes.
func (s *Space) Scan(buf *Buffer, e ID, side Side, f *Filter) [][]ID {
	r := s.at(e)
	buf.runs = buf.runs[:0]
	switch r.degree[side] {
	case 0:
		return nil
	case isHub:
		for bucket := range s.hubs.at(*r.head(side)).accepted(f) {
			buf.runs = append(buf.runs, bucket.view())
		}
		return buf.runs
	}
	first := fewLimit
	for n := ID(*r.head(side)); n != None; n = ID(*s.link(n, side)) {
		if f.accepts(s.shape(n)) {
			first--
			buf.few[first] = n
		}
	}
	if first < fewLimit {
		buf.runs = append(buf.runs, buf.few[first:])
	}
	return buf.runs
}

// Degree returns how many neighbours of e on one side f accepts.
func (s *Space) Degree(e ID, side Side, f *Filter) int {
	r, count := s.at(e), 0
	switch r.degree[side] {
	case 0:
	case isHub:
		for bucket := range s.hubs.at(*r.head(side)).accepted(f) {
			count += int(bucket.live)
		}
	default:
		for n := ID(*r.head(side)); n != None; n = ID(*s.link(n, side)) {
			if f.accepts(s.shape(n)) {
				count++
			}
		}
	}
	return count
}

// ScanCost returns about how many elements it takes to go through the result
// of Scan. It reads no neighbour, so it is cheaper than Degree.
func (s *Space) ScanCost(e ID, side Side, f *Filter) int {
	if degree := s.at(e).degree[side]; degree != isHub {
		return int(degree)
	}
	return s.Degree(e, side, f)
}

// Neighbours appends all neighbours of e on one side to dst, in the order of
// their creation.
func (s *Space) Neighbours(dst []ID, e ID, side Side) []ID {
	all := s.appendNeighbours(dst, e, side)
	if added := all[len(dst):]; len(added) > 1 {
		s.Sort(added)
	}
	return all
}

func (s *Space) appendNeighbours(dst []ID, e ID, side Side) []ID {
	r := s.at(e)
	switch degree := int(r.degree[side]); degree {
	case 0:
	case isHub:
		for _, bucket := range s.hubs.at(*r.head(side)).buckets {
			dst = appendRun(dst, bucket.view())
		}
	default:
		var few [fewLimit]ID
		for i, n := degree-1, ID(*r.head(side)); n != None; i, n = i-1, ID(*s.link(n, side)) {
			few[i] = n
		}
		dst = append(dst, few[:degree]...)
	}
	return dst
}

func appendRun(dst, run []ID) []ID {
	for _, e := range run {
		if e != None {
			dst = append(dst, e)
		}
	}
	return dst
}

// attach adds element e to a list of holder.
func (s *Space) attach(holder ID, side Side, e ID) {
	h := s.at(holder)
	if h.degree[side] == fewLimit {
		s.promote(holder, side)
	}
	head := h.head(side)
	if h.degree[side] == isHub {
		*s.link(e, side) = s.hubs.at(*head).add(s.at(e).shape, e)
		return
	}
	if side == Incoming && s.back.links != nil {
		s.back.links = bigslice.Cover(s.back.links, int(e))
		s.back.links[*head] = e
	}
	*s.link(e, side), *head = *head, uint32(e)
	h.degree[side]++
}

func (s *Space) promote(holder ID, side Side) {
	var few [fewLimit]ID
	members := s.appendNeighbours(few[:0], holder, side)
	h := s.at(holder)
	*h.head(side), h.degree[side] = s.hubs.take(), isHub
	for _, e := range members {
		s.attach(holder, side, e)
	}
}

// detach takes element e, with the shape that it was attached under, out of a
// list of holder.
func (s *Space) detach(holder ID, side Side, e ID) {
	h := s.at(holder)
	head := h.head(side)
	if h.degree[side] != isHub {
		pointer, link := s.linkTo(e, head, side), s.link(e, side)
		*pointer, *link = *link, uint32(None)
		h.degree[side]--
		return
	}
	hub := s.hubs.at(*head)
	if bucket := hub.bucket(s.at(e).shape); bucket.remove(*s.link(e, side)) {
		bucket.squeeze(func(e ID) *uint32 { return s.link(e, side) })
	}
	*s.link(e, side) = uint32(None)
	if hub.size--; hub.size == 0 {
		s.hubs.release(*head)
		*head, h.degree[side] = 0, 0
	}
}

// ownerSide returns the list of its owner that an element is in.
func (r *record) ownerSide() Side {
	if r.flags&relationFlag != 0 {
		return Outgoing
	}
	return Children
}
