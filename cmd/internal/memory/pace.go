package memory

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

const (
	// maxPercent puts the first collection at 32 MiB, so a small job sees none.
	maxPercent  = 800
	minPercent  = 15
	minHeadroom = 32 * MiB
)

// Pace makes the collector of this process leave room in proportion to the
// memory that it must scan, not to the whole heap. A model space holds hardly
// any pointers, so collecting often costs little and keeps the peak near the
// live size. Pace does nothing if GOGC is set.
func Pace() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(maxPercent)
		repaceAfterCollection()
	}
}

func repaceAfterCollection() {
	// The sentinel holds a pointer, which keeps it out of a shared tiny block.
	runtime.AddCleanup(new(*byte), func(struct{}) {
		live, scanned := read("/gc/heap/live:bytes", "/gc/scan/total:bytes")
		debug.SetGCPercent(percent(live, scanned))
		repaceAfterCollection()
	}, struct{}{})
}

// percent returns the GOGC setting for a heap of which a part holds pointers.
func percent(live, scanned Size) int {
	headroom := max(minHeadroom, 2*scanned)
	return int(min(max(100*headroom/max(live, 1), minPercent), maxPercent))
}

// read returns two metrics of the Go runtime, taken at the same moment.
func read(first, second string) (Size, Size) {
	samples := []metrics.Sample{{Name: first}, {Name: second}}
	metrics.Read(samples)
	return Size(samples[0].Value.Uint64()), Size(samples[1].Value.Uint64())
}
