package syntax

import (
	"strings"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/report"
)

func (p *pattern) build(b *builder, span ast.Span, list annotations) ast.Member {
	return b.pattern(span, list, p)
}

func (b *builder) pattern(span ast.Span, list annotations, p *pattern) *ast.Pattern {
	sig := &p.Signature
	built := &ast.Pattern{Decl: b.decl(span, list, sig.name()), Shareable: p.Tokens[0].Value == "shareable", Params: b.patternParams(sig.Params)}
	built.Bodies = all(p.Bodies, func(body *body) *ast.Body {
		return &ast.Body{Span: b.over(body.Tokens), Constraints: all(body.Constraints, b.constraint)}
	})
	if b.broken {
		built.Broken, built.Bodies = true, nil
	}
	return built
}

func (b *builder) patternParams(list []*param) []*ast.Var {
	return all(list, func(p *param) *ast.Var {
		v := b.variable(&p.Variable, ast.VarParam)
		if len(p.Tokens) > len(p.Variable.Tokens) {
			b.log.Errorf(v, report.Syntax, "the parameter of a pattern has no direction").
				Hint("remove " + p.Tokens[0].Value + "; each call decides which parameters it gives")
		}
		if v.Type != nil {
			b.breakf(v.Type, report.Syntax, "the parameter of a pattern has no type").
				Hint("state it in the body: " + v.Type.String() + "(" + v.Name + ");")
		}
		return v
	})
}

// inline builds a pattern that is defined where it is called.
func (b *builder) inline(in *inline) *ast.PatternCall {
	span := b.over(in.Tokens)
	p := b.pattern(span, in.Annotations, in.Pattern.parsed)
	return &ast.PatternCall{
		Span:    span,
		Name:    ast.QName{Span: p.Name.Span, Parts: []ast.Ident{p.Name}},
		Args:    all(p.Params, func(v *ast.Var) ast.Term { return &ast.VarRef{Ident: v.Ident} }),
		Inline:  true,
		Pattern: p,
	}
}

// patternCall builds a call whose "find" is at offset start.
func (b *builder) patternCall(start int, c *call) *ast.PatternCall {
	return &ast.PatternCall{Span: b.span(start, b.over(c.Args.Tokens).End), Name: b.qname(c.name()), Args: b.terms(&c.Args)}
}

func (b *builder) constraint(c *constraint) ast.Constraint {
	span := b.over(c.Tokens)
	switch {
	case c.Neg != nil && c.Neg.Find != nil:
		return &ast.FindConstraint{Span: span, Negated: true, Call: b.patternCall(c.Tokens[1].Pos.Offset, c.Neg.Find)}
	case c.Neg != nil:
		return &ast.FindConstraint{Span: span, Negated: true, Call: b.inline(c.Neg.Inline)}
	case c.Find != nil:
		find := &ast.FindConstraint{Span: span, Call: b.patternCall(span.Start, &c.Find.Call)}
		if c.Find.Count != nil {
			find.Count = &ast.VarRef{Ident: b.variableName(*c.Find.Count)}
		}
		return find
	case c.Check != nil:
		return &ast.CheckConstraint{Span: span, Cond: b.term(c.Check)}
	case c.Claim.Args == nil:
		return &ast.CompareConstraint{Span: span, Equal: c.Tokens[1].Value == "=", Left: b.atom(c.Tokens[0]), Right: b.term(c.Claim.Other)}
	}
	return b.typeConstraint(span, &call{c.Tokens, *c.Claim.Args}, b.container(c.Claim.Range))
}

func (b *builder) typeConstraint(span ast.Span, c *call, within *ast.Range) ast.Constraint {
	args := c.Args.Terms
	if within != nil && len(args) > 1 {
		b.breakf(within, report.Syntax, `only an entity can be "in" or "below" something`)
	}
	switch {
	case (c.name().Value == "new" || c.name().Value == "delete") && len(args) == 1 && args[0].Operands != nil:
		b.log.Errorf(b.at(c.name()), report.Syntax, "%s is a statement, and a pattern only describes", c.name().Value).
			Hint("a postcondition creates what it states and the precondition lacks, and deletes the parameters that it leaves out")
	case isLink(c.name().Value):
		if link, ok := b.link(c); ok {
			return &ast.LinkConstraint{Span: span, Link: link}
		}
	case !b.takesTypeArguments(c):
	case len(args) == 1:
		return &ast.EntityConstraint{Span: span, Type: b.typeRef(c.name(), "entity"), Entity: b.variableArg(args[0]), Range: within}
	default:
		return &ast.RelationConstraint{
			Span: span, Type: b.typeRef(c.name(), "relation"),
			Relation: b.variableArg(args[0]), From: b.term(args[1]), To: b.term(args[2]),
		}
	}
	b.broken = true
	return nil
}

// takesTypeArguments checks that a call is "type(V)" or "type(R, from, to)".
func (b *builder) takesTypeArguments(c *call) bool {
	switch {
	case c.name().Value == "entity":
		return b.takes(c, 1, 1, "entity(V)")
	case c.name().Value == "relation":
		return b.takes(c, 3, 3, "relation(R, From, To)")
	case len(c.Args.Terms) == 1:
		return true
	case strings.Contains(c.name().Value, "."):
		return b.takes(c, 3, 3, "%(R, From, To) for a relation, where R may be _, or %(V) for an entity; a pattern needs find before it")
	}
	return b.takes(c, 3, 3, "find %(...) for a pattern, %(V) for an entity, or %(R, From, To) for a relation")
}

func isLink(keyword string) bool {
	return keyword == "instanceOf" || keyword == "typeOf" || keyword == "subtypeOf" || keyword == "supertypeOf"
}

func (b *builder) link(c *call) (ast.Link, bool) {
	if !b.takes(c, 2, 2, "%(A, B)") {
		return ast.Link{}, false
	}
	keyword, ends := c.name().Value, b.terms(&c.Args)
	link := ast.Link{Subtype: keyword == "subtypeOf" || keyword == "supertypeOf", Lower: ends[0], Upper: ends[1]}
	if keyword == "typeOf" || keyword == "supertypeOf" {
		link.Lower, link.Upper = link.Upper, link.Lower
	}
	return link, true
}

func (b *builder) container(c *container) *ast.Range {
	if c == nil {
		return nil
	}
	return &ast.Range{Span: b.over(c.Tokens), Below: c.Tokens[0].Value == "below", Container: b.term(c.Term)}
}
