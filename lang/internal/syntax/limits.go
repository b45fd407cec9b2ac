package syntax

import (
	"github.com/vtcl-go/vtcl/internal/report"
	"github.com/vtcl-go/vtcl/internal/scan"
)

// The limits keep the parser, and whatever walks the tree, within the stack
// and a moderate amount of memory.
const (
	// MaxBytes bounds a script file.
	MaxBytes = 16 << 20
	// maxTokens bounds one member.
	maxTokens = 2_000_000
	// maxNesting bounds brackets and statements inside each other.
	maxNesting = 1000
	// maxChain bounds the operators of one statement, and the "else if"s of one
	// member. They do not nest in the text, but do in the tree.
	maxChain = 100_000
	// arityBits bounds the number in "asmfunction f/2".
	arityBits = 8
)

// withinLimits checks tokens[from:to] before participle, which has no guard of
// its own, recurses into them.
func (p *parser) withinLimits(from, to int) bool {
	if to-from > maxTokens {
		p.log.Errorf(p.tokenSpan(from), report.ScriptTooLarge, "this member has more than %d words and symbols", maxTokens).
			Hint("split it into several")
		return false
	}
	var depth nesting
	operators, branches := 0, 0
	for i := from; i < to; i++ {
		switch text := p.text(i); {
		case p.kind(i) == scan.Operator || text == "!" || text == "xor":
			operators++
		case text == "if" && p.is(i-1, "else"):
			branches++
		default:
			if text == ";" {
				operators = 0
			}
			depth.step(p, i)
		}
		switch {
		case depth.total > maxNesting:
			p.log.Errorf(p.tokenSpan(i), report.NestedTooDeeply, "brackets and statements nest more than %d deep", maxNesting)
		case operators > maxChain:
			p.log.Errorf(p.tokenSpan(i), report.NestedTooDeeply, "this statement has more than %d operators", maxChain)
		case branches > maxChain:
			p.log.Errorf(p.tokenSpan(i), report.NestedTooDeeply, `this member has more than %d "else if" branches`, maxChain)
		default:
			continue
		}
		return false
	}
	return true
}

// nesting follows an upper bound on how deep a token lies.
type nesting struct {
	total    int   // open brackets and unfinished statements
	brackets []int // the total just inside each open bracket
}

func (n *nesting) step(p *parser, i int) {
	switch p.text(i) {
	case "if", "try", "let", "iterate", "choose", "forall":
		n.total++
	case "(", "{":
		n.total++
		n.brackets = append(n.brackets, n.total)
	case ")", "}":
		if last := len(n.brackets) - 1; last >= 0 {
			n.total, n.brackets = n.brackets[last]-1, n.brackets[:last]
		}
	}
	// A ";" or "}" ends all statements since the last bracket, unless "else" follows.
	if p.is(i, ";", "}") && !p.is(i+1, ";", "else") {
		n.total = 0
		if last := len(n.brackets) - 1; last >= 0 {
			n.total = n.brackets[last]
		}
	}
}
