// Package join orders the atoms of a conjunction by their estimated cost, and
// compiles the order into nested loops. Both engines supply their own atoms.
package join

import (
	"errors"
	"math"

	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/model"
)

// A Step runs the rest of a search for the present bindings. It returns false
// to stop the whole search, either because enough has been found or because of
// Run.Err.
type Step func() bool

// pollInterval is the work between two calls of a Run's interrupt.
const pollInterval = 1 << 13

// ErrBudget stops the work of Run.Within.
var ErrBudget = errors.New("over budget")

// A Run is the state that all steps of one engine share.
type Run struct {
	// Work counts the candidates that have been looked at.
	Work int
	// Err is why the search has been stopped, if not by its consumer.
	Err error
	// Doubt is the error of a check that the present bindings rest on. It only
	// counts if the rest of the constraints hold, so their order cannot matter.
	Doubt error
	// Early is set while the present search is likely to stop at one of its first results.
	Early bool
	// Trying is set while an atom only runs to be measured, on a small budget.
	Trying bool
	// Eager takes on tiny models the ways that only pay on large ones, for tests.
	Eager bool

	interrupt  func() error
	readers    [4]*reader // the latest that use groups
	nextReader int
	halted     bool
	limit      int
	nextPoll   int
}

// NewRun returns a Run that calls interrupt now and then, if that is not nil.
func NewRun(interrupt func() error) *Run {
	return &Run{interrupt: interrupt, limit: math.MaxInt, nextPoll: pollInterval}
}

// Tick counts one unit of work, and reports whether to go on.
func (r *Run) Tick() bool {
	r.Work++
	return r.Work < r.nextPoll || r.poll()
}

// Charge counts work that was done elsewhere, and reports whether to go on.
func (r *Run) Charge(work int) bool {
	for end := r.Work + work; r.Work < end; {
		if r.Work = max(r.Work, min(end, r.nextPoll)-1); !r.Tick() {
			return false
		}
	}
	return true
}

func (r *Run) poll() bool {
	if r.Work >= r.limit {
		return r.halt(ErrBudget)
	}
	r.nextPoll = min(r.Work+pollInterval, r.limit)
	if r.interrupt != nil {
		if err := r.interrupt(); err != nil {
			return r.halt(err)
		}
	}
	return true
}

func (r *Run) halt(err error) bool {
	r.Err, r.halted = err, true
	return false
}

// Fail records the error of a Func and returns false, for a Step to return.
func (r *Run) Fail(err error) bool {
	r.Err, r.halted = err, false
	return false
}

// Interrupted reports whether Err comes from the interrupt or from a budget.
func (r *Run) Interrupted() bool { return r.halted }

// TakeErr returns Err, and readies the Run for the next search.
func (r *Run) TakeErr() error {
	err := r.Err
	r.Err, r.Doubt = nil, nil
	return err
}

// Within runs work, but stops it once it has used up budget. It reports whether
// that happened; it is no error then.
func (r *Run) Within(budget float64, work func()) (exhausted bool) {
	outer := r.limit
	if budget < float64(outer-r.Work)/2 {
		r.limit = r.Work + int(budget)
		r.nextPoll = min(r.nextPoll, r.limit)
	}
	work()
	r.limit = outer
	if errors.Is(r.Err, ErrBudget) && r.Work < outer {
		r.Err = nil
		return true
	}
	return false
}

// Doubting runs next with err as the Doubt, unless there is one already.
func (r *Run) Doubting(err error, next Step) bool {
	if r.Doubt != nil || err == nil {
		return next()
	}
	r.Doubt = err
	more := next()
	r.Doubt = nil
	return more
}

// Seek compiles a search that stops at its first sure result. If it has only
// results in doubt, the function returns the first doubt. After it, check Err.
func (r *Run) Seek(compile func(hit Step) Step) func() (found bool, doubt error) {
	var (
		sure       bool
		firstDoubt error
	)
	search := compile(func() bool {
		sure = r.Doubt == nil
		if firstDoubt == nil {
			firstDoubt = r.Doubt
		}
		return !sure
	})
	return func() (bool, error) {
		outer, early := r.Doubt, r.Early
		sure, firstDoubt, r.Doubt, r.Early = false, nil, nil, true
		search()
		r.Doubt, r.Early = outer, early
		if sure {
			return true, nil
		}
		return false, firstDoubt
	}
}

// Once compiles a step that runs next once if a search has any result.
func (r *Run) Once(compile func(hit Step) Step, next Step) Step {
	seek := r.Seek(compile)
	return func() bool {
		found, doubt := seek()
		return r.Err == nil && (!found && doubt == nil || r.Doubting(doubt, next))
	}
}

// Live reports whether v is a value, and not a deleted element.
func Live(space *model.Space, v matcher.Value) bool {
	return v != matcher.Free && (v.Element() == model.None || space.Exists(v.Element()))
}

// A Meter is a matcher that accounts for its work, in the units of Run.Work.
type Meter interface {
	// Work returns all that it has done so far.
	Work() int
	// Cost estimates what listing all matches of a pattern would take.
	Cost(p *matcher.Pattern) float64
}
