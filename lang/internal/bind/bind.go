// Package bind finds the elements that a program names in one model space.
package bind

import (
	"maps"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/report"
	"github.com/vtcl-go/vtcl/model"
)

// Metamodels loads packages on demand, as lang.Metamodels describes.
type Metamodels interface {
	LoadPackage(name string) (found bool, err error)
	PackageNames() []string
	Places() []string
}

// A Result holds what the names of a program mean.
type Result struct {
	Elements  map[*ast.ElemRef]model.ID
	UsesOrder bool

	main *scope
}

type binder struct {
	metamodels Metamodels // may be nil
	space      *model.Space
	log        *report.Log
	packages   model.ID           // nemf.packages
	attempts   map[string]attempt // by package name
	scopes     map[*ast.File]*scope
	elements   map[*ast.ElemRef]model.ID
	foreseen   []model.ID // what calls of ref will find
}

// Members binds the imports of main, and the names in some members.
func Members(main *ast.Machine, members []ast.Member, space *model.Space, metamodels Metamodels, log *report.Log) Result {
	b := &binder{
		metamodels: metamodels, space: space, log: log, packages: space.Lookup("nemf.packages"),
		attempts: map[string]attempt{}, scopes: map[*ast.File]*scope{}, elements: map[*ast.ElemRef]model.ID{},
	}
	mainScope := b.scope(main.File)
	for _, m := range members {
		machine := m.Declaration().Machine
		b.scope(machine.File).member(m)
		if machine == main {
			mainScope.checkPatterns(m)
		}
	}
	return Result{b.elements, b.usesOrder(), mainScope}
}

// checkPatterns gives the warnings about a member that need its metamodels.
func (s *scope) checkPatterns(m ast.Member) {
	var post *ast.Pattern
	if rule, ok := m.(*ast.GTRule); ok && rule.Post != nil {
		post = rule.Post.Pattern
	}
	ast.Inspect(m, func(n ast.Node) bool {
		if p, ok := n.(*ast.Pattern); ok {
			for _, body := range p.Bodies {
				s.checkEnds(body)
				s.checkFeatures(body, p == post)
			}
		}
		_, isStmt := n.(ast.Stmt)
		return !isStmt
	})
}

// A use is what a name is needed as.
type use uint8

const (
	asConstant use = iota
	asValueType
	asEntityType
	asRelationType
)

func (s *scope) member(m ast.Member) {
	uses := map[*ast.ElemRef]use{} // set on visiting the node that holds a type
	ast.Inspect(m, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.EntityConstraint:
			uses[n.Type] = asEntityType
		case *ast.NewEntity:
			uses[n.Type] = asEntityType
		case *ast.RelationConstraint:
			uses[n.Type] = asRelationType
		case *ast.NewRelation:
			uses[n.Type] = asRelationType
		case *ast.Var:
			uses[n.Type] = asValueType
		case *ast.AsmFunction:
			uses[n.ResultType] = asValueType
			for _, t := range n.ParamTypes {
				uses[t] = asValueType
			}
		case *ast.Call:
			s.foresee(n)
		case *ast.ElemRef:
			s.bind(n, uses[n], m)
			delete(uses, n)
		}
		return true
	})
}

func (s *scope) bind(ref *ast.ElemRef, as use, in ast.Member) {
	found := s.resolve(ref.QName)
	if len(found) == 0 && as == asValueType { // "String" needs no import there
		found = s.find(ref.Names(), s.space.Lookup("datatypes"))
	}
	switch {
	case len(found) == 0:
		s.unknown(ref, as, in)
	case len(found) > 1:
		s.ambiguous(ref, found)
	case as == asEntityType && s.space.IsRelation(found[0]):
		s.log.Errorf(ref, report.WrongTypeKind, "%s is a relation type, but is used for an entity", ref).
			Hint("a relation has two ends: " + ref.String() + "(R, From, To)")
	case as == asRelationType && !s.space.IsRelation(found[0]):
		hint := "an entity has no ends: " + ref.String() + "(V)"
		if features := s.featureNames(found[0]); len(features) > 0 {
			hint += "; a relation type is a feature, such as " + ref.String() + "." + features[0]
		}
		s.log.Errorf(ref, report.WrongTypeKind, "%s is an entity type, but is used for a relation", ref).Hint(hint)
	default:
		s.elements[ref] = found[0]
	}
}

// foresee loads the metamodel that ref("nemf.packages...") needs when it runs.
func (b *binder) foresee(call *ast.Call) {
	if call.Builtin != ast.FnRef || len(call.Args) != 1 {
		return
	}
	if fqn, ok := call.Args[0].(*ast.Literal); ok && fqn.Kind == ast.StringLit {
		b.load(nameOf(fqn.Span, strings.Split(fqn.Str, ".")), []model.ID{model.Root})
		b.foreseen = append(b.foreseen, b.space.Lookup(fqn.Str))
	}
}

func (b *binder) usesOrder() bool {
	ordered := b.space.Lookup("nemf.ecore.EObject.orderedRelation")
	return ordered != model.None && slices.ContainsFunc(slices.AppendSeq(b.foreseen, maps.Values(b.elements)), func(e model.ID) bool {
		return e == ordered || b.space.Owner(e) == ordered
	})
}
