package bind

import (
	"slices"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/report"
	"github.com/vtcl-go/vtcl/model"
)

// checkEnds warns of a relation in a pattern whose end is given a type that the
// metamodel rules out. It is no error, because a model need not be well typed.
func (b *binder) checkEnds(body *ast.Body) {
	stated, implied := map[*ast.Var][]*ast.ElemRef{}, map[*ast.Var]impliedType{}
	for _, c := range body.Constraints {
		if c, ok := c.(*ast.EntityConstraint); ok && b.elements[c.Type] != model.None {
			stated[c.Entity.Var] = append(stated[c.Entity.Var], c.Type)
		}
	}
	for _, c := range body.Constraints {
		relation, ok := c.(*ast.RelationConstraint)
		if !ok || b.elements[relation.Type] == model.None {
			continue
		}
		typ := b.elements[relation.Type]
		from, to := statedTypes(stated, relation.From), statedTypes(stated, relation.To)
		source, target := b.space.Ends(typ)
		var hint string
		if b.fits(from, target) && b.fits(to, source) {
			hint = "are the ends the wrong way round? The order is (Relation, From, To)"
		}
		switch {
		case !b.fits(from, source):
			b.impossibleEnd(relation, relation.From, "starts", source, from[0], hint)
		case !b.fits(to, target):
			b.impossibleEnd(relation, relation.To, "ends", target, to[0], hint)
		case b.agrees(implied, stated, relation, relation.From, source):
			b.agrees(implied, stated, relation, relation.To, target)
		}
	}
}

// An impliedType is the one that a relation declares for one of its ends.
type impliedType struct {
	typ model.ID
	by  *ast.ElemRef
}

// agrees reports whether an end with no stated type can also be what the first
// relation at it implies, and warns if not.
func (b *binder) agrees(implied map[*ast.Var]impliedType, stated map[*ast.Var][]*ast.ElemRef, relation *ast.RelationConstraint, end ast.Term, declared model.ID) bool {
	ref, ok := end.(*ast.VarRef)
	if !ok || len(stated[ref.Var]) > 0 {
		return true
	}
	first, seen := implied[ref.Var]
	if !seen {
		implied[ref.Var] = impliedType{declared, relation.Type}
	}
	if !seen || b.overlap(first.typ, declared) {
		return true
	}
	b.log.Warningf(end, report.ImpossibleEnd, "%s needs %s to have type %s, but %s needs type %s",
		relation.Type, ref.Name, b.space.Name(declared), first.by, b.space.Name(first.typ)).
		Hint("are the ends of one the wrong way round? The order is (Relation, From, To)").Note(first.by, "the other relation")
	return false
}

func statedTypes(stated map[*ast.Var][]*ast.ElemRef, end ast.Term) []*ast.ElemRef {
	if ref, ok := end.(*ast.VarRef); ok {
		return stated[ref.Var]
	}
	return nil
}

// fits reports whether an element with the stated types may be of the declared
// one. One stated type that allows it is enough: an element can have several.
func (b *binder) fits(stated []*ast.ElemRef, declared model.ID) bool {
	return len(stated) == 0 || slices.ContainsFunc(stated, func(ref *ast.ElemRef) bool {
		return b.overlap(b.elements[ref], declared)
	})
}

// overlap reports whether two types have a subtype in common, or one is of a
// higher metalevel than the other.
func (b *binder) overlap(one, other model.ID) bool {
	if b.space.IsInstance(one, other) || b.space.IsInstance(other, one) {
		return true
	}
	return slices.ContainsFunc(append(b.space.AllSubtypes(one), one), func(sub model.ID) bool {
		return sub == other || b.space.IsSupertype(other, sub)
	})
}

func (b *binder) impossibleEnd(relation *ast.RelationConstraint, end ast.Term, verb string, declared model.ID, stated *ast.ElemRef, hint string) {
	name := end.Loc().Text()
	b.log.Warningf(end, report.ImpossibleEnd, "%s %s at type %s, but %s has type %s",
		relation.Type, verb, b.space.Name(declared), name, stated).Hint(hint).
		Note(stated, "%s gets its type here", name)
}
