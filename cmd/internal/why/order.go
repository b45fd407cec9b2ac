package why

import (
	"slices"

	"github.com/vtcl-go/vtcl/matcher"
)

// An urgency says how soon a constraint is tried. Among equals, the source decides.
type urgency uint8

const (
	constant  urgency = iota
	near              // it goes on from what has been reached, or tests one choice
	afresh            // it starts somewhere else
	recursive         // it is costly unless much is bound
	wide              // it tests several choices, so all that links them comes first
	unready
)

// order returns the constraints of a clause, except for injectivity, in the order
// in which a person would try them, and so that no search has to go through a
// product of choices which the whole body avoids.
func order(cl *matcher.Clause, given []bool) []*matcher.Constraint {
	var waiting, ordered []*matcher.Constraint
	for i := range cl.Constraints {
		if c := &cl.Constraints[i]; c.Kind != matcher.Apart {
			waiting = append(waiting, c)
		}
	}
	o := ordering{clause: cl, given: given, bound: slices.Clone(given), reached: slices.Clone(given)}
	for len(waiting) > 0 {
		next := slices.MinFunc(waiting, func(a, b *matcher.Constraint) int { return int(o.urgency(a)) - int(o.urgency(b)) })
		if next.Bind(o.bound); next.Kind != matcher.Constant {
			next.Bind(o.reached)
		}
		ordered = append(ordered, next)
		waiting = slices.DeleteFunc(waiting, func(c *matcher.Constraint) bool { return c == next })
	}
	return ordered
}

type ordering struct {
	clause *matcher.Clause
	// By Var. A constant is bound but not reached, since it links nothing.
	given, bound, reached []bool
}

func (o *ordering) urgency(c *matcher.Constraint) urgency {
	reached, chosen := 0, 0
	for _, v := range c.Vars {
		if o.reached[v] {
			if reached++; !o.given[v] {
				chosen++
			}
		}
	}
	switch {
	case !o.clause.Ready(c, o.bound):
		return unready
	case c.Kind == matcher.Constant:
		return constant
	case !generates(c) && chosen > 1:
		return wide
	case c.Kind == matcher.Call && c.Pattern.Cycle() != nil:
		return recursive
	case generates(c) && reached == 0:
		return afresh
	}
	return near
}

// generates reports whether a constraint can find values for its variables.
func generates(c *matcher.Constraint) bool { return c.Kind.Structural() || c.Kind == matcher.Call }
