package emf_test

import (
	"strings"
	"testing"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/model/store"
)

// twoFiles refer to each other, and one contains the root of the other.
func twoFiles(t *testing.T) *fixture {
	return newFixture(t,
		"main.xmi", shop("", `<best href="más%20allá/part.xmi#//@items.0"/><items xmi:id="_1" name="here"/><branches href="más%20allá/part.xmi#/"/>`),
		"más allá/part.xmi", `<s:Shop xmlns:s="urn:shop" name="part"><best href="../main.xmi#_1"/><items xmi:id="_1" name="there"/></s:Shop>`)
}

func TestFilesStayApart(t *testing.T) {
	f := twoFiles(t)
	f.load("main.xmi", "más allá/part.xmi", "main.xmi")
	f.want("top", "best", "there")
	f.want("top.part", "best", "here")
	saved, err := f.Save(t.Context(), f.path("out/"), store.SaveOptions{Strict: true})
	if f.must(err); len(saved.Files) != 2 {
		t.Fatalf("wrote %v", saved.Files)
	}
	_, err = f.SaveInPlace(t.Context(), store.SaveOptions{Strict: true})
	f.must(err)
	for _, dir := range []string{"", "out/"} {
		wantParts(t, f.read(dir+"main.xmi"), `<best href="más%20allá/part.xmi#_1"/>`, `<branches href="más%20allá/part.xmi#/"/>`)
		wantParts(t, f.read(dir+"más allá/part.xmi"), `<best href="../main.xmi#_1"/>`, `name="there"`)
	}
}

func TestFilesMerge(t *testing.T) {
	f := twoFiles(t)
	f.load("más allá/part.xmi")
	f.load("main.xmi")
	got, warnings := f.save()
	wantProblem(t, warnings, "duplicate-id", "nemf.resources.top.here")
	if want := shop(`best="_1"`, `<items xmi:id="_new1" name="here"/><branches name="part" best="_new1"><items xmi:id="_1" name="there"/></branches>`); got != compact(want) {
		t.Errorf("saved %s", got)
	}
}

func TestHrefsAreRebased(t *testing.T) {
	f := newFixture(t, "a/in.xmi", shop(`xsi:schemaLocation="urn:shop ../mm.ecore"`, `<offers href="other.xmi#x"/><offers href="gone.xmi#x"/>`),
		"a/other.xmi", shop("", ""), "mm.ecore", metamodel("shop", class("Shop", "", attribute+`name="name"/>`+reference+`name="offers" upperBound="-1"/>`)))
	wantProblem(t, f.load("a/in.xmi"), "file-not-loaded", "other.xmi", "in.xmi:2:1")
	f.want("top", "offers", "other.xmi#x|gone.xmi#x")
	f.save()
	wantParts(t, f.read("out.xmi"), `"urn:shop mm.ecore"`, `href="a/other.xmi#x"`, `href="gone.xmi#x"`)
}

func TestHrefToAClassWithNoMetamodel(t *testing.T) {
	f := loaded(t, shop("", `<about xmlns:far="urn:far" xsi:type="far:Thing" href="far.xmi#/"/>`))
	f.save()
	wantParts(t, f.read("out.xmi"), `xmlns:far="urn:far"`, `<about xsi:type="far:Thing" href="far.xmi#/"/>`)
}

func TestNewRoots(t *testing.T) {
	f := loaded(t, shop("", `<items/><items name="b"/>`))
	top, root := f.object("top"), f.create("shop.Shop", f.lookup("nemf.resources"), "new")
	f.relate("shop.Shop.best", root, f.object("top.b"))
	_, err := f.Save(t.Context(), f.path("new/"), store.SaveOptions{Roots: store.NewRoots, Strict: true})
	if f.must(err); compact(f.read("new/shop.xmi")) != `<s:Shop><best href="../in.xmi#//@items.1"/></s:Shop>` {
		t.Errorf("saved %s", f.read("new/shop.xmi"))
	}

	item := f.create("shop.Item", top, "c")
	f.relate("shop.Shop.items", top, item)
	f.relate("shop.Shop.offers", root, item)
	saved, err := f.Save(t.Context(), f.path("out.xmi"), store.SaveOptions{Roots: store.NewRoots})
	f.must(err)
	wantProblem(t, saved.Warnings, "not-saved", "whose target is in no file")
}

func TestNewRootsTakeTheOldObjectsThatTheyHold(t *testing.T) {
	f := loaded(t, shop("", `<items name="a"/><branches name="old"/>`))
	root := f.create("shop.Shop", f.lookup("nemf.resources"), "new")
	f.relate("shop.Shop.branches", root, f.create("shop.Shop", root, "inner"))
	wantNew := func(want string) {
		t.Helper()
		_, err := f.Save(t.Context(), f.path("out.xmi"), store.SaveOptions{Roots: store.NewRoots, Strict: true})
		if f.must(err); compact(f.read("out.xmi")) != want {
			t.Errorf("saved %s, want %s", f.read("out.xmi"), want)
		}
	}
	wantNew(`<s:Shop><branches/></s:Shop>`)
	f.must(f.space.SetSource(f.relations("top", "branches")[0], root))
	wantNew(`<s:Shop><branches name="old"/><branches/></s:Shop>`)
}

func TestValidate(t *testing.T) {
	f := newFixture(t, "other.xmi", shop("", "<unknown/>"), "in.xmi", shop("", strings.Join([]string{
		`<signs/>`,
		`<items code="c" colour="red"/>`,
		`<items code="c" xmi:id="x"/>`,
		`<tills xmi:id="x" count="many"/>`,
		`<branches><window/><window/></branches>`,
		`<branches offers="c c" best="nobody"/>`,
		`<offers href="gone.xmi#/"/>`,
		`<offers href="other.xmi#//@items.0"/>`,
		`<staff buddy="//@staff.1"/>`,
		`<staff buddy="//@staff.2"/><staff buddy="//@staff.1"/>`,
		`<offers href="http://example.invalid/far.xmi#/"/><about href="other.xmi#/"/>`,
	}, "\n")))
	problems, err := f.Validate(t.Context(), f.path("in.xmi"))
	f.must(err)
	want := []struct {
		line int
		code diag.Code
	}{{2, "bounds"}, {3, "unknown-feature"}, {4, "duplicate-id"}, {5, "duplicate-id"}, {5, "bad-value"}, {6, "bounds"}, {7, "dangling-reference"},
		{7, "duplicate-value"}, {8, "dangling-reference"}, {9, "dangling-reference"}, {10, "opposite-mismatch"}}
	if len(problems) != len(want) {
		t.Fatalf("got:\n%v", problems)
	}
	for i, p := range problems {
		if p.Pos.File != f.path("in.xmi") || p.Pos.Line != want[i].line || p.Code != want[i].code || p.Severity != diag.Error {
			t.Errorf("got %v, want %v", p, want[i])
		}
	}

	f = twoFiles(t)
	if problems, err := f.Validate(t.Context(), f.path("main.xmi")); len(problems) > 0 || err != nil {
		t.Errorf("a valid file gave %v, %v", problems, err)
	}
}
