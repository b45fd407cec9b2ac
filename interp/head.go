package interp

import (
	"slices"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/lang/value"
	"github.com/vtcl-go/vtcl/matcher"
)

// A stage of a head binds or tests variables, and hands each binding on.
type stage func(next visit) visit

// A planner turns the head of a choose or forall into stages.
type planner struct {
	scope
	node   *ast.Quantifier
	open   []*ast.Var           // the quantified variables that no stage binds yet
	ranges []*ast.QuantifiedVar // those whose range no stage deals with yet

	stages     []stage
	searches   []*search // those that bind variables
	lastSearch int       // the number of stages up to the last of those that is a stage by itself
}

func (s scope) newPlanner(n *ast.Quantifier) *planner {
	p := &planner{scope: s, node: n}
	for _, v := range n.Vars {
		p.open = append(p.open, v.Var)
		if v.Range != nil {
			p.ranges = append(p.ranges, v)
		}
	}
	return p
}

// chain returns a function that passes each binding of the head to last.
func (p *planner) chain(last visit) visit {
	for _, stage := range slices.Backward(p.stages) {
		last = stage(last)
	}
	return last
}

func (p *planner) isOpen(v *ast.Var) bool { return slices.Contains(p.open, v) }

func (p *planner) close(vars ...*ast.Var) {
	p.open = slices.DeleteFunc(p.open, func(v *ast.Var) bool { return slices.Contains(vars, v) })
}

// isReady reports whether all variables of a term are bound.
func (p *planner) isReady(n ast.Term) bool {
	ready := true
	eachVariable(n, func(v *ast.Var) { ready = ready && !p.isOpen(v) })
	return ready
}

func (p *planner) filter(holds func(frame) bool) {
	p.stages = append(p.stages, func(next visit) visit {
		return func(f frame) bool { return !holds(f) || next(f) }
	})
}

// condition plans a Boolean term. Its conjuncts are tested from left to right,
// but a find among them goes ahead if the first needs its variables.
func (p *planner) condition(cond ast.Term) {
	for pending := appendConjuncts(nil, cond); ; {
		p.testRanges()
		if len(pending) > 0 && p.isReady(pending[0]) {
			p.test(pending[0])
			pending = pending[1:]
		} else if len(p.open) == 0 {
			return
		} else if i := slices.IndexFunc(pending, p.canSearch); i >= 0 {
			call := pending[i].(*ast.PatternCall)
			args, vars := p.arguments(call.Args, p.open)
			p.search(call, args, vars)
			pending = slices.Delete(pending, i, i+1)
		} else if !p.listRange() {
			p.listDomain(pending)
		}
	}
}

func (p *planner) test(cond ast.Term) {
	t, compiled := p.t, p.term(cond)
	p.filter(func(f frame) bool { return t.logical(cond, compiled(f)).Bool() })
}

// canSearch reports whether a conjunct is a find that can bind variables now.
func (p *planner) canSearch(conjunct ast.Term) bool {
	call, ok := conjunct.(*ast.PatternCall)
	return ok && !p.isReady(call) && p.canAnswer(call) && !slices.ContainsFunc(call.Args, func(arg ast.Term) bool {
		return ast.VarOf(arg) == nil && !p.isReady(arg)
	})
}

func (p *planner) canAnswer(call *ast.PatternCall) bool {
	var given matcher.Mode
	for i, arg := range call.Args {
		if p.isReady(arg) && !ast.IsWildcard(arg) {
			given = given.With(i)
		}
	}
	return p.t.pattern(call.Pattern).Answers(given)
}

// arguments compiles those of a call that binds some variables, and returns the
// variable that each binds, or nil. What is not ready otherwise is a wildcard.
func (p *planner) arguments(nodes []ast.Term, binds []*ast.Var) ([]argument, []*ast.Var) {
	args, vars := make([]argument, len(nodes)), make([]*ast.Var, len(nodes))
	for i, n := range nodes {
		args[i].slot = noSlot
		if v := ast.VarOf(n); slices.Contains(binds, v) {
			args[i].slot, vars[i] = v.Slot, v
		} else if p.isReady(n) && !ast.IsWildcard(n) {
			args[i].given = p.term(n)
		}
	}
	return args, vars
}

// search adds a stage that binds vars, by position, to the matches of a call.
// Their ranges become part of the query, so the matcher can start from either.
func (p *planner) search(call *ast.PatternCall, args []argument, vars []*ast.Var) {
	pattern := p.t.pattern(call.Pattern)
	params := make([]matcher.Var, len(args))
	for i := range params {
		params[i] = matcher.Var(i)
	}
	constraints := []matcher.Constraint{{Kind: matcher.Call, Pattern: pattern, Vars: params}}
	p.ranges = slices.DeleteFunc(p.ranges, func(v *ast.QuantifiedVar) bool {
		position := slices.Index(vars, v.Var)
		if position < 0 || !p.isReady(v.Range.Container) || len(args) == matcher.MaxParams {
			return false
		}
		constraints = append(constraints, matcher.Constraint{Kind: containment(v.Range), Vars: []matcher.Var{matcher.Var(position), matcher.Var(len(args))}})
		args = append(args, argument{p.container(v.Range), noSlot})
		return true
	})
	se := p.newSearch(call, args)
	if se.query.Pattern = pattern; len(constraints) > 1 {
		se.query.Pattern = &matcher.Pattern{
			Name: pattern.Name, Shareable: true, Bodies: []matcher.Body{{Constraints: constraints}},
			Params: append(slices.Clip(pattern.Params), make([]string, len(constraints)-1)...),
		}
		if err := matcher.Normalize(se.query.Pattern); err != nil {
			panic(p.t.matchError(call, err))
		}
	}
	p.close(vars...)
	p.searches = append(p.searches, se)
	p.stages = append(p.stages, se.stage)
	p.lastSearch = len(p.stages)
}

// soleSource returns the search whose matches are the bindings as they stand, or nil.
func (p *planner) soleSource(columns []int) *search {
	if len(columns) == 0 || p.lastSearch == 0 || p.lastSearch < len(p.stages) {
		return nil
	}
	se := p.searches[len(p.searches)-1]
	for _, slot := range columns {
		i := slices.IndexFunc(se.results, func(r transfer) bool { return r.outer == slot })
		if i < 0 {
			return nil
		}
		se.columns = append(se.columns, se.results[i].inner)
	}
	return se
}

func (se *search) stage(next visit) visit {
	se.next = next
	return se.run
}

// container compiles the term of a range, for which undef is no wildcard.
func (p *planner) container(r *ast.Range) term {
	space, e := p.t.space, p.element(r.Container)
	return func(f frame) value.Value { return value.OfElement(space, e(f)) }
}
