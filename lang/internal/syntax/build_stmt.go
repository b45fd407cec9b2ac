package syntax

import (
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/report"
)

// A stmtForm is the production of one kind of statement.
type stmtForm interface {
	// build returns nil for a statement that it has refused.
	build(*builder, ast.Span) ast.Stmt
}

// stmt returns nil for nil, and a Skip in the place of a refused statement.
func (b *builder) stmt(s *stmt) ast.Stmt {
	if s == nil {
		return nil
	}
	span := b.over(s.tokens)
	if built := s.form.build(b, span); built != nil {
		return built
	}
	return &ast.Skip{Span: span}
}

func (s *bareStmt) build(_ *builder, span ast.Span) ast.Stmt {
	if s.Fails {
		return &ast.Fail{Span: span}
	}
	return &ast.Skip{Span: span}
}

func (s *updateStmt) build(b *builder, span ast.Span) ast.Stmt {
	if s.Keys == nil {
		return &ast.Update{Span: span, Target: &ast.VarRef{Ident: b.variableName(s.Name)}, Value: b.term(s.Value)}
	}
	return &ast.Update{Span: span, Target: b.call(s.Name, s.Keys), Value: b.term(s.Value)}
}

func (s *callStmt) build(b *builder, span ast.Span) ast.Stmt {
	return &ast.CallRule{Span: span, Name: b.qname(s.Call.name()), Args: b.terms(&s.Call.Args)}
}

func (s *blockStmt) build(b *builder, span ast.Span) ast.Stmt {
	built := &ast.Block{Span: span, Stmts: all(s.Block.Stmts, b.stmt)}
	switch s.Tokens[0].Value {
	case "parallel":
		built.Kind = ast.Parallel
	case "random":
		built.Kind = ast.Random
	}
	return built
}

func (s *ifStmt) build(b *builder, span ast.Span) ast.Stmt {
	var first ast.Stmt
	next := &first
	for _, branch := range s.Branches {
		link := &ast.If{Span: b.span(branch.Tokens[0].Pos.Offset, span.End), Cond: b.term(branch.Cond), Then: b.stmt(branch.Then)}
		*next, next = link, &link.Else
	}
	*next = b.stmt(s.Else)
	return first
}

func (s *tryStmt) build(b *builder, span ast.Span) ast.Stmt {
	return &ast.Try{Span: span, Body: b.stmt(s.Body), Else: b.stmt(s.Else)}
}

func (s *iterateStmt) build(b *builder, span ast.Span) ast.Stmt {
	return &ast.Iterate{Span: span, Body: b.stmt(s.Body)}
}

func (s *letStmt) build(b *builder, span ast.Span) ast.Stmt {
	return &ast.Let{Span: span, Defs: all(s.Defs, b.letDef), Body: b.stmt(s.Body)}
}

func (b *builder) letDef(d *letDef) *ast.LetDef {
	return &ast.LetDef{Span: b.over(d.Tokens), Var: b.variable(&d.Variable, ast.VarLet), Value: b.term(d.Value)}
}

func (s *quantifierStmt) build(b *builder, span ast.Span) ast.Stmt {
	return &ast.Quantifier{
		Span: span, Forall: s.Tokens[0].Value == "forall",
		Vars: all(s.Vars, b.quantified), Cond: b.term(s.Cond), Body: b.stmt(s.Body),
	}
}

func (b *builder) quantified(q *quantified) *ast.QuantifiedVar {
	v := &ast.Var{Ident: b.variableName(q.Tokens[0]), Kind: ast.VarQuantified}
	return &ast.QuantifiedVar{Span: b.over(q.Tokens), Var: v, Range: b.container(q.Range)}
}

func (s *newStmt) build(b *builder, span ast.Span) ast.Stmt {
	what, args := &s.What, s.What.Args.Terms
	if s.Parent != nil && len(args) > 1 {
		b.log.Errorf(b.over(s.Parent.Tokens), report.Syntax, `only an entity is created "in" something`)
	}
	switch {
	case isLink(what.name().Value):
		return b.setLink(span, what, false)
	case !b.takesTypeArguments(what):
		return nil
	case len(args) == 1:
		return &ast.NewEntity{Span: span, Type: b.typeRef(what.name(), "entity"), Result: b.variableArg(args[0]), Parent: b.term(s.Parent)}
	}
	return &ast.NewRelation{
		Span: span, Type: b.typeRef(what.name(), "relation"),
		Result: b.variableArg(args[0]), From: b.term(args[1]), To: b.term(args[2]),
	}
}

func (b *builder) setLink(span ast.Span, c *call, remove bool) ast.Stmt {
	if link, ok := b.link(c); ok {
		return &ast.SetLink{Span: span, Delete: remove, Link: link}
	}
	return nil
}

func (s *simpleStmt) build(b *builder, span ast.Span) ast.Stmt {
	c, args := &s.Call, s.Call.Args.Terms
	switch op := ast.SetOp(c.name().Value); op {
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
		return &ast.CallNative{Span: span, Call: b.call(c.name(), &c.Args)}
	}
	return nil
}

func (b *builder) print(span ast.Span, c *call) ast.Stmt {
	if !b.takes(c, 0, 2, `%(text) or %(Buffer, text), and join the parts of a text with "+"`) {
		return nil
	}
	built := &ast.Print{Span: span, Newline: c.name().Value == "println"}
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
	if first := args[0]; len(args) == 1 && len(first.Operands) == 1 && isLink(first.Tokens[0].Value) {
		if ends := first.Operands[0].Primary.Args; ends != nil {
			return b.setLink(span, &call{first.Tokens, *ends}, true)
		}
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
