package bind

import (
	"slices"
	"strings"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/internal/report"
	"github.com/vtcl-go/vtcl/model"
)

// A scope resolves the names of one file.
type scope struct {
	*binder
	imports    []model.ID // with the file's namespace, if the space has it
	incomplete bool       // an import has failed, so unknown names are no news
}

// An attempt is the outcome of loading a package.
type attempt uint8

const (
	loaded attempt = iota + 1
	notFound
	failed // and reported
)

func (b *binder) scope(file *ast.File) *scope {
	if s := b.scopes[file]; s != nil {
		return s
	}
	s := &scope{binder: b}
	b.scopes[file] = s
	if file.Namespace != nil {
		s.imports = b.find(file.Namespace.Names(), model.Root)
	}
	// An import may be relative to another one, wherever that stands.
	var relative []*ast.ElemRef
	for _, ref := range file.Imports {
		if !s.addImport(ref, (&scope{binder: b}).resolve(ref.QName)) {
			relative = append(relative, ref)
		}
	}
	for _, ref := range relative {
		if !s.addImport(ref, s.resolve(ref.QName)) && !namesMachine(file, ref) {
			s.unknownImport(ref)
			s.incomplete = true
		}
	}
	return s
}

func (s *scope) addImport(ref *ast.ElemRef, found []model.ID) bool {
	if len(found) != 1 {
		return false
	}
	s.elements[ref] = found[0]
	if !slices.Contains(s.imports, found[0]) {
		s.imports = append(s.imports, found[0])
	}
	return true
}

// namesMachine reports whether an import is that of a machine that the file
// calls, or of its namespace. In VIATRA2 machines live in the model space, so
// its programs have such imports; here they are harmless.
func namesMachine(file *ast.File, ref *ast.ElemRef) bool {
	found := file.Namespace != nil && file.Namespace.String() == ref.String()
	ast.Inspect(file, func(n ast.Node) bool {
		if callee, _ := ast.Callee(n); callee != nil {
			m := callee.Declaration().Machine
			found = found || strings.HasPrefix(m.FullName()+".", ref.String()+".")
		}
		return !found
	})
	return found
}

// resolve returns what a name may mean: one element if it is an absolute name,
// and else one for each import that offers it.
func (s *scope) resolve(name ast.QName) []model.ID {
	names := name.Names()
	for _, owners := range [][]model.ID{{model.Root}, s.imports} {
		found := s.find(names, owners...)
		if len(found) == 0 && s.load(name, owners) {
			found = s.find(names, owners...)
		}
		if len(found) > 0 {
			return found
		}
	}
	return nil
}

// find returns the distinct elements that a path leads to from some owners.
func (b *binder) find(path []string, owners ...model.ID) []model.ID {
	var found []model.ID
	for _, owner := range owners {
		if e, steps := b.walk(owner, path); steps == len(path) && !slices.Contains(found, e) {
			found = append(found, e)
		}
	}
	return found
}

// walk follows a path as far as it goes.
func (b *binder) walk(from model.ID, path []string) (reached model.ID, steps int) {
	for i, name := range path {
		next := b.child(from, name)
		if next == model.None {
			return from, i
		}
		from = next
	}
	return from, len(path)
}

// child is like Space.Child, and also finds an inherited feature.
func (b *binder) child(owner model.ID, name string) model.ID {
	if e := b.space.Child(owner, name); e != model.None {
		return e
	}
	return b.space.Inherited(owner, name)
}

// missingPackage returns the index of the part of a name that should be in
// nemf.packages and is not, or -1.
func (b *binder) missingPackage(name ast.QName, owners []model.ID) int {
	for _, owner := range owners {
		if reached, steps := b.walk(owner, name.Names()); reached == b.packages && steps < len(name.Parts) {
			return steps
		}
	}
	return -1
}

// load reports whether it has added a package that the name needs.
func (b *binder) load(name ast.QName, owners []model.ID) bool {
	i := b.missingPackage(name, owners)
	if i < 0 || b.metamodels == nil || b.attempts[name.Parts[i].Name] != 0 || b.log.Full() {
		return false
	}
	part := name.Parts[i]
	found, err := b.metamodels.LoadPackage(part.Name)
	switch list := diag.From(err); {
	case list != nil:
		for _, d := range list {
			d.Notes = append(d.Notes, diag.Note{Pos: part.Pos(), Message: "while loading package " + part.Name + " for the script"})
		}
		b.log.Append(list)
		b.attempts[part.Name] = failed
	case err != nil:
		b.log.Errorf(part, report.UnreadableMetamodel, "cannot load package %s: %v", part.Name, err)
		b.attempts[part.Name] = failed
	case found:
		b.attempts[part.Name] = loaded
	default:
		b.attempts[part.Name] = notFound
	}
	return b.attempts[part.Name] == loaded
}
