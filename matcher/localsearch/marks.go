package localsearch

import (
	"slices"

	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/matcher/internal/join"
	"github.com/vtcl-go/vtcl/model"
)

// marks are the elements that one parameter of a pattern takes in any match, at
// a bit each. They tell whether there is a match where that one is given.
type marks struct {
	bits []uint64 // nil unless they hold for the model as it is
	// owed is how many more look-ups the last bits need to have been worth making.
	// No others are made before that, in case the estimates are wrong.
	owed int
}

// soleGiven returns the parameter that is given, if it is just one and the
// others are independent; else -1.
func (a *aggregateAtom) soleGiven(bound []bool) int {
	distinct := len(slices.Compact(slices.Sorted(slices.Values(a.Vars)))) == len(a.Vars)
	if a.Kind == matcher.Count || a.ModeOf(bound).Len() != 1 || !distinct {
		return -1
	}
	return slices.IndexFunc(a.Vars, func(v matcher.Var) bool { return bound[v] })
}

// markIfDue lists the callee of a stage into marks if its searches would go back
// along relations from much of a large model. Each such step waits for memory,
// where a listing reads it in order. It returns false if the search has to stop.
func (a *aggregateAtom) markIfDue(stage join.Stage) bool {
	const wait, leastShare = 8, 256
	run := a.run
	if run.Trying || !run.Eager && stage.Runs < max(leastShared, float64(a.space.Limit())/leastShare) {
		return true
	}
	param := a.soleGiven(stage.Bound)
	if param < 0 {
		return true
	}
	p, budget := a.pattern(a.Pattern), wait*stage.Runs*stage.Cost
	m := &p.memo.marks[param]
	if m.bits != nil || m.owed > 0 || !a.Pattern.Answers(0) || !p.isPlain(map[*pattern]bool{}) ||
		!run.Eager && (p.goal(0).estimate.Cost > budget || !p.goal(a.ModeOf(stage.Bound)).goesBack()) {
		return true
	}
	found, match := make([]uint64, a.space.Limit()/64+1), make(join.Frame, p.width())
	mark := p.goal(0).search(match.WholePort(0), func() bool {
		e := match[param].Element()
		found[e/64] |= 1 << (e % 64)
		return true
	})
	if !run.Eager {
		m.owed = int(stage.Runs / wait)
	}
	if !run.Within(max(budget, p.leastRent()), func() { mark() }) && run.Err == nil {
		p.use(&p.memo.cache)
		m.bits = found
	}
	return run.Err == nil
}

// goesBack reports whether a plan of the goal follows a relation from its target.
func (g *goal) goesBack() bool {
	return slices.ContainsFunc(g.plans, func(plan *join.Plan) bool {
		return slices.ContainsFunc(plan.Stages, func(stage join.Stage) bool {
			a, ok := stage.Atom.(*relationAtom)
			return ok && stage.Bound[a.Vars[2]] && !stage.Bound[a.Vars[1]] && !stage.Bound[a.Vars[0]]
		})
	})
}

// byMarks has seek answered by the marks of the callee, whenever it has them.
func (a *aggregateAtom) byMarks(port join.Port, bound []bool, seek func() (bool, error)) func() (bool, error) {
	param := a.soleGiven(bound)
	if param < 0 {
		return seek
	}
	m, given := &a.pattern(a.Pattern).memo.marks[param], port.Slots[param].Value
	return func() (bool, error) {
		if e := given.Element(); m.bits != nil && e != model.None {
			m.owed--
			return m.bits[e/64]>>(e%64)&1 != 0, nil
		}
		return seek()
	}
}
