package rows

import (
	"slices"

	"github.com/vtcl-go/vtcl/internal/bigslice"
	"github.com/vtcl-go/vtcl/internal/radix"
	"github.com/vtcl-go/vtcl/lang/value"
	"github.com/vtcl-go/vtcl/matcher"
)

// Sort puts the tuples in model order: by [value.Compare], from left to right.
func (r *Rows) Sort() {
	r.order = bigslice.Grow(r.order[:0], r.count)[:r.count]
	for i := range r.order {
		r.order[i] = uint64(i)
	}
	switch {
	case r.count < 2 || r.width == 0:
	case len(r.others) > 0 || r.clock > matcher.MaxNumber:
		slices.SortFunc(r.order, r.compare)
	default:
		r.sortFrom(0, r.order, new(radix.Sorter))
	}
}

func (r *Rows) compare(a, b uint64) int {
	first, second := r.cells[int(a)*r.width:], r.cells[int(b)*r.width:]
	for column := range r.width {
		if order := value.Compare(r.decode(first[column]), r.decode(second[column])); order != 0 {
			return order
		}
	}
	return 0
}

// sortFrom sorts rows that agree before a column. The high half of each entry
// takes the rank of its cell in that column.
func (r *Rows) sortFrom(column int, order []uint64, sorter *radix.Sorter) {
	reordered := r.space.Reordered()
	for i, entry := range order {
		row := uint32(entry)
		cell := r.cells[int(row)*r.width+column]
		order[i] = r.rank(cell, reordered)<<32 | uint64(row)
	}
	sorter.Sort(order)
	if column+1 == r.width {
		return
	}
	for ties := range radix.Ties(order) {
		r.sortFrom(column+1, ties, sorter)
	}
}

// rank puts numbers before elements, as [value.Compare] does.
func (r *Rows) rank(cell matcher.Value, reordered bool) uint64 {
	if n, ok := cell.Number(); ok {
		return uint64(n)
	}
	if reordered {
		return matcher.MaxNumber + r.space.Serial(cell.Element())
	}
	return matcher.MaxNumber + uint64(cell)
}
