package model

import "github.com/vtcl-go/vtcl/internal/bigslice"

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

// A record is what navigation reads of an element. At 32 bytes it never
// straddles two cache lines.
type record struct {
	shape   Shape
	owner   ID
	payload uint32 // a relation's target, or an entity's value in Space.texts
	// words holds the element's link in its owner's list, and then the heads
	// of its own three lists. A relation has no children, so it keeps its place
	// in its extent in that head.
	words  [4]uint32
	degree [3]uint8 // by Side; isHub once the list has outgrown fewLimit
	flags  uint8
}

func (r *record) head(side Side) *uint32 { return &r.words[(side+1)&3] }

// A page holds no pointers, so the collector never scans it, and it never
// moves, so growing the space copies nothing. The ends of relations lie anywhere,
// so what is read of them at random is in columns, which fit a cache far better.
type page struct {
	records [pageSize]record
	tags    [pageSize]uint8  // the shape, or largeShape
	extra   [pageSize]uint32 // a relation's link in its target's list; an entity's place in its extent
	names   [pageSize]uint32 // the name in Space.texts; 0 if generated
}

// storage hands out IDs and the memory behind them.
type storage struct {
	pages   []*page
	spare   []page
	serials []*[pageSize]uint64 // nil for a page whose serials equal its IDs
	garbage []ID
	free    []ID
	next    ID
	clock   uint64
	live    int
}

func (s *storage) at(e ID) *record { return &s.pages[e>>pageBits].records[e&pageMask] }

// largeShape is the tag of every shape from this one on.
const largeShape = 255

func (s *storage) shape(e ID) Shape {
	p := s.pages[e>>pageBits]
	if tag := p.tags[e&pageMask]; tag != largeShape {
		return Shape(tag)
	}
	return p.records[e&pageMask].shape
}

func (s *storage) setShape(e ID, shape Shape) {
	p := s.pages[e>>pageBits]
	p.records[e&pageMask].shape, p.tags[e&pageMask] = shape, uint8(min(shape, largeShape))
}

// link is the next element of a short list, or the place in a hub's run.
func (s *storage) link(e ID, side Side) *uint32 {
	p := s.pages[e>>pageBits]
	if side == Incoming {
		return &p.extra[e&pageMask]
	}
	return &p.records[e&pageMask].words[0]
}

// place is that in the extent of the element's shape.
func (s *storage) place(e ID) *uint32 {
	p := s.pages[e>>pageBits]
	if r := &p.records[e&pageMask]; r.flags&relationFlag != 0 {
		return r.head(Children)
	}
	return &p.extra[e&pageMask]
}

func (s *storage) nameRef(e ID) *uint32 { return &s.pages[e>>pageBits].names[e&pageMask] }

func (s *storage) full() bool { return s.next > MaxID && len(s.free) == 0 }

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
	const mostAtOnce = 200
	if len(s.spare) == 0 {
		count := min(max(1, 4*len(s.pages)), mostAtOnce)
		s.spare = bigslice.Make[page](count, count)
		bigslice.Prefault(s.spare)
	}
	s.pages, s.spare = append(s.pages, &s.spare[0]), s.spare[1:]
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

const textPageSize = 512

// A textTable numbers the names and values, so that records need no pointers.
// Number 0 is the empty string.
type textTable struct {
	pages []*[textPageSize]string
	count uint32
	free  []uint32
}

func (t *textTable) get(ref uint32) string {
	if ref == 0 {
		return ""
	}
	return *t.slot(ref)
}

func (t *textTable) slot(ref uint32) *string {
	return &t.pages[(ref-1)/textPageSize][(ref-1)%textPageSize]
}

// set stores text under *ref, taking or freeing a number as needed.
func (t *textTable) set(ref *uint32, text string) {
	switch {
	case text == "" && *ref == 0:
	case text == "":
		*t.slot(*ref) = ""
		t.free = append(t.free, *ref)
		*ref = 0
	default:
		if *ref == 0 {
			*ref = t.take()
		}
		*t.slot(*ref) = text
	}
}

func (t *textTable) take() uint32 {
	if n := len(t.free); n > 0 {
		ref := t.free[n-1]
		t.free = t.free[:n-1]
		return ref
	}
	if t.count%textPageSize == 0 {
		t.pages = append(t.pages, new([textPageSize]string))
	}
	t.count++
	return t.count
}
