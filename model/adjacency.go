package model

import "slices"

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

// degree is the length of a short list, or isHub. It has the lists of its side built.
func (s *Space) degree(e ID, side Side) uint8 {
	if side == Incoming {
		s.needIncoming()
	}
	return s.at(e).degree[side]
}

// first returns the newest member of a short list that is not empty.
func (s *Space) first(e ID, side Side) ID { return ID(*s.heads[side].at(e)) }

func (s *Space) hub(e ID, side Side) *hub { return &s.hubs[side].entries[*s.heads[side].at(e)] }

// Scan returns the neighbours of e on one side that f accepts, as runs that
// may hold gaps (None). Its cost does not depend on how many neighbours there
// are. Of more than 16 neighbours, each run has one shape and starts with no gap.
// The runs must not be changed, and are valid until the space changes.
func (s *Space) Scan(buf *Buffer, e ID, side Side, f *Filter) [][]ID {
	buf.runs = buf.runs[:0]
	if few, ok := s.Few(buf, e, side, f); !ok {
		for bucket := range s.hub(e, side).accepted(f) {
			buf.runs = append(buf.runs, bucket.view())
		}
	} else if len(few) > 0 {
		buf.runs = append(buf.runs, few)
	}
	return buf.runs
}

// Few is a faster Scan, with one run and no gaps. It fails where e has many
// neighbours on that side.
func (s *Space) Few(buf *Buffer, e ID, side Side, f *Filter) (few []ID, ok bool) {
	if side == Incoming { // as in degree, which is not inlined
		s.needIncoming()
	}
	if degree := s.at(e).degree[side]; degree == 0 || degree == isHub {
		return nil, degree == 0
	}
	first := fewLimit
	for n := s.first(e, side); n != None; n = ID(*s.link(n, side)) {
		if f.accepts(s.shape(n)) {
			first--
			buf.few[first] = n
		}
	}
	return buf.few[first:], true
}

// Degree returns how many neighbours of e on one side f accepts.
func (s *Space) Degree(e ID, side Side, f *Filter) int {
	var buf Buffer
	few, ok := s.Few(&buf, e, side, f)
	if ok {
		return len(few)
	}
	count := 0
	for bucket := range s.hub(e, side).accepted(f) {
		count += int(bucket.live)
	}
	return count
}

// Degrees is Degree for a few elements at once. Unlike Degree, it does not make
// the space list all incoming relations if nothing has needed those so far.
func (s *Space) Degrees(elements []ID, side Side, f *Filter) []int {
	degrees := make([]int, len(elements))
	if side != Incoming || s.indexes.incoming.kept() {
		for i, e := range elements {
			degrees[i] = s.Degree(e, side, f)
		}
		return degrees
	}
	var sieve [1 << 12]bool // spares most targets the map
	counts := make(map[ID]int, len(elements))
	for _, e := range elements {
		sieve[e%ID(len(sieve))], counts[e] = true, 0
	}
	for _, run := range s.Extent(new(Buffer), f) {
		for _, relation := range run {
			if target := s.Target(relation); sieve[target%ID(len(sieve))] && target != None {
				if count, wanted := counts[target]; wanted {
					counts[target] = count + 1
				}
			}
		}
	}
	for i, e := range elements {
		degrees[i] = counts[e]
	}
	return degrees
}

// ScanCost returns about how many elements it takes to go through the result
// of Scan. It reads no neighbour, so it is cheaper than Degree.
func (s *Space) ScanCost(e ID, side Side, f *Filter) int {
	if degree := s.degree(e, side); degree != isHub {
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
	switch degree := int(s.degree(e, side)); degree {
	case 0:
	case isHub:
		for _, bucket := range s.hub(e, side).buckets {
			dst = appendRun(dst, bucket.view())
		}
	default:
		dst = slices.Grow(dst, degree)[:len(dst)+degree]
		s.readChain(dst[len(dst)-degree:], e, side)
	}
	return dst
}

// readChain fills members, which is as long as a short list, with that list, oldest first.
func (s *Space) readChain(members []ID, holder ID, side Side) {
	e := s.first(holder, side)
	for i := len(members) - 1; i >= 0; i-- {
		members[i], e = e, ID(*s.link(e, side))
	}
}

func appendRun(dst, run []ID) []ID {
	for _, e := range run {
		if e != None {
			dst = append(dst, e)
		}
	}
	return dst
}
