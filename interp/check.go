package interp

import (
	"slices"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/lang/value"
	"github.com/vtcl-go/vtcl/matcher"
)

// A checkBuilder turns terms of a pattern body into a matcher.Func. The Func's
// frame holds its arguments, in their order.
type checkBuilder struct {
	body  *bodyBuilder
	scope scope
	vars  []*ast.Var // the first arguments
	args  []matcher.Var
}

func (b *bodyBuilder) newCheck(first ast.Term) *checkBuilder {
	c := &checkBuilder{body: b, scope: b.t.newScope(b.pattern, 0)}
	c.scope.check, c.scope.slots = c, map[*ast.Var]int{}
	eachVariable(first, func(v *ast.Var) {
		if !c.covers(v) {
			c.vars, c.scope.slots[v] = append(c.vars, v), c.addArgument(matcher.Var(v.Slot))
		}
	})
	return c
}

func (c *checkBuilder) covers(v *ast.Var) bool {
	return v.Kind == ast.VarWildcard || slices.Contains(c.vars, v)
}

func (c *checkBuilder) addArgument(v matcher.Var) (slot int) {
	c.args = append(c.args, v)
	return len(c.args) - 1
}

// check adds a constraint for each run of conjuncts that needs no more
// variables than its first, so that each can be tested as early as possible.
func (b *bodyBuilder) check(cond ast.Term) {
	for conjuncts := appendConjuncts(nil, cond); len(conjuncts) > 0; {
		if not, ok := conjuncts[0].(*ast.Unary); ok && not.Op == ast.Not && isPlainFind(not.Operand) {
			b.add(b.call(matcher.Neg, not.Operand.(*ast.PatternCall)))
			conjuncts = conjuncts[1:]
			continue
		}
		c, covered := b.newCheck(conjuncts[0]), true
		var parts []term
		var taken []ast.Term
		for covered && len(conjuncts) > 0 {
			eachVariable(conjuncts[0], func(v *ast.Var) { covered = covered && c.covers(v) })
			if covered {
				parts, taken = append(parts, c.scope.term(conjuncts[0])), append(taken, conjuncts[0])
				conjuncts = conjuncts[1:]
			}
		}
		b.add(matcher.Constraint{Kind: matcher.Check, Vars: c.args, Hints: c.hints(taken), Func: c.function(func(f frame) matcher.Value {
			for _, part := range parts {
				if !part(f).Bool() {
					return matcher.Free
				}
			}
			return matcher.Holds
		})})
	}
}

// hints returns one for each side of a conjunct "value(V) == term" or "name(V) == term".
func (c *checkBuilder) hints(conjuncts []ast.Term) (hints []matcher.Hint) {
	for _, conjunct := range conjuncts {
		if equal, ok := conjunct.(*ast.Binary); ok && equal.Op == ast.Eq {
			hints = c.appendHint(c.appendHint(hints, equal.Left, equal.Right), equal.Right, equal.Left)
		}
	}
	return hints
}

func (c *checkBuilder) appendHint(hints []matcher.Hint, read, wanted ast.Term) []matcher.Hint {
	call, ok := read.(*ast.Call)
	if !ok || call.Builtin != ast.FnValue && call.Builtin != ast.FnName {
		return hints
	}
	subject := ast.VarOf(call.Args[0])
	usable := slices.Contains(c.vars, subject)
	ast.Inspect(wanted, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.VarRef:
			usable = usable && n.Var != subject
		case *ast.Literal:
			usable = usable && (n != wanted || n.Str != "") // all objects have that value
		case *ast.PatternCall:
			usable = false
		}
		return usable
	})
	if !usable {
		return hints
	}
	var text value.Value
	compiled := c.scope.term(wanted)
	evaluate := c.function(func(f frame) matcher.Value { text = compiled(f); return matcher.Holds })
	return append(hints, matcher.Hint{Arg: c.scope.slot(subject), OfName: call.Builtin == ast.FnName, Text: func(args []matcher.Value) (string, bool) {
		if _, err := evaluate(args, nil); err != nil || text.Kind() == value.String {
			return text.Text(), err == nil
		}
		return text.Kind().String(), true // no text equals it, so any rare one will do
	}})
}

// computed returns a variable that takes the element which a term gives.
func (b *bodyBuilder) computed(n ast.Term) matcher.Var {
	c, t, result := b.newCheck(n), b.t, b.newLocal()
	compiled := c.scope.term(n)
	b.add(matcher.Constraint{Kind: matcher.Eval, Vars: c.args, Result: result, Func: c.function(func(f frame) matcher.Value {
		v := compiled(f)
		if v.Kind() != value.Element && v.Kind() != value.Undef {
			panic(t.notElement(n, v))
		}
		e := v.Element(t.space)
		t.reads.NoteElement(e)
		return matcher.ElementValue(e)
	})})
	return result
}

// isPlainFind reports whether a term is a find that a constraint can stand for.
func isPlainFind(n ast.Term) bool {
	call, ok := n.(*ast.PatternCall)
	return ok && !slices.ContainsFunc(call.Args, func(arg ast.Term) bool {
		_, isConstant := arg.(*ast.ElemRef)
		return !isConstant && ast.VarOf(arg) == nil
	})
}

// exists leaves a plain find to the matcher, which passes the answer as one more argument.
func (c *checkBuilder) exists(n *ast.PatternCall) term {
	call := c.body.call(matcher.Exists, n)
	call.Result = c.body.newLocal()
	c.body.add(call)
	slot := c.addArgument(call.Result)
	return func(f frame) value.Value { return value.OfBool(f[slot].Int() != 0) }
}

// function wraps compiled code. No abort may pass through a matcher, which
// decides by itself whether an error counts.
func (c *checkBuilder) function(evaluate func(frame) matcher.Value) matcher.Func {
	t, f := c.body.t, make(frame, len(c.args))
	pattern, vars := c.body.pattern, c.vars
	return func(args []matcher.Value, reads *matcher.Reads) (_ matcher.Value, err error) {
		for i, arg := range args {
			f[i] = t.decode(arg)
		}
		outer := t.reads
		t.reads = reads
		defer func() {
			t.reads = outer
			if a := caught(recover()); a != nil {
				a.notes = append(a.notes, diag.Note{Message: "in " + t.title(pattern) + t.describeValues(vars, f)})
				err = a
			}
		}()
		return evaluate(f), nil
	}
}
