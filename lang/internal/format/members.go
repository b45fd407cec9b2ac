package format

import "github.com/vtcl-go/vtcl/internal/ast"

func (p *printer) file(f *ast.File) {
	m := f.Machine
	for p.line(0); p.offset() < m.Start; p.line(0) {
		p.words(p.next + 3) // import NAME ;
	}
	if p.next > 0 {
		p.before(blankLine, 0)
	}
	p.annotations(m.Annotations, newline, 0)
	p.open()
	p.words(p.upTo(m.Name.End))
	p.braces(len(m.Members), func(i int) {
		if i > 0 && (!isDeclaration(m.Members[i-1]) || !isDeclaration(m.Members[i])) {
			p.before(blankLine, nested)
		}
		p.member(m.Members[i])
	})
	p.close()
	p.line(0)
	p.token() // the end of the file, for the comments before it
}

// isDeclaration reports whether a member is one that may stand in a tight list.
func isDeclaration(m ast.Member) bool {
	f, ok := m.(*ast.AsmFunction)
	return ok && len(f.Entries) == 0
}

// braces prints "{", n parts on lines of their own, and "}".
func (p *printer) braces(n int, part func(int)) {
	p.before(glue, 0)
	p.token()
	for i := range n {
		if p.line(nested); i == 0 {
			p.before(opening, nested)
		}
		part(i)
	}
	if p.before(newline, 0); n == 0 {
		p.gap = item{kind: glue}
	}
	p.token()
	p.dropSemicolons()
}

// dropSemicolons skips those that the grammar allows and does not need.
func (p *printer) dropSemicolons() {
	for p.text(p.next) == ";" {
		p.next++
	}
}

// annotations prints each with a gap after it.
func (p *printer) annotations(list ast.Annotations, gap itemKind, indent int8) {
	for _, a := range list {
		p.open()
		for end := p.upTo(a.End); p.next < end; {
			if p.token(); p.text(p.next-1) == "," {
				p.before(fill, continuation)
			} else if p.next < end {
				p.tight()
			}
		}
		p.close()
		p.before(gap, indent)
	}
}

func (p *printer) member(m ast.Member) {
	p.annotations(m.Declaration().Annotations, newline, nested)
	p.open()
	switch m := m.(type) {
	case *ast.Rule:
		p.words(p.upTo(m.Body.Loc().Start))
		p.body(m.Body, true)
	case *ast.Pattern:
		p.pattern(m)
	case *ast.GTRule:
		p.gtrule(m)
	case *ast.AsmFunction:
		p.asmfunction(m)
	}
	p.close()
	p.dropSemicolons()
}

func (p *printer) pattern(pattern *ast.Pattern) {
	p.words(p.upTo(pattern.Bodies[0].Start))
	if only := pattern.Bodies[0].Constraints; len(pattern.Bodies) == 1 && len(only) == 1 && inlineOf(only[0]) == nil {
		p.before(glue, 0)
		p.token()
		p.before(together, nested)
		p.constraint(only[0])
		p.before(together, 0)
		p.token()
		p.dropSemicolons()
		return
	}
	for i, body := range pattern.Bodies {
		if i > 0 {
			p.before(glue, 0)
			p.token() // or
		}
		p.braces(len(body.Constraints), func(i int) { p.constraint(body.Constraints[i]) })
	}
}

func inlineOf(c ast.Constraint) *ast.PatternCall {
	if find, ok := c.(*ast.FindConstraint); ok && find.Call.Inline {
		return find.Call
	}
	return nil
}

func (p *printer) constraint(c ast.Constraint) {
	if call := inlineOf(c); call != nil {
		p.condition(call)
	} else {
		p.list(p.upTo(c.Loc().End))
	}
}

// condition prints neg, precondition or postcondition with what follows it.
func (p *printer) condition(call *ast.PatternCall) {
	p.open()
	if p.token(); call.Inline {
		p.annotations(call.Pattern.Annotations, glue, continuation)
		p.pattern(call.Pattern)
	} else {
		p.words(p.upTo(call.End))
		p.dropSemicolons()
	}
	p.close()
}

func (p *printer) gtrule(r *ast.GTRule) {
	parts := []func(){func() { p.condition(r.Pre) }}
	if r.Post != nil {
		parts = append(parts, func() { p.condition(r.Post) })
	}
	if r.Action != nil {
		parts = append(parts, func() { p.stmt(r.Action) })
	}
	p.words(p.upTo(r.Pre.Start) - 2) // before "{ precondition"
	p.braces(len(parts), func(i int) { parts[i]() })
}

func (p *printer) asmfunction(f *ast.AsmFunction) {
	p.words(p.upTo(f.Name.End))
	for end := p.upTo(f.End); p.next < end && p.text(p.next) != "{" && p.text(p.next) != ";"; {
		if p.text(p.next) == "/" || p.text(p.next-1) == "/" {
			p.tight()
		}
		p.words(p.after(p.next))
	}
	if p.text(p.next) == "{" {
		p.braces(len(f.Entries), func(i int) { p.list(p.upTo(f.Entries[i].End)) })
		return
	}
	p.dropSemicolons()
	p.add(text, ";")
}
