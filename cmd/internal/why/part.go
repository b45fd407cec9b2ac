package why

import (
	"slices"

	"github.com/vtcl-go/vtcl/matcher"
)

// A call is a pattern with a value, or Free, for each parameter.
type call struct {
	pattern *matcher.Pattern
	args    []matcher.Value
	// twins has a variable's name at the open positions that share one. It may be nil.
	twins []string
}

// callOf returns the call that a constraint of a clause makes with some values.
func callOf(cl *matcher.Clause, c *matcher.Constraint, values []matcher.Value) call {
	made := call{pattern: c.Pattern, args: pick(values, c.Vars), twins: make([]string, len(c.Vars))}
	for i, v := range c.Vars {
		if first := slices.Index(c.Vars, v); first < i && values[v] == matcher.Free {
			made.twins[first], made.twins[i] = cl.Names[v], cl.Names[v]
		}
	}
	return made
}

// first returns the first position that has the same variable as position i.
func (c call) first(i int) int {
	if c.twins == nil || c.twins[i] == "" {
		return i
	}
	return slices.Index(c.twins, c.twins[i])
}

func pick[T any](byVar []T, vars []matcher.Var) []T {
	picked := make([]T, len(vars))
	for i, v := range vars {
		picked[i] = byVar[v]
	}
	return picked
}

// eachMatch passes a copy of each match of a call to yield, until that returns false.
func (x *explainer) eachMatch(c call, early bool, yield func([]matcher.Value) bool) {
	if x.err != nil {
		return
	}
	x.err = x.matcher.Match(matcher.Query{Pattern: c.pattern, Args: c.args, Early: early}, func(match []matcher.Value) bool {
		for i, v := range match {
			if v != match[c.first(i)] {
				return true
			}
		}
		return yield(slices.Clone(match))
	})
}

// someMatches returns the first matches of a call.
func (x *explainer) someMatches(c call, most int) (matches [][]matcher.Value) {
	x.eachMatch(c, true, func(match []matcher.Value) bool {
		matches = append(matches, match)
		return len(matches) < most
	})
	return matches
}

// A part is a set of constraints, with no injectivity beyond what they spell out.
type part struct {
	given       []matcher.Value // by Var; Free for the others
	constraints []matcher.Constraint
}

// with returns the part with one more constraint. A part may hold a check without
// what guards it in its body, so an error there only means that it does not hold.
func (p part) with(c matcher.Constraint) part {
	if f := c.Func; f != nil {
		c.Func = func(args []matcher.Value, reads *matcher.Reads) (matcher.Value, error) {
			if result, err := f(args, reads); err == nil {
				return result, nil
			}
			return matcher.Free, nil
		}
	}
	return part{p.given, append(slices.Clip(p.constraints), c)}
}

// bound marks the variables that have a value in every solution.
func (p part) bound() []bool {
	bound := make([]bool, len(p.given))
	for v, given := range p.given {
		bound[v] = given != matcher.Free
	}
	for i := range p.constraints {
		p.constraints[i].Bind(bound)
	}
	return bound
}

// A probe is a part as a pattern, which a matcher can search for.
type probe struct {
	pattern *matcher.Pattern // nil if the constraints cannot stand by themselves
	params  []matcher.Var
}

// probe makes parameters of the given variables, and of as many of the wanted
// ones as are bound and fit.
func (p part) probe(wanted []matcher.Var) probe {
	var params []matcher.Var
	for v, given := range p.given {
		if given != matcher.Free {
			params = append(params, matcher.Var(v))
		}
	}
	bound := p.bound()
	for _, v := range wanted {
		if bound[v] && len(params) < matcher.MaxParams && !slices.Contains(params, v) {
			params = append(params, v)
		}
	}
	place := make([]matcher.Var, len(p.given))
	for v := range place {
		place[v] = matcher.Var(len(params) + v)
	}
	for i, v := range params {
		place[v] = matcher.Var(i)
	}
	body := matcher.Body{Locals: make([]string, len(place))}
	for _, c := range p.constraints {
		body.Constraints = append(body.Constraints, renamed(c, place))
	}
	pattern := &matcher.Pattern{Name: "a part", Params: make([]string, len(params)), Shareable: true, Bodies: []matcher.Body{body}}
	if matcher.Normalize(pattern) != nil || !pattern.Answers(matcher.Query{Args: pick(p.given, params)}.Bound()) {
		return probe{}
	}
	return probe{pattern, params}
}

func renamed(c matcher.Constraint, place []matcher.Var) matcher.Constraint {
	if c.Vars = pick(place, c.Vars); c.Kind.HasResult() {
		c.Result = place[c.Result]
	}
	return c
}

// eachSolution passes the values of the variables to yield, until that returns false.
func (x *explainer) eachSolution(p probe, given []matcher.Value, early bool, yield func([]matcher.Value) bool) {
	if p.pattern == nil {
		return
	}
	x.eachMatch(call{pattern: p.pattern, args: pick(given, p.params)}, early, func(match []matcher.Value) bool {
		values := slices.Clone(given)
		for i, v := range p.params {
			values[v] = match[i]
		}
		return yield(values)
	})
}

// solve returns values that satisfy a part, by Var. If there are more variables
// than a pattern can report, only the first ones get values.
func (x *explainer) solve(p part) (values []matcher.Value, ok bool) {
	var wanted []matcher.Var
	for v := range p.given {
		wanted = append(wanted, matcher.Var(v))
	}
	x.eachSolution(p.probe(wanted), p.given, true, func(solution []matcher.Value) bool {
		values, ok = solution, true
		return false
	})
	return values, ok
}
