package emf_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/store"
)

func TestUnchangedFilesSaveAsTheyWere(t *testing.T) {
	for name, c := range map[string][2]string{
		"a path through a single containment": {`best="//@window"`, `<window/>`},
		"an ID with a space":                  {`offers="ok //@items.1"`, `<items code="ok"/><items code="not ok"/>`},
		"an ID that two objects have":         {`offers="//@items.1 //@items.0"`, `<items code="x"/><items code="x"/>`},
		"ids on some objects":                 {`offers="_1 //@items.1 //@items.2"`, `<items xmi:id="_1"/><items/><items xmi:id="a:b"/>`},
		"a map":                               {``, `<signs key="k" value="v"/><signs key="l"/>`},
		"a nil reference":                     {``, `<about xsi:nil="true"/>`},
		"markup and white space":              {``, `<items name="&lt;a b=&quot;&amp;&quot;&gt;&#x9;&#xA;&#xD; é😀"/>`},
		"hrefs that lead nowhere":             {``, `<best href="gone.xmi#//@items.3"/><offers href="http://example.invalid/a%20b.xmi#x"/><offers href="#//@items.0"/><about xsi:type="s:Clerk" href="pathmap://X/y#z"/><items/>`},
		"containment in a missing file":       {`best="//@items.1"`, `<items href="gone.xmi#/"/><items/>`},
		"hrefs in attributes":                 {`offers="far.xmi#a #//@items.0" about="s:Clerk far.xmi#c"`, `<items/>`},
		"a transient value":                   {``, `<staff mood="fine"/>`},
		"data of other tools":                 {``, `<items xmi:uuid="u"><xmi:Extension extender="tool"><x a="&amp;">text</x></xmi:Extension></items>`},
	} {
		t.Run(name, func(t *testing.T) { loaded(t, shop(c[0], c[1])).wantSaved(c[0], c[1]) })
	}
}

func TestStyleSurvives(t *testing.T) {
	const xmi = `<?xml version="1.1" encoding="UTF-8"?>
<xmi:XMI xmi:version="20131001" xmlns:xmi="http://www.omg.org/spec/XMI/20131001" xmlns="urn:shop" xmlns:f="urn:shop:food">
  <Shop name="bell&#x7;" best="/1">
    <items xmi:type="f:Fruit"/>
  </Shop>
  <Item/>
</xmi:XMI>
`
	f := loaded(t, xmi)
	if f.save(); f.read("out.xmi") != xmi {
		t.Errorf("saved\n%s", f.read("out.xmi"))
	}
}

func TestChangedDefaultsAreSaved(t *testing.T) {
	f := loaded(t, shop("", `<tills name="t"><limit xsi:nil="true"/></tills>`))
	till := f.object("top.t")
	f.must(f.space.SetValue(f.space.Target(f.relations("top.t", "count")[0]), "7"))
	f.must(f.space.SetTarget(f.relations("top.t", "size")[0], f.typ("shop.Size.SMALL")))
	f.set("shop.Till.open", till, "false") // beside the default
	f.set("shop.Till.limit", till, "3")
	f.wantSaved("", `<tills name="t" count="7" open="false" size="SMALL" limit="3"/>`)
}

func TestNewObjectsGetIDsWhereTheFileHasThem(t *testing.T) {
	for _, c := range [][3]string{
		{`<items xmi:id="_new1"/>`, `best="_new2"`, `<items xmi:id="_new1"/><items xmi:id="_new2"/>`},
		{`<items/>`, `best="//@items.1"`, `<items/><items/>`},
	} {
		f := loaded(t, shop("", c[0]))
		item := f.create("shop.Item", model.Root, "x") // saving goes by relations, not parents
		f.relate("shop.Shop.items", f.object("top"), item)
		f.relate("shop.Shop.best", f.object("top"), item)
		f.wantSaved(c[1], c[2])
	}
}

func TestFactsDoNotOutliveTheirElements(t *testing.T) {
	f := loaded(t, shop("", `<tills xmi:id="old" name="t"><make xsi:nil="true"/></tills>`))
	f.must(f.space.Delete(f.object("top.t")))
	f.space.Recycle()
	till := f.create("shop.Till", f.object("top"), "new")
	f.relate("shop.Shop.tills", f.object("top"), till)
	for range 4 {
		f.relate("shop.Shop.staff", f.object("top"), f.create("shop.Clerk", f.object("top"), "c"))
	}
	f.set("shop.Till.count", till, "0")
	f.wantSaved("", strings.Repeat("<staff/>", 4)+`<tills count="0"/>`)
}

func TestDeleteAndMove(t *testing.T) {
	f := loaded(t, shop(`offers="//@items.0 //@items.1 //@items.2"`, `<items name="a"/><items name="b"/><items name="c"/><branches name="far"/>`))
	f.must(f.space.Delete(f.object("top.a")))
	f.must(f.space.SetSource(f.relations("top", "items")[0], f.object("top.far")))
	f.wantSaved(`offers="//@branches.0/@items.0 //@items.0"`, `<items name="c"/><branches name="far"><items name="b"/></branches>`)
}

func TestOppositesFollowTheChangedSide(t *testing.T) {
	const (
		before  = `<items name="a" seller="//@staff.0"/><staff name="x" sells="//@items.0"/><staff name="y"/><branches name="far"/>`
		moved   = `<items name="a" seller="//@staff.1"/><staff name="x"/><staff name="y" sells="//@items.0"/><branches name="far"/>`
		parted  = `<items name="a"/><staff name="x"/><staff name="y"/><branches name="far"/>`
		shipped = `<staff name="x" sells="//@branches.0/@items.0"/><staff name="y"/><branches name="far"><items name="a" seller="//@staff.0"/></branches>`
	)
	seller := func(f *fixture) model.ID { return f.relations("top.a", "seller")[0] }
	sells := func(f *fixture) model.ID { return f.relations("top.x", "sells")[0] }
	for name, c := range map[string]struct {
		change func(*fixture)
		want   string
	}{
		"one side is turned":    {func(f *fixture) { f.must(f.space.SetTarget(seller(f), f.object("top.y"))) }, moved},
		"the other is turned":   {func(f *fixture) { f.must(f.space.SetSource(sells(f), f.object("top.y"))) }, moved},
		"a new pair takes over": {func(f *fixture) { f.relate("shop.Clerk.sells", f.object("top.y"), f.object("top.a")) }, moved},
		"both are turned": {func(f *fixture) {
			f.must(f.space.SetTarget(seller(f), f.object("top.y")))
			f.must(f.space.SetSource(sells(f), f.object("top.y")))
		}, moved},
		"one side is deleted":  {func(f *fixture) { f.must(f.space.Delete(seller(f))) }, parted},
		"the other is deleted": {func(f *fixture) { f.must(f.space.Delete(sells(f))) }, parted},
		"one is made again": {func(f *fixture) {
			f.must(f.space.Delete(seller(f)))
			f.relate("shop.Item.seller", f.object("top.a"), f.object("top.x"))
		}, before},
		"the container is turned": {func(f *fixture) {
			f.must(f.space.SetTarget(f.relations("top.a", "shop")[0], f.object("top.far")))
		}, shipped},
		"a new containment takes over": {func(f *fixture) { f.relate("shop.Shop.items", f.object("top.far"), f.object("top.a")) }, shipped},
	} {
		t.Run(name, func(t *testing.T) {
			f := loaded(t, shop("", before))
			c.change(f)
			version := f.space.Version()
			if f.wantSaved("", c.want); f.space.Version() != version {
				t.Error("saving changed the space")
			}
		})
	}
}

func TestOrderLinks(t *testing.T) {
	f := loaded(t, shop("", `<items name="a"/><items name="b"/><items name="c"/>`))
	next := f.lookup("nemf.ecore.EObject.orderedRelation.next")
	if len(f.space.Instances(next)) > 0 {
		t.Fatal("there are links that nobody asked for")
	}
	f.must(f.LinkOrder())
	f.must(f.LinkOrder())
	items, links := f.relations("top", "items"), f.space.Instances(next)
	if len(links) != 2 || f.space.Source(links[1]) != items[1] || f.space.Target(links[1]) != items[2] || f.Changes().Any() {
		t.Fatalf("links: %v, changes: %v", links, f.Changes())
	}
	f.wantSaved("", `<items name="a"/><items name="b"/><items name="c"/>`)
	f.must(f.space.Delete(links[1]))
	_, err := f.space.NewRelation(next, items[2], items[0])
	f.must(err)
	f.relate("shop.Shop.items", f.object("top"), f.create("shop.Item", f.object("top"), "d"))
	f.wantSaved("", `<items name="c"/><items name="a"/><items name="b"/><items/>`)
}

func TestWhatXMICannotHold(t *testing.T) {
	const content = `<items name="a"/><staff name="x"/><tills name="t"/><branches name="far"/>`
	untyped := func(f *fixture, source, target model.ID) {
		_, err := f.space.NewRelation(model.None, source, target)
		f.must(err)
	}
	for _, c := range []struct {
		change func(*fixture)
		code   diag.Code
		text   string
	}{
		{func(f *fixture) {
			untyped(f, f.object("top.a"), f.object("top.x"))
			untyped(f, f.object("top.x"), f.object("top.a"))
		}, "not-saved", "2 relations with no Ecore feature as type, such as the one from nemf.resources.top.a to nemf.resources.top.x"},
		{func(f *fixture) { untyped(f, f.relations("top", "items")[0], f.object("top")) }, "not-saved", "whose source is no object"},
		{func(f *fixture) { _, err := f.space.NewEntity(model.None, model.Root); f.must(err) }, "not-saved", "1 entity with no type"},
		{func(f *fixture) { f.set("shop.Named.name", f.object("top.a"), "again") }, "not-saved", `1 value too many for shop.Named.name, which takes one, namely the one from nemf.resources.top.a to "again"`},
		{func(f *fixture) { f.set("shop.Till.make", f.object("top.a"), "x") }, "not-saved", "shop.Till.make on shop.Item, which has no such feature"},
		{func(f *fixture) { f.relate("shop.Shop.best", f.object("top"), f.object("top.x")) }, "not-saved", "whose target is no shop.Item"},
		{func(f *fixture) { f.set("shop.Clerk.mood", f.object("top.x"), "x") }, "not-saved", "transient"},
		{func(f *fixture) { f.create("shop.Named", model.Root, "n") }, "not-saved", "abstract class shop.Named"},
		{func(f *fixture) { f.relate("shop.Shop.best", f.object("top"), f.create("shop.Named", model.Root, "n")) }, "not-saved", "abstract class"},
		{func(f *fixture) { f.must(f.space.SetValue(f.object("top.a"), "x")) }, "not-saved", "the value of 1 object of shop.Item"},
		{func(f *fixture) { f.must(f.space.AddType(f.object("top.a"), f.typ("shop.Sign"))) }, "not-saved", "second class, shop.Sign"},
		{func(f *fixture) { f.set("shop.Till.limit", f.object("top.t"), "many") }, "bad-value", "that EIntegerObject cannot hold"},
		{func(f *fixture) { f.create("shop.Item", f.object("top"), "loose") }, "stray-root", "nemf.resources.top.loose"},
		{func(f *fixture) { f.relate("shop.Shop.staff", f.object("top.far"), f.object("top.x")) }, "two-containers", "nemf.resources.top.x"},
	} {
		f := loaded(t, shop("", content))
		c.change(f)
		got, warnings := f.save()
		wantProblem(t, warnings, c.code, "warning", c.text)
		if c.code == "two-containers" {
			wantParts(t, got, `<items name="a"/><branches name="far"><staff name="x"/></branches>`)
		}
		loaded(t, f.read("out.xmi"))

		_, err := f.Save(t.Context(), f.path("in.xmi"), store.SaveOptions{Strict: true})
		if wantProblem(t, diag.From(err), c.code, "error"); f.read("in.xmi") != shop("", content) {
			t.Error("a strict save wrote its file")
		}
	}
}

func TestUnusedValueIsSkipped(t *testing.T) {
	f := loaded(t, shop("", `<items name="a" code="c"/>`))
	f.must(f.space.Delete(f.relations("top.a", "code")[0]))
	f.wantSaved("", `<items name="a"/>`)
}

func TestSavingByFeatureName(t *testing.T) {
	f := loaded(t, shop("", ""), "v2.ecore", metamodel("v2", class("Store", "", attribute+`name="name" `+eString+"/>")))
	_, err := f.LoadPackage("v2")
	f.must(err)
	f.must(f.space.RemoveType(f.object("top"), f.typ("shop.Shop")))
	f.must(f.space.AddType(f.object("top"), f.typ("v2.Store")))
	got, warnings := f.save()
	wantProblem(t, warnings, "saved-by-name", "v2.Store.name", "shop.Named.name")
	wantParts(t, got, `<v2:Store name="top"/>`)
}

func TestRefusedSaves(t *testing.T) {
	f := loaded(t, shop("", `<branches name="a"><branches name="b"/></branches>`))
	f.must(f.space.SetSource(f.relations("top", "branches")[0], f.object("top.a.b")))
	_, err := f.Save(t.Context(), f.path("out.xmi"), store.SaveOptions{})
	wantProblem(t, diag.From(err), "containment-cycle", "nemf.resources.top.a.b contains nemf.resources.top.a, which contains nemf.resources.top.a.b")

	// The search for a root starts at x, a sibling of a member of the cycle.
	f = loaded(t, shop("", `<branches name="x"/><branches name="a"><branches name="b"/></branches>`))
	for _, holder := range f.relations("top", "branches") {
		f.must(f.space.SetSource(holder, f.object("top.a.b")))
	}
	_, err = f.Save(t.Context(), f.path("out.xmi"), store.SaveOptions{})
	wantProblem(t, diag.From(err), "containment-cycle", "nemf.resources.top.a.b contains nemf.resources.top.a, which contains nemf.resources.top.a.b")

	for _, text := range []string{"\x00", "a\x07", "\uFFFE", "\xff"} {
		f = loaded(t, shop("", `<items name="a"/>`))
		f.set("shop.Item.tags", f.object("top.a"), text)
		_, err = f.Save(t.Context(), f.path("out.xmi"), store.SaveOptions{})
		wantProblem(t, diag.From(err), "bad-character", "tags of nemf.resources.top.a")
	}

	f = newFixture(t)
	typ, err := f.space.NewEntity(model.None, model.Root)
	f.must(err)
	_, err = f.space.NewEntity(typ, model.Root)
	f.must(err)
	_, err = f.Save(t.Context(), f.path("out.xmi"), store.SaveOptions{})
	wantProblem(t, diag.From(err), "not-emf", ".vtml")
}

func TestLongListsAreSharedBetweenCores(t *testing.T) {
	var content strings.Builder
	for i := range 5000 {
		fmt.Fprintf(&content, `<branches name="b%d" best="//@branches.%d/@window"><about href="far.xmi#%[1]d"/><window/></branches>`, i, 4999-i)
	}
	f := loaded(t, shop("", content.String()))
	for _, name := range []string{"top.b4000", "top.b400", "top.b1"} {
		f.set("shop.Named.name", f.object(name), "again")
	}
	got, warnings := f.save()
	if wantProblem(t, warnings, "not-saved", "3 values", "top.b1 "); got != compact(shop("", content.String())) {
		t.Error("the saved file differs")
	}
	f.must(f.space.SetValue(f.space.Target(f.relations("top.b400", "name")[0]), "\x00"))
	_, err := f.Save(t.Context(), f.path("out.xmi"), store.SaveOptions{})
	wantProblem(t, diag.From(err), "bad-character", "top.b400")
}
