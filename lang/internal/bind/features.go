package bind

import (
	"slices"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/report"
	"github.com/vtcl-go/vtcl/model"
)

// checkFeatures warns of relations that match more than their text suggests,
// because nothing else in the body speaks of one of their ends.
func (s *scope) checkFeatures(body *ast.Body, builds bool) {
	uses := map[*ast.Var]int{}
	ast.Inspect(body, func(n ast.Node) bool {
		if ref, ok := n.(*ast.VarRef); ok {
			uses[ref.Var]++
		}
		return true
	})
	for _, c := range body.Constraints {
		relation, ok := c.(*ast.RelationConstraint)
		if !ok || s.elements[relation.Type] == model.None {
			continue
		}
		if to, ok := relation.To.(*ast.VarRef); ok && to.Var != nil && uses[to.Var] == 1 && to.Var.Kind == ast.VarLocal {
			s.checkLiteral(relation, to)
		}
		if from, ok := relation.From.(*ast.VarRef); ok && uses[from.Var] == 1 && !builds {
			s.checkInherited(relation, from)
		}
	}
}

// checkLiteral warns of a variable that has the name of a literal of the
// relation's enum.
func (s *scope) checkLiteral(relation *ast.RelationConstraint, to *ast.VarRef) {
	enum := s.space.Target(s.elements[relation.Type])
	if literal := s.space.Child(enum, to.Name); literal != model.None && s.space.IsInstance(literal, enum) {
		s.log.Warningf(to, report.LiteralAsVariable, "%s is a variable here, which stands for any %s", to.Name, s.space.Name(enum)).
			Hint("for the literal, write " + s.shortName(literal))
	}
}

// checkInherited warns of Sub.feature, which is only another name for
// Super.feature, where it looks like a demand for a Sub.
func (s *scope) checkInherited(relation *ast.RelationConstraint, from *ast.VarRef) {
	feature, names := s.elements[relation.Type], relation.Type.Names()
	named := s.find(names[:len(names)-1], s.starts()...)
	if len(names) == 1 || len(named) != 1 || !s.space.IsSupertype(s.space.Source(feature), named[0]) {
		return
	}
	class := s.shortName(named[0])
	s.log.Warningf(relation.Type, report.InheritedFeature, "%s is inherited, so it matches any %s, and not only a %s",
		relation.Type, s.space.Name(s.space.Source(feature)), s.space.Name(named[0])).
		Hint("add the constraint " + class + "(" + from.Name + "), or write " + s.shortName(feature))
}

// shortName returns a name for an element that is as short as the imports allow.
func (s *scope) shortName(e model.ID) string {
	name := s.space.Name(e)
	for owner := s.space.Owner(e); owner != model.None && !slices.Contains(s.starts(), owner); owner = s.space.Owner(owner) {
		name = s.space.Name(owner) + "." + name
	}
	return name
}
