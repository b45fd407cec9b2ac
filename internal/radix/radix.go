// Package radix sorts long lists by 32-bit keys, in time that is linear. An entry
// has its key in its high half; the low half is the caller's, such as an index.
package radix

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/vtcl-go/vtcl/internal/bigslice"
)

// A Sorter keeps its scratch space from one list to the next. The zero value is ready.
type Sorter struct{ spare []uint64 }

// Sort sorts entries by key. Those with one key keep their order if that is ascending.
func (s *Sorter) Sort(order []uint64) {
	const digitBits, short = 11, 1 << 10
	if len(order) < short {
		slices.Sort(order)
	}
	if slices.IsSorted(order) {
		return
	}
	if len(s.spare) < len(order) {
		s.spare = bigslice.Reserve(s.spare[:0], len(order))[:len(order)]
	}
	from, to := order, s.spare[:len(order)]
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

// Ties yields each run of two or more entries with one key. The loop may change that run.
func Ties(sorted []uint64) iter.Seq[[]uint64] {
	return func(yield func([]uint64) bool) {
		for start, end := 0, 1; start < len(sorted); start, end = end, end+1 {
			for end < len(sorted) && sorted[end]>>32 == sorted[start]>>32 {
				end++
			}
			if end-start > 1 && !yield(sorted[start:end]) {
				return
			}
		}
	}
}
