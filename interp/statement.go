package interp

import (
	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/lang/value"
)

func (s scope) statement(n ast.Stmt) action {
	s.nesting++
	switch n := n.(type) {
	case *ast.Block:
		return s.block(n)
	case *ast.Let:
		return s.let(n)
	}
	if s.t.observer == nil {
		return s.step(n)
	}
	s.nesting++
	return s.t.observer.statement(s, n, s.step(n))
}

// step compiles a statement that counts as a step.
func (s scope) step(n ast.Stmt) action {
	t := s.t
	switch n := n.(type) {
	case *ast.Skip:
		return func(frame) bool { t.step(n); return true }
	case *ast.Fail:
		return func(frame) bool { t.step(n); return t.fail(n) }
	case *ast.Update:
		return s.update(n)
	case *ast.Print:
		return s.print(n)
	case *ast.Log:
		return s.log(n)
	case *ast.CallRule:
		return s.callRule(n)
	case *ast.CallNative:
		call := s.term(n.Call)
		return func(f frame) bool { t.step(n); call(f); return t.settle() }
	case *ast.If:
		return s.conditional(n)
	case *ast.Try:
		return s.try(n)
	case *ast.Iterate:
		return s.iterate(n)
	case *ast.Quantifier:
		return s.quantifier(n)
	}
	change := s.manipulation(n)
	return func(f frame) bool { t.step(n); change(f); return t.settle() }
}

// fail notes where a failure starts, and returns false.
func (t *Thread) fail(at ast.Stmt) bool {
	t.failedAt = at
	if t.observer != nil {
		t.observer.emit(Event{Kind: Failure, Site: t.observer.siteOf(at)})
	}
	return false
}

func succeed(frame) bool { return true }

// optional compiles a statement that may be nil.
func (s scope) optional(n ast.Stmt) action {
	if n == nil {
		return succeed
	}
	return s.statement(n)
}

func (s scope) block(n *ast.Block) action {
	parts := make([]action, len(n.Stmts))
	for i, stmt := range n.Stmts {
		parts[i] = s.statement(stmt)
	}
	switch t := s.t; {
	case len(parts) == 1:
		return parts[0]
	case n.Kind == ast.Random && len(parts) > 0:
		return func(f frame) bool { return parts[t.random.IntN(len(parts))](f) }
	}
	return func(f frame) bool {
		for _, part := range parts {
			if !part(f) {
				return false
			}
		}
		return true
	}
}

func (s scope) let(n *ast.Let) action {
	type definition struct {
		slot  int
		value term
	}
	defs := make([]definition, len(n.Defs))
	for i, def := range n.Defs {
		defs[i] = definition{def.Var.Slot, s.term(def.Value)}
		s = s.declare(def.Var)
	}
	body := s.statement(n.Body)
	return func(f frame) bool {
		for _, def := range defs {
			f[def.slot] = def.value(f)
		}
		return body(f)
	}
}

func (s scope) update(n *ast.Update) action {
	if call, ok := n.Target.(*ast.Call); ok {
		return s.updateFunction(n, call)
	}
	t, slot, newValue := s.t, ast.VarOf(n.Target).Slot, s.term(n.Value)
	return func(f frame) bool {
		t.step(n)
		f[slot] = newValue(f)
		return true
	}
}

func (s scope) conditional(n *ast.If) action {
	t, cond, then, otherwise := s.t, s.term(n.Cond), s.statement(n.Then), s.optional(n.Else)
	return func(f frame) bool {
		t.step(n)
		switch holds := cond(f); {
		case holds.Bool():
			return then(f)
		case holds.Kind() != value.Boolean:
			panic(t.notCondition(n.Cond, holds))
		}
		return otherwise(f)
	}
}

func (t *Thread) notCondition(at ast.Term, got value.Value) *abort {
	a := t.wrongKind(at, got, "true or false")
	if got.Kind() == value.Undef {
		a.hint = `test a value that may be unset with "== true" or "!= undef" first`
	}
	return a
}

func (s scope) try(n *ast.Try) action {
	t, body, otherwise := s.t, s.statement(n.Body), s.optional(n.Else)
	return func(f frame) bool {
		t.step(n)
		return body(f) || otherwise(f)
	}
}

func (s scope) iterate(n *ast.Iterate) action {
	t, owner, body := s.t, s.member, s.statement(n.Body)
	return func(f frame) bool {
		index := t.beginLoop(n, owner)
		for t.step(n); body(f); t.step(n) {
			t.loops[index].rounds++
		}
		t.endLoop(index)
		return true
	}
}
