package interp_test

import (
	"runtime"
	"strconv"
	"testing"
	"time"

	"github.com/vtcl-go/vtcl/interp"
	"github.com/vtcl-go/vtcl/matcher/incremental"
)

// petriNet returns a ring of places whose matcher has settled.
func petriNet(tb testing.TB, places int) *interp.Thread {
	w := workload{program: compileWorkloads(tb, "../testdata/workloads/loops.vtcl"), setup: "ring", engine: incremental.New}
	thread := w.prepare(tb, places)
	tb.Cleanup(thread.Close)
	call(tb, thread, "petri", 100)
	return thread
}

func liveMegabytes() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc) / (1 << 20)
}

// BenchmarkPetriFiring fires in turn on a net of 1,000 places and on one of a
// million, and reports the ratio of their times.
func BenchmarkPetriFiring(b *testing.B) {
	const firings = 500_000
	nets := []*interp.Thread{petriNet(b, 1000), petriNet(b, 1_000_000)}
	var spent [2]time.Duration
	for b.Loop() {
		for i, net := range nets {
			start := time.Now()
			call(b, net, "petri", firings)
			spent[i] += time.Since(start)
		}
	}
	b.ReportMetric(float64(spent[0])/float64(b.N*firings), "ns/small-firing")
	b.ReportMetric(float64(spent[1])/float64(b.N*firings), "ns/large-firing")
	b.ReportMetric(float64(spent[1])/float64(spent[0]), "large/small")
}

// BenchmarkPetriMemory reports the live heap after the first and the last of ten million firings.
func BenchmarkPetriMemory(b *testing.B) {
	for _, places := range []int{1000, 1_000_000} {
		b.Run(strconv.Itoa(places), func(b *testing.B) {
			net := petriNet(b, places)
			for b.Loop() {
				call(b, net, "petri", 1_000_000)
				b.ReportMetric(liveMegabytes(), "MB-after-1M")
				call(b, net, "petri", 9_000_000)
				b.ReportMetric(liveMegabytes(), "MB-after-10M")
			}
		})
	}
}

func TestFiringsUseIDsAgain(t *testing.T) {
	program := compileWorkloads(t, "../testdata/workloads/loops.vtcl")
	models := open(t, program)
	thread, err := program.Start(models, interp.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer thread.Close()
	call(t, thread, "ring", 100)
	call(t, thread, "petri", 5000)
	limit := models.Space().Limit()
	if call(t, thread, "petri", 20_000); models.Space().Limit() > limit+100 {
		t.Errorf("the space has grown from %d IDs to %d", limit, models.Space().Limit())
	}
}
