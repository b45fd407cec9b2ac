package resolve

import (
	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/report"
)

// A kind is what the text of a term tells about its value, in a message's words.
type kind string

const (
	anyKind     kind = ""
	elementKind kind = "an element"
	stringKind  kind = "a String"
	numberKind  kind = "a number"
	booleanKind kind = "a Boolean"
)

// warnNeverEqual reports each "==" and "!=" in a member whose sides are of
// different kinds. That is no error at run time, so nothing else would tell.
func (r *resolver) warnNeverEqual(m ast.Member) {
	elements := map[*ast.Var]bool{}
	ast.Inspect(m, func(n ast.Node) bool {
		if body, ok := n.(*ast.Body); ok {
			markElements(elements, body)
		}
		test, ok := n.(*ast.Binary)
		if !ok || test.Op != ast.Eq && test.Op != ast.Ne || isLiteral(test.Left) && isLiteral(test.Right) {
			return true
		}
		left, right := kindOf(test.Left, elements), kindOf(test.Right, elements)
		if left != anyKind && right != anyKind && left != right {
			r.log.Warningf(test, report.NeverEqual, "%s is never equal to %s", left, right).Hint(conversionHint(left, right))
		}
		return true
	})
}

func isLiteral(t ast.Term) bool {
	_, ok := t.(*ast.Literal)
	return ok
}

// markElements adds the variables that a body uses as entities, relations or ends.
func markElements(elements map[*ast.Var]bool, body *ast.Body) {
	for _, c := range body.Constraints {
		switch c := c.(type) {
		case *ast.EntityConstraint:
			elements[c.Entity.Var] = true
		case *ast.RelationConstraint:
			elements[c.Relation.Var], elements[ast.VarOf(c.From)], elements[ast.VarOf(c.To)] = true, true, true
		}
	}
}

func kindOf(t ast.Term, elements map[*ast.Var]bool) kind {
	switch t := t.(type) {
	case *ast.VarRef:
		if t.Var != nil && elements[t.Var] {
			return elementKind
		}
	case *ast.ElemRef:
		return elementKind
	case *ast.Literal:
		switch t.Kind {
		case ast.StringLit:
			return stringKind
		case ast.IntLit, ast.DoubleLit:
			return numberKind
		case ast.BoolLit:
			return booleanKind
		}
	case *ast.Call:
		switch t.Builtin {
		case ast.FnName, ast.FnValue, ast.FnFQN, ast.FnToString:
			return stringKind
		case ast.FnToInteger, ast.FnToDouble:
			return numberKind
		case ast.FnToBoolean:
			return booleanKind
		}
	}
	return anyKind
}

func conversionHint(left, right kind) string {
	has := func(k kind) bool { return left == k || right == k }
	switch {
	case has(elementKind) && has(stringKind):
		return "value(...) gives the text that an entity holds, and name(...) the name of an element"
	case has(elementKind) && has(numberKind):
		return "toInteger(value(...)) gives the number that an entity holds"
	case has(elementKind):
		return "toBoolean(value(...)) gives the Boolean that an entity holds"
	case has(stringKind) && has(numberKind):
		return "toInteger(...) and toDouble(...) read a number from a String"
	case has(stringKind):
		return `toBoolean(...) reads a Boolean from a String, or compare with "true" in quotes`
	}
	return ""
}
