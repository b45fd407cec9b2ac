package rows

import (
	"math/bits"
	"slices"

	"github.com/vtcl-go/vtcl/internal/bigslice"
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
		var spare []uint64
		r.sortFrom(0, r.order, &spare)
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
func (r *Rows) sortFrom(column int, order []uint64, spare *[]uint64) {
	reordered := r.space.Reordered()
	for i, entry := range order {
		row := uint32(entry)
		cell := r.cells[int(row)*r.width+column]
		order[i] = r.rank(cell, reordered)<<32 | uint64(row)
	}
	sortByRank(order, spare)
	if column+1 == r.width {
		return
	}
	for start, end := 0, 1; start < len(order); start, end = end, end+1 {
		for end < len(order) && order[end]>>32 == order[start]>>32 {
			end++
		}
		if end-start > 1 {
			r.sortFrom(column+1, order[start:end], spare)
		}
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

// sortByRank is a radix sort on the high halves, for all but short lists.
func sortByRank(order []uint64, spare *[]uint64) {
	const digitBits, short = 11, 1 << 10
	if len(order) < short || slices.IsSorted(order) {
		slices.Sort(order)
		return
	}
	if len(*spare) < len(order) {
		*spare = bigslice.Make[uint64](len(order), len(order))
	}
	from, to := order, (*spare)[:len(order)]
	for shift, top := 32, bits.Len64(slices.Min(order)^slices.Max(order)); shift < top; shift += digitBits {
		var starts [1 << digitBits]int
		for _, entry := range from {
			starts[entry>>shift%uint64(len(starts))]++
		}
		sum := 0
		for digit, count := range starts {
			starts[digit], sum = sum, sum+count
		}
		for _, entry := range from {
			start := &starts[entry>>shift%uint64(len(starts))]
			to[*start] = entry
			*start++
		}
		from, to = to, from
	}
	copy(order, from)
}
