package resolve

import (
	"cmp"
	"slices"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/report"
	"github.com/vtcl-go/vtcl/internal/suggest"
)

// inferInputs finds the parameters that a pattern cannot bind. It starts from
// none, so that a recursive call binds what the other bodies bind, and passes
// each finding on to the callers.
func (r *resolver) inferInputs(g callGraph) {
	queued := make(map[*ast.Pattern]bool, len(g.patterns))
	for _, p := range g.patterns {
		queued[p] = true
	}
	for queue := slices.Clone(g.patterns); len(queue) > 0; queue = queue[1:] {
		p := queue[0]
		if queued[p] = false; !addInputs(p) {
			continue
		}
		for _, e := range g.in[p] {
			if !queued[e.from] {
				queued[e.from], queue = true, append(queue, e.from)
			}
		}
	}
}

// addInputs reports whether it has found a new input.
func addInputs(p *ast.Pattern) (changed bool) {
	for _, body := range p.Bodies {
		for _, param := range bodyFlow(p, body).causes(p.Params) {
			p.Inputs[param.Slot], changed = true, true
		}
	}
	return changed
}

// checkBindings reports the variables of a member that nothing binds.
func (r *resolver) checkBindings(m ast.Member) {
	var post *ast.PatternCall
	ast.Inspect(m, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.GTRule:
			r.checkPrecondition(n)
			post = n.Post
		case *ast.Pattern:
			for _, body := range n.Bodies {
				r.checkBody(n, body)
			}
		case *ast.Quantifier:
			r.checkHead(n)
		case *ast.PatternCall:
			if n == post { // it is built, not searched for
				return false
			}
			r.checkInputs(n, func(v *ast.Var) bool { return v.Kind == ast.VarWildcard || v.Kind == ast.VarInner },
				"pass a variable that has a value here")
		}
		return true
	})
}

// checkInputs reports each input of a call whose variable is unbound, and
// returns those variables.
func (r *resolver) checkInputs(call *ast.PatternCall, unbound func(*ast.Var) bool, hint string) (reported []*ast.Var) {
	given := func(i int) bool { v := ast.VarOf(call.Args[i]); return v == nil || !unbound(v) }
	for i, arg := range call.Args {
		if v := ast.VarOf(arg); isInput(call, i) && !given(i) && !slices.ContainsFunc(twins(call, i), given) {
			param := call.Pattern.Params[i]
			r.log.Errorf(arg, report.UnboundArgument, "%s has no value here, and pattern %s cannot bind its parameter %s",
				v.Name, call.Name, param.Name).Hint(hint+", or "+howToBind(call, param)).
				Note(param, "parameter %s", param.Name)
			reported = append(reported, v)
		}
	}
	return reported
}

func howToBind(call *ast.PatternCall, param *ast.Var) string {
	advice := "constrain " + param.Name + " in every body of " + call.Name.String()
	for _, body := range call.Pattern.Bodies {
		for _, c := range body.Constraints {
			find, ok := c.(*ast.FindConstraint)
			if ok && !isPositive(find) && slices.ContainsFunc(find.Call.Args, func(arg ast.Term) bool { return ast.VarOf(arg) == param }) {
				return advice + ", as with Type(" + param.Name + "): neg and # give it no values"
			}
		}
	}
	return advice
}

func (r *resolver) checkPrecondition(rule *ast.GTRule) {
	switch {
	case rule.Pre == nil:
	case rule.Trigger != nil:
		r.checkInputs(rule.Pre, func(*ast.Var) bool { return true }, "do without it")
	default:
		r.checkInputs(rule.Pre, func(v *ast.Var) bool { return v.Kind == ast.VarOut || v.Kind == ast.VarShared },
			"make it an in parameter of the gtrule")
	}
}

// explain reports each cause as the argument of one of the calls if it can, and
// returns the rest.
func (r *resolver) explain(causes []*ast.Var, calls []*ast.PatternCall, hint string) []*ast.Var {
	left := make(map[*ast.Var]bool, len(causes))
	for _, v := range causes {
		left[v] = true
	}
	for _, call := range calls {
		for _, v := range r.checkInputs(call, func(v *ast.Var) bool { return left[v] }, hint) {
			left[v] = false
		}
	}
	return slices.DeleteFunc(causes, func(v *ast.Var) bool { return !left[v] })
}

func (r *resolver) checkBody(p *ast.Pattern, body *ast.Body) {
	causes := bodyFlow(p, body).causes(body.Vars)
	if len(causes) == 0 {
		return
	}
	var calls []*ast.PatternCall
	eachCall(body, func(call *ast.PatternCall, _ string) { calls = append(calls, call) })
	for _, v := range causes {
		r.reported[v] = true
	}
	for _, v := range r.explain(causes, calls, "bind it with another constraint") {
		r.log.Errorf(v, report.UnbindableVariable, "nothing in this body binds %s", v.Name).FindHint(func() string {
			return cmp.Or(suggest.Hint(v.Name, ast.Names(body.Vars)),
				"give it a type or make it a parameter: check, neg and =/= only test what is bound")
		})
	}
}

func (r *resolver) checkHead(q *ast.Quantifier) {
	vars := make([]*ast.Var, len(q.Vars))
	for i, v := range q.Vars {
		vars[i] = v.Var
	}
	causes := headFlow(q).causes(vars)
	if len(causes) == 0 {
		return
	}
	var calls []*ast.PatternCall
	misspelt := false
	ast.Inspect(q.Cond, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.PatternCall:
			calls = append(calls, n)
		case *ast.VarRef:
			misspelt = misspelt || n.Var == nil
		}
		return true
	})
	if misspelt { // and reported, which most likely explains it
		return
	}
	hint := `pass it to a find (not under "!") or an asmfunction, or give it a range with in or below`
	if _, ok := q.Cond.(*ast.Apply); ok {
		hint = "a parameter is in unless it says otherwise: pass it for an out or inout parameter of the gtrule, or give it a range with in or below"
	}
	for _, v := range r.explain(causes, calls, "bind it with another find") {
		r.log.Errorf(v, report.UnbindableVariable, "nothing says what %s ranges over", v.Name).Hint(hint)
	}
}
