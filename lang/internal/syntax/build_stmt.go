package syntax

import (
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/lang/internal/report"
)

// stmt returns nil for nil, and a Skip in the place of a statement that it refuses.
func (b *builder) stmt(s *stmt) ast.Stmt {
	if s == nil {
		return nil
	}
	span := b.over(s.Tokens)
	if built := b.stmtByKeyword(span, s); built != nil {
		return built
	}
	return &ast.Skip{Span: span}
}

func (b *builder) stmtByKeyword(span ast.Span, s *stmt) ast.Stmt {
	switch keyword := s.Tokens[0].Value; keyword {
	case "skip":
		return &ast.Skip{Span: span}
	case "fail":
		return &ast.Fail{Span: span}
	case "update":
		return b.update(span, s.Update)
	case "call":
		return &ast.CallRule{Span: span, Name: b.qname(s.Call.Name), Args: b.terms(&s.Call.Args)}
	case "new":
		return b.creation(span, s.New)
	case "seq", "parallel", "random":
		kind := ast.BlockKind(slices.Index([]string{ast.Seq: "seq", ast.Parallel: "parallel", ast.Random: "random"}, keyword))
		return &ast.Block{Span: span, Kind: kind, Stmts: all(s.Block.Stmts, b.stmt)}
	case "if":
		return b.ifChain(span, s)
	case "let":
		return &ast.Let{Span: span, Defs: all(s.Let.Defs, b.letDef), Body: b.stmt(s.Let.Body)}
	case "choose", "forall":
		q := s.Quantifier
		return &ast.Quantifier{
			Span: span, Forall: keyword == "forall",
			Vars: all(q.Vars, b.quantified), Cond: b.term(q.Cond), Body: b.stmt(q.Body),
		}
	case "try":
		return &ast.Try{Span: span, Body: b.stmt(s.Try), Else: b.stmt(s.Rescue)}
	case "iterate":
		return &ast.Iterate{Span: span, Body: b.stmt(s.Iterate)}
	}
	return b.simple(span, s.Simple)
}

func (b *builder) update(span ast.Span, u *update) ast.Stmt {
	if u.Keys == nil {
		return &ast.Update{Span: span, Target: &ast.VarRef{Ident: b.variableName(u.Name)}, Value: b.term(u.Value)}
	}
	return &ast.Update{Span: span, Target: b.call(u.Name, u.Keys), Value: b.term(u.Value)}
}

func (b *builder) ifChain(span ast.Span, s *stmt) ast.Stmt {
	var first ast.Stmt
	next, keyword := &first, 0
	for _, branch := range s.Branches {
		link := &ast.If{Span: b.span(s.Tokens[keyword].Pos.Offset, span.End), Cond: b.term(branch.Cond), Then: b.stmt(branch.Then)}
		*next, next = link, &link.Else
		keyword += len(branch.Tokens) + 2 // past this "if" and the next "else"
	}
	*next = b.stmt(s.Otherwise)
	return first
}

func (b *builder) letDef(d *letDef) *ast.LetDef {
	return &ast.LetDef{Span: b.over(d.Tokens), Var: b.variable(&d.Variable, ast.VarLet), Value: b.term(d.Value)}
}

func (b *builder) quantified(q *quantified) *ast.QuantifiedVar {
	v := &ast.Var{Ident: b.variableName(q.Name), Kind: ast.VarQuantified}
	return &ast.QuantifiedVar{Span: b.over(q.Tokens), Var: v, Range: b.container(q.Range)}
}

func (b *builder) creation(span ast.Span, c *creation) ast.Stmt {
	what, args := &c.What, c.What.Args.Terms
	if c.Parent != nil && len(args) > 1 {
		b.log.Errorf(b.over(c.Parent.Tokens), report.Syntax, `only an entity is created "in" something`)
	}
	switch {
	case isLink(what.Name.Value):
		return b.setLink(span, what, false)
	case !b.takesTypeArguments(what):
		return nil
	case len(args) == 1:
		return &ast.NewEntity{Span: span, Type: b.typeRef(what.Name, "entity"), Result: b.variableArg(args[0]), Parent: b.term(c.Parent)}
	}
	return &ast.NewRelation{
		Span: span, Type: b.typeRef(what.Name, "relation"),
		Result: b.variableArg(args[0]), From: b.term(args[1]), To: b.term(args[2]),
	}
}

func (b *builder) setLink(span ast.Span, c *call, remove bool) ast.Stmt {
	if link, ok := b.link(c); ok {
		return &ast.SetLink{Span: span, Delete: remove, Link: link}
	}
	return nil
}

// simple builds a statement that looks like a call.
func (b *builder) simple(span ast.Span, c *call) ast.Stmt {
	args := c.Args.Terms
	switch op := ast.SetOp(c.Name.Value); op {
	case "print", "println":
		return b.print(span, c)
	case "log":
		if b.takes(c, 2, 2, "log(info, text)") {
			return &ast.Log{Span: span, Level: b.option(args[0], "debug", "info", "warning", "error", "fatal"), Value: b.term(args[1])}
		}
	case "delete":
		return b.delete(span, c)
	case "copy":
		if b.takes(c, 3, 4, "copy(Original, Parent, Copy, copy_boundary_edges)") {
			return &ast.Copy{
				Span: span, Original: b.term(args[0]), Parent: b.term(args[1]), Result: b.variableArg(args[2]),
				BoundaryEdges: len(args) == 3 || b.option(args[3], "copy_boundary_edges", "skip_boundary_edges") != "skip_boundary_edges",
			}
		}
	case ast.Move, ast.Rename, ast.SetValue, ast.SetFrom, ast.SetTo, ast.SetMultiplicity, ast.SetAggregation, ast.SetInverse:
		if b.takes(c, 2, 2, "%(Element, Value)") {
			return &ast.Set{Span: span, Op: op, Target: b.term(args[0]), Value: b.term(args[1])}
		}
	default:
		return &ast.CallNative{Span: span, Call: b.call(c.Name, &c.Args)}
	}
	return nil
}

func (b *builder) print(span ast.Span, c *call) ast.Stmt {
	if !b.takes(c, 0, 2, `%(text) or %(Buffer, text), and join the parts of a text with "+"`) {
		return nil
	}
	built := &ast.Print{Span: span, Newline: c.Name.Value == "println"}
	switch args := b.terms(&c.Args); len(args) {
	case 0:
		built.Value = &ast.Literal{Span: b.over(c.Args.Tokens), Kind: ast.StringLit}
	case 1:
		built.Value = args[0]
	default:
		built.Buffer, built.Value = args[0], args[1]
	}
	return built
}

func (b *builder) delete(span ast.Span, c *call) ast.Stmt {
	if !b.takes(c, 1, 2, "delete(Element) or delete(Element, move_content)") {
		return nil
	}
	args := c.Args.Terms
	if inner := &args[0].Operands[0].Primary; len(args) == 1 && len(inner.Tokens) == len(args[0].Tokens) &&
		inner.Args != nil && isLink(inner.Tokens[0].Value) {
		return b.setLink(span, &call{Name: inner.Tokens[0], Args: *inner.Args}, true)
	}
	return &ast.Delete{
		Span: span, Target: b.term(args[0]),
		MoveContent: len(args) == 2 && b.option(args[1], "delete_content", "move_content") == "move_content",
	}
}

// option returns an argument that has to be one of some keywords.
func (b *builder) option(t *term, keywords ...string) string {
	span := b.over(t.Tokens)
	if !slices.Contains(keywords, span.Text()) {
		last := len(keywords) - 1
		b.log.Errorf(span, report.Syntax, "expected %s or %s", strings.Join(keywords[:last], ", "), keywords[last])
	}
	return span.Text()
}
