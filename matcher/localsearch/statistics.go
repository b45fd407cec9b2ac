package localsearch

import (
	"math"

	"github.com/vtcl-go/vtcl/model"
)

const (
	// driftInterval is the number of changes between two looks at the sizes.
	driftInterval = 64
	degreeSamples = 24
)

// statistics holds the figures of the model that the present plans rest on.
type statistics struct {
	space   *model.Space
	filters map[*model.Filter]*filterStats
	checked uint64 // the version of the space at the last look
	buffer  model.Buffer
}

type filterStats struct {
	size    int
	largest int        // it has been planned for, so swings between small sizes do not count
	degree  [3]float64 // by model.Side; 0 until sampled
	sampled uint64     // the version of the space from which those are
}

func (st *statistics) of(f *model.Filter) *filterStats {
	stats := st.filters[f]
	if stats == nil {
		size := st.space.Count(f)
		stats = &filterStats{size: size, largest: size, sampled: st.space.Version()}
		st.filters[f] = stats
	}
	return stats
}

func (st *statistics) clone() statistics {
	filters := make(map[*model.Filter]*filterStats, len(st.filters))
	for f, stats := range st.filters {
		filters[f] = new(*stats)
	}
	return statistics{space: st.space, filters: filters, checked: st.checked}
}

func (st *statistics) size(f *model.Filter) float64 { return float64(st.of(f).size) }

// drifted reports whether a size has changed enough to plan again, and if so
// takes the figures afresh.
func (st *statistics) drifted() bool {
	if st.space.Version()-st.checked < driftInterval {
		return false
	}
	st.checked = st.space.Version()
	drifted := false
	for f, stats := range st.filters {
		size := st.space.Count(f)
		if size > max(2*stats.size+16, min(stats.largest, 256)) || stats.size > 1024 && size < stats.size/8 {
			drifted = true
		}
	}
	if drifted {
		for f, stats := range st.filters {
			// Sampling may pass all that f accepts, which only a change of that many pays for.
			const cheap, share = 1 << 12, 8
			size := st.space.Count(f)
			if stats.size, stats.largest = size, max(size, stats.largest); size < cheap || st.checked > stats.sampled+uint64(size/share) {
				stats.degree, stats.sampled = [3]float64{}, st.checked
			}
		}
	}
	return drifted
}

// degree estimates how many of the elements that f accepts are on one side of
// an element that has any.
func (st *statistics) degree(f *model.Filter, side model.Side) float64 {
	stats := st.of(f)
	if stats.degree[side] == 0 {
		stats.degree[side] = st.sampleDegree(f, side)
	}
	return stats.degree[side]
}

// sampleDegree lands between the plain average, which overlooks hubs, and the
// average as the neighbours see it, which sees little else.
func (st *statistics) sampleDegree(f *model.Filter, side model.Side) float64 {
	stride := max(1, st.space.Count(f)/degreeSamples)
	var holders []model.ID
	for _, run := range st.space.Extent(&st.buffer, f) {
		for i := min(stride/2, len(run)-1); i < len(run); i += stride {
			holder := st.space.Owner(run[i])
			if side == model.Incoming {
				holder = st.space.Target(run[i])
			}
			holders = append(holders, holder)
		}
	}
	var sum, inverseSum float64
	for _, degree := range st.space.Degrees(holders, side, f) {
		if degree > 0 {
			sum += float64(degree)
			inverseSum += 1 / float64(degree)
		}
	}
	if sum == 0 {
		return 0.5
	}
	return math.Sqrt(sum / inverseSum)
}
