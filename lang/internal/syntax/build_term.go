package syntax

import (
	"slices"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/scan"
)

// BinaryOp returns the binary operator that is written as text, if there is one.
func BinaryOp(text string) (ast.Op, bool) {
	for op := ast.Or; op <= ast.Mod; op++ {
		if op.String() == text {
			return op, true
		}
	}
	return 0, false
}

func (b *builder) terms(args *arguments) []ast.Term { return all(args.Terms, b.term) }

// term returns nil for nil.
func (b *builder) term(t *term) ast.Term {
	switch {
	case t == nil:
		return nil
	case t.Operands == nil:
		return b.atom(t.Tokens[0])
	}
	return b.binary(&chain{t.Operands, t.Tokens}, 0)
}

// A chain is what is left of a flat term.
type chain struct {
	operands []*operand
	tokens   []lexer.Token
}

// binary takes operands off the chain while the operators between them bind
// tighter than precedence.
func (b *builder) binary(rest *chain, precedence int) ast.Term {
	tokens, first := rest.tokens, rest.operands[0]
	rest.operands, rest.tokens = rest.operands[1:], rest.tokens[len(first.Tokens):]
	left := b.operand(first)
	for len(rest.operands) > 0 {
		symbol := rest.tokens[0]
		op, _ := BinaryOp(symbol.Value)
		if op.Precedence() <= precedence {
			break
		}
		rest.tokens = rest.tokens[1:]
		right := b.binary(rest, op.Precedence())
		span := b.over(tokens[:len(tokens)-len(rest.tokens)])
		left = &ast.Binary{Span: span, Op: op, OpSpan: b.at(symbol), Left: left, Right: right}
	}
	return left
}

func (b *builder) operand(o *operand) ast.Term {
	signs := o.Tokens[:len(o.Tokens)-len(o.Primary.Tokens)]
	var built ast.Term
	if last := len(signs) - 1; last >= 0 && signs[last].Value == "-" && scan.Kind(o.Primary.Tokens[0].Type) == scan.Number {
		// The smallest Integer has no positive counterpart to negate.
		built, signs = b.number(b.over(o.Tokens[last:]), "-"+o.Primary.Tokens[0].Value), signs[:last]
	} else {
		built = b.primary(&o.Primary)
	}
	for i, sign := range slices.Backward(signs) {
		op := ast.Neg
		if sign.Value == "!" {
			op = ast.Not
		}
		built = &ast.Unary{Span: b.over(o.Tokens[i:]), Op: op, Operand: built}
	}
	return built
}

func (b *builder) primary(p *primary) ast.Term {
	first, span := p.Tokens[0], b.over(p.Tokens)
	switch {
	case p.Group != nil:
		return b.term(p.Group)
	case p.Call != nil && first.Value == "find":
		return b.patternCall(span.Start, p.Call)
	case p.Call != nil:
		return &ast.Apply{Span: span, Name: b.qname(p.Call.name()), Args: b.terms(&p.Call.Args)}
	case p.Args != nil:
		return b.call(first, p.Args)
	}
	return b.atom(first)
}

func (b *builder) call(name lexer.Token, args *arguments) *ast.Call {
	return &ast.Call{Span: b.span(name.Pos.Offset, b.over(args.Tokens).End), Name: b.qname(name), Args: b.terms(args)}
}

// atom builds a term that is one token.
func (b *builder) atom(t lexer.Token) ast.Term {
	span := b.at(t)
	switch scan.Kind(t.Type) {
	case scan.String:
		return &ast.Literal{Span: span, Kind: ast.StringLit, Str: b.unquote(span)}
	case scan.Number:
		return b.number(span, t.Value)
	}
	switch t.Value {
	case "undef":
		return &ast.Literal{Span: span, Kind: ast.UndefLit}
	case "true", "false":
		return &ast.Literal{Span: span, Kind: ast.BoolLit, Bool: t.Value == "true"}
	case "one_to_one", "one_to_many", "many_to_one", "many_to_many":
		return &ast.Literal{Span: span, Kind: ast.MultiplicityLit, Str: t.Value}
	}
	if scan.IsVariable(t.Value) {
		return &ast.VarRef{Ident: ast.Ident{Span: span, Name: t.Value}}
	}
	return b.elemRef(t)
}
