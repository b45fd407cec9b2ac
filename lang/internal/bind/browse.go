package bind

import (
	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/model"
)

// Lookup returns what a name would mean in the main file, or model.None if it
// is unknown or ambiguous.
func (r Result) Lookup(parts []string) model.ID {
	if found := r.main.resolve(nameOf(ast.Span{}, parts)); len(found) == 1 {
		return found[0]
	}
	return model.None
}

// Below returns the names that can follow a name in the main file.
func (r Result) Below(parts []string) map[string]model.ID {
	s := r.main
	owners := s.starts()
	if len(parts) > 0 {
		owners = s.resolve(nameOf(ast.Span{}, parts))
	}
	below := map[string]model.ID{}
	for _, owner := range owners {
		names := s.childNames(owner)
		if owner == s.packages && s.metamodels != nil {
			names = append(names, s.metamodels.PackageNames()...)
		}
		for _, name := range names {
			if below[name] == model.None {
				below[name] = s.child(owner, name)
			}
		}
	}
	return below
}

// nameOf returns a name whose parts all lie at one place.
func nameOf(at ast.Span, parts []string) ast.QName {
	name := ast.QName{Span: at}
	for _, part := range parts {
		name.Parts = append(name.Parts, ast.Ident{Span: at, Name: part})
	}
	return name
}
