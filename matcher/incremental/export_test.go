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
