package localsearch

import (
	"slices"

	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/matcher/internal/join"
	"github.com/vtcl-go/vtcl/matcher/internal/rewrite"
	"github.com/vtcl-go/vtcl/model"
)

// test is the estimate of an atom that only looks at what is bound.
func test(share float64) join.Estimate {
	return join.Estimate{Rows: share, Cost: 0.5, Single: true, How: "test"}
}

// follow is the estimate of an atom that goes from a bound element to a few others.
func follow(rows float64, how string) join.Estimate {
	return join.Estimate{Rows: rows, Cost: 1 + rows, How: how}
}

// scan is the estimate of an atom that starts afresh. Beside a bound variable it
// is charged extra: averages flatter it, as it costs the same for every binding.
func scan(rows float64, bound []bool) join.Estimate {
	estimate := follow(rows, "scan")
	if rows > 1 && slices.Contains(bound, true) {
		estimate.Cost *= 4
	}
	return estimate
}

func put(slot join.Slot, e model.ID) bool { return slot.Put(matcher.ElementValue(e)) }

// A typeAtom is a type test on one variable. A hint is implied by a call or
// by a relation, so it is only ever used to list candidates.
type typeAtom struct {
	origin
	subject [1]matcher.Var
	filter  *model.Filter
	size    float64
	hint    bool
}

func (s *searcher) newTypeAtom(v matcher.Var, t rewrite.Type, hint bool) *typeAtom {
	return &typeAtom{origin{s, t.From}, [1]matcher.Var{v}, t.Filter, s.stats.size(t.Filter), hint}
}

func (a *typeAtom) Binds() []matcher.Var { return a.subject[:] }

func (a *typeAtom) Estimate(bound []bool) (join.Estimate, bool) {
	switch {
	case !bound[a.subject[0]]:
		return scan(a.size, bound), true
	case a.hint:
		return join.Estimate{Rows: 1, Single: true}, true
	}
	return test(0.95), true
}

func (a *typeAtom) Compile(frame join.Frame, bound []bool, next join.Step) join.Step {
	space, filter, subject := a.space, a.filter, &frame[a.subject[0]]
	switch {
	case !bound[a.subject[0]]:
		w := &sweep{searcher: a.searcher, prefetches: true, visit: func(e model.ID) bool {
			*subject = matcher.ElementValue(e)
			return next()
		}}
		return func() bool { return w.over(space.Extent(&w.Buffer, filter)) }
	case a.hint:
		return next
	}
	return func() bool { return !space.Is(subject.Element(), filter) || next() }
}

// A relationAtom is a Relation constraint.
type relationAtom struct {
	origin
	filter *model.Filter
}

func (a *relationAtom) Estimate(bound []bool) (join.Estimate, bool) {
	switch source, target := bound[a.Vars[1]], bound[a.Vars[2]]; {
	case bound[a.Vars[0]]:
		return join.Estimate{Rows: 0.9, Cost: 1, Single: true, How: "read the ends"}, true
	case source && target:
		fewer := min(a.stats.degree(a.filter, model.Outgoing), a.stats.degree(a.filter, model.Incoming))
		return join.Estimate{Rows: 0.5, Cost: 1 + fewer, How: "look between the ends"}, true
	case source:
		return follow(a.stats.degree(a.filter, model.Outgoing), "follow from the source"), true
	case target:
		return follow(a.stats.degree(a.filter, model.Incoming), "follow from the target"), true
	}
	return scan(a.stats.size(a.filter), bound), true
}

func (a *relationAtom) Compile(frame join.Frame, bound []bool, next join.Step) join.Step {
	space, filter, slots := a.space, a.filter, frame.Port(a.Vars, bound).Slots
	relation, source, target := slots[0], slots[1], slots[2]
	w := &sweep{searcher: a.searcher, visit: func(r model.ID) bool {
		from, to := space.Ends(r)
		return !put(relation, r) || !put(source, from) || !put(target, to) || next()
	}}
	switch hasSource, hasTarget := bound[a.Vars[1]], bound[a.Vars[2]]; {
	case bound[a.Vars[0]]:
		return func() bool {
			r := relation.Value.Element()
			return !space.Is(r, filter) || w.visit(r)
		}
	case hasSource && hasTarget:
		return func() bool {
			const few = 4
			cost := space.ScanCost(source.Value.Element(), model.Outgoing, filter)
			if cost <= few || cost <= space.ScanCost(target.Value.Element(), model.Incoming, filter) {
				return w.around(source.Value.Element(), model.Outgoing, filter)
			}
			return w.around(target.Value.Element(), model.Incoming, filter)
		}
	case hasSource:
		return func() bool { return w.around(source.Value.Element(), model.Outgoing, filter) }
	case hasTarget:
		return func() bool { return w.around(target.Value.Element(), model.Incoming, filter) }
	}
	return func() bool { return w.over(space.Extent(&w.Buffer, filter)) }
}

// A constantAtom is a Constant constraint.
type constantAtom struct{ origin }

func (a *constantAtom) Estimate(bound []bool) (join.Estimate, bool) {
	if bound[a.Vars[0]] {
		return test(0.3), true
	}
	return join.Estimate{Rows: 1, Single: true, How: "take"}, true
}

func (a *constantAtom) Compile(frame join.Frame, bound []bool, next join.Step) join.Step {
	space, element, slot := a.space, a.Element, frame.Port(a.Vars, bound).Slots[0]
	return func() bool { return !space.Exists(element) || !put(slot, element) || next() }
}
