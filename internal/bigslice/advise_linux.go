package bigslice

import "syscall"

// adviseHuge gives a hint, which a kernel without huge pages refuses harmlessly.
func adviseHuge(memory []byte) { _ = syscall.Madvise(memory, syscall.MADV_HUGEPAGE) }
