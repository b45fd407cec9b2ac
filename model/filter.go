package model

// A Filter is a type test made ready for repeated use. It stays right as its
// space changes, the type hierarchy included.
type Filter struct {
	accepted []bool // by Shape
	shapes   []Shape
}

// Filter returns the filter for the instances of typ and of its subtypes. It
// pins typ, and accepts nothing once typ is deleted.
func (s *Space) Filter(typ ID) *Filter {
	if !s.Exists(typ) {
		return &Filter{}
	}
	info := s.info(typ)
	if info.filter == nil {
		s.Pin(typ)
		info.filter = &Filter{}
		s.fill(info.filter, typ)
	}
	return info.filter
}

// Elements returns the filter that accepts every element.
func (s *Space) Elements() *Filter { return &s.typing.elements }

// Entities returns the filter that accepts every entity, Root included.
func (s *Space) Entities() *Filter { return &s.typing.entities }

// Relations returns the filter that accepts every relation.
func (s *Space) Relations() *Filter { return &s.typing.relations }

// Is reports whether e exists and f accepts it.
func (s *Space) Is(e ID, f *Filter) bool { return f.accepts(s.shape(e)) }

// Count returns how many elements f accepts.
func (s *Space) Count(f *Filter) int {
	count := 0
	for _, shape := range f.shapes {
		count += s.typing.shapes[shape].count
	}
	return count
}

// Extent returns the elements that f accepts, in the form of [Space.Scan].
func (s *Space) Extent(buf *Buffer, f *Filter) [][]ID {
	s.needExtents()
	buf.runs = buf.runs[:0]
	for _, shape := range f.shapes {
		if extent := &s.typing.shapes[shape].extent; extent.live > 0 {
			buf.runs = append(buf.runs, extent.view())
		}
	}
	return buf.runs
}

func (f *Filter) accepts(shape Shape) bool {
	return uint(shape) < uint(len(f.accepted)) && f.accepted[shape]
}

func (f *Filter) add(shape Shape) {
	if f.accepts(shape) {
		return
	}
	if missing := int(shape) + 1 - len(f.accepted); missing > 0 {
		f.accepted = append(f.accepted, make([]bool, missing)...)
	}
	f.accepted[shape] = true
	f.shapes = append(f.shapes, shape)
}

func (f *Filter) clear() { f.accepted, f.shapes = f.accepted[:0], f.shapes[:0] }

// fill makes f accept the instances of typ too.
func (s *Space) fill(f *Filter, typ ID) {
	s.typing.version++
	for _, sub := range reach([]ID{typ}, s.Subtypes) {
		for _, shape := range s.typing.types[sub].shapes {
			f.add(shape)
		}
	}
}

// filtersAbove returns the filters of the types and their supertypes, by type.
func (s *Space) filtersAbove(types ...ID) map[ID]*Filter {
	var filters map[ID]*Filter
	for _, typ := range reach(types, s.Supertypes) {
		if filter := s.typing.types[typ].filter; filter != nil {
			if filters == nil {
				filters = map[ID]*Filter{}
			}
			filters[typ] = filter
		}
	}
	return filters
}
