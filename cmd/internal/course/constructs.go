package course

import (
	"slices"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/interp"
)

// A construct is a part of the language that a lesson can demand.
type construct struct {
	word   string // in the setting "uses"
	phrase string // in messages
	is     func(ast.Node) bool
}

func constructs() []construct {
	return []construct{
		{"let", "a variable made with let", where(func(*ast.Let) bool { return true })},
		{"forall", "forall", where(func(q *ast.Quantifier) bool { return q.Forall })},
		{"choose", "choose", where(func(q *ast.Quantifier) bool { return !q.Forall })},
		{"iterate", "iterate", where(func(*ast.Iterate) bool { return true })},
		{"pattern", "a pattern", where(func(*ast.Pattern) bool { return true })},
		{"neg", "neg in a pattern", where(func(c *ast.FindConstraint) bool { return c.Negated })},
		{"count", "# in a pattern", where(func(c *ast.FindConstraint) bool { return c.Count != nil })},
		{"shareable", "a shareable pattern", where(func(p *ast.Pattern) bool { return p.Shareable })},
		{"recursion", "a pattern that calls itself", where(func(p *ast.Pattern) bool { return p.Recursive })},
		{"gtrule", "a gtrule", where(func(*ast.GTRule) bool { return true })},
		{"postcondition", "a gtrule with a postcondition", where(func(r *ast.GTRule) bool { return r.Post != nil })},
	}
}

func where[N ast.Node](holds func(N) bool) func(ast.Node) bool {
	return func(n ast.Node) bool {
		node, ok := n.(N)
		return ok && holds(node)
	}
}

// missing returns the constructs that neither main nor anything that it calls has.
func missing(program *interp.Program, wanted []construct) []construct {
	wanted = slices.Clone(wanted)
	seen := map[ast.Member]bool{}
	for pending := []ast.Member{program.Syntax().Entry()}; len(pending) > 0; pending = pending[1:] {
		ast.Inspect(pending[0], func(n ast.Node) bool {
			wanted = slices.DeleteFunc(wanted, func(c construct) bool { return c.is(n) })
			if callee, _ := ast.Callee(n); callee != nil && !seen[callee] {
				seen[callee], pending = true, append(pending, callee)
			}
			return true
		})
	}
	return wanted
}
