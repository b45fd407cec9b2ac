package incremental

import (
	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/model"
)

// NewEager returns a matcher that maintains each pattern from its first query.
func NewEager(space *model.Space, interrupt func() error) matcher.Matcher {
	m := New(space, interrupt)
	m.(*engine).eager = true
	return m
}

// Maintains reports whether m answers p from its network.
func Maintains(m matcher.Matcher, p *matcher.Pattern) bool {
	e := m.(*engine)
	return e.holds(e.root(p))
}

// Work returns all the work that m has done, by search and in its network.
func Work(m matcher.Matcher) int {
	e := m.(*engine)
	if e.net == nil {
		return e.search.Work()
	}
	return e.search.Work() + e.net.run.Work
}
