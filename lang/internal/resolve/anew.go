package resolve

import (
	"slices"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/report"
)

// warnCreatedAnew reports a variable that the postcondition creates although the
// precondition has one of that name: the parts share only their parameters.
func (r *resolver) warnCreatedAnew(rule *ast.GTRule) {
	if rule.Pre == nil || rule.Post == nil {
		return
	}
	r.warnRepeated(rule.Pre, rule.Post)
	matched := r.entityVariables(rule.Pre)
	for _, v := range r.entityVariables(rule.Post) {
		if v.Kind == ast.VarIn || v.Kind == ast.VarInOut || isQuiet(v) || slices.Contains(matched, v) {
			continue
		}
		if i := slices.IndexFunc(matched, func(other *ast.Var) bool { return other.Name == v.Name }); i >= 0 {
			r.log.Warningf(v, report.CreatedAnew, "the postcondition creates a new %s, which is not the %s of the precondition", v.Name, v.Name).
				Hint("to keep the element, make "+v.Name+" a parameter of both patterns; to create one, use another name").
				Note(matched[i], "the precondition's %s", v.Name)
		}
	}
}

// entityVariables returns the arguments of a call, and the local variables of an
// inline pattern that are no relations.
func (r *resolver) entityVariables(call *ast.PatternCall) (vars []*ast.Var) {
	for _, arg := range call.Args {
		if v := ast.VarOf(arg); v != nil {
			vars = append(vars, v)
		}
	}
	if !call.Inline {
		return vars
	}
	for _, body := range call.Pattern.Bodies {
		for _, v := range body.Vars {
			if v.Kind == ast.VarLocal && r.usage[v].roles&asRelation == 0 {
				vars = append(vars, v)
			}
		}
	}
	return vars
}

// warnRepeated reports a constraint that an inline postcondition repeats from
// the precondition as if to keep a relation, and that makes a second one.
func (r *resolver) warnRepeated(pre, post *ast.PatternCall) {
	if !pre.Inline || !post.Inline || len(pre.Pattern.Bodies) != 1 || len(post.Pattern.Bodies) != 1 {
		return
	}
	isParam := func(p *ast.Pattern, name string) bool { return slices.Contains(ast.Names(p.Params), name) }
	matched := map[string]ast.Constraint{}
	for _, c := range pre.Pattern.Bodies[0].Constraints {
		if relation, ok := c.(*ast.RelationConstraint); !ok || !isParam(post.Pattern, relation.Relation.Name) {
			matched[hiddenRelation(c)] = c
		}
	}
	for _, c := range post.Pattern.Bodies[0].Constraints {
		if relation, ok := c.(*ast.RelationConstraint); ok && relation.Relation.Var.Kind == ast.VarParam {
			continue
		}
		if key := hiddenRelation(c); key != "" && matched[key] != nil {
			r.log.Warningf(c, report.CreatedAnew, "the postcondition creates a second relation beside the one that the precondition matches").
				Hint("leave this constraint out: what a postcondition does not mention stays as it is").
				Note(matched[key], "the precondition's")
		}
	}
}

// hiddenRelation returns a key for a constraint that stands for a relation
// between parameters: a relation type, or a call of a pattern that has a relation
// of its own. For any other constraint the key is empty.
func hiddenRelation(c ast.Constraint) string {
	var key string
	var ends []ast.Term
	switch c := c.(type) {
	case *ast.RelationConstraint:
		if c.Type == nil {
			return ""
		}
		key, ends = c.Type.String(), []ast.Term{c.From, c.To}
	case *ast.FindConstraint:
		if p := c.Call.Pattern; !isPositive(c) || p == nil || len(p.Bodies) != 1 || !slices.ContainsFunc(p.Bodies[0].Constraints, isLocalRelation) {
			return ""
		}
		key, ends = "find "+c.Call.Name.String(), c.Call.Args
	}
	for _, end := range ends {
		v := ast.VarOf(end)
		if v == nil || v.Kind != ast.VarParam {
			return ""
		}
		key += " " + v.Name
	}
	return key
}

func isLocalRelation(c ast.Constraint) bool {
	relation, ok := c.(*ast.RelationConstraint)
	return ok && relation.Relation.Var != nil && relation.Relation.Var.Kind != ast.VarParam
}
