package model

import (
	"runtime"
	"slices"
)

// PrefetchBatch is the most elements that one call of a prefetch takes.
const PrefetchBatch = 64

// cached is the number of elements that a processor's cache holds anyway.
const cached = 1 << 16

// Prefetch has the processor fetch some elements. It changes nothing. They lie
// anywhere in memory, and fetching many at once takes little longer than one.
func (s *Space) Prefetch(elements []ID) {
	if s.live < cached {
		return
	}
	var sum uint8
	for _, e := range elements[:min(len(elements), PrefetchBatch)] {
		sum += s.at(e).flags
	}
	runtime.KeepAlive(sum)
}

// PrefetchIncoming is like Prefetch for the lists of the relations that end at
// some elements.
func (s *Space) PrefetchIncoming(elements []ID) {
	if s.live < cached {
		return
	}
	var (
		chains [PrefetchBatch]ID
		count  int
		sum    uint8
	)
	for _, e := range elements[:min(len(elements), PrefetchBatch)] {
		if r := s.at(e); r.degree[Incoming] > 1 && r.degree[Incoming] != isHub {
			chains[count] = ID(*r.head(Incoming))
			count++
		}
	}
	for count > 0 {
		// No branch here waits for what has just been loaded.
		for i, e := range chains[:count] {
			p := s.pages[e>>pageBits]
			chains[i], sum = ID(p.extra[e&pageMask]), sum+p.tags[e&pageMask]
		}
		count = len(slices.DeleteFunc(chains[:count], func(e ID) bool { return e == None }))
	}
	runtime.KeepAlive(sum)
}
