package syntax

import (
	"strconv"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/report"
	"github.com/vtcl-go/vtcl/internal/scan"
)

// A memberForm is the production of one kind of member.
type memberForm interface {
	build(*builder, ast.Span, annotations) ast.Member
}

func (b *builder) member(m *member) ast.Member {
	b.broken = false
	return m.Kind.form.build(b, b.over(m.Tokens), m.Annotations)
}

func (b *builder) decl(span ast.Span, list annotations, name lexer.Token) ast.Decl {
	return ast.Decl{Span: span, Name: b.simpleName(name), Annotations: b.annotations(list), Doc: b.doc(span.Start)}
}

func (b *builder) annotations(list annotations) ast.Annotations {
	return all(list.List, func(a *annotation) *ast.Annotation {
		return &ast.Annotation{Span: b.over(a.Tokens), Name: b.plain(a.Tokens[1]), Args: all(a.Args, b.setting)}
	})
}

func (b *builder) setting(s *setting) *ast.AnnotationArg {
	key, tokens := b.plain(s.Tokens[0]), s.Value.Tokens
	value := b.plain(tokens[0])
	if len(tokens) > 1 { // a sign and a number
		value = ast.Ident{Span: b.over(tokens), Name: value.Name + tokens[1].Value}
	}
	return &ast.AnnotationArg{Span: b.span(key.Start, value.End), Key: key, Value: value}
}

// plain returns a token's text without quotes.
func (b *builder) plain(t lexer.Token) ast.Ident {
	text := t.Value
	switch scan.Kind(t.Type) {
	case scan.String:
		text = b.unquote(b.at(t))
	case scan.Name:
		if text == "''" {
			text = ""
		} else {
			text = b.qname(t).String()
		}
	}
	return ast.Ident{Span: b.at(t), Name: text}
}

func (b *builder) variable(v *variable, kind ast.VarKind) *ast.Var {
	return &ast.Var{Ident: b.variableName(v.Tokens[0]), Kind: kind, Type: b.declaredType(v.Type)}
}

func (b *builder) params(list []*param) []*ast.Var {
	return all(list, func(p *param) *ast.Var {
		switch p.Tokens[0].Value {
		case "out":
			return b.variable(&p.Variable, ast.VarOut)
		case "inout":
			return b.variable(&p.Variable, ast.VarInOut)
		}
		return b.variable(&p.Variable, ast.VarIn)
	})
}

func (r *rule) build(b *builder, span ast.Span, list annotations) ast.Member {
	sig := &r.Signature
	built := &ast.Rule{Decl: b.decl(span, list, sig.name()), Params: b.params(sig.Params), Body: b.stmt(r.Body)}
	if b.broken {
		built.Broken, built.Body = true, nil
	}
	return built
}

func (r *gtrule) build(b *builder, span ast.Span, list annotations) ast.Member {
	sig := &r.Signature
	built := &ast.GTRule{Decl: b.decl(span, list, sig.name()), Params: b.params(sig.Params), Pre: b.condition(r.Pre), Post: b.condition(r.Post)}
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

func (f *asmfunction) build(b *builder, span ast.Span, list annotations) ast.Member {
	built := &ast.AsmFunction{
		Decl:       b.decl(span, list, f.Name),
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
