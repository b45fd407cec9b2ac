package syntax

import (
	"cmp"
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/report"
	"github.com/vtcl-go/vtcl/internal/scan"
	"github.com/vtcl-go/vtcl/internal/wording"
)

// A builder turns the structs of the grammar into the syntax tree, and refuses
// what the grammar accepts only to stay small.
type builder struct {
	src      *ast.Source
	comments []ast.Span
	log      *report.Log
	broken   bool // an error has left the current member unfit to resolve
}

// breakf reports an error after which resolving the member would only add noise.
func (b *builder) breakf(at ast.Node, code diag.Code, format string, args ...any) report.Entry {
	b.broken = true
	return b.log.Errorf(at, code, format, args...)
}

func (b *builder) span(start, end int) ast.Span { return ast.Span{Src: b.src, Start: start, End: end} }

func (b *builder) at(t lexer.Token) ast.Span { return b.span(t.Pos.Offset, t.Pos.Offset+len(t.Value)) }

func (b *builder) over(tokens []lexer.Token) ast.Span {
	return b.span(tokens[0].Pos.Offset, b.at(tokens[len(tokens)-1]).End)
}

func (b *builder) qname(t lexer.Token) ast.QName {
	name := ast.QName{Span: b.at(t)}
	scan.Segments(t.Value, func(start, end int) {
		part := ast.Ident{Span: b.span(name.Start+start, name.Start+end), Name: t.Value[start:end]}
		if part.Name[0] == '\'' {
			if part.Name = b.unquote(part.Span); part.Name == "" {
				b.breakf(part, report.BadLiteral, "a name cannot be empty").Hint(`a string takes double quotes: ""`)
			}
		}
		name.Parts = append(name.Parts, part)
	})
	return name
}

func (b *builder) elemRef(t lexer.Token) *ast.ElemRef { return &ast.ElemRef{QName: b.qname(t)} }

// typeRef returns nil for the keyword that stands for no type.
func (b *builder) typeRef(t lexer.Token, untyped string) *ast.ElemRef {
	if t.Value == untyped {
		return nil
	}
	return b.elemRef(t)
}

func (b *builder) declaredType(t *typeName) *ast.ElemRef {
	if t == nil {
		return nil
	}
	return b.elemRef(t.Name)
}

// simpleName builds the name that a definition gives.
func (b *builder) simpleName(t lexer.Token) ast.Ident {
	name := b.qname(t)
	if len(name.Parts) > 1 {
		b.log.Errorf(name, report.Syntax, "the name in a definition cannot have dots")
	}
	return name.Last()
}

func (b *builder) variableName(t lexer.Token) ast.Ident {
	name := ast.Ident{Span: b.at(t), Name: t.Value}
	if !scan.IsVariable(name.Name) {
		b.notAVariable(name)
	}
	return name
}

// variableArg builds an argument that has to be a variable.
func (b *builder) variableArg(t *term) *ast.VarRef {
	arg := b.term(t)
	ref, ok := arg.(*ast.VarRef)
	if !ok {
		b.notAVariable(arg)
	}
	return ref
}

func (b *builder) notAVariable(n ast.Node) {
	text := n.Loc().Text()
	if !scan.IsWord(text) {
		d := b.breakf(n, report.NotAVariable, "expected a variable here")
		if head, _, dotted := strings.Cut(text, "."); dotted && scan.IsWord(head) && scan.IsVariable(head) {
			d.Hint("a variable has no fields: find the attribute's value with a pattern, and change it with setValue")
		}
		return
	}
	b.breakf(n, report.NotAVariable, "%s is not a variable", text).Hint("a variable starts with a capital letter")
}

// takes checks the number of arguments of a form that the language defines.
func (b *builder) takes(c *call, least, most int, usage string) bool {
	if n := len(c.Args.Terms); n < least || n > most {
		b.log.Errorf(b.at(c.name()), report.WrongArity, "%s does not take %s", c.name().Value, wording.Count(n, "argument")).
			Hint("write " + strings.ReplaceAll(usage, "%", c.name().Value))
		return false
	}
	return true
}

// doc returns the text of the comments that stand directly above an offset,
// each at the start of its line.
func (b *builder) doc(offset int) string {
	above, _ := slices.BinarySearchFunc(b.comments, offset, func(c ast.Span, offset int) int {
		return cmp.Compare(c.Start, offset)
	})
	first := above
	for ; first > 0; first-- {
		c := b.comments[first-1]
		before := strings.TrimRight(b.src.Text[:c.Start], " \t")
		between := b.src.Text[c.End:offset]
		if strings.TrimSpace(between) != "" || strings.Count(between, "\n") > 1 || before != "" && !strings.HasSuffix(before, "\n") {
			break
		}
		offset = c.Start
	}
	var lines []string
	for _, c := range b.comments[first:above] {
		lines = append(lines, commentLines(c.Text())...)
	}
	return strings.TrimSpace(strings.Join(lines, "\n"))
}

func commentLines(comment string) []string {
	if line, ok := strings.CutPrefix(comment, "//"); ok {
		return []string{strings.TrimSpace(strings.TrimLeft(line, "/"))}
	}
	lines := strings.Split(comment[len("/*"):len(comment)-len("*/")], "\n")
	for i, line := range lines {
		lines[i] = strings.TrimSpace(strings.TrimLeft(strings.TrimSpace(line), "*"))
	}
	return lines
}

// all builds each element of a list.
func all[In, Out any](list []In, build func(In) Out) []Out {
	if len(list) == 0 {
		return nil
	}
	built := make([]Out, len(list))
	for i, element := range list {
		built[i] = build(element)
	}
	return built
}
