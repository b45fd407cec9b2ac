package syntax

import (
	"strconv"
	"strings"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/report"
	"github.com/vtcl-go/vtcl/internal/strlit"
)

func (b *builder) number(span ast.Span, text string) *ast.Literal {
	if strings.ContainsAny(text, ".eE") {
		value, err := strconv.ParseFloat(text, 64)
		if err != nil {
			b.log.Errorf(span, report.BadLiteral, "this number is too large for a Double")
		}
		return &ast.Literal{Span: span, Kind: ast.DoubleLit, Double: value}
	}
	value, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		b.log.Errorf(span, report.BadLiteral, "this number does not fit the 64 bits of an Integer").
			Hint(`add ".0" to make it a Double`)
	}
	return &ast.Literal{Span: span, Kind: ast.IntLit, Int: value}
}

// unquote returns the text that a string or a quoted name stands for.
func (b *builder) unquote(quoted ast.Span) string {
	from := quoted.Start + 1
	body := b.src.Text[from : quoted.End-1]
	return strlit.Unescape(body, func(start, end int) {
		b.log.Errorf(b.span(from+start, from+end), report.BadLiteral, "%s is not a valid escape", body[start:end]).Hint(strlit.Hint)
	})
}
