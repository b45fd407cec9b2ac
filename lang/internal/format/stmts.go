package format

import "github.com/vtcl-go/vtcl/internal/ast"

func (p *printer) stmt(s ast.Stmt) {
	p.open()
	switch s := s.(type) {
	case *ast.Block:
		p.block(s)
	case *ast.Let:
		p.list(p.upTo(s.Body.Loc().Start))
		p.body(s.Body, false)
	case *ast.Quantifier:
		p.quantifier(s)
	case *ast.Iterate:
		p.token()
		p.prefixed(s.Body)
	case *ast.Try:
		p.token()
		if p.prefixed(s.Body); s.Else != nil {
			_, isBlock := innermost(s.Body).(*ast.Block)
			p.elseKeyword(isBlock)
			p.body(s.Else, false)
		}
	case *ast.If:
		p.ifChain(s)
	default:
		p.operation(p.upTo(s.Loc().End))
	}
	p.close()
}

// block prints a keyword and braces, indented from the start of the current group.
func (p *printer) block(b *ast.Block) {
	p.token()
	p.braces(len(b.Stmts), func(i int) { p.stmt(b.Stmts[i]) })
}

// body prints the statement that follows a head. A block starts on the head's
// line, and so does a simple statement if it fits. One with a head of its own
// does only if mayShare is set.
func (p *printer) body(s ast.Stmt, mayShare bool) {
	p.before(hug, nested)
	switch s := s.(type) {
	case *ast.Block:
		p.before(glue, 0)
		p.block(s)
		return
	case *ast.Let, *ast.Quantifier, *ast.Iterate, *ast.Try, *ast.If:
		if !mayShare {
			p.before(newline, nested)
		}
	}
	p.stmt(s)
}

// prefixed prints what follows try or iterate, which read as one with a
// choose or forall.
func (p *printer) prefixed(s ast.Stmt) {
	if q, ok := s.(*ast.Quantifier); ok {
		p.quantifier(q)
	} else {
		p.body(s, true)
	}
}

// innermost returns the body of a choose or forall, and any other statement itself.
func innermost(s ast.Stmt) ast.Stmt {
	if q, ok := s.(*ast.Quantifier); ok {
		return q.Body
	}
	return s
}

func (p *printer) quantifier(q *ast.Quantifier) {
	if len(q.Vars) == 0 {
		p.token()
	} else {
		p.list(p.upTo(q.Vars[len(q.Vars)-1].End))
		p.before(fill, continuation)
	}
	p.operation(p.upTo(q.Body.Loc().Start))
	p.body(q.Body, false)
}

func (p *printer) ifChain(s *ast.If) {
	for {
		p.words(p.upTo(s.Then.Loc().Start))
		if p.body(s.Then, false); s.Else == nil {
			return
		}
		_, isBlock := s.Then.(*ast.Block)
		p.elseKeyword(isBlock)
		next, ok := s.Else.(*ast.If)
		if !ok {
			p.body(s.Else, false)
			return
		}
		s = next
	}
}

func (p *printer) elseKeyword(afterBlock bool) {
	if afterBlock {
		p.before(glue, 0)
	} else {
		p.before(newline, 0)
	}
	p.token()
}
