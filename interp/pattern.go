package interp

import (
	"strings"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/matcher"
)

// pattern returns a pattern in the form that matchers take.
func (t *Thread) pattern(p *ast.Pattern) *matcher.Pattern {
	lowered := t.lower(p)
	if err := matcher.Normalize(lowered); err != nil {
		panic(errorAt(p.Name, codeUnmatchablePattern, "%v", err))
	}
	return lowered
}

// lower translates a pattern and those that it calls.
func (t *Thread) lower(p *ast.Pattern) *matcher.Pattern {
	lowered := t.patterns[p]
	if lowered != nil {
		return lowered
	}
	lowered = &matcher.Pattern{Name: t.nameOf(p), Params: ast.Names(p.Params), Shareable: p.Shareable, Pos: p.Name.Pos()}
	t.patterns[p] = lowered
	for _, body := range p.Bodies {
		b := bodyBuilder{t: t, pattern: p, source: body}
		b.Locals = ast.Names(body.Vars[len(p.Params):])
		for _, b.current = range body.Constraints {
			b.constraint()
		}
		lowered.Bodies = append(lowered.Bodies, b.Body)
	}
	return lowered
}

// A bodyBuilder translates one body. A variable's slot is its matcher.Var.
type bodyBuilder struct {
	matcher.Body
	t       *Thread
	pattern *ast.Pattern
	source  *ast.Body
	current ast.Constraint
}

// add adds a constraint that stands for all or part of the current one.
func (b *bodyBuilder) add(c matcher.Constraint) {
	span := b.current.Loc()
	c.Pos, c.Text = span.Pos(), strings.TrimSuffix(oneLine(span.Text()), ";")
	b.Constraints = append(b.Constraints, c)
}

func oneLine(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = strings.TrimSpace(line)
	}
	return strings.Join(lines, " ")
}

// newLocal adds a variable with no name.
func (b *bodyBuilder) newLocal() matcher.Var {
	b.Locals = append(b.Locals, "")
	return matcher.Var(len(b.pattern.Params) + len(b.Locals) - 1)
}

// operands returns a variable for each term, which for an element constant is a new one.
func (b *bodyBuilder) operands(terms ...ast.Term) []matcher.Var {
	vars := make([]matcher.Var, len(terms))
	for i, operand := range terms {
		switch operand := operand.(type) {
		case *ast.VarRef:
			vars[i] = matcher.Var(operand.Var.Slot)
		case *ast.ElemRef:
			vars[i] = b.newLocal()
			b.add(matcher.Constraint{Kind: matcher.Constant, Vars: vars[i : i+1], Element: b.t.elements[operand]})
		default:
			vars[i] = b.computed(operand)
		}
	}
	return vars
}

func (b *bodyBuilder) constraint() {
	switch c := b.current.(type) {
	case *ast.EntityConstraint:
		b.add(matcher.Constraint{Kind: matcher.Entity, Vars: b.operands(c.Entity), Element: b.t.elements[c.Type]})
		if c.Range != nil {
			b.add(matcher.Constraint{Kind: containment(c.Range), Vars: b.operands(c.Entity, c.Range.Container)})
		}
	case *ast.RelationConstraint:
		b.add(matcher.Constraint{Kind: matcher.Relation, Vars: b.operands(c.Relation, c.From, c.To), Element: b.t.elements[c.Type]})
	case *ast.LinkConstraint:
		if c.Subtype {
			b.add(matcher.Constraint{Kind: matcher.SupertypeOf, Vars: b.operands(c.Upper, c.Lower)})
		} else {
			b.add(matcher.Constraint{Kind: matcher.InstanceOf, Vars: b.operands(c.Lower, c.Upper)})
		}
	case *ast.CompareConstraint:
		kind := matcher.Unequal
		if c.Equal {
			kind = matcher.Equal
		}
		b.add(matcher.Constraint{Kind: kind, Vars: b.operands(c.Left, c.Right)})
	case *ast.FindConstraint:
		call := b.call(matcher.Call, c.Call)
		if c.Negated {
			call.Kind = matcher.Neg
		} else if c.Count != nil {
			call.Kind, call.Result = matcher.Count, matcher.Var(c.Count.Var.Slot)
		}
		b.add(call)
	case *ast.CheckConstraint:
		b.check(c.Cond)
	}
}

func (b *bodyBuilder) call(kind matcher.Kind, n *ast.PatternCall) matcher.Constraint {
	return matcher.Constraint{Kind: kind, Vars: b.operands(n.Args...), Pattern: b.t.lower(n.Pattern)}
}

func containment(r *ast.Range) matcher.Kind {
	if r.Below {
		return matcher.Below
	}
	return matcher.In
}
