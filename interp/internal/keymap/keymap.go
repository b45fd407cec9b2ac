// Package keymap implements the map behind an asmfunction: from tuples of
// values to values. The order of its entries depends only on what was stored.
package keymap

import (
	"hash/maphash"
	"slices"

	"github.com/vtcl-go/vtcl/lang/value"
)

// A Map has keys of one length. Its entries are numbered from 0 without gaps.
type Map struct {
	arity  int
	seed   maphash.Seed
	cells  []value.Value // for each entry, the key and then the value
	hashes []uint32      // by entry
	slots  []int32       // open addressing; 1 + an entry, or 0
	shape  uint64        // grows when an entry comes or goes
}

// New returns an empty map.
func New(arity int) *Map {
	return &Map{arity: arity, seed: maphash.MakeSeed(), slots: make([]int32, 8)}
}

// Len returns the number of entries.
func (m *Map) Len() int { return len(m.hashes) }

// Key returns the key of an entry. It is valid until the map changes.
func (m *Map) Key(entry int) []value.Value { return m.entry(entry)[:m.arity] }

func (m *Map) entry(entry int) []value.Value { return m.cells[entry*(m.arity+1):][:m.arity+1] }

// Hash returns the number that Get and Set need for a key. It differs from map to map.
func (m *Map) Hash(key []value.Value) uint32 {
	var hash uint64
	for _, v := range key {
		hash = 31*hash + value.Hash(m.seed, v)
	}
	return uint32(hash)
}

// find returns the slot of a key, or the free one where it would go.
func (m *Map) find(key []value.Value, hash uint32) int {
	mask := len(m.slots) - 1
	for slot := int(hash) & mask; ; slot = (slot + 1) & mask {
		entry := int(m.slots[slot]) - 1
		if entry < 0 || m.hashes[entry] == hash && slices.EqualFunc(m.Key(entry), key, value.Equal) {
			return slot
		}
	}
}

// Get returns the value of a key, or undef.
func (m *Map) Get(key []value.Value, hash uint32) value.Value {
	if entry := int(m.slots[m.find(key, hash)]) - 1; entry >= 0 {
		return m.entry(entry)[m.arity]
	}
	return value.Value{}
}

// Set stores a value. Undef removes the key.
func (m *Map) Set(key []value.Value, hash uint32, v value.Value) {
	slot := m.find(key, hash)
	switch entry := int(m.slots[slot]) - 1; {
	case entry >= 0 && v.Kind() != value.Undef:
		m.entry(entry)[m.arity] = v
	case entry >= 0:
		m.remove(slot, entry)
	case v.Kind() != value.Undef:
		m.cells, m.hashes = append(append(m.cells, key...), v), append(m.hashes, hash)
		m.slots[slot] = int32(m.Len())
		if m.shape++; 2*m.Len() > len(m.slots) {
			m.grow()
		}
	}
}

func (m *Map) grow() {
	m.slots = make([]int32, 2*len(m.slots))
	for entry, hash := range m.hashes {
		m.slots[m.slotHolding(0, hash)] = int32(entry + 1)
	}
}

func (m *Map) slotHolding(content int, hash uint32) int {
	mask := len(m.slots) - 1
	slot := int(hash) & mask
	for int(m.slots[slot]) != content {
		slot = (slot + 1) & mask
	}
	return slot
}

// remove closes the gap in the probe sequence, and gives the entry's number to the last one.
func (m *Map) remove(gap, entry int) {
	mask := len(m.slots) - 1
	for slot := (gap + 1) & mask; m.slots[slot] != 0; slot = (slot + 1) & mask {
		if home := int(m.hashes[m.slots[slot]-1]); (slot-home)&mask >= (slot-gap)&mask {
			m.slots[gap], gap = m.slots[slot], slot
		}
	}
	m.slots[gap] = 0
	last := m.Len() - 1
	if entry != last {
		m.slots[m.slotHolding(last+1, m.hashes[last])] = int32(entry + 1)
		m.hashes[entry] = m.hashes[last]
		copy(m.entry(entry), m.entry(last))
	}
	clear(m.entry(last))
	m.cells, m.hashes = m.cells[:last*(m.arity+1)], m.hashes[:last]
	m.shape++
}
