package incremental

import (
	"math"
	"slices"

	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/model"
)

// NewAdaptive returns a matcher that searches, and maintains a pattern only as
// a way out: when taking one match at a time keeps costing long searches. It
// goes back to searching if the upkeep costs more than those did. It is a
// [matcher.Engine].
func NewAdaptive(space *model.Space, interrupt func() error) matcher.Matcher {
	e := newEngine(space, interrupt)
	e.adaptive = true
	return e
}

// tolerance is how many times the work of the searches their upkeep may cost.
const tolerance = 2

// mayMaintain reports whether a query can be a reason to maintain its pattern.
// One deletion can cost a maintained closure more than any search.
func (e *engine) mayMaintain(r *root, q matcher.Query) bool {
	return !e.adaptive || q.Early && !r.recursive
}

func reachesRecursion(p *matcher.Pattern, seen map[*matcher.Pattern]bool) bool {
	if seen[p] {
		return false
	}
	seen[p] = true
	return p.Cycle() != nil || slices.ContainsFunc(p.Clauses(), func(cl matcher.Clause) bool {
		return slices.ContainsFunc(cl.Constraints, func(c matcher.Constraint) bool {
			return c.Pattern != nil && reachesRecursion(c.Pattern, seen)
		})
	})
}

// credit adds to the allowance what a look-up has saved.
func (e *engine) credit(r *root) {
	e.allowance += tolerance * (freeWork + r.debt/float64(max(1, r.searches)))
}

// upkeep takes in the changes, and reports whether that was within the allowance.
func (e *engine) upkeep() (affordable bool) {
	net := e.net
	if !e.adaptive || !net.changed {
		net.flush()
		return true
	}
	start := net.run.Work
	if !net.run.Within(math.Max(0, e.allowance), net.flush) {
		e.allowance -= float64(net.run.Work - start)
		return true
	}
	for _, r := range e.roots {
		if e.holds(r) {
			r.nextLook = buildFactor * (r.debt + freeWork)
		}
	}
	return false
}
