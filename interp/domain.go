package interp

import (
	"slices"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/report"
	"github.com/vtcl-go/vtcl/lang/value"
	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/model"
)

// testRanges adds a test for each range whose variable and container are bound.
func (p *planner) testRanges() {
	space := p.t.space
	p.ranges = slices.DeleteFunc(p.ranges, func(v *ast.QuantifiedVar) bool {
		if p.isOpen(v.Var) || !p.isReady(v.Range.Container) {
			return false
		}
		container := p.element(v.Range.Container)
		p.filter(func(f frame) bool { return isInRange(space, f[v.Var.Slot].Element(space), v.Range, container(f)) })
		return true
	})
}

func isInRange(space *model.Space, e model.ID, r *ast.Range, container model.ID) bool {
	return space.Parent(e) == container || r.Below && space.IsBelow(e, container)
}

// listRange adds a stage that binds a variable to all in its range, if one can.
func (p *planner) listRange() bool {
	i := slices.IndexFunc(p.ranges, func(v *ast.QuantifiedVar) bool { return p.isOpen(v.Var) && p.isReady(v.Range.Container) })
	if i < 0 {
		return false
	}
	v := p.ranges[i]
	p.ranges = slices.Delete(p.ranges, i, i+1)
	p.close(v.Var)

	// A search, unlike a plain loop, takes up where the last choose has stopped.
	pattern := &matcher.Pattern{Name: "range", Params: []string{v.Var.Name, ""}, Bodies: []matcher.Body{{
		Constraints: []matcher.Constraint{{Kind: containment(v.Range), Vars: []matcher.Var{0, 1}}},
	}}}
	must(v, matcher.Normalize(pattern))
	se := p.t.newSearch(v.Range, []argument{{nil, v.Var.Slot}, {p.container(v.Range), noSlot}})
	se.query.Pattern = pattern
	p.searches, p.stages = append(p.searches, se), append(p.stages, se.stage)
	return true
}

// listDomain adds a stage that binds a variable to all that the finds and the
// asmfunctions in some terms offer for it. Others that each of those also
// offers are bound with it.
func (p *planner) listDomain(terms []ast.Term) {
	for _, v := range p.open {
		var sources []ast.Term
		for _, n := range terms {
			sources = p.appendSources(sources, n, v, false)
		}
		if len(sources) == 0 {
			continue
		}
		vars := slices.DeleteFunc(slices.Clone(p.open), func(other *ast.Var) bool {
			return slices.ContainsFunc(sources, func(source ast.Term) bool { return !offers(source, other) })
		})
		stages := make([]stage, len(sources))
		for i, source := range sources {
			stages[i] = p.source(source, vars)
		}
		p.stages = append(p.stages, union(stages))
		p.close(vars...)
		return
	}
	panic(errorAt(p.open[0], report.UnboundArgument, "nothing says what %s ranges over", p.open[0].Name))
}

// appendSources appends the calls in a term that have v as an argument, except
// for negated finds.
func (p *planner) appendSources(sources []ast.Term, n ast.Term, v *ast.Var, negated bool) []ast.Term {
	ast.Inspect(n, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Unary:
			sources = p.appendSources(sources, n.Operand, v, negated != (n.Op == ast.Not))
			return false
		case *ast.PatternCall:
			if !negated && offers(n, v) && p.canAnswer(n) {
				sources = append(sources, n)
			}
		case *ast.Call:
			if n.Function != nil && offers(n, v) {
				sources = append(sources, n)
			}
		}
		return true
	})
	return sources
}

func offers(source ast.Term, v *ast.Var) bool {
	isVar := func(arg ast.Term) bool { return ast.VarOf(arg) == v }
	if call, ok := source.(*ast.Call); ok {
		return slices.ContainsFunc(call.Args, isVar)
	}
	return slices.ContainsFunc(source.(*ast.PatternCall).Args, isVar)
}

func (p *planner) source(n ast.Term, vars []*ast.Var) stage {
	if call, ok := n.(*ast.Call); ok {
		return p.keys(call, vars)
	}
	call := n.(*ast.PatternCall)
	args, _ := p.arguments(call.Args, vars)
	se := p.newSearch(call, args)
	p.searches = append(p.searches, se)
	return se.stage
}

// keys binds variables to the stored keys of an asmfunction, but not to deleted elements.
func (p *planner) keys(call *ast.Call, vars []*ast.Var) stage {
	var positions []int
	var given []ast.Term
	var results []transfer
	for position, arg := range call.Args {
		if v := ast.VarOf(arg); slices.Contains(vars, v) {
			results = append(results, transfer{v.Slot, position})
		} else if p.isReady(arg) {
			positions, given = append(positions, position), append(given, arg)
		}
	}
	t, cursor, values := p.t, p.t.function(call.Function).Cursor(positions), p.tuple(given)
	return func(next visit) visit {
		return func(f frame) bool {
			return cursor.Each(values(f), func(key []value.Value) bool {
				t.step(call)
				for _, result := range results {
					if f[result.outer] = key[result.inner]; t.isGone(key[result.inner]) {
						return true
					}
				}
				return next(f)
			})
		}
	}
}

// union hands on the bindings of each stage in turn, repeats included.
func union(stages []stage) stage {
	return func(next visit) visit {
		parts := make([]visit, len(stages))
		for i, stage := range stages {
			parts[i] = stage(next)
		}
		return func(f frame) bool {
			return !slices.ContainsFunc(parts, func(part visit) bool { return !part(f) })
		}
	}
}
