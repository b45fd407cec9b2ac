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
	if s.live < cached || !s.indexes.incoming.Load() {
		return
	}
	var (
		chains [PrefetchBatch]ID
		count  int
		sum    uint8
	)
	for _, e := range elements[:min(len(elements), PrefetchBatch)] {
		if r := s.at(e); r.degree[Incoming] > 1 && r.degree[Incoming] != isHub {
			chains[count] = s.first(e, Incoming)
			count++
		}
	}
	for count > 0 {
		// No branch here waits for what has just been loaded.
		for i, e := range chains[:count] {
			chains[i], sum = ID(*s.inLinks.at(e)), sum+s.pages[e>>pageBits].tags[e&pageMask]
		}
		count = len(slices.DeleteFunc(chains[:count], func(e ID) bool { return e == None }))
	}
	runtime.KeepAlive(sum)
}

// prefetchNames fetches the places of some names in their index.
func (s *Space) prefetchNames(namings []Naming) {
	x := &s.names
	if x.count < cached {
		return
	}
	var hashes [PrefetchBatch]uint32
	namings = namings[:min(len(namings), len(hashes))]
	for i, n := range namings {
		if s.Exists(n.Element) {
			hashes[i] = x.hash(s.Owner(n.Element), n.Name)
		}
	}
	var sum ID
	for _, hash := range hashes[:len(namings)] {
		sum += x.slots[hash&uint32(len(x.slots)-1)].element
	}
	runtime.KeepAlive(sum)
}
