package syntax

import (
	"strconv"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/lang/internal/report"
)

func (b *builder) member(m *member) ast.Member {
	b.broken = false
	span, def := b.over(m.Tokens), m.Definition
	switch {
	case def.Rule != nil:
		return b.rule(b.decl(span, m.Annotations, def.Rule.Signature.Name), def.Rule)
	case def.GTRule != nil:
		return b.gtrule(b.decl(span, m.Annotations, def.GTRule.Signature.Name), def.GTRule)
	case def.Function != nil:
		return b.asmfunction(b.decl(span, m.Annotations, def.Function.Name), def.Function)
	}
	return b.pattern(b.decl(span, m.Annotations, def.Pattern.Signature.Name), def.Pattern)
}

func (b *builder) decl(span ast.Span, annotations []*annotation, name lexer.Token) ast.Decl {
	return ast.Decl{Span: span, Name: b.simpleName(name), Annotations: b.annotations(annotations), Doc: b.doc(span.Start)}
}

func (b *builder) annotations(list []*annotation) ast.Annotations {
	return all(list, func(a *annotation) *ast.Annotation {
		return &ast.Annotation{Span: b.over(a.Tokens), Name: b.plain(a.Name), Args: all(a.Args, b.setting)}
	})
}

func (b *builder) setting(s *setting) *ast.AnnotationArg {
	key, tokens := b.plain(s.Key), s.Value.Tokens
	value := b.plain(tokens[0])
	if len(tokens) > 1 { // a sign and a number
		value = ast.Ident{Span: b.over(tokens), Name: value.Name + tokens[1].Value}
	}
	return &ast.AnnotationArg{Span: b.span(key.Start, value.End), Key: key, Value: value}
}

// plain returns a token's text without quotes.
func (b *builder) plain(t lexer.Token) ast.Ident {
	text := t.Value
	switch Kind(t.Type) {
	case String:
		text = b.unquote(b.at(t))
	case Name:
		if text == "''" {
			text = ""
		} else {
			text = b.qname(t).String()
		}
	}
	return ast.Ident{Span: b.at(t), Name: text}
}

func (b *builder) variable(v *variable, kind ast.VarKind) *ast.Var {
	return &ast.Var{Ident: b.variableName(v.Name), Kind: kind, Type: b.declaredType(v.Type)}
}

func (b *builder) params(list []*param) []*ast.Var {
	return all(list, func(p *param) *ast.Var {
		switch p.Direction {
		case "out":
			return b.variable(p.Variable, ast.VarOut)
		case "inout":
			return b.variable(p.Variable, ast.VarInOut)
		}
		return b.variable(p.Variable, ast.VarIn)
	})
}

func (b *builder) rule(decl ast.Decl, r *rule) *ast.Rule {
	built := &ast.Rule{Decl: decl, Params: b.params(r.Signature.Params), Body: b.stmt(r.Body)}
	if b.broken {
		built.Broken, built.Body = true, nil
	}
	return built
}

func (b *builder) gtrule(decl ast.Decl, r *gtrule) *ast.GTRule {
	built := &ast.GTRule{Decl: decl, Params: b.params(r.Signature.Params), Pre: b.condition(r.Pre), Post: b.condition(r.Post)}
	if r.Action != nil {
		built.Action = &ast.Block{Span: b.over(r.Action.Tokens), Stmts: all(r.Action.Stmts, b.stmt)}
	}
	if b.broken {
		built.Broken, built.Pre, built.Post, built.Action = true, nil, nil, nil
	}
	return built
}

func (b *builder) condition(c *condition) *ast.PatternCall {
	switch {
	case c == nil:
		return nil
	case c.Find != nil:
		return b.patternCall(c.Tokens[0].Pos.Offset, c.Find)
	}
	return b.inline(c.Inline)
}

func (b *builder) asmfunction(decl ast.Decl, f *asmfunction) *ast.AsmFunction {
	built := &ast.AsmFunction{
		Decl:       decl,
		NumParams:  len(f.Shape.Params),
		ParamTypes: all(f.Shape.Params, b.declaredType),
		ResultType: b.declaredType(f.Shape.Result),
	}
	if number := f.Shape.Arity; number != nil {
		arity, err := strconv.ParseUint(number.Value, 10, arityBits)
		if err != nil {
			b.breakf(b.at(*number), report.BadLiteral, "the arity must be a whole number below %d", 1<<arityBits)
		}
		built.NumParams = int(arity)
	}
	built.Entries = all(f.Entries, func(e *entry) *ast.Entry {
		return &ast.Entry{Span: b.over(e.Tokens), Keys: b.terms(&e.Keys), Value: b.term(e.Value)}
	})
	if b.broken {
		built.Broken, built.Entries = true, nil
	}
	return built
}
