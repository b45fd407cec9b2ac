package interp

import (
	"slices"

	"github.com/vtcl-go/vtcl/internal/ast"
)

// A routine is a rule or a gtrule, which is compiled when it first needs a frame.
type routine struct {
	t      *Thread
	member ast.Member
	name   string
	inputs []*ast.Var // those that have a value when the body starts

	body  action
	size  int
	spare []frame
}

// An activation is a call in progress.
type activation struct {
	routine *routine
	frame   frame
	site    ast.Node // nil if no statement has made the call
}

// A caller is a place from which a routine is called.
type caller struct {
	site    ast.Node
	nesting int
}

func (t *Thread) routine(member ast.Member) *routine {
	r := t.routines[member]
	if r == nil {
		r = &routine{t: t, member: member, name: t.nameOf(member)}
		switch member := member.(type) {
		case *ast.Rule:
			r.inputs = member.Params
		case *ast.GTRule:
			r.inputs = slices.Clone(member.Params)
			for _, arg := range member.Pre.Args {
				if v := ast.VarOf(arg); v != nil && !slices.Contains(r.inputs, v) {
					r.inputs = append(r.inputs, v)
				}
			}
		}
		t.routines[member] = r
	}
	return r
}

// newFrame returns a frame in which all is undef.
func (r *routine) newFrame() frame {
	if last := len(r.spare) - 1; last >= 0 {
		f := r.spare[last]
		r.spare = r.spare[:last]
		return f
	}
	if r.body == nil {
		r.compile()
	}
	return make(frame, r.size)
}

func (r *routine) release(f frame) {
	clear(f)
	r.spare = append(r.spare, f)
}

func (r *routine) compile() {
	var s scope
	switch member := r.member.(type) {
	case *ast.Rule:
		s = r.t.newScope(member, len(member.Vars))
		r.body = s.declare(member.Params...).statement(member.Body)
	case *ast.GTRule:
		s = r.t.newScope(member, len(member.Vars))
		r.body = s.gtruleBody(member)
	}
	r.size = *s.size
}

// invoke runs a routine on a frame that holds its inputs.
func (t *Thread) invoke(r *routine, f frame, from caller) bool {
	if t.nesting += from.nesting; len(t.calls) == maxCalls || t.nesting > maxNesting {
		panic(t.blameRepetition(errorAt(from.site, codeCallDepth, "calls are nested too deeply").
			withHint("give the recursion an end, or use iterate")))
	}
	t.calls = append(t.calls, activation{r, f, from.site})
	var ok bool
	if t.observer == nil {
		ok = r.body(f)
	} else {
		ok = t.observer.call(r, f, from.site)
	}
	t.calls = t.calls[:len(t.calls)-1]
	t.nesting -= from.nesting
	return ok
}

// A transfer copies a variable between the frames of a caller and its callee.
type transfer struct{ outer, inner int }

func (s scope) callRule(n *ast.CallRule) action {
	type input struct {
		slot int
		arg  term
	}
	var inputs []input
	var results []transfer
	for i, param := range n.Rule.Params {
		if param.Kind != ast.VarOut {
			inputs = append(inputs, input{param.Slot, s.term(n.Args[i])})
		}
		if param.Kind != ast.VarIn {
			results = append(results, transfer{s.slot(ast.VarOf(n.Args[i])), param.Slot})
		}
	}
	t, r, from := s.t, s.t.routine(n.Rule), caller{n, s.nesting + 1}
	return func(f frame) bool {
		t.step(n)
		callee := r.newFrame()
		for _, in := range inputs {
			callee[in.slot] = in.arg(f)
		}
		return t.finishCall(r, f, callee, from, results)
	}
}

// finishCall runs a routine, and on success copies its results to the caller.
func (t *Thread) finishCall(r *routine, f, callee frame, from caller, results []transfer) bool {
	ok := t.invoke(r, callee, from)
	if ok {
		for _, result := range results {
			f[result.outer] = callee[result.inner]
		}
	}
	r.release(callee)
	return ok
}
