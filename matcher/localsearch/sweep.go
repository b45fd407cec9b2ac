package localsearch

import (
	"github.com/vtcl-go/vtcl/model"
)

// resumable is the length from which a sweep remembers where it was stopped.
const resumable = 16

// A sweep goes through candidates. After it has been stopped in a long list, it
// starts the next time where it was: a loop that takes one match at a time then
// passes the rejected candidates once, not once per match. It looks back a
// little as it goes, since a change may make a match of what came before.
type sweep struct {
	model.Buffer
	*searcher
	visit       func(model.ID) bool
	list, place int
	prefetches  bool // the candidates are entities, from which relations are likely to be followed
}

// around goes through some neighbours of an element.
func (w *sweep) around(e model.ID, side model.Side, f *model.Filter) bool {
	few, ok := w.space.Few(&w.Buffer, e, side, f)
	if !ok {
		return w.over(w.space.Scan(&w.Buffer, e, side, f))
	}
	for _, neighbour := range few {
		if !w.run.Tick() || !w.visit(neighbour) {
			return false
		}
	}
	return true
}

func (w *sweep) over(lists [][]model.ID) bool {
	if len(lists) == 0 {
		return true
	}
	if len(lists) == 1 && len(lists[0]) <= resumable {
		for _, e := range lists[0] {
			if e != model.None && (!w.run.Tick() || !w.visit(e)) {
				return false
			}
		}
		return true
	}
	first := w.list % len(lists)
	behind, ok := w.outwards(lists, first)
	if !ok {
		return false
	}
	for i := 1; i < len(lists); i++ {
		if list := (first + i) % len(lists); !w.part(lists, list, 0, len(lists[list])) {
			return false
		}
	}
	if !w.part(lists, first, 0, behind) {
		return false
	}
	w.list, w.place = 0, 0
	return true
}

// outwards goes from the remembered place to the end of a list, and returns
// how much of its start is left. For some way ahead it takes a step back.
func (w *sweep) outwards(lists [][]model.ID, list int) (behind int, ok bool) {
	const aheadPerStepBack = 8
	size := len(lists[list])
	behind = min(w.place, size)
	for ahead, stride := behind, 1; ; stride = min(2*stride, size) {
		to, back := min(size, ahead+aheadPerStepBack*stride), max(0, behind-stride)
		if !w.part(lists, list, ahead, to) || !w.part(lists, list, back, behind) {
			return 0, false
		}
		if ahead, behind = to, back; ahead == size && (behind == 0 || len(lists) > 1 && stride > resumable) {
			return behind, true
		}
	}
}

func (w *sweep) part(lists [][]model.ID, list, from, to int) bool {
	candidates := lists[list][from:to]
	for i, e := range candidates {
		if w.prefetches && i%model.PrefetchBatch == 0 && len(candidates) >= model.PrefetchBatch {
			w.space.PrefetchIncoming(candidates[i:])
		}
		if e != model.None && (!w.run.Tick() || !w.visit(e)) {
			w.list, w.place = list, from+i
			return false
		}
	}
	return true
}
