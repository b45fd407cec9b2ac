package localsearch

import (
	"slices"

	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/matcher/internal/join"
	"github.com/vtcl-go/vtcl/matcher/internal/table"
)

// A callAtom is a Call that has not been inlined.
type callAtom struct {
	origin
	recursive bool
}

func (a *callAtom) Estimate(bound []bool) (join.Estimate, bool) {
	mode := a.ModeOf(bound)
	switch {
	case !a.Pattern.Answers(mode):
		return join.Estimate{}, false
	case a.recursive:
		return a.pattern(a.Pattern).guess(mode), true
	}
	return a.pattern(a.Pattern).goal(mode).estimate, true
}

func (a *callAtom) Compile(frame join.Frame, bound []bool, next join.Step) join.Step {
	port, run := frame.Port(a.Vars, bound), a.run
	g := a.pattern(a.Pattern).goal(port.Given)
	if !g.estimate.Single || !g.estimate.Repeats {
		return g.open(port, next)
	}
	return run.Once(func(hit join.Step) join.Step { return g.open(port, hit) }, next)
}

// A dependent is an atom that needs its arguments, and binds at most a result.
type dependent struct {
	origin
	clause *matcher.Clause
}

func (d *dependent) Binds() []matcher.Var {
	if d.Kind.HasResult() {
		return []matcher.Var{d.Result}
	}
	return nil
}

// result returns the slot of the result, or one that takes anything.
func (d *dependent) result(frame join.Frame, bound []bool) join.Slot {
	if d.Kind.HasResult() {
		return join.Slot{Value: &frame[d.Result], Binds: !bound[d.Result]}
	}
	return join.Slot{Value: new(matcher.Value), Binds: true}
}

// A funcAtom is a Check or an Eval.
type funcAtom struct{ dependent }

func (a *funcAtom) Estimate(bound []bool) (join.Estimate, bool) {
	estimate := join.Estimate{Rows: 0.25, Cost: 3, Single: true, How: "evaluate"}
	if a.Kind == matcher.Eval && !bound[a.Result] {
		estimate.Rows = 1
	}
	return estimate, a.clause.Ready(a.Constraint, bound)
}

func (a *funcAtom) Compile(frame join.Frame, bound []bool, next join.Step) join.Step {
	run, args, result := a.run, frame.Gather(a.Vars), a.result(frame, bound)
	return func() bool {
		v, err := a.Func(args.Tuple(), nil)
		switch {
		case !run.Tick():
			return false
		case err == nil:
			return !join.Live(a.space, v) || !result.Put(v) || next()
		case a.Kind == matcher.Check:
			return run.Doubting(err, next)
		}
		return run.Fail(err)
	}
}

// An aggregateAtom is a Neg, Count or Exists.
type aggregateAtom struct{ dependent }

func (a *aggregateAtom) Estimate(bound []bool) (join.Estimate, bool) {
	if !a.clause.Ready(a.Constraint, bound) {
		return join.Estimate{}, false
	}
	callee := a.pattern(a.Pattern).goal(a.ModeOf(bound)).estimate
	estimate := join.Estimate{Rows: 1, Cost: callee.Cost, Single: true, How: "count"}
	if a.Kind != matcher.Count {
		estimate.Cost, estimate.How = 1+callee.Cost/max(1, callee.Rows), "look for a match"
	}
	if a.Kind == matcher.Neg || bound[a.Result] {
		estimate.Rows = 0.6
	}
	return estimate, true
}

func (a *aggregateAtom) Compile(frame join.Frame, bound []bool, next join.Step) join.Step {
	run, port, result := a.run, frame.Port(a.Vars, bound), a.result(frame, bound)
	g := a.pattern(a.Pattern).goal(port.Given)
	if a.Kind == matcher.Count {
		count := a.counter(g, port)
		return func() bool {
			n, doubt := count()
			return run.Err == nil && (!result.Put(matcher.NumberValue(n)) || run.Doubting(doubt, next))
		}
	}
	seek := a.byMarks(port, bound, run.Seek(func(hit join.Step) join.Step { return g.open(port, hit) }))
	return func() bool {
		found, doubt := seek()
		switch {
		case run.Err != nil:
			return false
		case !found:
			return !result.Put(matcher.NumberValue(0)) || run.Doubting(doubt, next)
		}
		return a.Kind == matcher.Neg || !result.Put(matcher.NumberValue(1)) || next()
	}
}

// counter compiles a count of the distinct matches of a goal. It remembers
// those that took long, since a hub is counted again from each of its spokes.
func (s *searcher) counter(g *goal, port join.Port) func() (int, error) {
	const worthRemembering = 64
	var (
		count int
		doubt error
	)
	run, key, match := s.run, port.Gather(port.Given), port.Gather(^port.Given)
	seen := table.New(len(port.Slots) - port.Given.Len())
	known := table.NewKeyed(port.Given.Len()+1, port.Given.Len())
	remembered := &cache{reset: known.Reset}
	tally := func() bool {
		switch {
		case run.Doubt != nil:
			doubt = run.Doubt
		case !g.estimate.Repeats || seen.Insert(match.Tuple()):
			count++
		}
		return true
	}
	search, args := g.open(port, tally), port.Gather(^matcher.Mode(0))
	tallyShared := func(found []matcher.Value) bool { return !port.Put(found) || tally() }
	return func() (int, error) {
		if known.Len() > 0 {
			if row := known.Find(key.Tuple()); row != table.NoRow {
				n, _ := known.Tuple(row)[known.KeyWidth()].Number()
				return n, nil
			}
		}
		outer, early, start := run.Doubt, run.Early, run.Work
		count, doubt, run.Doubt, run.Early = 0, nil, nil, false
		if !g.mayShare || !g.tryShare(args.Tuple(), tallyShared) {
			search()
		}
		seen.Reset()
		run.Doubt, run.Early, count = outer, early, min(count, matcher.MaxNumber)
		if run.Work-start > worthRemembering && doubt == nil && run.Err == nil {
			s.use(remembered)
			known.Insert(append(slices.Clone(key.Tuple()), matcher.NumberValue(count)))
		}
		return count, doubt
	}
}
