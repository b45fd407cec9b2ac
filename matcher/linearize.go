package matcher

import "slices"

// linearize rewrites a transitive closure that is written as two recursive
// calls, p(A,B) = step(A,B) or { p(A,M); p(M,B) }, so that the first call takes
// one step. The matches are the same, since each has a path without a repeated
// element, but each is then derived once per step and not once per midpoint.
func linearize(p *Pattern) {
	var steps []Clause
	var closing *Clause
	for i := range p.form.clauses {
		switch cl := &p.form.clauses[i]; {
		case !slices.ContainsFunc(cl.Constraints, func(c Constraint) bool { return c.Pattern == p }):
			steps = append(steps, *cl)
		case closing != nil:
			return
		default:
			closing = cl
		}
	}
	if len(p.form.needs) > 0 {
		return
	}
	if first := closing.firstHalf(p); first != nil {
		first.Pattern = &Pattern{Name: p.Name + " (one step)", Params: p.Params, form: &form{clauses: steps}}
	}
}

// firstHalf returns the call p(A,M) if the clause composes p with itself and
// demands nothing of A or B that it does not demand of M.
func (cl *Clause) firstHalf(p *Pattern) *Constraint {
	var calls []*Constraint
	for i := range cl.Constraints {
		switch c := &cl.Constraints[i]; {
		case c.Kind == Call && c.Pattern == p:
			calls = append(calls, c)
		case c.Kind != Entity && c.Kind != Apart && c.Kind != Unequal:
			return nil
		}
	}
	if len(calls) != 2 || len(slices.Compact(slices.Sorted(slices.Values(cl.Head)))) != len(cl.Head) {
		return nil
	}
	end, middle := cl.onlyChange(calls[0])
	start, other := cl.onlyChange(calls[1])
	if start < 0 || end < 0 || start == end || middle != other || slices.Contains(cl.Head, middle) {
		return nil
	}
	path := []Var{start, middle, end}
	for _, c := range cl.Constraints {
		if c.Kind != Call && !cl.holdsAlong(c, path) {
			return nil
		}
	}
	return calls[0]
}

// onlyChange returns the one parameter that a call does not pass on, and what
// it passes in its place; or -1.
func (cl *Clause) onlyChange(call *Constraint) (param, arg Var) {
	param = -1
	for i, v := range call.Vars {
		if v != cl.Head[i] {
			if param >= 0 {
				return -1, -1
			}
			param, arg = cl.Head[i], v
		}
	}
	return param, arg
}

// holdsAlong reports whether a type test or a separation that c puts on an end
// of the path (start, middle, end) is put on its middle too.
func (cl *Clause) holdsAlong(c Constraint, path []Var) bool {
	onPath := 0
	atMiddle := slices.Clone(c.Vars)
	for i, v := range c.Vars {
		if slices.Contains(path, v) {
			atMiddle[i] = path[1]
			onPath++
		} else if !slices.Contains(cl.Head, v) {
			return false
		}
	}
	if onPath == 2 {
		return c.Vars[0] != c.Vars[1]
	}
	slices.Sort(atMiddle)
	return slices.ContainsFunc(cl.Constraints, func(other Constraint) bool {
		return other.Kind == c.Kind && other.Element == c.Element &&
			slices.Equal(slices.Sorted(slices.Values(other.Vars)), atMiddle)
	})
}
