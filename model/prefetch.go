package model

import (
	"runtime"
	"slices"

	"github.com/vtcl-go/vtcl/internal/prefetch"
)

// PrefetchBatch is how many elements are best fetched together, and the most
// that [Space.PrefetchIncoming] takes.
const PrefetchBatch = 64

// cached is the number of elements that a processor's cache holds anyway.
const cached = 1 << 16

// Prefetch starts fetching an element that is about to be read or changed. It
// changes nothing, and does not wait.
func (s *Space) Prefetch(e ID) {
	if s.live >= cached {
		prefetch.Of(&s.tags[e])
		prefetch.Of(s.at(e))
	}
}

// PrefetchIncoming fetches the lists of the relations that end at some elements.
// Following many lists at once takes little longer than following one.
func (s *Space) PrefetchIncoming(elements []ID) {
	if s.live < cached || !s.indexes.incoming.kept() {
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
			chains[i], sum = ID(*s.inLinks.at(e)), sum+s.tags[e]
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
	for _, n := range namings {
		if s.Exists(n.Element) {
			prefetch.Of(&x.slots[x.hash(s.Owner(n.Element), n.Name)&uint32(len(x.slots)-1)])
		}
	}
}
