package incremental

import (
	"errors"
	"slices"

	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/matcher/internal/rewrite"
)

// errUnmaintainable marks a pattern that has no finite set of tables.
var errUnmaintainable = errors.New("the pattern cannot be kept up to date")

// mostClauses bounds the clauses that inlining may multiply a pattern into.
const mostClauses = 256

// closedClauses returns clauses for p in which every callee can list all of its
// matches. A callee that needs input has no table of its own, so it is inlined,
// or, under an aggregate, joined with the constraints that give it its input.
func (net *network) closedClauses(p *matcher.Pattern) ([]matcher.Clause, error) {
	if !p.Answers(0) {
		return nil, errUnmaintainable
	}
	var closed []matcher.Clause
	for open := slices.Clone(net.inliner.Clauses(p)); len(open) > 0; open = open[1:] {
		cl := open[0]
		i := slices.IndexFunc(cl.Constraints, func(c matcher.Constraint) bool {
			return c.Kind == matcher.Call && !c.Pattern.Answers(0)
		})
		switch {
		case i < 0:
			if !closeAggregates(&cl, p) || slices.ContainsFunc(cl.Constraints, tooWide) {
				return nil, errUnmaintainable
			}
			closed = append(closed, cl)
		case cl.Constraints[i].Pattern.Cycle() != nil || len(open)+len(closed) > mostClauses:
			return nil, errUnmaintainable
		default:
			for _, callee := range net.inliner.Clauses(cl.Constraints[i].Pattern) {
				open = append(open, rewrite.Splice(cl, i, callee))
			}
		}
	}
	return closed, nil
}

func tooWide(c matcher.Constraint) bool { return len(c.Vars) > matcher.MaxParams }

func needsInput(c matcher.Constraint) bool { return c.Kind.Aggregates() && !c.Pattern.Answers(0) }

// closeAggregates gives each aggregate whose callee needs input a new callee. It
// fails if only the recursion of p provides that input.
func closeAggregates(cl *matcher.Clause, p *matcher.Pattern) bool {
	cl.Constraints = slices.Clone(cl.Constraints)
	bound, taken := make([]bool, len(cl.Names)), make([]bool, len(cl.Constraints))
	var context []matcher.Constraint
	for slices.ContainsFunc(cl.Constraints, needsInput) {
		next := -1
		for i := range cl.Constraints {
			c := &cl.Constraints[i]
			if !taken[i] && !slices.Contains(p.Cycle(), c.Pattern) && cl.Ready(c, bound) && (next < 0 || !needsInput(*c)) {
				next = i
			}
		}
		if next < 0 {
			return false
		}
		c := &cl.Constraints[next]
		if needsInput(*c) {
			if c.Pattern = inContext(cl, c, context); matcher.Normalize(c.Pattern) != nil {
				return false
			}
		}
		c.Bind(bound)
		taken[next], context = true, append(context, *c)
	}
	return true
}

// inContext returns the callee of an aggregate, narrowed to the arguments that
// the context can give it.
func inContext(cl *matcher.Clause, aggregate *matcher.Constraint, context []matcher.Constraint) *matcher.Pattern {
	callee := aggregate.Pattern
	local := func(v matcher.Var) matcher.Var { return v + matcher.Var(len(callee.Params)) }
	body := matcher.Body{Locals: cl.Names}
	for _, c := range context {
		body.Constraints = append(body.Constraints, rewrite.Rename(c, local))
	}
	call := matcher.Constraint{Kind: matcher.Call, Pattern: callee}
	for i, v := range aggregate.Vars {
		param := matcher.Var(i)
		call.Vars = append(call.Vars, param)
		if !cl.Inner[v] {
			body.Constraints = append(body.Constraints, matcher.Constraint{Kind: matcher.Equal, Vars: []matcher.Var{param, local(v)}})
		}
	}
	body.Constraints = append(body.Constraints, call)
	return &matcher.Pattern{Name: callee.Name, Params: callee.Params, Shareable: true, Bodies: []matcher.Body{body}}
}
