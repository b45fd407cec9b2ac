package localsearch

import (
	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/model"
)

// NewEager returns a matcher that lists patterns, takes detours and looks texts up even on tiny models.
func NewEager(space *model.Space, interrupt func() error) matcher.Matcher {
	return &engine{space: space, interrupt: interrupt, eager: true}
}
