package picture

import (
	"cmp"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/internal/ast"
)

func (s Script) gtrule(rule *ast.GTRule) (*Graph, error) {
	directions := map[ast.VarKind]string{ast.VarIn: "in ", ast.VarOut: "out ", ast.VarInOut: "inout "}
	params := make([]string, len(rule.Params))
	for i, param := range rule.Params {
		params[i] = directions[param.Kind] + param.Name
	}
	g := &Graph{Title: "gtrule " + rule.Name.Name + "(" + strings.Join(params, ", ") + ")"}
	err := s.drawBodies(g, rule.Pre.Pattern, func(k *sketch, body *ast.Body) { k.addRule(rule, body) })
	if rule.Action != nil {
		g.Notes = append(g.Notes, "The rule also has an action, which is not drawn.")
	}
	g.explain("kept", map[Style]string{Created: "created", Deleted: "deleted", Changed: "moved", Forbidden: "must not exist"})
	return g, err
}

// addRule adds one body of a rule's precondition, and then what the
// postcondition does to it.
func (s *sketch) addRule(rule *ast.GTRule, body *ast.Body) {
	shared, given := scope{vars: map[*ast.Var]*variable{}}, []*variable(nil)
	share := func(call *ast.PatternCall) []*variable {
		args := s.operands(call.Args, shared)
		for _, v := range args {
			v.parameter = v.name != "" && !v.constant
		}
		return args
	}
	matched := share(rule.Pre)
	var passed []*variable
	if rule.Post != nil {
		passed = share(rule.Post)
		for _, v := range rule.Post.Pattern.Bodies[0].Vars {
			s.reserved = append(s.reserved, v.Name)
		}
	}
	for _, param := range rule.Params {
		if v := shared.vars[param]; v != nil && param.Kind != ast.VarOut {
			given = append(given, v)
		}
	}
	s.addBody(body, matched, scope{})
	if rule.Post == nil {
		return
	}
	before := len(s.facts)
	s.addBody(rule.Post.Pattern.Bodies[0], passed, scope{effect: true})
	s.settle()

	e := effect{pre: s.facts[:before:before], post: s.facts[before:], bound: map[*variable]bool{}}
	for _, v := range slices.Concat(matched, given) {
		e.bound[v.resolved()] = true
	}
	for _, v := range s.variables {
		e.bound[v.resolved()] = e.bound[v.resolved()] || v.constant
	}
	s.facts = e.apply(passed)
}

// An effect works out what a postcondition does.
type effect struct {
	pre, post []*fact
	bound     map[*variable]bool
}

// apply marks the variables and facts, and returns the facts to draw.
func (e effect) apply(passed []*variable) []*fact {
	stays := map[*variable]bool{}
	for _, f := range e.post {
		for _, v := range f.vars {
			if stays[v] = true; !e.bound[v] {
				v.style = Created
			}
		}
	}
	for _, v := range passed {
		if v = v.resolved(); e.bound[v] && !stays[v] {
			v.style = Deleted
		}
	}
	for _, f := range e.pre {
		if f.kind <= isSubtype && slices.ContainsFunc(f.vars, func(v *variable) bool { return v.style == Deleted }) {
			f.style = Deleted
		}
	}
	facts := e.pre
	for _, f := range e.post {
		if e.mark(f) {
			facts = append(facts, f)
		}
	}
	return facts
}

// mark gives a fact of the postcondition its style, and reports whether it
// says anything that the precondition does not.
func (e effect) mark(f *fact) bool {
	if f.kind == isEntity {
		return true
	}
	subject := f.vars[0]
	if f.kind == isInside {
		subject = f.vars[1]
	}
	var replaced []*fact
	for _, old := range e.pre {
		switch {
		case old.kind != f.kind || old.neg > 0 || old.text == "below":
		case slices.Equal(old.vars, f.vars):
			old.typ = cmp.Or(old.typ, f.typ)
			return false
		case f.kind == isRelation && old.vars[0] == subject, f.kind == isInside && old.vars[1] == subject:
			replaced = append(replaced, old)
		}
	}
	if f.style = Created; !e.bound[subject] || f.kind != isRelation && f.kind != isInside {
		return true
	}
	f.style = Changed
	for _, old := range replaced {
		old.style, old.text, f.typ = Faint, old.text+" (before)", cmp.Or(f.typ, old.typ)
	}
	f.text += " (after)"
	return true
}
