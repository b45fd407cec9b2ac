package localsearch

import (
	"errors"
	"sync/atomic"

	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/matcher/internal/join"
)

// A helper reports after so much work or so many values, and may be some reports ahead.
const reportSize, reportsAhead = 1 << 15, 16

var errDismissed = errors.New("the helper is no longer needed")

// A helper does the second half of a sharing, on a goroutine of its own.
type helper struct {
	goal      *goal // in a searcher of its own
	reports   chan report
	dismissed atomic.Bool
	next      report
}

// A report has what a helper has found since its last one.
type report struct {
	matches []matcher.Value
	work    int // from the start
}

// newHelper returns one that knows what the searcher of a plain goal does.
func newHelper(g *goal) *helper {
	h, known := &helper{reports: make(chan report, reportsAhead)}, g.pattern.searcher
	s := newSearcher(known.space, h.poll, nil)
	s.stats, s.sharing, s.run.Eager = known.stats.clone(), true, known.run.Eager
	twin, needed := s.pattern(g.pattern.source), map[*pattern]bool{}
	twin.isPlain(needed)
	for p := range needed {
		memo := &known.pattern(p.source).memo
		if copy(p.memo.marks, memo.marks); memo.complete {
			p.memo.matches, p.memo.complete = memo.matches.View(), true
		}
	}
	h.goal = twin.goal(g.mode)
	return h
}

func (h *helper) search(splits []*join.Split, match join.Frame) {
	defer close(h.reports)
	collect := func(match []matcher.Value) bool {
		h.next.matches = append(h.next.matches, match...)
		return len(h.next.matches) < reportSize || h.send()
	}
	if h.goal.searchHalf(1, splits, match, collect, func() bool { return true }) {
		h.send()
	}
}

// poll reports even if there is no match, as the other core can only be
// interrupted between two reports.
func (h *helper) poll() error {
	if h.goal.pattern.run.Work-h.next.work >= reportSize && !h.send() {
		return errDismissed
	}
	return nil
}

// send reports whether to go on.
func (h *helper) send() bool {
	h.next.work = h.goal.pattern.run.Work
	h.reports <- h.next
	h.next.matches = make([]matcher.Value, 0, len(h.next.matches))
	return !h.dismissed.Load()
}

// dismiss waits until the helper has stopped.
func (h *helper) dismiss() {
	h.dismissed.Store(true)
	for open := true; open; {
		_, open = <-h.reports
	}
}
