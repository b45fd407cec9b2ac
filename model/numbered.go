package model

import "github.com/vtcl-go/vtcl/internal/bigslice"

// numbered gives things numbers that fit a record, and uses those again.
type numbered[T any] struct {
	entries []T
	free    []uint32
}

func (n *numbered[T]) add(entry T) (number uint32) {
	if last := len(n.free) - 1; last >= 0 {
		number, n.free = n.free[last], n.free[:last]
		n.entries[number] = entry
		return number
	}
	n.entries = append(bigslice.Grow(n.entries, 1), entry)
	return uint32(len(n.entries) - 1)
}

// remove leaves zero in the place of an entry, which it returns.
func (n *numbered[T]) remove(number uint32) (entry T) {
	entry, n.entries[number] = n.entries[number], entry
	n.free = append(n.free, number)
	return entry
}
