package bigslice

import (
	"slices"
	"syscall"
	"unsafe"
)

const hugePage = 2 << 20

// adviseHuge gives a hint, which a kernel without huge pages refuses harmlessly.
// It covers the huge pages at both ends too, which neighbours in the heap share.
func adviseHuge(memory []byte) {
	start := uintptr(unsafe.Pointer(unsafe.SliceData(memory)))
	from, to := start&^(hugePage-1), (start+uintptr(len(memory))+hugePage-1)&^(hugePage-1)
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, from, to-from, syscall.MADV_HUGEPAGE)
}

// populate changes no content. It takes a huge page at a time, as the heap
// cannot grow during a call.
func populate(memory []byte) {
	const populateWrite = 23 // MADV_POPULATE_WRITE
	for part := range slices.Chunk(memory, hugePage) {
		if syscall.Madvise(part, populateWrite) != nil {
			return // an older kernel
		}
	}
}
