// Package prefetch has the processor fetch memory while it goes on working.
//
// On a large model most time goes into waiting for memory. A loop that knows
// what it will read a few rounds later can have that fetched meanwhile.
package prefetch

import "unsafe"

// Ahead is how many rounds ahead a short loop should fetch.
const Ahead = 16

// Of starts fetching the cache line that p points into. It has no other effect.
func Of[T any](p *T) { line(unsafe.Pointer(p)) }
