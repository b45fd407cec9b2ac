package bind

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/report"
	"github.com/vtcl-go/vtcl/internal/suggest"
	"github.com/vtcl-go/vtcl/internal/wording"
	"github.com/vtcl-go/vtcl/model"
)

// mostCandidates bounds the children of one element that are tried as suggestions.
const mostCandidates = 2000

func (s *scope) unknownImport(ref *ast.ElemRef) {
	if found := s.resolve(ref.QName); len(found) > 1 {
		s.ambiguous(ref, found)
	} else if !s.blamed(ref) {
		d := s.log.Errorf(ref, report.UnknownImport, "cannot import %s: there is no such element", ref)
		d.FindHint(func() string { return s.advise(d, ref) })
	}
}

func (s *scope) ambiguous(ref *ast.ElemRef, found []model.ID) {
	s.log.Errorf(ref, report.AmbiguousName, "%s is ambiguous: it may be %s or %s", ref, s.space.FQN(found[0]), s.space.FQN(found[1])).
		Hint("write more of its name, or remove an import")
}

func (s *scope) unknown(ref *ast.ElemRef, as use, in ast.Member) {
	if _, steps := s.deepest(ref); s.blamed(ref) || s.incomplete && steps == 0 {
		return
	}
	var d report.Entry
	if as == asConstant {
		d = s.log.Errorf(ref, report.UnknownElement, "unknown element %s", ref)
	} else {
		d = s.log.Errorf(ref, report.UnknownType, "unknown type %s", ref)
	}
	d.FindHint(func() string {
		if hint := mistaken(ref, as, in); hint != "" {
			return hint
		}
		if hint := s.missingClass(ref); as == asRelationType && hint != "" {
			return hint
		}
		hint := s.advise(d, ref)
		if hint == "" && as == asConstant && len(ref.Parts) == 1 {
			return "a variable starts with a capital letter, and a string takes double quotes"
		}
		return hint
	})
}

// blamed reports whether a name lies in a package that is reported already.
func (s *scope) blamed(ref *ast.ElemRef) bool {
	i := s.missingPackage(ref.QName, s.starts())
	return i >= 0 && s.attempts[ref.Parts[i].Name] == failed
}

func (s *scope) starts() []model.ID { return append([]model.ID{model.Root}, s.imports...) }

// deepest returns the elements at which a name stops after the most steps.
func (s *scope) deepest(ref *ast.ElemRef) (stops []model.ID, steps int) {
	for _, start := range s.starts() {
		if reached, n := s.walk(start, ref.Names()); n > steps {
			stops, steps = []model.ID{reached}, n
		} else if n == steps {
			stops = append(stops, reached)
		}
	}
	return stops, steps
}

// mistaken returns the hint for a name that was not meant as an element.
func mistaken(ref *ast.ElemRef, as use, in ast.Member) (hint string) {
	name := ref.String()
	if as != asConstant {
		if slices.ContainsFunc(in.Declaration().Machine.Members, func(m ast.Member) bool {
			return m != in && m.Keyword() == "pattern" && m.Declaration().Name.Name == name
		}) {
			return "to call the pattern, write: find " + name + "(...)"
		}
		return ""
	}
	ast.Inspect(in, func(n ast.Node) bool {
		var variable string
		switch n := n.(type) {
		case *ast.Var:
			variable = n.Name
		case *ast.VarRef:
			variable = n.Name
		}
		if strings.EqualFold(variable, name) {
			hint = "did you mean the variable " + variable + "?"
		} else if variable == ref.Parts[0].Name {
			hint = "a variable has no fields: reach a feature of " + variable + " with a pattern"
		}
		return hint == ""
	})
	if hint == "" && (name == "null" || name == "nil") {
		return "did you mean undef?"
	}
	return hint
}

// advise returns the hint for a name that does not resolve, and notes where
// its package was looked for.
func (s *scope) advise(d report.Entry, ref *ast.ElemRef) string {
	stops, steps := s.deepest(ref)
	names, word := ref.Names(), ref.Parts[steps].Name
	if hint := s.missingImport(names); steps == 0 && hint != "" {
		return hint
	}
	var candidates []string
	for _, stop := range stops {
		candidates = append(candidates, s.childNames(stop)...)
	}
	inPackages := slices.Contains(stops, s.packages) && (steps > 0 || len(names) > 1)
	if inPackages && s.metamodels != nil {
		candidates = append(candidates, s.metamodels.PackageNames()...)
		d.Note(ast.Span{}, "looked for package %s in: %s", word, strings.Join(s.metamodels.Places(), ", "))
	}
	switch nearest := suggest.Nearest(word, candidates); {
	case nearest != "" && (steps > 0 || s.mayResolve(nearest, names[1:])):
		names[steps] = nearest
		return "did you mean " + strings.Join(names, ".") + "?"
	case inPackages:
		s.attempts[word] = failed // one error is enough for all of its names
		return "no metamodel has a package called " + word + "; put its .ecore file beside the script, or name it with -m"
	case steps > 0:
		const shown = 12
		return strings.Join(names[:steps], ".") + " has " + cmp.Or(wording.List(candidates, shown), "nothing below it")
	}
	return ""
}

// mayResolve reports whether a name gets past its second part if first is its
// first. A package that is not loaded may have anything.
func (s *scope) mayResolve(first string, rest []string) bool {
	found := s.find([]string{first}, s.starts()...)
	return len(found) == 0 || len(rest) == 0 || len(s.find(rest[:1], found...)) > 0 ||
		slices.ContainsFunc(found, func(e model.ID) bool { return suggest.Nearest(rest[0], s.childNames(e)) != "" })
}

// missingClass returns the hint for a feature that is written alone, or after a
// variable as if it were a field.
func (s *scope) missingClass(ref *ast.ElemRef) string {
	if _, steps := s.deepest(ref); steps > 0 || len(ref.Parts) > 2 || s.missingImport(ref.Names()) != "" {
		return ""
	}
	feature := ref.Last().Name
	for _, start := range s.imports {
		owners := s.space.Neighbours(nil, start, model.Children)
		if start == s.packages {
			for _, p := range owners {
				owners = s.space.Neighbours(owners, p, model.Children)
			}
		}
		for _, class := range owners[:min(len(owners), mostCandidates)] {
			if s.space.IsRelation(s.space.Child(class, feature)) {
				name := strings.TrimPrefix(s.space.FQN(class), s.space.FQN(start)+".")
				return "a feature is named after its class: did you mean " + name + "." + feature + "?"
			}
		}
	}
	return ""
}

// missingImport returns the hint for a name that one more import would resolve.
func (s *scope) missingImport(names []string) string {
	owners := []model.ID{s.packages, s.space.Lookup("nemf.ecore.datatypes"), s.space.Lookup("datatypes"), s.space.Lookup("nemf.ecore")}
	top := s.space.Neighbours(nil, model.Root, model.Children) // where VTML puts its metamodels
	for _, owner := range slices.Concat(s.space.Neighbours(nil, s.packages, model.Children), owners, top[:min(len(top), mostCandidates)]) {
		if len(s.find(names, owner)) > 0 {
			return fmt.Sprintf(`add "import %s;" at the top, or write %[1]s.%s`, s.space.FQN(owner), strings.Join(names, "."))
		}
	}
	if s.metamodels != nil && !slices.Contains(s.imports, s.packages) && slices.Contains(s.metamodels.PackageNames(), names[0]) {
		return fmt.Sprintf(`add "import nemf.packages;" at the top, or write nemf.packages.%s`, strings.Join(names, "."))
	}
	return ""
}

// childNames returns the names that can follow that of an element.
func (b *binder) childNames(owner model.ID) []string {
	children := b.space.Neighbours(nil, owner, model.Children)
	return append(b.names(children[:min(len(children), mostCandidates)]), b.featureNames(owner)...)
}

func (b *binder) featureNames(class model.ID) []string {
	features := b.space.Neighbours(nil, class, model.Outgoing)
	for _, super := range b.space.AllSupertypes(class) {
		if b.space.Owner(super) != b.space.Lookup("nemf.ecore") {
			features = b.space.Neighbours(features, super, model.Outgoing)
		}
	}
	return b.names(features[:min(len(features), mostCandidates)])
}

func (b *binder) names(elements []model.ID) []string {
	var names []string
	for _, e := range elements {
		if !b.space.HasGeneratedName(e) {
			names = append(names, b.space.Name(e))
		}
	}
	return names
}
