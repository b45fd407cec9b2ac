package resolve

import (
	"slices"
	"strings"
	"unicode"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/report"
)

// mostNeighbours bounds the variables among which a slip is looked for.
const mostNeighbours = 200

// warn reports the traps in a member. Created holds the patterns that
// postconditions inline.
func (r *resolver) warn(m ast.Member, created obstacles) {
	r.warnNeverEqual(m)
	var post *ast.PatternCall
	ast.Inspect(m, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Rule:
			r.warnFrame(n, n.Vars)
		case *ast.GTRule:
			r.warnFrame(n, n.Vars)
			r.warnCreatedAnew(n)
			post = n.Post
		case *ast.Pattern:
			_, builds := created[n]
			for _, body := range n.Bodies {
				r.warnBody(n, body, builds)
			}
		case *ast.PatternCall:
			if n != post {
				r.warnPassedTwice(n)
			}
		}
		return true
	})
}

func isQuiet(v *ast.Var) bool { return strings.HasSuffix(v.Name, "_") }

func (r *resolver) usedOnce(v *ast.Var, meant string) {
	hint := `if that is meant, end its name with "_"`
	if meant != "" {
		hint = "did you mean " + meant + "?"
	}
	r.log.Warningf(v, report.VariableUsedOnce, "variable %s is used only once", v.Name).Hint(hint)
}

// countUses counts the uses below a node of each of vars, by slot.
func countUses(root ast.Node, vars []*ast.Var) []int {
	counts := make([]int, len(vars))
	ast.Inspect(root, func(n ast.Node) bool {
		if ref, ok := n.(*ast.VarRef); ok && ref.Var != nil && ref.Var.Slot < len(vars) && vars[ref.Var.Slot] == ref.Var {
			counts[ref.Var.Slot]++
		}
		return true
	})
	return counts
}

func (r *resolver) warnFrame(m ast.Member, vars []*ast.Var) {
	uses := countUses(m, vars)
	for _, v := range vars {
		if v.Kind == ast.VarShared && uses[v.Slot] == 1 && !isQuiet(v) {
			if meant := slipOf(v, vars, uses); meant != "" {
				r.usedOnce(v, meant)
			}
		}
	}
	ast.Inspect(m, func(n ast.Node) bool {
		if def, ok := n.(*ast.LetDef); ok && uses[def.Var.Slot] == 0 && !isQuiet(def.Var) {
			// A spare "X = undef" loses nothing.
			if value, ok := def.Value.(*ast.Literal); !ok || value.Kind != ast.UndefLit {
				r.usedOnce(def.Var, "")
			}
		}
		_, isTerm := n.(ast.Term)
		return !isTerm
	})
}

// warnBody reports variables that are used once where that says little. As a
// relation, an end or an argument such a variable means "some element", and in
// a pattern that builds, any does; these count only if they look misspelt.
func (r *resolver) warnBody(p *ast.Pattern, body *ast.Body, builds bool) {
	uses := countUses(body, body.Vars)
	for _, v := range body.Vars[len(p.Params):] {
		u := r.usage[v]
		if r.reported[v] || u.count > 1 || u.roles == asRelation || isQuiet(v) {
			continue
		}
		if meant := slipOf(v, body.Vars, uses); meant != "" || u.roles == asSubject && !builds && len(body.Constraints) > 1 {
			r.usedOnce(v, meant)
		}
	}
	if builds {
		return
	}
	for _, param := range p.Params {
		if uses[param.Slot] == 0 && !isQuiet(param) && !r.reported[param] {
			d := r.log.Warningf(param, report.VariableUsedOnce, "parameter %s is not used in a body of %s", param.Name, p.Name.Name).
				Hint(`every caller has to give it; if that is meant, end its name with "_"`)
			if len(p.Bodies) > 1 {
				d.Note(body, "this body")
			}
		}
	}
}

// slipOf returns the name among vars of which v's is a slip of the finger, or "".
// Of two that are both used once, the later is the slip.
func slipOf(v *ast.Var, vars []*ast.Var, uses []int) string {
	for _, other := range vars[:min(len(vars), mostNeighbours)] {
		if other.Name != v.Name && (other.Slot < v.Slot || uses[other.Slot] > 1) && isSlip([]rune(v.Name), []rune(other.Name)) {
			return other.Name
		}
	}
	return ""
}

// isSlip reports whether two names differ only in case, in one small letter, or
// by a swap of two. Names like E1 and E2, or FromA and FromB, differ on purpose.
func isSlip(a, b []rune) bool {
	const shortest = 4
	if strings.EqualFold(string(a), string(b)) {
		return true
	} else if max(len(a), len(b)) < shortest {
		return false
	}
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for len(a) > 0 && len(b) > 0 && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	swapped := len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
	return (swapped || len(a) <= 1 && len(b) <= 1) &&
		!slices.ContainsFunc(slices.Concat(a, b), func(r rune) bool { return !unicode.IsLower(r) })
}

// warnPassedTwice reports a call that injectivity keeps from ever matching.
func (r *resolver) warnPassedTwice(call *ast.PatternCall) {
	p := call.Pattern
	if p == nil || p.Shareable || p.Broken || call.Inline || len(call.Args) < 2 {
		return
	}
	first := map[*ast.Var]int{}
	for j, arg := range call.Args {
		v := ast.VarOf(arg)
		if v == nil || mayBeUndef(v) {
			continue
		}
		if i, seen := first[v]; !seen {
			first[v] = j
		} else if keepsApart(p, p.Params[i], p.Params[j]) {
			r.log.Warningf(arg, report.PassedTwice, "%s is passed twice, so this call never matches: pattern %s keeps %s and %s apart",
				v.Name, call.Name, p.Params[i].Name, p.Params[j].Name).Hint("call a shareable pattern, whose variables may be one element").
				Note(p.Name, "pattern %s", p.Name.Name)
			return
		}
	}
}

// mayBeUndef reports whether a variable can act as a wildcard at run time.
func mayBeUndef(v *ast.Var) bool {
	return v.Kind == ast.VarLet || v.Kind == ast.VarIn || v.Kind == ast.VarInOut
}

// keepsApart reports whether two parameters of an injective pattern are surely
// different elements. It gives up on counts, on inputs, and on a body with "=".
func keepsApart(p *ast.Pattern, a, b *ast.Var) bool {
	for _, body := range p.Bodies {
		for _, c := range body.Constraints {
			switch c := c.(type) {
			case *ast.CompareConstraint:
				if c.Equal {
					return false
				}
			case *ast.FindConstraint:
				if c.Count != nil && (c.Count.Var == a || c.Count.Var == b) {
					return false
				}
			}
		}
	}
	return !p.Inputs[a.Slot] && !p.Inputs[b.Slot]
}
