package emf_test

import (
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/store"
)

func TestOrderOfLookup(t *testing.T) {
	places := []string{"given/m.ecore", "located/m.ecore", "models/m.ecore", "scripts/m.ecore", "library.ecore"}
	for first, want := range places {
		files := []string{"models/in.xmi", `<m:A xmlns:m="urn:m" xsi:schemaLocation="urn:m ../located/m.ecore"/>`, "models/broken.ecore", "<"}
		for _, place := range places[first:] {
			files = append(files, place, metamodel("m", class("A", "", "")))
		}
		f := newFixture(t, files...)
		opts := store.Options{Dirs: []string{f.path("scripts")}, Builtin: fstest.MapFS{"library.ecore": {Data: []byte(f.read("library.ecore"))}}}
		if first == 0 {
			opts.Metamodels = []string{f.path("given")}
		}
		f.reopen(opts)
		f.load("models/in.xmi")
		if pos, _ := f.Position(f.typ("m.A")); !strings.HasSuffix(strings.ReplaceAll(pos.File, `\`, "/"), want) {
			t.Errorf("used %s, want %s", pos.File, want)
		}
	}
}

func TestLoadPackage(t *testing.T) {
	f := newFixture(t)
	f.Mark()
	for name, want := range map[string]bool{"shop": true, "ecore": true, "food": false, "other": false} {
		if found, err := f.LoadPackage(name); found != want || err != nil {
			t.Errorf("LoadPackage(%s) = %v, %v", name, found, err)
		}
	}
	f.typ("shop.food.Fruit")
	f.typ("ecore.EClass.eSuperTypes")
	if names := f.PackageNames(); !slices.Equal(names, []string{"ecore", "shop"}) || f.Changes().Any() {
		t.Errorf("names: %v, changes: %v", names, f.Changes())
	}
}

func TestLenientMetamodels(t *testing.T) {
	types := func(names ...string) (xml string) {
		for _, name := range names {
			xml += `<eClassifiers xsi:type="ecore:EDataType" name="` + name + `"/>`
		}
		return `<ecore:EPackage name="PrimitiveTypes">` + xml + `</ecore:EPackage>`
	}
	file := func(content string) string {
		return `<xmi:XMI xmlns:ecore="http://www.eclipse.org/emf/2002/Ecore">` + content + `</xmi:XMI>`
	}
	f := loaded(t, `<A xmlns="Plain" name="top" upper="*"><inner flag="1"/></A>`,
		"plain.ecore", file(types("String", "Integer")+`<ecore:EPackage name="Plain">`+class("A", "",
			attribute+`name="name" eType="/0/String"/>`+attribute+`name="lower" eType="/0/Integer"/>`+
				attribute+`name="upper" eType="/0/@eClassifiers.1"/>`+
				reference+`name="inner" containment="true" eType="ecore:EClass platform:/resource/p/model/other.ecore#/1/B"/>`)+`</ecore:EPackage>`),
		"other.ecore", file(types("String", "Boolean")+`<ecore:EPackage name="Other">`+class("B", "", attribute+`name="flag" eType="/0/Boolean"/>`)+`</ecore:EPackage>`))
	f.want("top", "lower", "0")
	if !f.space.IsSupertype(f.lookup("nemf.ecore.datatypes.EBoolean"), f.typ("PrimitiveTypes.Boolean")) {
		t.Error("a data type named Boolean is no EBoolean")
	}
	if got, warnings := f.save(); got != `<A name="top" upper="*"><inner flag="true"/></A>` || len(warnings) > 0 {
		t.Errorf("saved %s, with %v", got, warnings)
	}
}

func TestGenericsAndXMLNames(t *testing.T) {
	const alias = `<eAnnotations source="http:///org/eclipse/emf/ecore/util/ExtendedMetaData"><details key="name" value="item-count"/></eAnnotations>`
	f := loaded(t, `<g:Crate xmlns:g="urn:g" item-count="2"><content/></g:Crate>`, "g.ecore", metamodel("g",
		class("Thing", `xmi:id="_thing"`, "")+
			class("Box", "", `<eTypeParameters name="T"><eBounds eClassifier="#_thing"/></eTypeParameters>`+
				reference+`name="content" containment="true"><eGenericType eTypeParameter="#//Box/T"/></eStructuralFeatures>`+
				attribute+`name="count">`+alias+`<eType xsi:type="ecore:EDataType" href="http://www.eclipse.org/emf/2003/XMLType#//Int"/></eStructuralFeatures>`)+
			class("Crate", "", `<eGenericSuperTypes eClassifier="urn:g#//Box"><eTypeArguments eClassifier="#//Thing"/></eGenericSuperTypes>`)))
	if f.space.Target(f.typ("g.Box.content")) != f.typ("g.Thing") || f.space.Target(f.typ("g.Box.count")) != f.lookup("nemf.ecore.datatypes.EInt") {
		t.Error("a feature has the wrong type")
	}
	if got, _ := f.save(); got != `<g:Crate item-count="2"><content/></g:Crate>` {
		t.Errorf("saved %s", got)
	}
}

func TestNamesakePackages(t *testing.T) {
	f := newFixture(t, "in.xmi", `<m:New xmlns:m="urn:m2"/>`, "1.ecore", metamodel("m", class("Old", "", "")),
		"2.ecore", strings.Replace(metamodel("m", class("New", "", "")), "urn:m", "urn:m2", 1))
	f.reopen(store.Options{Metamodels: []string{f.path("1.ecore"), f.path("2.ecore")}})
	wantProblem(t, f.load("in.xmi"), "package-renamed", "nemf.packages.m_2")
	_, err := f.LoadPackage("m")
	f.must(err)
	f.typ("m.Old")
	f.typ("m_2.New")
}

func TestRefusedMetamodels(t *testing.T) {
	for _, c := range []struct {
		content string
		code    diag.Code
		text    string
	}{
		{class("A", `eSuperTypes="#//Bse"`, "") + class("Base", "", ""), "metamodel-reference", "did you mean Base?"},
		{class("A", `eSuperTypes="http://example.invalid/x.ecore#//B"`, ""), "metamodel-reference", "with -m"},
		{class("A", "", "") + `<eClassifiers xsi:type="ecore:EEnum" name="A"/>`, "bad-metamodel", "named A too"},
		{class("A", `eSuperTypes="#//B"`, "") + class("B", `eSuperTypes="#//A"`, ""), "bad-metamodel", "A inherits from itself"},
		{class("A", "", attribute+`name="x" eType="#//A"/>`), "bad-metamodel", "make it an EReference"},
		{class("A", "", reference+`name="x" upperBound="*"/>`), "bad-metamodel", "-1 stands for"},
		{`<eClassifiers name="A"/>`, "bad-metamodel", "xsi:type"},
		{`<eClassifiers name="A">`, "xml-syntax", ""},
	} {
		f := newFixture(t, "in.xmi", `<m:A xmlns:m="urn:m"/>`, "m.ecore", metamodel("m", c.content))
		_, err := f.Load(t.Context(), f.path("in.xmi"))
		wantProblem(t, diag.From(err), c.code, "m.ecore:2:", c.text)
	}
	_, err := store.New(store.Options{Metamodels: []string{"missing.ecore"}})
	wantProblem(t, diag.From(err), "unreadable-file", "missing.ecore")
}

func TestEcoreFileAsModel(t *testing.T) {
	source, err := os.ReadFile("testdata/shop.ecore")
	if err != nil {
		t.Fatal(err)
	}
	f := loaded(t, string(source))
	f.want("shop.Item", "eSuperTypes", "Named")
	f.want("shop.Item.code", "upperBound", "1")
	f.want("shop.Item.seller", "eOpposite", "sells")
	price := f.create("ecore.EAttribute", model.Root, "price")
	f.relate("ecore.EClass.eStructuralFeatures", f.object("shop.Item"), price)
	f.set("ecore.ENamedElement.name", price, "price")
	f.relate("ecore.ETypedElement.eType", price, f.lookup("nemf.ecore.datatypes.EDouble"))
	got, warnings := f.save()
	wantParts(t, got, `name="price" eType="ecore:EDataType http://www.eclipse.org/emf/2002/Ecore#//EDouble"`, `eOpposite="#//Item/shop"`,
		`eType="ecore:EClass http://www.eclipse.org/emf/2002/Ecore#//EObject"`)
	if len(warnings) > 0 {
		t.Error(warnings)
	}
	loaded(t, shop("", `<items name="a"/>`), "new.ecore", f.read("out.xmi")).want("top.a", "price", "0.0")
}

func TestPackageInsideAnotherModel(t *testing.T) {
	f := loaded(t, `<p:Stereotype xmlns:p="urn:p/1" xsi:schemaLocation="urn:p/1 my.profile#_p"/>`, "my.profile",
		`<Profile><eAnnotations><contents xmi:type="ecore:EPackage" xmi:id="_p" name="p" nsURI="urn:p/1">`+class("Stereotype", "", "")+`</contents></eAnnotations></Profile>`)
	if len(f.space.Instances(f.typ("p.Stereotype"))) != 1 {
		t.Error("the object is missing")
	}
}
