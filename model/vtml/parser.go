package vtml

import (
	"context"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/internal/suggest"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/internal/whole"
)

// A file is parsed text. It holds spans rather than strings, to stay small.
type file struct {
	namespace span
	imports   []span
	top       *scope // the namespace, if there is one
	// The statements of each kind, in the order of the text.
	entities  []*entity
	relations []*relation
	facts     []*fact
}

// A scope is the block of an entity.
type scope struct {
	outer  *scope
	entity model.ID
}

// A declaration is what entities and relations have in common.
type declaration struct {
	scope     *scope
	typ, name span
	owner     span     // the source, or the path after "in"
	element   model.ID // once it is made
	placed    bool     // it has its owner and name
}

type entity struct {
	declaration
	value span
	block *scope
}

type relation struct {
	declaration
	target span
}

// A fact is a statement with two arguments.
type fact struct {
	scope         *scope
	kind          factKind
	first, second span
}

type factKind uint8

const (
	instanceOf factKind = iota
	typeOf
	supertypeOf
	subtypeOf
	multiplicity
	isAggregation
	inverse
)

// factWords returns the keywords of the facts, by factKind.
func factWords() []string {
	return []string{"instanceOf", "typeOf", "supertypeOf", "subtypeOf", "multiplicity", "isAggregation", "inverse"}
}

// A parser goes on after an error, at the next statement.
type parser struct {
	*source
	file
	token, previous token
	scope           *scope
	braces          []span // of the open blocks
	dropped         bool   // a statement was not understood
}

// parse returns nil if a part of the text could not be understood, since any
// name may be declared there. It logs the reasons.
func parse(ctx context.Context, src *source) (*file, error) {
	p := &parser{source: src, scope: &scope{}}
	p.top = p.scope
	p.advance()
	for step := 0; p.token.kind != tokenEnd; step++ {
		if err := whole.Poll(ctx, step); err != nil || p.log.Full() {
			return nil, err
		}
		if len(p.braces) > maxDepth {
			p.errorf(p.braces[maxDepth], codeLimit, "blocks nest deeper than the limit of %d", maxDepth).
				Hint(`place deeper entities with "in"`)
			return nil, nil
		}
		if !p.statement() {
			p.recover()
		}
	}
	if p.dropped {
		return nil, nil
	}
	if len(p.braces) > 0 {
		p.errorf(p.braces[len(p.braces)-1], codeSyntax, "this { is never closed")
		return nil, nil
	}
	return &p.file, nil
}

func (p *parser) advance() span {
	p.previous, p.token = p.token, p.scan(int(p.token.end))
	return p.previous.span
}

func (p *parser) at(text string) bool { return p.text(p.token.span) == text }

func (p *parser) accept(text string) bool {
	if !p.at(text) {
		return false
	}
	p.advance()
	return true
}

// expected reports the current token as the wrong one, and returns false.
func (p *parser) expected(what, hint string) bool {
	switch p.token.kind {
	case tokenBroken:
	case tokenEnd:
		p.errorf(p.previous.span, codeSyntax, "expected %s after this, but the file ends", what)
	default:
		p.errorf(p.token.span, codeSyntax, "expected %s, found %.40s", what, p.text(p.token.span)).Hint(hint)
	}
	return false
}

// recover skips the rest of a statement.
func (p *parser) recover() {
	p.dropped = true
	for p.token.kind != tokenEnd && !p.at("}") && !p.accept(";") {
		if p.at("{") {
			p.open()
			return
		}
		if p.advance(); p.previous.kind == tokenBroken && p.startsLine() {
			return
		}
	}
}

func (p *parser) startsLine() bool {
	return strings.Contains(p.Text[p.previous.end:p.token.start], "\n")
}

func (p *parser) open() *scope {
	p.scope, p.braces = &scope{outer: p.scope}, append(p.braces, p.advance())
	return p.scope
}

func (p *parser) close() {
	if brace := p.advance(); len(p.braces) == 0 {
		p.errorf(brace, codeSyntax, "this } closes nothing")
		return
	}
	p.scope, p.braces = p.scope.outer, p.braces[:len(p.braces)-1]
}

// end reads the ";" of a statement. One that is missing at the end of a line
// is reported, but spoils nothing.
func (p *parser) end() bool {
	if p.accept(";") {
		return true
	}
	if !p.startsLine() && !p.at("}") && p.token.kind != tokenEnd {
		return p.expected(";", "")
	}
	p.errorf(span{p.previous.end, p.previous.end}, codeSyntax, "a ; is missing here")
	return true
}

func (p *parser) statement() bool {
	switch {
	case p.accept(";"):
		return true
	case p.at("}"):
		p.close()
		return true
	case p.token.kind != tokenPath:
		return p.expected("a declaration", "")
	}
	head := p.advance()
	if word := p.text(head); !p.at("(") && (word == "namespace" || word == "import") {
		return p.header(head)
	}
	if !p.accept("(") {
		return p.expected("(", suggest.Hint(p.text(head), []string{"namespace", "import"}))
	}
	var room [3]span
	args, ok := p.arguments(room[:0])
	switch {
	case !ok:
		return false
	case len(args) == 1:
		return p.entity(head, args[0])
	case len(args) == 2:
		return p.fact(head, args[0], args[1])
	case len(args) == 3:
		r := &relation{declaration: p.declaration(head, args[0], "relation"), target: args[2]}
		r.owner, p.relations = args[1], append(p.relations, r)
		return p.end()
	}
	p.errorf(args[3], codeSyntax, "too many arguments").Hint(arityHint)
	return false
}

const arityHint = "an entity takes its name, and a relation takes its name, its source and its target"

func (p *parser) header(keyword span) bool {
	if p.token.kind != tokenPath {
		return p.expected("a name", "")
	}
	switch path := p.advance(); {
	case len(p.braces) > 0:
		p.errorf(keyword, codeSyntax, "%s cannot stand in a block", p.text(keyword))
	case p.text(keyword) == "import":
		p.imports = append(p.imports, path)
	case !p.namespace.absent() || len(p.entities)+len(p.relations)+len(p.facts) > 0:
		p.errorf(keyword, codeSyntax, "a file has one namespace, above its declarations")
	default:
		p.namespace = path
	}
	return p.end()
}

func (p *parser) arguments(args []span) ([]span, bool) {
	for {
		if p.token.kind == tokenString {
			return nil, p.expected("a name", `a name takes single quotes; a value follows the ), as in entity(e) -> "text"`)
		}
		if p.token.kind != tokenPath {
			return nil, p.expected("a name", "")
		}
		if args = append(args, p.advance()); p.accept(")") {
			return args, true
		}
		if !p.accept(",") {
			return nil, p.expected(", or )", "a name with spaces or signs in it takes single quotes")
		}
	}
}

func (p *parser) declaration(head, name span, untyped string) declaration {
	if p.text(head) == untyped {
		head = span{}
	}
	rest := p.text(name)
	if rest[0] != '.' {
		_, rest = cutName(rest)
	}
	if rest != "" {
		p.errorf(name, codeSyntax, "a new name cannot have a dot").
			Hint(`declare it in the block of its parent, or put it in single quotes`)
		p.dropped = true
	}
	return declaration{scope: p.scope, typ: head, name: name}
}

func (p *parser) entity(head, name span) bool {
	e := &entity{declaration: p.declaration(head, name, "entity")}
	p.entities = append(p.entities, e)
	for {
		switch {
		case e.owner.absent() && !p.startsLine() && p.accept("in"):
			if p.token.kind != tokenPath {
				return p.expected("the name of the parent", "")
			}
			e.owner = p.advance()
		case e.value.absent() && p.accept("->"):
			if p.token.kind != tokenString {
				return p.expected("a value", "a value is always text in double quotes")
			}
			e.value = p.advance()
		case p.at("{"):
			e.block = p.open()
			return true
		default:
			return p.end()
		}
	}
}

// fact takes its keyword in any case, as VIATRA2's users write superTypeOf too.
func (p *parser) fact(head, first, second span) bool {
	word, words := p.text(head), factWords()
	kind := slices.IndexFunc(words, func(known string) bool { return strings.EqualFold(known, word) })
	if kind < 0 {
		hint := suggest.Hint(word, words)
		if hint == "" {
			hint = arityHint
		}
		p.errorf(head, codeSyntax, "%.40s cannot take two arguments", word).Hint(hint)
		return false
	}
	p.facts = append(p.facts, &fact{p.scope, factKind(kind), first, second})
	return p.end()
}
