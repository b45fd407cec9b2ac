package emf_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf"
	"github.com/vtcl-go/vtcl/model/store"
)

func TestMapping(t *testing.T) {
	f := loaded(t, shop("", `<items name="red pen"/><items name="redpen"/><tills name="t" size="SMALL"/>`))
	pen, till := f.object("top.redpen"), f.object("top.t")
	name := f.space.Target(f.relations("top.redpen", "name")[0])
	for claim, holds := range map[string]bool{
		"a package is an EPackage":     f.space.IsInstance(f.typ("shop.food"), f.lookup("nemf.ecore.EPackage")),
		"a class is an EClass":         f.space.IsInstance(f.typ("shop.Item"), f.lookup("nemf.ecore.EClass")),
		"an object is an EObject":      f.space.IsInstance(pen, f.lookup("nemf.ecore.EObject")),
		"an attribute is typed":        f.space.IsInstance(f.typ("shop.Item.code"), f.lookup("nemf.ecore.EClass.EAttribute")),
		"a reference is typed":         f.space.IsInstance(f.typ("shop.Item.shop"), f.lookup("nemf.ecore.EClass.EReference")),
		"a value is a child":           f.space.Parent(name) == pen && f.space.IsInstance(name, f.lookup("nemf.ecore.datatypes.EString")),
		"the first namesake is named":  f.space.Value(name) == "red pen",
		"an enum points at a literal":  f.space.Target(f.relations("top.t", "size")[0]) == f.typ("shop.Size.SMALL"),
		"a literal is of its enum":     f.space.IsInstance(f.typ("shop.Size.SMALL"), f.typ("shop.Size")),
		"a containment aggregates":     f.space.IsAggregation(f.typ("shop.Shop.items")),
		"opposites are inverses":       f.space.Inverse(f.typ("shop.Shop.items")) == f.typ("shop.Item.shop"),
		"kinds tell entities apart":    f.Kind(till) == emf.Object && f.Kind(name) == emf.Value && f.Kind(f.typ("shop.Size.SMALL")) == emf.Literal,
		"kinds tell relations apart":   f.Kind(f.relations("top", "items")[0]) == emf.Containment && f.Kind(f.relations("top.redpen", "shop")[0]) == emf.Container,
		"a class is none of the kinds": f.Kind(f.typ("shop.Item")) == emf.Other,
	} {
		if !holds {
			t.Errorf("it is not so that %s", claim)
		}
	}
	if pos, _ := f.Position(f.typ("shop.Named.name")); pos.String() != "shop.ecore:5:5" {
		t.Errorf("Named.name is at %v", pos)
	}
}

func TestFormsOfReference(t *testing.T) {
	const content = `<window name="w"/><items name="a" xmi:id="_a" tags="x ]"/><items name="b" code="C40"/><items name="c d/e" code="x y"/>
		<branches><items name="deep"/></branches>`
	for ref, want := range map[string]string{
		"//@window":                           "w",
		"//@items.1":                          "b",
		"#//@items.1":                         "b",
		"/0/@branches.0/@items.0":             "deep",
		"_a":                                  "a",
		"_a?Item?":                            "a",
		"#_a":                                 "a",
		"C40":                                 "b",
		"//@items[code='C40']":                "b",
		"//@items[code=null,name='a']":        "a",
		"//@items[name='c d/e',code='x%20y']": "cd/e",
		"//@items[tags=['x',']'],code=null]":  "a",
		"//@items[name='b',tags=[]]":          "b",
		"//@items.01 //@items.0 //@items.1":   "b|a|b",
		"//@items.0&#x9;//@items.1 ":          "a|b",
		"//@items.1 s:Item in.xmi#//@items.0 //@items.1": "b|a|b",
		"//b":                          "b",
		"s:Item in.xmi#//@items.0":     "a",
		"//@items.1  _a&#xA;//@window": "b|a|w",
		"":                             "",
	} {
		t.Run(ref, func(t *testing.T) { loaded(t, shop(`offers="`+ref+`"`, content)).want("top", "offers", want) })
	}
	f := loaded(t, shop(`offers="C40"`, `<offers href="#_a"/><offers xmi:idref="C40"/><offers>//@window</offers>`+content))
	f.want("top", "offers", "b|a|b|w")
}

func TestEmptyReferenceIsUnset(t *testing.T) {
	f := loaded(t, shop(`best="" about=""`, ""))
	f.want("top", "best", "")
	f.want("top", "about", "")
	f.wantSaved(`about=""`, "") // which is unsettable
}

func TestLongListsAndPaths(t *testing.T) {
	var content, refs, want []string
	for i := range 50 {
		content = append(content, fmt.Sprintf(`<branches name="b%d"><items name="i%d"/></branches><items name="j%d"/>`, i, i, i))
		refs = append(refs, fmt.Sprintf("//@items.%d //@items.%d //@branches.%d/@items.0", 49-i, i, i))
		want = append(want, fmt.Sprintf("j%d|j%d|i%d", 49-i, i, i))
	}
	loaded(t, shop(`offers="`+strings.Join(refs, " ")+`"`, strings.Join(content, ""))).want("top", "offers", strings.Join(want, "|"))
}

func TestManyValues(t *testing.T) {
	f := loaded(t, shop("", `<items name="a" tags="y x y"/><items><name>b</name><tags>two words</tags><tags/><tags xsi:nil="true"/><tags><![CDATA[<x>]]> &amp; y</tags></items>`))
	f.want("top.a", "tags", "y|x|y")
	f.want("top.b", "tags", "two words|||<x> & y")
	f.wantSaved("", `<items name="a"><tags>y</tags><tags>x</tags><tags>y</tags></items>`+
		`<items name="b"><tags>two words</tags><tags></tags><tags xsi:nil="true"/><tags>&lt;x&gt; &amp; y</tags></items>`)
}

func TestDefaults(t *testing.T) {
	const content = `<tills name="a"/><tills name="b" count="0" open="false" size="very large" bought="2011-06-29T10:00:00.000+0200"><make xsi:nil="true"/></tills>`
	f := loaded(t, shop("", content))
	for feature, want := range map[string]string{"count": "0", "cash": "0.0", "open": "false", "size": "LARGE", "make": "plain", "limit": "", "bought": ""} {
		f.want("top.a", feature, want)
	}
	f.want("top.b", "make", "")
	if !f.IsDefault(f.relations("top.a", "count")[0]) || f.IsDefault(f.relations("top.b", "count")[0]) {
		t.Error("IsDefault does not tell an absent value from a given one")
	}
	if text, _ := f.Default(f.typ("shop.Till.size")); text != "LARGE" || !f.IsNil(f.object("top.b"), f.typ("shop.Till.make")) {
		t.Errorf("the default is %q, or the nil is lost", text)
	}
	f.wantSaved("", content)
}

func TestClassOfChild(t *testing.T) {
	f := loaded(t, `<a:A xmlns:a="urn:a" name="top"><part name="x"/></a:A>`,
		"a.ecore", metamodel("a", class("A", "", attribute+`name="name" `+eString+"/>"+reference+`name="part" containment="true" eType="ecore:EClass sub/b.ecore#//B"/>`)),
		"sub/b.ecore", metamodel("b", class("B", "", attribute+`name="name" `+eString+"/>")))
	if !f.space.IsInstance(f.object("top.x"), f.typ("b.B")) {
		t.Error("a child with no xsi:type does not have the declared type")
	}
}

func TestFormsOfType(t *testing.T) {
	for name, xmi := range map[string]string{
		"undeclared xsi":    `<s:Shop xmlns:s="urn:shop" xmlns:f="urn:shop:food" name="top"><items xsi:type="f:Fruit" name="x"/></s:Shop>`,
		"default namespace": `<s:Shop xmlns:s="urn:shop" xmlns="urn:shop:food" name="top"><items xsi:type="Fruit" name="x"/></s:Shop>`,
		"local namespace":   `<Shop xmlns="urn:shop" name="top"><items xsi:type="Fruit" xmlns="urn:shop:food" name="x"/><things xsi:type="Item"/></Shop>`,
		"XMI 2.5":           `<x:XMI xmlns:x="http://www.omg.org/spec/XMI/20131001" xmlns:s="urn:shop" xmlns:f="urn:shop:food"><s:Shop name="top"><items x:type="f:Fruit" name="x"/></s:Shop></x:XMI>`,
	} {
		t.Run(name, func(t *testing.T) {
			f := loaded(t, xmi)
			f.save()
			if f = loaded(t, f.read("out.xmi")); !f.space.IsInstance(f.object("top.x"), f.typ("shop.food.Fruit")) {
				t.Error("x is no Fruit")
			}
		})
	}
}

func TestOppositesAreCompleted(t *testing.T) {
	const content = `<items name="a"/><items name="b" seller="//@staff.1"/><staff name="x" sells="//@items.0" buddy="//@staff.1"/><staff name="y"/>`
	f := loaded(t, shop("", content))
	f.want("top.a", "shop", "top")
	f.want("top.a", "seller", "x")
	f.want("top.y", "sells", "b")
	f.want("top.y", "buddy", "x")
	f.wantSaved("", content)

	f = loaded(t, shop("", `<items name="a" seller="//@staff.0" shop="/"/><staff name="x" sells="//@items.0" buddy="//@staff.0"/>`))
	f.want("top.a", "seller", "x")
	f.want("top.a", "shop", "top")
	f.want("top.x", "buddy", "x")
}

func TestRefusedModels(t *testing.T) {
	for _, c := range []struct {
		xmi   string
		code  diag.Code
		parts []string
	}{
		{shop("", `<items xsi:type="s:Itme"/>`), "unknown-class", []string{"in.xmi:2:1", "Itme", "did you mean Item?", `2 | <items`}},
		{shop("", `<items cod="1"/>`), "unknown-feature", []string{"in.xmi:2:1", "shop.Item has no feature cod", "did you mean code?"}},
		{shop("", `<item><tags/></item>`), "unknown-feature", []string{"in.xmi:2:1", "item"}},
		{shop("", `<things/>`), "abstract-class", []string{"shop.Named"}},
		{shop("", `<items xsi:type="s:Clerk"/>`), "wrong-class", []string{"shop.Clerk"}},
		{shop(`best="/"`, ""), "wrong-class", []string{"best takes a shop.Item"}},
		{shop("", `<tills count="1.5"/>`), "bad-value", []string{`"1.5"`, "EInt"}},
		{shop("", `<tills count="3000000000"/>`), "bad-value", nil},
		{shop("", `<tills open="yes"/>`), "bad-value", nil},
		{shop("", `<tills cash="1,5"/>`), "bad-value", nil},
		{shop("", `<tills bought="29.06.2011"/>`), "bad-value", nil},
		{shop("", `<tills size="SMAL"/>`), "bad-value", []string{"did you mean SMALL?"}},
		{shop("", `<items><tags><b/></tags></items>`), "bad-value", []string{"<b>"}},
		{shop("", "\n"+`<staff sells="//@items.0"/>`), "dangling-reference", []string{"in.xmi:3:1", "//@items.0"}},
		{shop("", `<items/><items/><staff sells="//@items.1"/>`+"\n "+`<staff sells="//@items.0 //@items.2"/>`), "dangling-reference", []string{"in.xmi:3:2", `"//@items.2"`}},
		{shop("", `<items/><items/><staff/><staff/><branches best="//@items.1"/>`+"\n"+`<branches best="//@staff.1"/>`), "wrong-class", []string{"in.xmi:3:1"}},
		{shop("", `<best name="x"/>`), "unsupported-xmi", []string{"no containment"}},
		{shop(`branches="/"`, ""), "containment-cycle", nil},
		{`<s:Shop xmlns:s="urn:shops"/>`, "no-metamodel", []string{`"urn:shops"`, "*.ecore, the standard library", "nearest nsURI at hand is urn:shop"}},
		{`<XMI xmi.version="1.2"/>`, "unsupported-xmi", []string{"XMI 1"}},
		{`<Shop/>`, "no-metamodel", []string{"xmlns="}},
		{shop("", "<items>"), "xml-syntax", []string{"in.xmi:2:8"}},
		{`<!DOCTYPE s [<!ENTITY e SYSTEM "in.xmi">]>` + shop("", "<name>&e;</name>"), "xml-entity", nil},
	} {
		f := newFixture(t, "in.xmi", c.xmi)
		_, err := f.Load(t.Context(), f.path("in.xmi"))
		wantProblem(t, diag.From(err), c.code, c.parts...)
		if left := f.space.Neighbours(nil, f.lookup("nemf.resources"), model.Children); len(left) > 0 || len(f.Files()) > 0 {
			t.Errorf("%s left objects behind", c.code)
		}
	}
}

func TestTooManyProblems(t *testing.T) {
	f := newFixture(t, "in.xmi", shop("", strings.Repeat("<what/>", 150)))
	_, err := f.Load(t.Context(), f.path("in.xmi"))
	wantProblem(t, diag.From(err)[100:], "too-many-problems", "50 more")
}

func TestFlawsThatStillLoad(t *testing.T) {
	for content, code := range map[string]diag.Code{
		`<items xmi:id="a"/><items xmi:id="a"/>`:   "duplicate-id",
		`stray text`:                               "ignored-content",
		`<best href="far.xmi#/" name="x"/>`:        "ignored-content",
		`<items shop="//@branches.0"/><branches/>`: "opposite-mismatch",
	} {
		wantProblem(t, newFixture(t, "in.xmi", shop("", content)).load("in.xmi"), code, "warning", "in.xmi:2:")
	}
}

func TestFeatureMapsAreRefusedByName(t *testing.T) {
	f := newFixture(t, "in.xmi", `<m:Text xmlns:m="urn:m"><bold>x</bold></m:Text>`, "m.ecore", metamodel("m", class("Text", "",
		attribute+`name="mixed" upperBound="-1" eType="ecore:EDataType http://www.eclipse.org/emf/2002/Ecore#//EFeatureMapEntry"/>`+
			attribute+`name="bold" derived="true" transient="true" `+eString+"/>")))
	_, err := f.Load(t.Context(), f.path("in.xmi"))
	wantProblem(t, diag.From(err), "unsupported-xmi", "feature map m.Text.mixed")
}

func TestObjectsUnderADerivedReferenceStay(t *testing.T) {
	f := loaded(t, `<m:P xmlns:m="urn:m"><owned xsi:type="m:P"/></m:P>`,
		"m.ecore", metamodel("m", class("P", "", reference+`name="owned" upperBound="-1" derived="true" transient="true" eType="#//P"/>`)))
	if got, warnings := f.save(); got != `<m:P><owned xsi:type="m:P"/></m:P>` || len(warnings) > 0 {
		t.Errorf("saved %s, with %v", got, warnings)
	}
}

func TestDeepNesting(t *testing.T) {
	const depth = 20_000
	xmi := shop(`about="/`+strings.Repeat("/@branches.0", depth)+`"`, strings.Repeat("<branches>", depth-1)+`<branches name="last"/>`+strings.Repeat("</branches>", depth-1))
	f := loaded(t, xmi)
	f.want("top", "about", "last")
	if got, _ := f.save(); got != compact(xmi) {
		t.Error("the saved file differs")
	}
}

func TestCancellation(t *testing.T) {
	f := loaded(t, shop("", ""))
	ctx, cancel := context.WithCancelCause(t.Context())
	cause := errors.New("enough")
	cancel(cause)
	_, loadErr := f.LoadReader(ctx, "more.xmi", strings.NewReader(shop("", "")))
	_, saveErr := f.Save(ctx, f.path("out.xmi"), store.SaveOptions{})
	if !errors.Is(loadErr, cause) || !errors.Is(saveErr, cause) {
		t.Errorf("got %v and %v", loadErr, saveErr)
	}
}
