// Package syntax parses VTCL: package scan feeds a participle
// grammar, and a builder turns the grammar's structs into package ast.
package syntax

import (
	"slices"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/report"
	"github.com/vtcl-go/vtcl/internal/scan"
	"github.com/vtcl-go/vtcl/internal/srctext"
	"github.com/vtcl-go/vtcl/internal/textenc"
)

type parser struct {
	builder
	tokens []scan.Token
}

// newParser returns a parser with no tokens but EOF, and false, for a script
// that is too large.
func newParser(name string, data []byte, log *report.Log) (*parser, bool) {
	fits := len(data) <= MaxBytes
	if !fits {
		data = nil
	}
	p := &parser{builder: builder{src: srctext.New(name, textenc.Decode(data)), log: log}}
	if !fits {
		log.Errorf(p.span(0, 0), report.ScriptTooLarge, "the script is larger than %d MiB", MaxBytes>>20)
	}
	tokens, comments := scan.Tokens(p.src.Text)
	p.tokens = tokens
	for _, c := range comments {
		p.comments = append(p.comments, p.span(int(c.Start), int(c.End)))
	}
	return p, fits
}

// Fragment parses imports, members and statements, up to the first error.
func Fragment(name string, data []byte, log *report.Log) *ast.Fragment {
	p, _ := newParser(name, data, log)
	fragment := &ast.Fragment{Span: p.span(0, len(p.src.Text))}
	in, ok := p.open(0, p.eof())
	for ok && !in.done() {
		ok = p.addItem(fragment, in)
	}
	return fragment
}

func (p *parser) addItem(fragment *ast.Fragment, in input) bool {
	switch next := in.next(); {
	case p.is(next, "import"):
		d, ok := parseNext[directive](p, in)
		if ok {
			fragment.Imports = append(fragment.Imports, p.elemRef(d.Name))
		}
		return ok
	case p.is(next, "machine", "namespace") && p.kind(next+1) == scan.Name:
		p.unexpected(next, "a statement or a definition").Hint("type the members without a machine around them")
		return false
	case p.is(next, "@", "shareable") || p.isMemberKeyword(next):
		m, ok := parseNext[member](p, in)
		if ok {
			fragment.Members = append(fragment.Members, p.member(m))
		}
		return ok
	}
	s, ok := parseNext[stmt](p, in)
	if p.broken = false; ok {
		if built := p.stmt(s); !p.broken {
			fragment.Stmts = append(fragment.Stmts, built)
		}
	}
	return ok
}

// Term parses a text that is one term. It returns nil after an error.
func Term(name string, data []byte, log *report.Log) ast.Term {
	p, _ := newParser(name, data, log)
	if t, ok := parseWhole[term](p, 0); ok {
		if built := p.term(t); log.Errors() == 0 {
			return built
		}
	}
	return nil
}

// PatternCall parses a text that is "[find] name[(args)]". It returns nil after
// an error.
func PatternCall(name string, data []byte, log *report.Log) *ast.PatternCall {
	p, _ := newParser(name, data, log)
	from := 0
	if p.is(0, "find") && p.kind(1) == scan.Name {
		from = 1
	}
	var built *ast.PatternCall
	if start := int(p.tokens[0].Start); p.kind(from) == scan.Name && from+1 == p.eof() {
		built = &ast.PatternCall{Span: p.span(start, p.tokenSpan(from).End), Name: p.qname(p.token(from))}
	} else if c, ok := parseWhole[call](p, from); ok {
		built = p.patternCall(start, c)
	}
	if log.Errors() > 0 {
		return nil
	}
	return built
}

func parseWhole[P any](p *parser, from int) (*P, bool) {
	in, ok := p.open(from, p.eof())
	if !ok {
		return nil, false
	}
	result, ok := parseNext[P](p, in)
	if ok && !in.done() {
		p.unexpected(in.next(), "the end")
		return nil, false
	}
	return result, ok
}

// An input is a run of tokens that participle works through.
type input struct {
	lexer *lexer.PeekingLexer
	first int
}

// next returns the index of the token that comes next.
func (in input) next() int { return in.first + in.lexer.Cursor() }

func (in input) done() bool { return in.lexer.Peek().EOF() }

// open returns the input for tokens[from:to], if they are within the limits.
func (p *parser) open(from, to int) (input, bool) {
	if !p.withinLimits(from, to) {
		return input{}, false
	}
	return p.input(from, to), true
}

func (p *parser) input(from, to int) input {
	peeker, _ := lexer.Upgrade(&stream{p.src.Text, p.tokens[from : to+1]}) // a stream never fails
	return input{peeker, from}
}

// parseNext is like parseAs, and reports the error.
func parseNext[P any](p *parser, in input) (*P, bool) {
	start := in.next()
	result, err := parseAs[P](in.lexer)
	if err != nil {
		p.explain(err, start, describe[P]())
	}
	return result, err == nil
}

func (p *parser) eof() int { return len(p.tokens) - 1 }

// kind, text and is take any index: there is nothing outside the tokens.
func (p *parser) kind(i int) scan.Kind {
	if i < 0 || i >= len(p.tokens) {
		return scan.EOF
	}
	return p.tokens[i].Kind
}

func (p *parser) text(i int) string {
	if p.kind(i) == scan.EOF {
		return ""
	}
	return p.src.Text[p.tokens[i].Start:p.tokens[i].End]
}

func (p *parser) is(i int, texts ...string) bool { return slices.Contains(texts, p.text(i)) }

func (p *parser) tokenSpan(i int) ast.Span {
	return p.span(int(p.tokens[i].Start), int(p.tokens[i].End))
}

// token returns a token in participle's form.
func (p *parser) token(i int) lexer.Token {
	token, _ := (&stream{p.src.Text, p.tokens[i:]}).Next()
	return token
}

// after returns the empty span at the end of a token.
func (p *parser) after(i int) ast.Span {
	if i < 0 {
		return p.span(0, 0)
	}
	return p.span(int(p.tokens[i].End), int(p.tokens[i].End))
}
