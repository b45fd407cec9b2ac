package emf_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf"
	"github.com/vtcl-go/vtcl/model/store"
)

const (
	xmlns     = ` xmlns:xmi="http://www.omg.org/XMI" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"`
	eString   = `eType="ecore:EDataType http://www.eclipse.org/emf/2002/Ecore#//EString"`
	attribute = `<eStructuralFeatures xsi:type="ecore:EAttribute" `
	reference = `<eStructuralFeatures xsi:type="ecore:EReference" `
)

// shop returns a file whose root, a Shop named "top", has some attributes and content.
func shop(attributes, content string) string {
	return `<s:Shop` + xmlns + ` xmlns:s="urn:shop" name="top" ` + attributes + ">\n" + content + "</s:Shop>"
}

func metamodel(name, content string) string {
	return `<ecore:EPackage` + xmlns + ` xmlns:ecore="http://www.eclipse.org/emf/2002/Ecore" name="` + name + `" nsURI="urn:` + name + "\">\n" +
		content + "</ecore:EPackage>"
}

func class(name, attributes, content string) string {
	return `<eClassifiers xsi:type="ecore:EClass" name="` + name + `" ` + attributes + ">" + content + "</eClassifiers>"
}

// A fixture is a store that has the shop metamodel as its library, and a folder.
type fixture struct {
	*store.Store
	t     *testing.T
	dir   string
	space *model.Space
}

// newFixture writes files, given as names and contents in turn.
func newFixture(t *testing.T, files ...string) *fixture {
	t.Helper()
	f := &fixture{t: t, dir: t.TempDir()}
	for i := 0; i < len(files); i += 2 {
		f.must(os.MkdirAll(filepath.Dir(f.path(files[i])), 0o777))
		f.must(os.WriteFile(f.path(files[i]), []byte(files[i+1]), 0o666))
	}
	f.reopen(store.Options{Builtin: os.DirFS("testdata")})
	return f
}

func loaded(t *testing.T, xmi string, files ...string) *fixture {
	t.Helper()
	f := newFixture(t, append(files, "in.xmi", xmi)...)
	if warnings := f.load("in.xmi"); len(warnings) > 0 {
		t.Fatalf("warnings: %v", warnings)
	}
	return f
}

func (f *fixture) reopen(opts store.Options) {
	f.t.Helper()
	s, err := store.New(opts)
	f.must(err)
	f.Store, f.space = s, s.Space()
}

func (f *fixture) must(err error) {
	f.t.Helper()
	if err != nil {
		f.t.Fatal(err)
	}
}

func (f *fixture) path(name string) string { return f.dir + string(filepath.Separator) + name }

func (f *fixture) paths(names []string) []string {
	paths := make([]string, len(names))
	for i, name := range names {
		paths[i] = f.path(name)
	}
	return paths
}

func (f *fixture) load(names ...string) (warnings []*diag.Diagnostic) {
	f.t.Helper()
	warnings, err := f.Load(f.t.Context(), f.paths(names)...)
	f.must(err)
	f.Mark()
	return warnings
}

func (f *fixture) read(name string) string {
	f.t.Helper()
	data, err := os.ReadFile(f.path(name))
	f.must(err)
	return string(data)
}

// save returns the file's content in compact form, and the warnings.
func (f *fixture) save() (string, []*diag.Diagnostic) {
	f.t.Helper()
	saved, err := f.Save(f.t.Context(), f.path("out.xmi"), store.SaveOptions{})
	f.must(err)
	return compact(f.read("out.xmi")), saved.Warnings
}

func (f *fixture) wantSaved(attributes, content string) {
	f.t.Helper()
	f.wantFile(compact(shop(attributes, content)))
}

func (f *fixture) wantFile(want string) {
	f.t.Helper()
	if got, warnings := f.save(); got != want || len(warnings) > 0 {
		f.t.Errorf("saved\n%s\nwant\n%s\nwarnings: %v", got, want, warnings)
	}
}

// compact drops the XML declaration, namespaces and the space between tags.
func compact(xml string) string {
	xml = regexp.MustCompile(`<\?xml.*?\?>| xmlns(:\w+)?="[^"]*"| xmi:version="[^"]*"|\n *`).ReplaceAllString(xml, "")
	return strings.NewReplacer(" ></s:Shop>", "/>", `"></s:Shop>`, `"/>`, " >", ">").Replace(xml)
}

// object finds an element below nemf.resources, and typ one below nemf.packages.
func (f *fixture) object(path string) model.ID { return f.lookup("nemf.resources." + path) }
func (f *fixture) typ(path string) model.ID    { return f.lookup("nemf.packages." + path) }

func (f *fixture) lookup(fqn string) model.ID {
	f.t.Helper()
	e := f.space.Lookup(fqn)
	if e == model.None {
		f.t.Fatalf("no element %s", fqn)
	}
	return e
}

func (f *fixture) relations(object, feature string) (relations []model.ID) {
	f.t.Helper()
	for _, r := range f.space.Neighbours(nil, f.object(object), model.Outgoing) {
		if types := f.space.Types(r); len(types) > 0 && f.space.Name(types[0]) == feature {
			relations = append(relations, r)
		}
	}
	return relations
}

// get returns a feature as a pattern sees it: values, or the names of objects.
func (f *fixture) get(object, feature string) string {
	f.t.Helper()
	var texts []string
	for _, r := range f.relations(object, feature) {
		if target := f.space.Target(r); f.Kind(target) == emf.Object {
			texts = append(texts, f.space.Name(target))
		} else {
			texts = append(texts, f.space.Value(target))
		}
	}
	return strings.Join(texts, "|")
}

func (f *fixture) want(object, feature, want string) {
	f.t.Helper()
	if got := f.get(object, feature); got != want {
		f.t.Errorf("%s.%s = %q, want %q", object, feature, got, want)
	}
}

func (f *fixture) create(class string, parent model.ID, name string) model.ID {
	f.t.Helper()
	e, err := f.space.NewEntity(f.typ(class), parent)
	f.must(err)
	f.must(f.space.Rename(e, name))
	return e
}

func (f *fixture) relate(feature string, source, target model.ID) model.ID {
	f.t.Helper()
	r, err := f.space.NewRelation(f.typ(feature), source, target)
	f.must(err)
	return r
}

func (f *fixture) set(feature string, object model.ID, text string) {
	f.t.Helper()
	value, err := f.space.NewEntity(f.lookup("nemf.ecore.datatypes.EString"), object)
	f.must(err)
	f.must(f.space.SetValue(value, text))
	f.relate(feature, object, value)
}

// wantProblem checks that there is one diagnostic, and what its rendering holds.
func wantProblem(t *testing.T, problems diag.List, code diag.Code, parts ...string) {
	t.Helper()
	if len(problems) != 1 || problems[0].Code != code {
		t.Fatalf("got %v, want one %s", problems, code)
	}
	for _, part := range parts {
		if text := problems[0].Render(); !strings.Contains(text, part) {
			t.Errorf("%q is missing from:\n%s", part, text)
		}
	}
}

func wantParts(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%s is missing from:\n%s", part, text)
		}
	}
}
