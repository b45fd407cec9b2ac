package localsearch

import (
	"math"

	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/matcher/internal/join"
	"github.com/vtcl-go/vtcl/model"
)

// typicalDepth stands in for the depth of the containment tree.
const typicalDepth = 4

// A containerAtom is an In or Below constraint.
type containerAtom struct {
	origin
	filter *model.Filter // one that the inner entity has to pass anyway
}

func (a *containerAtom) Estimate(bound []bool) (join.Estimate, bool) {
	inner, outer, direct := bound[a.Vars[0]], bound[a.Vars[1]], a.Kind == matcher.In
	switch {
	case inner && outer:
		return test(0.5), true
	case inner && direct:
		return join.Estimate{Rows: 1, Cost: 1, Single: true, How: "go to the parent"}, true
	case inner:
		return follow(typicalDepth, "go to the ancestors"), true
	case outer && direct:
		return follow(a.stats.degree(a.filter, model.Children), "go to the children"), true
	case outer:
		children := a.stats.degree(a.filter, model.Children)
		estimate := follow(math.Sqrt(children*a.stats.size(a.filter)), "go to the descendants")
		estimate.Repeats = true
		return estimate, true
	case direct:
		return scan(a.stats.size(a.filter), bound), true
	}
	return scan(typicalDepth*a.stats.size(a.filter), bound), true
}

func (a *containerAtom) Compile(frame join.Frame, bound []bool, next join.Step) join.Step {
	space, run, slots := a.space, a.run, frame.Port(a.Vars, bound).Slots
	inner, outer := slots[0], slots[1]
	// climb offers e with each of its containers.
	climb := func(e model.ID) bool {
		put(inner, e)
		for container := space.Parent(e); container != model.None; container = space.Parent(container) {
			fits := put(outer, container)
			if !run.Tick() || fits && !next() {
				return false
			}
			if a.Kind == matcher.In || fits && !outer.Binds {
				break
			}
		}
		return true
	}
	w := &sweep{searcher: a.searcher, visit: climb}
	all := func() bool { return w.over(space.Extent(&w.Buffer, a.filter)) }
	switch {
	case bound[a.Vars[0]]:
		return func() bool {
			e := inner.Value.Element()
			return e == model.None || climb(e)
		}
	case !bound[a.Vars[1]]:
		return all
	case a.Kind == matcher.In:
		return func() bool { return w.around(outer.Value.Element(), model.Children, a.filter) }
	}
	return a.descend(inner, outer, all, next)
}

// descend compiles a walk of the subtree of outer. If that passes more entities
// of other types than there are of the wanted one, it gives up, and runs all.
func (a *containerAtom) descend(inner, outer join.Slot, all, next join.Step) join.Step {
	space := a.space
	var (
		levels          []*sweep
		depth, patience int
		visit           func(model.ID) bool
	)
	children := func(e model.ID) bool {
		if depth == len(levels) {
			levels = append(levels, &sweep{searcher: a.searcher, visit: visit})
		}
		w := levels[depth]
		depth++
		more := w.around(e, model.Children, space.Entities())
		depth--
		return more
	}
	visit = func(e model.ID) bool {
		if space.Is(e, a.filter) {
			return put(inner, e) && next() && children(e)
		}
		patience--
		return patience >= 0 && children(e)
	}
	return func() bool {
		patience = typicalDepth * (space.Count(a.filter) + resumable)
		return children(outer.Value.Element()) || patience < 0 && all()
	}
}
