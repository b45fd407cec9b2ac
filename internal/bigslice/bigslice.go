// Package bigslice allocates slices that may grow to many megabytes.
package bigslice

import (
	"runtime"
	"unsafe"
)

// hugeFrom is the size in bytes from which memory is worth having in huge pages.
const hugeFrom = 2 << 20

// Make is like make, but asks for a large slice to be kept in huge pages. With
// ordinary ones, first touches and random reads spend much time on page tables.
func Make[T any](length, capacity int) []T {
	s := make([]T, length, capacity)
	if memory := memoryOf(s); len(memory) >= hugeFrom {
		adviseHuge(memory)
	}
	return s
}

// Prefault has another core fetch the memory of a large new slice from the
// system, which whoever fills it would otherwise have to wait for.
func Prefault[T any](s []T) {
	if memory := memoryOf(s); len(memory) >= hugeFrom && runtime.GOMAXPROCS(0) > 1 {
		go populate(memory)
	}
}

func memoryOf[T any](s []T) []byte {
	var element T
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), cap(s)*int(unsafe.Sizeof(element)))
}

// Grow returns s with room for n more. It doubles, where append would add a
// quarter and so copy each entry of a long slice five times.
func Grow[T any](s []T, n int) []T {
	if len(s)+n <= cap(s) {
		return s
	}
	return regrow(s, n)
}

func regrow[T any](s []T, n int) []T { return append(Make[T](0, 2*len(s)+n+3), s...) }

// Reserve is like Grow for a caller who is about to use all the room.
func Reserve[T any](s []T, n int) []T {
	if len(s)+n <= cap(s) {
		return s
	}
	s = regrow(s, n)
	Prefault(s)
	return s
}

// Cover returns s, extended with zeros if it is too short to have index i.
func Cover[T any](s []T, i int) []T {
	if missing := i + 1 - len(s); missing > 0 {
		return append(Grow(s, missing), make([]T, missing)...)
	}
	return s
}
