package syntax

import (
	"strconv"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/report"
	"github.com/vtcl-go/vtcl/internal/scan"
)

// File parses a script. participle cannot recover from an error, so the tokens
// are first cut where members start, and each piece is parsed by itself.
func File(name string, data []byte, log *report.Log) *ast.File {
	p, fits := newParser(name, data, log)
	file := &ast.File{Span: p.span(0, len(p.src.Text)), Comments: p.comments}
	file.Machine = &ast.Machine{Span: file.Span, Name: ast.Ident{Span: p.span(0, 0)}, File: file}
	if !fits {
		return file
	}
	cuts := append(p.memberStarts(), p.eof())
	rest, ok := p.header(file.Machine, p.directives(file, cuts[0]), cuts[0])
	opened := ok
	for i, from := range cuts[:len(cuts)-1] {
		if ok && rest < from {
			p.unexpected(rest, describe[member]())
		}
		rest, ok = p.addMember(file.Machine, from, cuts[i+1])
	}
	if ok && opened {
		p.closeMachine(file.Machine, rest)
	}
	return file
}

// memberStarts returns the index of each member's first token.
func (p *parser) memberStarts() []int {
	var starts []int
	for i := 0; i < p.eof(); i++ {
		start := i
		i = p.skipModifiers(i)
		if p.startsMember(start, i) {
			starts = append(starts, start)
		}
	}
	return starts
}

func (p *parser) isMemberKeyword(i int) bool {
	return p.is(i, "rule", "pattern", "gtrule", "asmfunction")
}

// startsMember reports whether modifiers from start and a keyword begin a member.
func (p *parser) startsMember(start, keyword int) bool {
	switch {
	case !p.isMemberKeyword(keyword) && !p.is(keyword, "cdrule") || p.kind(keyword+1) != scan.Name:
		return false
	case p.is(keyword, "pattern") && p.is(start-1, "neg", "precondition", "postcondition", "guard"):
		return false
	}
	// "let X = rule in" names an element.
	return !p.is(keyword+1, "in", "with", "do", "xor") || p.is(start-1, ";", "{", "}", ")")
}

// skipModifiers returns the index after the annotations and "shareable" at i.
func (p *parser) skipModifiers(i int) int {
	for p.is(i, "@") && p.kind(i+1) == scan.Name {
		if i += 2; p.is(i, "(") {
			for i++; p.is(i, "=", ",", "-") || p.kind(i) == scan.String || p.kind(i) == scan.Number ||
				p.kind(i) == scan.Name && p.kind(i+1) != scan.Name; {
				i++
			}
			if p.is(i, ")") {
				i++
			}
		}
	}
	if p.is(i, "shareable") {
		i++
	}
	return i
}

// directives parses the namespace and imports before index end, and returns
// the index after them.
func (p *parser) directives(file *ast.File, end int) int {
	from := 0
	for from < end && p.is(from, "namespace", "import") {
		to := from + 1
		for to < end && !p.is(to-1, ";") && (to == from+1 && p.is(to+1, ";") || !p.is(to, "namespace", "import", "@", "machine")) {
			to++
		}
		if in, ok := p.open(from, to); ok {
			parseNext[directive](p, in)
		}
		if to > from+1 && p.kind(from+1) == scan.Name { // a slip after the name does not lose it
			p.addDirective(file, from)
		}
		from = to
	}
	return from
}

func (p *parser) addDirective(file *ast.File, keyword int) {
	ref := p.elemRef(p.token(keyword + 1))
	switch {
	case p.is(keyword, "import"):
		file.Imports = append(file.Imports, ref)
	case keyword == 0:
		file.Namespace = &ref.QName
	default:
		p.log.Errorf(p.tokenSpan(keyword), report.Syntax, "a file has one namespace, before its imports")
	}
}

// header parses up to the machine's "{", and returns the index after it.
func (p *parser) header(m *ast.Machine, from, to int) (rest int, ok bool) {
	in, ok := p.open(from, to)
	if !ok {
		return 0, false
	}
	h, ok := parseNext[header](p, in)
	if !ok {
		return 0, false
	}
	m.Start = int(p.tokens[from].Start)
	m.Name, m.Annotations, m.Doc = p.simpleName(h.Name), p.annotations(h.Annotations), p.doc(m.Start)
	return in.next(), true
}

// addMember parses the member that starts a run of tokens, and returns the
// index after it.
func (p *parser) addMember(m *ast.Machine, from, to int) (rest int, ok bool) {
	if in, ok := p.open(from, to); ok {
		if parsed, ok := parseNext[member](p, in); ok {
			m.Members = append(m.Members, p.member(parsed))
			return in.next(), true
		}
	}
	if broken := p.brokenMember(from, to); broken != nil {
		m.Members = append(m.Members, broken)
	}
	return 0, false
}

// brokenMember keeps what callers need of a member that does not parse.
func (p *parser) brokenMember(from, to int) ast.Member {
	const longestSignature = 1000
	keyword := p.skipModifiers(from)
	quiet := p.builder
	quiet.log = new(report.Log)
	sig := new(signature)
	if whole, err := parseAs[signature](p.input(keyword+1, min(to, keyword+longestSignature)).lexer); err == nil {
		sig = whole
	}
	decl := quiet.decl(p.span(int(p.tokens[from].Start), int(p.tokens[to-1].End)), annotations{}, p.token(keyword+1))
	decl.Broken = true
	switch p.text(keyword) {
	case "rule":
		return &ast.Rule{Decl: decl, Params: quiet.params(sig.Params)}
	case "gtrule":
		return &ast.GTRule{Decl: decl, Params: quiet.params(sig.Params)}
	case "pattern":
		return &ast.Pattern{Decl: decl, Params: quiet.patternParams(sig.Params)}
	case "asmfunction":
		arity, _ := strconv.ParseUint(p.text(keyword+3), 10, arityBits)
		return &ast.AsmFunction{Decl: decl, NumParams: max(int(arity), len(sig.Params))}
	}
	return nil
}

func (p *parser) closeMachine(m *ast.Machine, brace int) {
	switch {
	case brace == p.eof():
		p.unexpected(brace, `"}"`).
			Note(m.Name, "machine %s is still open, or a block in it is", m.Name.Name)
		return
	case !p.is(brace, "}"):
		p.unexpected(brace, describe[member]())
		return
	}
	m.End = int(p.tokens[brace].End)
	rest := brace + 1
	if p.is(rest, ";") {
		rest++
	}
	if rest < p.eof() {
		p.unexpected(rest, "the end of the file").Hint(`a file holds one machine, which the "}" before this has closed`)
	}
}
