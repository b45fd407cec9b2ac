package format

import (
	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/scan"
	"github.com/vtcl-go/vtcl/lang/internal/syntax"
)

// A phrase is a run of tokens without braces: a simple statement, a constraint,
// or the head of something longer. Its brackets, commas and operators are all
// that its layout depends on.

// upTo returns the index of the first token at or after an offset.
func (p *printer) upTo(offset int) int {
	end := p.next
	for int(p.tokens[end].Start) < offset {
		end++
	}
	return end
}

// list prints the tokens before index end, wrapping after commas.
func (p *printer) list(end int) {
	if p.next == end {
		return
	}
	p.open()
	for i := p.next; i < end; i = p.after(i) {
		if p.text(i) == "," {
			p.operation(i + 1)
			p.before(fill, continuation)
		}
	}
	p.operation(end)
	p.close()
}

// after returns the index that follows a token, or the brackets that it opens.
func (p *printer) after(i int) int { return max(i, p.partner[i]) + 1 }

// operation prints the tokens before index end, wrapping before the loosest operators.
func (p *printer) operation(end int) { p.operands(end, continuation) }

func (p *printer) operands(end int, indent int8) {
	loosest := 0
	for i := p.next; i < end; i = p.after(i) {
		if precedence := p.precedence(i); precedence > 0 && (loosest == 0 || precedence < loosest) {
			loosest = precedence
		}
	}
	if loosest == 0 {
		p.words(end)
		return
	}
	kind, inner := fill, indent
	if loosest <= ast.And.Precedence() {
		// The first operand shares the group's line, so it wraps further in.
		kind, inner = together, indent+continuation
	}
	p.open()
	for i := p.next; i < end; i = p.after(i) {
		if p.precedence(i) == loosest {
			p.operands(i, inner)
			p.before(kind, indent)
			p.token()
			inner = continuation
		}
	}
	p.operation(end)
	p.close()
}

func (p *printer) words(end int) {
	for p.next < end {
		closer := p.partner[p.next]
		if p.token(); closer > 0 {
			p.list(closer)
		}
	}
}

// precedence returns that of a binary operator, and 0 for any other token.
func (p *printer) precedence(i int) int {
	isOperator := p.tokens[i].Kind == scan.Operator || p.text(i) == "xor" && p.isKeyword(i)
	if !isOperator || !p.endsOperand(i-1) {
		return 0
	}
	op, _ := syntax.BinaryOp(p.text(i))
	return op.Precedence()
}

func (p *printer) endsOperand(i int) bool {
	switch p.tokens[i].Kind {
	case scan.Number, scan.String:
		return true
	case scan.Name:
		return !p.isKeyword(i)
	}
	return p.text(i) == ")"
}

// isKeyword reports whether a token is a keyword that a term can follow, and
// not a name that is spelt like one.
func (p *printer) isKeyword(i int) bool {
	switch p.text(i) {
	case "if", "with", "in", "below", "xor":
	default:
		return false
	}
	switch p.text(max(i-1, 0)) {
	case "rule", "pattern", "gtrule", "asmfunction", "call", "find", "apply", "update", "(", ",", "@", "!":
		return false
	}
	return true
}

// usualGap returns the gap before the next token within a phrase.
func (p *printer) usualGap() item {
	gap := item{glue, continuation, ""}
	if p.next == 0 {
		return gap
	}
	last := p.next - 1
	switch previous, next := p.text(last), p.text(p.next); {
	case next == "," || next == ";" || next == ")":
	case previous == "(" || previous == "@" || previous == "!":
	case previous == "-" && p.precedence(last) == 0:
	case next == "(" && p.tokens[last].Kind == scan.Name && !p.isKeyword(last):
	default:
		gap.text = " "
	}
	return gap
}
