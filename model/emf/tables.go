package emf

import (
	"github.com/vtcl-go/vtcl/model"
)

const columnPage = 1 << 12

// A column holds a small value for each element. A page of zeros takes no memory.
type column[T comparable] struct{ pages []*[columnPage]T }

func (c *column[T]) get(e model.ID) (value T) {
	if page := int(e / columnPage); page < len(c.pages) && c.pages[page] != nil {
		return c.pages[page][e%columnPage]
	}
	return value
}

func (c *column[T]) set(e model.ID, value T) {
	page := int(e / columnPage)
	if page >= len(c.pages) || c.pages[page] == nil {
		var zero T
		if value == zero {
			return
		}
		c.pages = grown(c.pages, page)
		c.pages[page] = new([columnPage]T)
	}
	c.pages[page][e%columnPage] = value
}

// A pairTable holds something for pairs of small numbers. A cache stands before
// its map; a matrix would be as fast, but too large for thousands of classes.
type pairTable[T any] struct {
	recent [256]struct {
		pair  uint64
		value *T
	}
	all map[uint64]*T
}

// cached is a get that is inlined, and may miss what the table has.
func (t *pairTable[T]) cached(a, b int) *T {
	if recent := &t.recent[uint8(a*29+b)]; recent.pair == uint64(a)<<32|uint64(b) {
		return recent.value
	}
	return nil
}

// get returns nil for a pair that has nothing.
func (t *pairTable[T]) get(a, b int) *T {
	pair, recent := uint64(a)<<32|uint64(b), &t.recent[uint8(a*29+b)]
	if recent.pair != pair || recent.value == nil {
		recent.pair, recent.value = pair, t.all[pair]
	}
	return recent.value
}

// add fills a pair that has nothing.
func (t *pairTable[T]) add(a, b int, value *T) {
	if t.all == nil {
		t.all = map[uint64]*T{}
	}
	t.all[uint64(a)<<32|uint64(b)] = value
}
