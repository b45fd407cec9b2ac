package localsearch

import (
	"github.com/vtcl-go/vtcl/matcher/internal/join"
	"github.com/vtcl-go/vtcl/model"
)

// resumable is the length from which a sweep remembers where it was stopped.
const resumable = 16

// A sweep goes through candidates. After it has been stopped in a long list, it
// starts the next time where it was, and wraps around: a loop that takes one
// match at a time then passes the rejected candidates once, not once per match.
type sweep struct {
	model.Buffer
	run         *join.Run
	visit       func(model.ID) bool
	list, place int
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
	start := min(w.place, len(lists[first]))
	if !w.part(lists, first, start, len(lists[first])) {
		return false
	}
	for i := 1; i < len(lists); i++ {
		if list := (first + i) % len(lists); !w.part(lists, list, 0, len(lists[list])) {
			return false
		}
	}
	if !w.part(lists, first, 0, start) {
		return false
	}
	w.list, w.place = 0, 0
	return true
}

func (w *sweep) part(lists [][]model.ID, list, from, to int) bool {
	for i, e := range lists[list][from:to] {
		if e != model.None && (!w.run.Tick() || !w.visit(e)) {
			w.list, w.place = list, from+i
			return false
		}
	}
	return true
}
