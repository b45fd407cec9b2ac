package why

import (
	"slices"

	"github.com/vtcl-go/vtcl/matcher"
)

// An attempt is how far one body of a pattern gets. It adds one constraint after
// another to those of its callers, for as long as anything satisfies them all.
type attempt struct {
	pattern *matcher.Pattern
	clause  *matcher.Clause
	place   []matcher.Var   // the variable in part for each of the clause
	part    part            // what holds
	sample  []matcher.Value // satisfies part

	held    []*matcher.Constraint
	failed  *matcher.Constraint   // nil if all hold but for injectivity
	clashes []*matcher.Constraint // those of kind Apart that cannot hold
	// unequal is set if the body makes one variable of two parameters whose arguments differ.
	unequal bool
}

// A caller is the situation in which a pattern is asked for.
type caller struct {
	part   part
	sample []matcher.Value
	args   []matcher.Var
}

// callerOf returns the situation in which nothing is known but the arguments.
func callerOf(c call) caller {
	from := caller{part: part{given: c.args}, sample: c.args}
	for i := range c.args {
		from.args = append(from.args, matcher.Var(c.first(i)))
	}
	return from
}

func (x *explainer) attempt(p *matcher.Pattern, cl *matcher.Clause, from caller) *attempt {
	a, bound := enter(p, cl, from)
	if len(a.part.constraints) > len(from.part.constraints) {
		sample, ok := x.solve(a.part)
		if a.unequal = !ok; a.unequal {
			return a
		}
		a.sample = sample
	}
	for _, c := range order(cl, bound) {
		if !x.extend(a, c) {
			a.failed = c
			break
		}
		a.held = append(a.held, c)
	}
	x.separate(a)
	return a
}

// enter gives the variables of a clause their places after those of the caller,
// and marks those that the caller binds.
func enter(p *matcher.Pattern, cl *matcher.Clause, from caller) (a *attempt, bound []bool) {
	base, added := len(from.part.given), make([]matcher.Value, len(cl.Names))
	a = &attempt{
		pattern: p, clause: cl, place: make([]matcher.Var, len(cl.Names)),
		part:   part{slices.Concat(from.part.given, added), from.part.constraints},
		sample: slices.Concat(from.sample, added),
	}
	for v := range a.place {
		a.place[v] = matcher.Var(base + v)
	}
	known, bound := from.part.bound(), make([]bool, len(cl.Names))
	for i, v := range cl.Head {
		if !bound[v] {
			a.place[v], bound[v] = from.args[i], known[from.args[i]]
		}
	}
	for i, v := range cl.Head {
		if a.place[v] != from.args[i] {
			a.part = a.part.with(matcher.Constraint{Kind: matcher.Equal, Vars: []matcher.Var{a.place[v], from.args[i]}})
		}
	}
	return a, bound
}

// values returns the sample by the variables of the clause.
func (a *attempt) values() []matcher.Value { return pick(a.sample, a.place) }

// extend adds a constraint of the clause, unless nothing would then satisfy the attempt.
func (x *explainer) extend(a *attempt, c *matcher.Constraint) bool {
	larger := a.part.with(renamed(*c, a.place))
	sample, ok := x.solve(larger)
	if ok {
		a.part, a.sample = larger, sample
	}
	return ok
}

// separate adds as much injectivity as can hold among the bound variables.
func (x *explainer) separate(a *attempt) {
	bound := pick(a.part.bound(), a.place)
	for i := range a.clause.Constraints {
		c := &a.clause.Constraints[i]
		if c.Kind != matcher.Apart || !bound[c.Vars[0]] || !bound[c.Vars[1]] {
			continue
		}
		if pair := pick(a.values(), c.Vars); pair[0] != pair[1] && !slices.Contains(pair, matcher.Free) {
			a.part = a.part.with(renamed(*c, a.place))
		} else if !x.extend(a, c) {
			a.clashes = append(a.clashes, c)
		}
	}
}

// progress compares attempts: it is 1 if only injectivity is in the way.
func (a *attempt) progress() float64 {
	if a.failed == nil && !a.unequal {
		return 1
	}
	all := 0
	for _, c := range a.clause.Constraints {
		if c.Kind != matcher.Apart {
			all++
		}
	}
	return float64(len(a.held)) / float64(all+1)
}

// mayOpen reports whether an attempt has failed at a call that is to be looked
// into, given the patterns around it.
func (a *attempt) mayOpen(around []*matcher.Pattern) bool {
	return a.failed != nil && a.failed.Kind == matcher.Call && len(around) < deepest &&
		a.failed.Pattern != a.pattern && !slices.Contains(around, a.failed.Pattern)
}

// refine changes the sample of an attempt to one with which its failing call gets furthest.
func (x *explainer) refine(a *attempt, around []*matcher.Pattern) {
	if !a.mayOpen(around) {
		return
	}
	callee, from := a.failed.Pattern, caller{a.part, a.sample, pick(a.place, a.failed.Vars)}
	var best *attempt
	for i := range callee.Clauses() {
		if other := x.attempt(callee, &callee.Clauses()[i], from); best == nil || other.progress() > best.progress() {
			best = other
		}
	}
	if best == nil {
		return
	}
	x.refine(best, append(slices.Clip(around), a.pattern))
	for v, bound := range a.part.bound() {
		if bound {
			a.sample[v] = best.sample[v]
		}
	}
}
