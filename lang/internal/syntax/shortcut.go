package syntax

import (
	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/vtcl-go/vtcl/internal/scan"
)

// Most of a script is single names and lists of them, on which participle would
// spend most of its time. The productions here take those plain cases directly,
// and leave every other, and every error, to the grammar.

// A term is an expression. Most are one token, and those need no grammar and
// have no operands.
type term expression

func (t *term) Parse(in *lexer.PeekingLexer) error {
	if in.Peek().Value == ")" {
		return participle.NextMatch
	}
	if t.Tokens = takeAtom(in, endsTerm); t.Tokens != nil {
		return nil
	}
	return parseInto(in, (*expression)(t))
}

func endsTerm(next string) bool { return next == "," || next == ")" || next == ";" }

// An operand is a unary, with the same shortcut.
type operand unary

func (o *operand) Parse(in *lexer.PeekingLexer) error {
	if o.Tokens = takeAtom(in, func(next string) bool { return next != "(" }); o.Tokens != nil {
		o.Primary.Tokens = o.Tokens
		return nil
	}
	return parseInto(in, (*unary)(o))
}

// takeAtom consumes and returns a name or literal, if the token after it ends it.
func takeAtom(in *lexer.PeekingLexer, ends func(next string) bool) []lexer.Token {
	first, at := in.Peek(), in.RawCursor()
	kind := scan.Kind(first.Type)
	isAtom := kind == scan.String || kind == scan.Number || kind == scan.Name && first.Value != "find" && first.Value != "apply"
	if !isAtom || !ends(in.Range(at, at+2)[1].Value) {
		return nil
	}
	in.Next()
	return in.Range(at, at+1)
}

// arguments is an argumentList. In the plain case each is one token.
type arguments argumentList

func (a *arguments) Parse(in *lexer.PeekingLexer) error {
	if in.Peek().Value != "(" {
		return participle.NextMatch
	}
	start, before := in.RawCursor(), in.MakeCheckpoint()
	terms, ok := takeList(in, func() *term {
		if atom := takeAtom(in, endsTerm); atom != nil {
			return &term{Tokens: atom}
		}
		return nil
	})
	if !ok {
		in.LoadCheckpoint(before)
		return parseInto(in, (*argumentList)(a))
	}
	a.Tokens, a.Terms = in.Range(start, in.RawCursor()), terms
	return nil
}

// A signature is a signatureForm. In the plain case no parameter has a type.
type signature signatureForm

func (s *signature) Parse(in *lexer.PeekingLexer) error {
	start, before := in.RawCursor(), in.MakeCheckpoint()
	if scan.Kind(in.Next().Type) == scan.Name {
		if params, ok := takeList(in, func() *param { return takeParam(in) }); ok {
			s.Tokens, s.Params = in.Range(start, in.RawCursor()), params
			return nil
		}
	}
	in.LoadCheckpoint(before)
	return parseInto(in, (*signatureForm)(s))
}

func takeParam(in *lexer.PeekingLexer) *param {
	start := in.RawCursor()
	if word := in.Peek().Value; word == "in" || word == "out" || word == "inout" {
		in.Next()
	}
	name := in.RawCursor()
	if scan.Kind(in.Next().Type) != scan.Name {
		return nil
	}
	return &param{Tokens: in.Range(start, name+1), Variable: variable{Tokens: in.Range(name, name+1)}}
}

// takeList consumes items between brackets and commas. It gives up, wherever it
// has got to, when take returns nil or something else follows an item.
func takeList[T any](in *lexer.PeekingLexer, take func() *T) (items []*T, ok bool) {
	if in.Next().Value != "(" {
		return nil, false
	}
	if in.Peek().Value == ")" {
		in.Next()
		return nil, true
	}
	for item := take(); item != nil; item = take() {
		items = append(items, item)
		if next := in.Next().Value; next != "," {
			return items, next == ")"
		}
	}
	return nil, false
}
