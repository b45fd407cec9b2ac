package bigslice

import (
	"slices"
	"syscall"
)

// adviseHuge gives a hint, which a kernel without huge pages refuses harmlessly.
func adviseHuge(memory []byte) { _ = syscall.Madvise(memory, syscall.MADV_HUGEPAGE) }

// populate changes no content. It takes a huge page at a time, as the heap
// cannot grow during a call.
func populate(memory []byte) {
	const populateWrite, hugePage = 23, 2 << 20 // MADV_POPULATE_WRITE
	for part := range slices.Chunk(memory, hugePage) {
		if syscall.Madvise(part, populateWrite) != nil {
			return // an older kernel
		}
	}
}
