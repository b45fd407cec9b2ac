package incremental

import (
	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/model"
)

// NewFickle returns an adaptive matcher that builds at once, and so often finds the upkeep too dear.
func NewFickle(space *model.Space, interrupt func() error) matcher.Matcher {
	e := newEngine(space, interrupt)
	e.eager, e.adaptive = true, true
	return e
}

// NewEager returns a matcher that maintains each pattern from its first query.
func NewEager(space *model.Space, interrupt func() error) matcher.Matcher {
	m := New(space, interrupt)
	m.(*engine).eager = true
	return m
}
