package interp

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/wording"
)

const (
	// maxCalls is how many rules may be in progress at once.
	maxCalls = 200_000
	// maxNesting bounds the statements around all those calls together, and
	// with them the Go stack, whose overflow could not be caught.
	maxNesting = 2_000_000
	// refill is the number of steps between two calls of Options.Progress.
	refill = 4096
	// stepsPerInterrupt is what a matcher's work between two interrupts counts as.
	stepsPerInterrupt = 100
)

// A loop is an iterate, a forall or a chain of triggers that is in progress.
type loop struct {
	at     ast.Node // the statement, or the trigger that fired last
	owner  ast.Member
	rounds int64
}

// guard runs work as one call of an exported method, and turns its abort into an error.
func (t *Thread) guard(ctx context.Context, work func()) (err error) {
	if t.ctx != nil {
		return errors.New("interp: the thread is already running")
	}
	cancelled := new(atomic.Bool) // of its own, since AfterFunc may come late
	defer context.AfterFunc(ctx, func() { cancelled.Store(true) })()
	t.ctx, t.cancelled, t.steps, t.fuel = ctx, cancelled, 0, 0
	defer func() {
		t.ctx = nil
		if a := caught(recover()); a != nil {
			err = t.report(a)
			t.unwind()
		}
	}()
	t.initializeFunctions()
	t.resumeTriggers()
	work()
	return nil
}

// unwind makes the thread usable after an abort.
func (t *Thread) unwind() {
	if t.matching > 0 { // a matcher was left half-way through a query
		t.closeMatchers()
	}
	t.calls, t.loops, t.handles = nil, nil, nil
	t.nesting, t.matching, t.reads = 0, 0, nil
	t.triggers.dropFirings()
}

// step counts one step, which a node takes.
func (t *Thread) step(at ast.Node) {
	if t.fuel--; t.fuel < 0 || t.cancelled.Load() {
		t.checkLimits(at)
	}
}

//go:noinline
func (t *Thread) checkLimits(at ast.Node) {
	if stop := t.refuel(); stop != nil {
		stop.at = headOf(at)
		panic(stop)
	}
}

// interrupt is what matchers call during long work.
func (t *Thread) interrupt() error {
	if t.ctx == nil { // the embedder is recycling the space
		return nil
	}
	if t.fuel -= stepsPerInterrupt; t.fuel < 0 || t.cancelled.Load() {
		if stop := t.refuel(); stop != nil {
			return stop
		}
	}
	return nil
}

// refuel grants more steps, or returns the reason to stop.
func (t *Thread) refuel() *abort {
	taken, limit := t.Steps(), t.opts.MaxSteps
	switch {
	case t.ctx.Err() != nil:
		return t.blameRepetition(cancellation(context.Cause(t.ctx)))
	case limit > 0 && taken > limit:
		return t.blameRepetition(errorAt(nil, codeStepLimit, "stopped at the limit of %s", wording.Count(limit, "step")).
			withHint("--max-steps sets the limit"))
	}
	if t.fuel = refill; limit > 0 {
		t.fuel = min(refill, limit-taken)
	}
	t.steps = taken + t.fuel
	if t.opts.Progress != nil && len(t.calls) > 0 {
		t.opts.Progress(taken, t.calls[len(t.calls)-1].routine.name)
	}
	return nil
}

// cancellation keeps the words of a cause that is a diagnostic.
func cancellation(cause error) *abort {
	if d, ok := errors.AsType[*diag.Diagnostic](cause); ok {
		return &abort{code: d.Code, message: d.Message, hint: d.Hint, cause: cause}
	}
	return &abort{code: codeCancelled, message: "stopped: " + cause.Error(), cause: cause}
}

// blameRepetition adds to a reason for stopping what has been repeated most.
func (t *Thread) blameRepetition(stop *abort) *abort {
	var busiest loop
	for _, l := range t.loops {
		if l.rounds >= busiest.rounds {
			busiest = l
		}
	}
	recursive, depth := t.deepestRecursion()
	switch {
	case depth > 1 && depth > busiest.rounds:
		stop.message += fmt.Sprintf(", with %s in %d calls of itself", t.title(recursive), depth)
	case busiest.rounds > 1:
		stop.message += ", while " + t.describeLoop(busiest)
		stop.notes = append(stop.notes, diag.Note{Pos: busiest.at.Loc().Pos(), Message: "it has gone round " + wording.Count(busiest.rounds, "time")})
	}
	return stop
}

func (t *Thread) deepestRecursion() (deepest ast.Member, depth int64) {
	counts := map[*routine]int64{}
	for _, call := range t.calls {
		if counts[call.routine]++; counts[call.routine] > depth {
			deepest, depth = call.routine.member, counts[call.routine]
		}
	}
	return deepest, depth
}

// describeLoop names the rule that has the loop, and the first that it runs.
func (t *Thread) describeLoop(l loop) string {
	if keywordOf(l.owner) == "trigger" && l.at == ast.Node(l.owner) {
		return t.title(l.owner) + " kept firing"
	}
	var repeated ast.Member
	ast.Inspect(l.at, func(n ast.Node) bool {
		switch n.(type) {
		case *ast.Apply, *ast.CallRule:
			if repeated == nil {
				repeated, _ = ast.Callee(n)
			}
		}
		return repeated == nil
	})
	if repeated == nil {
		return t.title(l.owner) + " was repeating a loop"
	}
	return t.title(l.owner) + " was repeating " + t.title(repeated)
}

// beginLoop returns the place of a new loop in t.loops.
func (t *Thread) beginLoop(at ast.Node, owner ast.Member) int {
	t.loops = append(t.loops, loop{at: at, owner: owner})
	return len(t.loops) - 1
}

func (t *Thread) endLoop(index int) { t.loops = t.loops[:index] }

// recycle lets new elements take the IDs of deleted ones once there are many,
// which keeps the memory of a long run flat. No query may be in progress.
func (t *Thread) recycle() {
	const leastGarbage, mostShare = 4096, 8
	if garbage := t.space.Garbage(); garbage > leastGarbage && garbage > t.space.Len()/mostShare {
		t.collectFirings()
		t.space.Recycle()
	}
}
