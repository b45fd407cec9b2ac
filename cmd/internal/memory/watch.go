package memory

import (
	"math"
	"runtime/debug"
	"time"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

const interval = 10 * time.Millisecond

// A Watch compares the memory of the process with a limit.
type Watch struct {
	// Limit is the most that the process may hold. Zero means three quarters of
	// what the machine or the control group has.
	Limit Size
	// Exceeded is called once, when collecting no longer keeps to the limit.
	Exceeded func(limit Size)
	// Critical is called if, after that, the system is about to run out.
	Critical func()
}

// Run watches until done is closed. A job that ends before the first look pays
// nothing for it.
func (w Watch) Run(done <-chan struct{}) {
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	wait := func() bool {
		select {
		case <-done:
			return false
		case <-ticker.C:
			return true
		}
	}
	if !wait() {
		return
	}
	capacity, limit := capacity(), w.Limit
	if limit == 0 {
		limit = capacity / 4 * 3
	}
	// From here up the collector runs all the time, so a heap that stays above
	// counts as too large.
	soft := limit - limit/10
	previous := debug.SetMemoryLimit(-1)
	debug.SetMemoryLimit(min(previous, int64(soft)))
	defer debug.SetMemoryLimit(previous)

	for held() <= limit || needed() <= soft {
		if !wait() {
			return
		}
	}
	w.Exceeded(limit)
	for wait() {
		if held() > capacity-capacity/20 {
			w.Critical()
			return
		}
	}
}

// held returns what the process has taken from the system and not given back.
func held() Size {
	total, released := read("/memory/classes/total:bytes", "/memory/classes/heap/released:bytes")
	return total - released
}

// needed returns what the process holds once all garbage is given back.
func needed() Size {
	debug.FreeOSMemory()
	return held()
}

// capacity returns the memory of the machine or, if less, of the control group.
func capacity() Size {
	least := uint64(math.MaxInt64)
	if math.MaxInt == math.MaxInt32 {
		least = math.MaxInt32 // the address space runs out first
	}
	for _, provider := range []memlimit.Provider{memlimit.FromSystem, memlimit.FromCgroup} {
		if size, err := provider(); err == nil && size > 0 {
			least = min(least, size)
		}
	}
	return Size(least)
}
