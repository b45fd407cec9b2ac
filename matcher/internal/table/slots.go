package table

import (
	"math/bits"

	"github.com/vtcl-go/vtcl/internal/bigslice"
)

// A slot points from a hash to a row. It is empty if its row is NoRow.
type slot struct {
	hash uint32
	row  Row
}

// slots is an open-addressing table with linear probing. A hash's top bits
// pick its home, so growing moves through memory in order.
type slots struct {
	slots []slot
	shift uint8
	used  int
	most  int // before it grows
}

const minSlots = 8

func newSlots(size int) slots {
	return slots{slots: bigslice.Make[slot](size, size), most: size * 3 / 5, shift: uint8(32 - bits.TrailingZeros(uint(size)))}
}

func (s *slots) home(hash uint32) uint32 { return hash >> (s.shift & 31) }

func (s *slots) after(i uint32) uint32 { return (i + 1) & uint32(len(s.slots)-1) }

// fill stores an entry in slot i, which a probe for hash has found empty.
func (s *slots) fill(i, hash uint32, row Row) {
	s.slots[i] = slot{hash, row}
	if s.used++; s.used > s.most {
		s.resize(2 * len(s.slots))
	}
}

func (s *slots) resize(size int) {
	grown := newSlots(size)
	grown.used = s.used
	for _, entry := range s.slots {
		if entry.row != NoRow {
			i := grown.home(entry.hash)
			for grown.slots[i].row != NoRow {
				i = grown.after(i)
			}
			grown.slots[i] = entry
		}
	}
	*s = grown
}

// likely returns the first row with a hash, or NoRow.
func (s *slots) likely(hash uint32) Row {
	i := s.home(hash)
	for s.slots[i].hash != hash && s.slots[i].row != NoRow {
		i = s.after(i)
	}
	return s.slots[i].row
}

// locate returns the slot that points to row, or an empty one if none does.
func (s *slots) locate(hash uint32, row Row) uint32 {
	i := s.home(hash)
	for s.slots[i].row != row && s.slots[i].row != NoRow {
		i = s.after(i)
	}
	return i
}

// vacate empties slot gap, and moves back what that would cut off from its home.
func (s *slots) vacate(gap uint32) {
	mask := uint32(len(s.slots) - 1)
	for i := s.after(gap); s.slots[i].row != NoRow; i = s.after(i) {
		if (i-s.home(s.slots[i].hash))&mask >= (i-gap)&mask {
			s.slots[gap], gap = s.slots[i], i
		}
	}
	s.slots[gap] = slot{}
	s.used--
}

// reset empties the table at a cost that follows its last use, not its largest.
func (s *slots) reset() {
	switch {
	case len(s.slots) > max(keptRows, min(16*s.used, mostKeptRows)):
		*s = newSlots(minSlots)
	case s.used > 0:
		clear(s.slots)
		s.used = 0
	}
}

func mix(hash uint64, v Value) uint64 {
	return (bits.RotateLeft64(hash, 27) ^ uint64(v)) * 0x9E3779B97F4A7C15
}

func hashOf(key []Value) uint32 {
	var hash uint64
	for _, v := range key {
		hash = mix(hash, v)
	}
	return uint32(hash >> 32)
}
