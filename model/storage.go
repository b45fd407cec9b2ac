package model

import (
	"unsafe"

	"github.com/vtcl-go/vtcl/internal/bigslice"
)

const (
	pageBits = 12
	pageSize = 1 << pageBits
	pageMask = pageSize - 1
)

const (
	entityFlag uint8 = 1 << iota
	relationFlag
	aggregationFlag
	pinnedFlag
	doomedFlag // set only while Delete runs
	typeFlag   // the element has an entry in typing.types

	multiplicityShift = 6
)

// A record is what every element needs. At 16 bytes it never straddles two
// cache lines.
type record struct {
	owner   ID
	payload uint32   // a relation's target, or an entity's value in Space.texts
	link    uint32   // in its owner's list: the next element, or the place in a hub's run
	degree  [3]uint8 // by Side; isHub once the list has outgrown fewLimit
	flags   uint8
}

// A page holds no pointers, so the collector never scans it, and it never
// moves, so growing the space copies nothing.
type page = [pageSize]record

// storage hands out IDs and the memory behind them.
type storage struct {
	pages []*page
	// tags has each shape, or largeShape. The ends of relations lie anywhere, and
	// a byte for each fits a cache far better than their records do.
	tags        []uint8
	heads       [3]column // by Side; of the lists that are not empty
	inLinks     column    // like record.link, for the target's list
	places      column    // in the extent of the element's shape
	nameRefs    column    // in Space.texts; 0 for a generated name
	largeShapes column
	serials     []*[pageSize]uint64 // nil for a page whose serials equal its IDs

	sparePages bigslice.Slabs[page]
	spareCells bigslice.Slabs[cells]
	garbage    []ID
	free       []ID
	next       ID
	clock      uint64
	live       int
}

func (s *storage) at(e ID) *record { return slot(s.pages[e>>pageBits], e) }

// slot is &p[e&pageMask], without the test for nil. Go makes that by reading the
// start of the page, which would double the cache misses of every random read.
func slot[T any](p *[pageSize]T, e ID) *T {
	return (*T)(unsafe.Add(unsafe.Pointer(p), uintptr(e&pageMask)*unsafe.Sizeof(p[0])))
}

// cell returns the number of e in a column, making room for it if need be.
func (s *storage) cell(c column, e ID) *uint32 {
	if c[e>>pageBits] == nil {
		c[e>>pageBits] = s.spareCells.Take()
	}
	return c.at(e)
}

// largeShape is the tag of every shape from this one on.
const largeShape = 255

func (s *storage) shape(e ID) Shape {
	if tag := s.tags[e]; tag != largeShape {
		return Shape(tag)
	}
	return Shape(*s.largeShapes.at(e))
}

func (s *storage) setShape(e ID, shape Shape) {
	s.tags[e] = uint8(min(shape, largeShape))
	if shape >= largeShape {
		*s.cell(s.largeShapes, e) = uint32(shape)
	}
}

// link is the next element of a short list, or the place in a hub's run.
func (s *storage) link(e ID, side Side) *uint32 {
	if side == Incoming {
		return s.inLinks.at(e)
	}
	return &s.at(e).link
}

func (s *storage) full() bool { return s.next > MaxID && len(s.free) == 0 }

// allocateInOrder is allocate for the usual case, which it reports.
func (s *storage) allocateInOrder() (ID, bool) {
	e := s.next
	if e&pageMask == 0 || len(s.free) > 0 || s.clock != uint64(e) {
		return None, false
	}
	s.next++
	s.clock++
	s.live++
	return e, true
}

// allocate returns an ID whose record is zero.
func (s *storage) allocate() ID {
	e := s.next
	if n := len(s.free); n > 0 {
		e, s.free = s.free[n-1], s.free[:n-1]
	} else {
		if e&pageMask == 0 {
			s.addPage()
		}
		s.next++
	}
	if s.clock != uint64(e) {
		s.setSerial(e)
	}
	s.clock++
	s.live++
	return e
}

func (s *storage) addPage() {
	s.pages = append(s.pages, s.sparePages.Take())
	s.tags = bigslice.Reserve(s.tags, pageSize)[:len(s.tags)+pageSize]
	for _, c := range [...]*column{&s.heads[Children], &s.heads[Outgoing], &s.heads[Incoming], &s.inLinks, &s.places, &s.nameRefs, &s.largeShapes} {
		*c = append(*c, nil)
	}
}

func (s *storage) setSerial(e ID) {
	index := int(e >> pageBits)
	for len(s.serials) <= index {
		s.serials = append(s.serials, nil)
	}
	if s.serials[index] == nil {
		serials := new([pageSize]uint64)
		for i := range serials {
			serials[i] = uint64(index<<pageBits + i)
		}
		s.serials[index] = serials
	}
	s.serials[index][e&pageMask] = s.clock
}

func (s *storage) release(e ID) {
	r := s.at(e)
	if r.flags&pinnedFlag == 0 {
		s.garbage = append(s.garbage, e)
	}
	*r = record{}
	s.setShape(e, deleted)
	s.live--
}
