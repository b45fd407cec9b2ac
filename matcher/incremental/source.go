package incremental

import (
	"slices"

	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/matcher/internal/rewrite"
	"github.com/vtcl-go/vtcl/matcher/internal/table"
	"github.com/vtcl-go/vtcl/model"
)

// A fact says which facts of the space a source mirrors. Each row starts with
// its subject, and is worked out from that element alone.
//
//	Entity       (element)                  Relation     (relation, source, target)
//	Constant     (element)                  InstanceOf   (instance, type)
//	In, Below    (entity, container)        SupertypeOf  (subtype, supertype)
type fact struct {
	kind    matcher.Kind
	subject typeSet
	// The types of a relation's source and target.
	ends [2]typeSet
	// The element of a Constant, or the only container of interest.
	element model.ID
}

type typeSet []rewrite.Type

func (types typeSet) accepts(space *model.Space, e model.ID) bool {
	for i := range types {
		if !space.Is(e, types[i].Filter) {
			return false
		}
	}
	return true
}

func (types typeSet) equals(other typeSet) bool {
	return slices.EqualFunc(types, other, func(a, b rewrite.Type) bool { return a.Filter == b.Filter })
}

// A source is a node that mirrors facts of the space. The change feed only marks
// subjects as dirty; their rows are compared with the space at the next flush.
type source struct {
	*node
	fact
	dirty []model.ID
	rows  []matcher.Value // scratch
}

// source returns the source of a fact, which all rules that read it share.
func (net *network) source(f fact) *source {
	for _, s := range net.sources {
		if s.kind == f.kind && s.element == f.element && s.subject.equals(f.subject) &&
			s.ends[0].equals(f.ends[0]) && s.ends[1].equals(f.ends[1]) {
			return s
		}
	}
	s := &source{fact: f, node: &node{Table: f.newTable()}}
	net.sources = append(net.sources, s)
	for _, run := range s.candidates(net.space) {
		for _, e := range run {
			if !net.run.Tick() {
				return s
			}
			for row := range slices.Chunk(s.rowsOf(net.space, e), s.Width()) {
				s.Insert(row)
			}
		}
	}
	s.plannedFor = s.Len()
	return s
}

func (f *fact) newTable() *table.Table {
	switch f.kind {
	case matcher.Entity, matcher.Constant:
		return table.New(1)
	case matcher.Relation:
		return table.NewKeyed(3, 1)
	case matcher.In:
		return table.NewKeyed(2, 1)
	}
	return table.New(2)
}

func (f *fact) candidates(space *model.Space) [][]model.ID {
	switch f.kind {
	case matcher.Constant:
		return [][]model.ID{{f.element}}
	case matcher.SupertypeOf:
		return [][]model.ID{space.TypesInUse()}
	}
	return space.Extent(&model.Buffer{}, f.subject[0].Filter)
}

// rowsOf returns the rows that subject e should have, one after the other.
func (s *source) rowsOf(space *model.Space, e model.ID) []matcher.Value {
	s.rows = s.rows[:0]
	if !s.subject.accepts(space, e) {
		return nil
	}
	subject := matcher.ElementValue(e)
	pairWith := func(others ...model.ID) {
		for _, other := range others {
			if other != model.None && (s.element == model.None || other == s.element) {
				s.rows = append(s.rows, subject, matcher.ElementValue(other))
			}
		}
	}
	switch s.kind {
	case matcher.Relation:
		if from, to := space.Ends(e); s.ends[0].accepts(space, from) && s.ends[1].accepts(space, to) {
			s.rows = append(s.rows, subject, matcher.ElementValue(from), matcher.ElementValue(to))
		}
	case matcher.In:
		pairWith(space.Parent(e))
	case matcher.Below:
		for container := space.Parent(e); container != model.None; container = space.Parent(container) {
			pairWith(container)
		}
	case matcher.InstanceOf:
		pairWith(space.AllTypes(e)...)
	case matcher.SupertypeOf:
		pairWith(space.AllSupertypes(e)...)
	default:
		s.rows = append(s.rows, subject)
	}
	return s.rows
}

func (net *network) refreshSources() bool {
	for _, s := range net.sources {
		refresh := net.refreshMany
		if s.KeyWidth() == 1 {
			refresh = net.refreshOne
		}
		for _, e := range s.dirty {
			if !net.run.Tick() || !refresh(s, e) {
				return false
			}
		}
		s.dirty = s.dirty[:0]
	}
	return true
}

// refreshOne updates a source in which a subject has at most one row.
func (net *network) refreshOne(s *source, e model.ID) bool {
	want := s.rowsOf(net.space, e)
	if row := s.Find([]matcher.Value{matcher.ElementValue(e)}); row != table.NoRow {
		if slices.Equal(s.Tuple(row), want) {
			return true
		}
		if !net.retract(s, row) {
			return false
		}
	}
	return len(want) == 0 || net.assert(s, want)
}

// refreshMany updates a source of pairs in which a subject may have several.
func (net *network) refreshMany(s *source, e model.ID) bool {
	want := s.rowsOf(net.space, e)
	wanted := make(map[matcher.Value]bool, len(want)/2)
	for pair := range slices.Chunk(want, 2) {
		wanted[pair[1]] = true
	}
	for _, row := range slices.Collect(s.Index(0b01).Rows([]matcher.Value{matcher.ElementValue(e)})) {
		if !wanted[s.Tuple(row)[1]] && !net.retract(s, row) {
			return false
		}
	}
	for pair := range slices.Chunk(want, 2) {
		if !net.assert(s, pair) {
			return false
		}
	}
	return true
}

func (net *network) assert(s *source, tuple []matcher.Value) bool {
	row, added := s.Add(tuple)
	return !added || net.flip(s.node, row, +1)
}

func (net *network) retract(s *source, row table.Row) bool {
	done := net.flip(s.node, row, -1)
	s.Remove(row)
	return done
}
