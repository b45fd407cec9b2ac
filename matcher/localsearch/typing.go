package localsearch

import (
	"math"

	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/matcher/internal/join"
	"github.com/vtcl-go/vtcl/model"
)

// keptFilters bounds the filters made for types that are held by variables:
// the space maintains each for good.
const keptFilters = 64

// A typingAtom is a SupertypeOf, or an InstanceOf whose type is a variable.
// Both link a lower element to an upper one.
type typingAtom struct{ origin }

func (a *typingAtom) ends() (lower, upper matcher.Var) {
	if a.Kind == matcher.InstanceOf {
		return a.Vars[0], a.Vars[1]
	}
	return a.Vars[1], a.Vars[0]
}

func (a *typingAtom) Estimate(bound []bool) (join.Estimate, bool) {
	const typicalAncestry, typicalHierarchy = 3, 200
	links := float64(typicalHierarchy)
	if a.Kind == matcher.InstanceOf {
		links = typicalAncestry * a.stats.size(a.space.Elements())
	}
	switch lower, upper := a.ends(); {
	case bound[lower] && bound[upper]:
		return test(0.5), true
	case bound[lower]:
		return follow(typicalAncestry, "go up"), true
	case bound[upper]:
		return follow(math.Sqrt(links), "go down"), true
	}
	return scan(links, bound), true
}

func (a *typingAtom) Compile(frame join.Frame, bound []bool, next join.Step) join.Step {
	lowerVar, upperVar := a.ends()
	slots := frame.Port([]matcher.Var{upperVar, lowerVar}, bound).Slots
	upper, lower := slots[0], slots[1]
	into := func(slot join.Slot, next join.Step) *sweep {
		return &sweep{searcher: a.searcher, visit: func(e model.ID) bool { return !put(slot, e) || next() }}
	}
	lowers := into(lower, next)
	down := func() bool { return lowers.over(a.below(&lowers.Buffer, upper.Value.Element())) }
	switch {
	case bound[lowerVar] && bound[upperVar]:
		return func() bool { return !a.linked(lower.Value.Element(), upper.Value.Element()) || next() }
	case bound[lowerVar]:
		uppers := into(upper, next)
		return func() bool { return uppers.over([][]model.ID{a.above(lower.Value.Element())}) }
	case bound[upperVar]:
		return down
	}
	types := into(upper, down)
	return func() bool { return types.over([][]model.ID{a.space.TypesInUse()}) }
}

func (a *typingAtom) linked(lower, upper model.ID) bool {
	if a.Kind == matcher.SupertypeOf {
		return a.space.IsSupertype(upper, lower)
	}
	return a.space.IsInstance(lower, upper)
}

func (a *typingAtom) above(lower model.ID) []model.ID {
	if a.Kind == matcher.SupertypeOf {
		return a.space.AllSupertypes(lower)
	}
	return a.space.AllTypes(lower)
}

func (a *typingAtom) below(buf *model.Buffer, upper model.ID) [][]model.ID {
	if a.Kind == matcher.SupertypeOf {
		return [][]model.ID{a.space.AllSubtypes(upper)}
	}
	if filter := a.filters[upper]; filter != nil {
		return a.space.Extent(buf, filter)
	}
	instances := a.space.Instances(upper)
	if len(instances) > resumable && len(a.filters) < keptFilters {
		a.filters[upper] = a.space.Filter(upper)
	}
	return [][]model.ID{instances}
}
