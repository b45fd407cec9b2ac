package diff_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/vtcl-go/vtcl/model/diff"
	"github.com/vtcl-go/vtcl/model/store"
)

func shop(attributes, content string) string {
	return `<s:Shop xmlns:s="urn:shop" xmlns:f="urn:shop:food" name="top" ` + attributes + ">\n" + content + "</s:Shop>"
}

// load takes XMI of the shop metamodel, or VTML.
func load(tb testing.TB, text string) *store.Store {
	tb.Helper()
	name := "in.vtml"
	if text[0] == '<' {
		name = "in.xmi"
	}
	s, err := store.New(store.Options{Builtin: os.DirFS(filepath.Join("..", "emf", "testdata")), NoFiles: true, Positions: true})
	if err == nil {
		_, err = s.LoadReader(tb.Context(), name, strings.NewReader(text))
	}
	if err != nil {
		tb.Fatalf("%v in\n%.2000s", err, text)
	}
	return s
}

func compare(tb testing.TB, a, b diff.Model, opts diff.Options) *diff.Result {
	tb.Helper()
	result, err := diff.Compare(tb.Context(), a, b, opts)
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

func lines(result *diff.Result) string {
	var all []string
	for _, d := range result.Differences {
		all = append(all, d.Kind.String()+": "+d.String())
	}
	return strings.Join(all, "\n")
}

func TestWhatDoesNotCount(t *testing.T) {
	for name, c := range map[string][2]string{
		"ids and reference style": {shop(`best="x"`, `<items xmi:id="x"/>`), shop("", `<items/><best href="#//@items.0"/>`)},
		"a default spelt out":     {shop("", `<tills/>`), shop("", `<tills count="0" size="very large" make="plain"/>`)},
		"spellings of a value": {shop("", `<tills count="+07" cash="1.50" open="TRUE" bought="2011-06-29T12:00:00.000+0200"/>`),
			shop("", `<tills count="7" cash="15e-1" open="true" bought="2011-06-29T10:00:00Z"/>`)},
		"the side of a pair that is given": {shop("", `<items seller="//@staff.0"/><staff/>`), shop("", `<items/><staff sells="//@items.0"/>`)},
		"the order of features":            {shop("", `<items/><staff/>`), shop("", `<staff/><items/>`)},
		"generated names":                  {`entity(a) { entity(uN70); entity(_); }`, `entity(a) { entity(_); entity(uN71); }`},
		"the order of plain entities":      {`entity(a); entity(b);`, `entity(b); entity(a);`},
		"the format": {shop("", `<items/>`), `namespace nemf.resources; import nemf.packages.shop; import nemf.ecore.datatypes;
			Shop(s) { EString(n) -> "top"; Shop.name(_, s, n); Item(i); Shop.items(_, s, i); }`},
	} {
		if got := lines(compare(t, load(t, c[0]), load(t, c[1]), diff.Options{})); got != "" {
			t.Errorf("%s: %s", name, got)
		}
	}
}

func TestWording(t *testing.T) {
	const ab = `<items name="a"/><items name="b"/>`
	long := strings.Repeat("x", 100)
	for _, c := range [][3]string{
		{shop("", ""), shop("", `<items name="a" code="c"/>`), `object-added: added shop.Item "a" (code: "c")`},
		{shop("", `<window/>`), shop("", ""), `object-removed: removed shop.Item //@window`},
		{shop("", `<window name="a"/>`), shop("", `<items name="a"/>`), `object-moved: shop.Item "a": moved from window of shop.Shop "top" to items of shop.Shop "top"`},
		{shop("", `<items name="a"/>`), shop("", `<items xsi:type="f:Fruit" name="a"/>`), `type-changed: shop.Item "a": type changed from shop.Item to shop.food.Fruit`},
		{shop("", `<tills/>`), shop("", `<tills count="2"/>`), `attribute-changed: shop.Till //@tills.0: count changed from "0" to "2"`},
		{shop("", `<tills limit="1"/>`), shop("", `<tills/>`), `attribute-changed: shop.Till //@tills.0: limit changed from "1" to unset`},
		{shop("", `<tills/>`), shop("", `<tills><make xsi:nil="true"/></tills>`), `attribute-changed: shop.Till //@tills.0: make changed from "plain" to nil`},
		{shop("", `<items tags="x y"/>`), shop("", `<items tags="x y y"/>`), `attribute-changed: shop.Item //@items.0: tags changed from ["x", "y"] to ["x", "y", "y"]`},
		{shop("", `<items code="`+long+`a"/>`), shop("", `<items code="`+long+`&#xA;"/>`),
			`attribute-changed: shop.Item //@items.0: code changed from ..."` + long[:20] + `a" to ..."` + long[:20] + `\n"`},
		{shop("", ab), shop(`best="//a"`, ab), `reference-added: shop.Shop "top": best now points at shop.Item "a"`},
		{shop(`offers="//a //b"`, ab), shop(`offers="//b"`, ab), `reference-removed: shop.Shop "top": offers no longer points at shop.Item "a"`},
		{shop(`best="//a"`, ab), shop(`best="far.xmi#x"`, ab), `reference-repointed: shop.Shop "top": best re-pointed from shop.Item "a" to far.xmi#x`},
		{shop("", `<items tags="x y"/>`), shop("", `<items tags="y x"/>`), `order-changed: shop.Item //@items.0: order of tags changed: "y" now comes before "x"`},
		{shop("", `<items code="1"/><items code="2"/>`), shop("", `<items code="2"/><items code="1"/>`),
			`order-changed: shop.Shop "top": order of items changed: shop.Item //@items.1 now comes before shop.Item //@items.0`},
		{shop("", ab+`<branches best="//a" about="//b"/>`), shop("", ab+`<branches best="//b" about="//a"/>`),
			`reference-repointed: shop.Shop //@branches.0: best re-pointed from shop.Item "a" to shop.Item "b"` + "\n" +
				`reference-repointed: shop.Shop //@branches.0: about re-pointed from shop.Item "b" to shop.Item "a"`},
		{`entity(p) { entity(a) -> "1"; }`, `entity(p) { entity(b) -> "1"; }`, `renamed: entity p.a: renamed from "a" to "b"`},
		{`entity(a); relation(r, a, a);`, `entity(a); relation(s, a, a);`, `renamed: entity a: relation renamed from "r" to "s"`},
		{`entity(a) -> "1";`, `entity(a) -> "2";`, `attribute-changed: entity a: value changed from "1" to "2"`},
		{`entity(a); entity(b);`, `entity(a); entity(b); supertypeOf(a, b);`, `reference-added: entity b: supertype now points at entity a`},
	} {
		if got := lines(compare(t, load(t, c[0]), load(t, c[1]), diff.Options{})); got != c[2] {
			t.Errorf("got\n%s\nwant\n%s", got, c[2])
		}
	}
}

func TestOptions(t *testing.T) {
	for _, c := range []struct {
		a, b string
		opts diff.Options
	}{
		{shop(`offers="//a //b"`, `<items name="a" tags="x y"/><items name="b"/>`),
			shop(`offers="//b //a"`, `<items name="b"/><items name="a" tags="y x"/>`), diff.Options{IgnoreOrder: true}},
		{`entity(T); T(a); relation(r, a, a);`, `entity(T); T(b); relation(s, b, b);`, diff.Options{IgnoreNames: true}},
	} {
		a, b := load(t, c.a), load(t, c.b)
		if compare(t, a, b, diff.Options{}).Equal() || !compare(t, a, b, c.opts).Equal() {
			t.Errorf("%+v makes no difference", c.opts)
		}
	}
}

func TestPositions(t *testing.T) {
	result := compare(t, load(t, shop("", "<staff/>")), load(t, shop("", "\n\n<tills/>")), diff.Options{})
	if d := result.Differences; len(d) != 2 || d[0].Pos.Line != 2 || d[1].Pos.Line != 4 {
		t.Errorf("got %+v", d)
	}
}

func TestOrderLinksCount(t *testing.T) {
	const header = `namespace nemf.resources; import nemf.packages.shop; import nemf.ecore.EObject;
		Shop(s) { Item(a); Item(b); Shop.items(i, s, a); Shop.items(j, s, b); Shop.best(_, s, a); }`
	plain, turned := load(t, header), load(t, header+`orderedRelation.next(_, s.j, s.i);`)
	if got := lines(compare(t, plain, turned, diff.Options{})); !strings.HasPrefix(got, "order-changed") {
		t.Errorf("got %s", got)
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := diff.Compare(ctx, load(t, shop("", "")), load(t, shop("", "")), diff.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
