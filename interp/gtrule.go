package interp

import (
	"slices"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/lang/value"
)

// gtruleBody compiles what happens for one match: the postcondition, then the action.
func (s scope) gtruleBody(n *ast.GTRule) action {
	s = s.declare(n.Params...)
	for _, v := range n.Vars {
		if v.Kind == ast.VarShared {
			s = s.declare(v)
		}
	}
	t, act := s.t, action(succeed)
	if n.Action != nil {
		act = s.statement(n.Action)
	}
	if n.Post == nil {
		return act
	}
	post := s.postcondition(n)
	return func(f frame) bool {
		post.establish(f)
		if !t.triggers.anyLive() {
			return act(f)
		}
		return t.holdingFirings(func() bool { return act(f) })
	}
}

// An application is a compiled "apply r(args)". The match is found in the frame
// of the caller, which has a slot for each of the gtrule's inputs.
type application struct {
	*planner
	node  *ast.Apply
	slots map[*ast.Var]int      // by variable of the gtrule
	as    map[*ast.Var]*ast.Var // the quantified variable that one of those is

	assignments []assignment
	// fresh are inout variables that the match does not depend on. Each
	// application reads them anew, so that they can gather a result.
	fresh []transfer
}

// An assignment evaluates an argument.
type assignment struct {
	param *ast.Var
	arg   ast.Term
	value term
	slot  int
}

// application plans the head for the matches of a gtrule, sets the columns of
// q, and returns the action that applies the rule to the binding in a frame.
func (p *planner) application(n *ast.Apply, q *quantifier) action {
	a := &application{planner: p, node: n, slots: map[*ast.Var]int{}, as: map[*ast.Var]*ast.Var{}}
	quantified := slices.Clone(p.open)
	created := a.resultsOnly()
	p.close(created...)
	p.ranges = slices.DeleteFunc(p.ranges, func(v *ast.QuantifiedVar) bool { return slices.Contains(created, v.Var) })
	for !a.inputsReady() && p.listRange() {
		p.testRanges()
	}
	a.passArguments(created)
	matched := a.match()
	for p.testRanges(); p.listRange(); {
		p.testRanges()
	}

	for _, v := range quantified {
		if !slices.Contains(created, v) {
			q.columns = append(q.columns, v.Slot)
		}
	}
	q.keys = len(q.columns)
	for _, assigned := range a.assignments {
		varies := false
		eachVariable(assigned.arg, func(v *ast.Var) { varies = varies || slices.Contains(quantified, v) })
		if varies {
			matched = append(matched, assigned.slot)
		} else if a.isMatched(assigned.param) {
			q.needed = append(q.needed, assigned.slot)
		}
	}
	for _, slot := range matched {
		if !slices.Contains(q.columns, slot) {
			q.columns = append(q.columns, slot)
		}
	}
	if q.keys == 0 {
		q.keys = len(q.columns)
	}
	return a.run()
}

func (a *application) isMatched(v *ast.Var) bool { return offers(a.node.Rule.Pre, v) }

// resultsOnly returns the quantified variables that get no value before the
// postcondition or the action gives them one.
func (a *application) resultsOnly() []*ast.Var {
	return slices.DeleteFunc(slices.Clone(a.open), func(v *ast.Var) bool {
		ranged := slices.ContainsFunc(a.ranges, func(r *ast.QuantifiedVar) bool { return r.Var == v })
		written := false
		for i, param := range a.node.Rule.Params {
			if ast.VarOf(a.node.Args[i]) != v {
				continue
			}
			if a.isMatched(param) || param.Kind == ast.VarIn || param.Kind == ast.VarInOut && ranged {
				return true
			}
			written = true
		}
		return !written
	})
}

func (a *application) inputsReady() bool {
	for i, param := range a.node.Rule.Params {
		if (param.Kind == ast.VarIn || !a.isMatched(param)) && !a.isReady(a.node.Args[i]) {
			return false
		}
	}
	return true
}

// passArguments gives slots to the parameters, and adds the stage that evaluates the arguments.
func (a *application) passArguments(created []*ast.Var) {
	for i, param := range a.node.Rule.Params {
		arg := a.node.Args[i]
		v := ast.VarOf(arg)
		isQuantified := slices.ContainsFunc(a.planner.node.Vars, func(q *ast.QuantifiedVar) bool { return q.Var == v })
		switch {
		case slices.Contains(created, v):
		case isQuantified && (param.Kind != ast.VarOut || a.isMatched(param)):
			a.slots[param], a.as[param] = v.Slot, v
		case param.Kind != ast.VarOut:
			a.slots[param] = a.temporary()
			a.assignments = append(a.assignments, assignment{param, arg, a.term(arg), a.slots[param]})
			if param.Kind == ast.VarInOut && !a.isMatched(param) {
				a.fresh = append(a.fresh, transfer{v.Slot, param.Slot})
			}
		}
	}
	if len(a.assignments) == 0 {
		return
	}
	t, assignments, rule := a.t, a.assignments, a.node.Rule
	a.filter(func(f frame) bool {
		for i := range assignments {
			in := &assignments[i]
			if f[in.slot] = in.value(f); in.param.Kind == ast.VarIn && f[in.slot].Kind() == value.Undef {
				panic(errorAt(in.arg, codeUndefInput, "the in parameter %s of %s is given undef", in.param.Name, t.title(rule)).
					withHint("make it inout if the precondition may find its value"))
			}
		}
		return true
	})
}

// match adds the search for the precondition, and returns the slots that it fills.
func (a *application) match() (filled []int) {
	pre := a.node.Rule.Pre
	args, vars := make([]argument, len(pre.Args)), make([]*ast.Var, len(pre.Args))
	for i, n := range pre.Args {
		v := ast.VarOf(n)
		if v == nil {
			args[i] = argument{a.term(n), noSlot}
			continue
		}
		slot, known := a.slots[v]
		if !known {
			slot = a.temporary()
			a.slots[v] = slot
		}
		switch quantified := a.as[v]; {
		case a.isOpen(quantified):
			args[i], vars[i] = argument{nil, slot}, quantified
		case quantified != nil || v.Kind == ast.VarIn:
			args[i] = argument{inSlot(slot), noSlot}
			continue
		case v.Kind == ast.VarInOut:
			args[i] = argument{inSlot(slot), slot}
		default:
			args[i] = argument{nil, slot}
		}
		filled = append(filled, slot)
	}
	a.search(pre, args, vars)
	return filled
}

func (a *application) run() action {
	t, r, from, fresh := a.t, a.t.routine(a.node.Rule), caller{a.node, a.nesting + 1}, a.fresh
	var inputs, results []transfer
	for _, v := range r.inputs {
		if slot, ok := a.slots[v]; ok {
			inputs = append(inputs, transfer{slot, v.Slot})
		}
	}
	for i, param := range a.node.Rule.Params {
		if param.Kind != ast.VarIn {
			results = append(results, transfer{ast.VarOf(a.node.Args[i]).Slot, param.Slot})
		}
	}
	return func(f frame) bool {
		callee := r.newFrame()
		for _, input := range inputs {
			callee[input.inner] = f[input.outer]
		}
		for _, input := range fresh {
			if callee[input.inner].Kind() != value.Undef { // else it acts as out throughout
				callee[input.inner] = f[input.outer]
			}
		}
		ok := t.finishCall(r, f, callee, from, results)
		t.settle()
		return ok
	}
}
