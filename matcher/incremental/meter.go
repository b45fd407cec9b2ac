package incremental

import (
	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/matcher/internal/join"
)

// A meter passes matches on, and adds up the work that was no waste.
type meter struct {
	search join.Meter
	yield  func([]matcher.Value) bool
	take   func([]matcher.Value) bool // pass, bound once
	free   int
}

func (m *meter) pass(match []matcher.Value) bool {
	before := m.search.Work()
	more := m.yield(match)
	m.free += freeWorkPerMatch + m.search.Work() - before
	return more
}

// matchBySearch answers a query by search, and charges the waste to its root.
func (e *engine) matchBySearch(r *root, q matcher.Query, yield func([]matcher.Value) bool) error {
	var m *meter
	if last := len(e.meters) - 1; last >= 0 {
		m, e.meters = e.meters[last], e.meters[:last]
	} else {
		m = &meter{search: e.search}
		m.take = m.pass
	}
	m.yield, m.free = yield, freeWork
	start := e.search.Work()
	err := e.search.Match(q, m.take)
	r.searches++
	r.debt += float64(max(0, e.search.Work()-start-m.free))
	e.meters = append(e.meters, m)
	return err
}
