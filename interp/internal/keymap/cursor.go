package keymap

import "github.com/vtcl-go/vtcl/lang/value"

// A Cursor lists the keys of a map that have given values at some positions.
// A listing that was stopped starts there the next time, so a loop that works
// the keys off passes each once.
type Cursor struct {
	m         *Map
	positions []int
	resume    int

	shape uint64             // of the map at the last listing
	index map[uint32][]int32 // entries by the hash of those positions
}

// Cursor returns a cursor for some positions of the key.
func (m *Map) Cursor(positions []int) *Cursor { return &Cursor{m: m, positions: positions} }

// Each calls yield for each key that has the values, and reports whether it
// got to the end. The map must not change meanwhile.
func (c *Cursor) Each(values []value.Value, yield func(key []value.Value) bool) bool {
	if c.shape != c.m.shape {
		c.shape, c.index = c.m.shape, nil
	} else if len(c.positions) > 0 { // asked twice in one state, so likely again
		for _, entry := range c.indexed()[c.m.Hash(values)] {
			if key := c.m.Key(int(entry)); c.fits(key, values) && !yield(key) {
				return false
			}
		}
		return true
	}
	for i := range c.m.Len() {
		entry := (c.resume + i) % c.m.Len()
		if key := c.m.Key(entry); c.fits(key, values) && !yield(key) {
			c.resume = entry
			return false
		}
	}
	return true
}

func (c *Cursor) fits(key, values []value.Value) bool {
	for i, position := range c.positions {
		if !value.Equal(key[position], values[i]) {
			return false
		}
	}
	return true
}

func (c *Cursor) indexed() map[uint32][]int32 {
	if c.index == nil {
		c.index = map[uint32][]int32{}
		part := make([]value.Value, len(c.positions))
		for entry := range c.m.Len() {
			for i, position := range c.positions {
				part[i] = c.m.Key(entry)[position]
			}
			hash := c.m.Hash(part)
			c.index[hash] = append(c.index[hash], int32(entry))
		}
	}
	return c.index
}
