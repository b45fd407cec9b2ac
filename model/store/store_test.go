package store_test

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/store"
)

const shopXMI = `<?xml version="1.0" encoding="UTF-8"?>
<s:Shop xmi:version="2.0" xmlns:xmi="http://www.omg.org/XMI" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:s="urn:shop" xmlns:food="urn:shop:food" xmi:id="_top" name="top" offers="c _a" about="">
  <best xsi:type="food:Fruit" href="far.xmi#x"/>
  <items xmi:id="_a" xmi:uuid="u" name="a" seller="//@staff.0">
    <tags>x</tags>
    <tags xsi:nil="true"/>
  </items>
  <items xsi:type="food:Fruit" name="b" code="c"/>
  <staff name="x" sells="_a"/>
  <tills name="t" open="false" size="very large">
    <make xsi:nil="true"/>
  </tills>
  <tills name="u"/>
</s:Shop>
`

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func withShop(t *testing.T) *store.Store {
	t.Helper()
	s, err := store.New(store.Options{Builtin: os.DirFS(filepath.Join("..", "emf", "testdata")), Positions: true})
	must(t, err)
	return s
}

func load(t *testing.T, s *store.Store, name, content string) *store.Store {
	t.Helper()
	warnings, err := s.LoadReader(t.Context(), name, strings.NewReader(content))
	if err != nil || len(warnings) > 0 {
		t.Fatalf("%v, %v in\n%s", warnings, err, content)
	}
	return s
}

func written(t *testing.T, s *store.Store, name string, opts store.SaveOptions) string {
	t.Helper()
	var out bytes.Buffer
	opts.Strict = true
	_, err := s.Write(t.Context(), &out, name, opts)
	must(t, err)
	return out.String()
}

func wantCode(t *testing.T, err error, code diag.Code) {
	t.Helper()
	if problems := diag.From(err); len(problems) == 0 || problems[0].Code != code {
		t.Errorf("got %v, want %s", err, code)
	}
}

func TestWholeSpaceFormatsTurnIntoXMIAgain(t *testing.T) {
	for _, name := range []string{"a.vtml", "a.VPML"} {
		first := load(t, withShop(t), "a.xmi", shopXMI)
		first.Mark()
		size, text := first.Space().Len(), written(t, first, name, store.SaveOptions{})
		if first.Space().Len() != size || first.Changes().Any() {
			t.Errorf("writing %s changed the space", name)
		}
		bare, err := store.New(store.Options{NoFiles: true})
		must(t, err)
		for _, second := range []*store.Store{bare, withShop(t)} {
			if got := written(t, load(t, second, name, text), "", store.SaveOptions{}); got != shopXMI {
				t.Errorf("through %s:\n%s", name, got)
			}
		}
	}
}

func TestModelsOnly(t *testing.T) {
	text := written(t, load(t, withShop(t), "a.xmi", shopXMI), "a.vtml", store.SaveOptions{ModelsOnly: true})
	if strings.Contains(text, "EClass") || strings.Contains(text, "Note") || strings.Contains(text, "plain") {
		t.Errorf("there is more than the model in:\n%s", text)
	}
	if got := written(t, load(t, withShop(t), "a.vtml", text), "", store.SaveOptions{}); !strings.Contains(got, `<staff name="x" sells="//@items.0"/>`) {
		t.Errorf("it came back as:\n%s", got)
	}
}

func TestHandWrittenVTMLIsCompleted(t *testing.T) {
	s := load(t, withShop(t), "a.vtml", `namespace nemf.resources; import nemf.packages;
		shop.Shop(top) {
			shop.Item(a); shop.Clerk(x); shop.Till(t);
			shop.Shop.items(_, top, a); shop.Shop.staff(_, top, x); shop.Shop.tills(_, top, t);
			shop.Item.seller(_, a, x);
		}`)
	space := s.Space()
	till := space.Lookup("nemf.resources.top.t")
	if relations := space.Neighbours(nil, till, model.Outgoing); len(relations) != 5 || !s.IsDefault(relations[0]) {
		t.Errorf("the till has %d defaults", len(relations))
	}
	if pos, _ := s.Position(till); pos.Line != 3 {
		t.Errorf("the till is at %v", pos)
	}
	if got := written(t, s, "", store.SaveOptions{}); !strings.Contains(got, `<staff sells="//@items.0"/>`) || !strings.Contains(got, "<tills/>") {
		t.Errorf("saved:\n%s", got)
	}
}

func TestValidateVTML(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.vtml")
	must(t, os.WriteFile(path, []byte(`entity(m) { entity(P); entity(Q); relation(boss, P, P); multiplicity(P.boss, many_to_one);
		P(a); P(b); P(c); Q(q);
		P.boss(_, a, b); P.boss(_, a, c);
		P.boss(_, b, q); }`), 0o666))
	problems, err := withShop(t).Validate(t.Context(), path)
	if must(t, err); len(problems) != 2 || problems[0].Code != "bounds" || problems[1].Code != "wrong-class" || problems[1].Pos.Line != 4 {
		t.Errorf("got %v", problems)
	}
}

func TestChanges(t *testing.T) {
	s := load(t, withShop(t), "a.xmi", shopXMI)
	space := s.Space()
	at := func(name string) model.ID { return space.Lookup("nemf.resources.top" + name) }
	typ := func(name string) model.ID { return space.Lookup("nemf.packages.shop." + name) }
	create := func(class model.ID) model.ID {
		e, err := space.NewEntity(class, at(""))
		must(t, err)
		return e
	}
	for _, c := range []struct {
		want   string
		change func()
	}{
		{"no change", func() {
			scratch := create(model.None)
			must(t, space.AddType(scratch, typ("Item")))
			must(t, space.Rename(scratch, "scratch"))
			must(t, space.Delete(scratch))
			load(t, s, "more.xmi", shopXMI)
		}},
		{"+2 shop.Item, -1 shop.Till", func() { create(typ("Item")); create(typ("Item")); must(t, space.Delete(at(".t"))) }},
		{"+1 shop.Shop.offers, 1 edit", func() {
			_, err := space.NewRelation(typ("Shop.offers"), at(""), at(".a"))
			must(t, err)
			must(t, space.Rename(at(".u"), "v"))
		}},
		{"-1 shop.Item, +1 shop.food.Fruit", func() {
			must(t, space.RemoveType(at(".a"), typ("Item")))
			must(t, space.AddType(at(".a"), typ("food.Fruit")))
		}},
	} {
		s.Mark()
		c.change()
		if got := s.Changes(); got.String() != c.want || got.Any() != (c.want != "no change") {
			t.Errorf("got %v, want %s", got, c.want)
		}
	}
}

func TestRefusedTargets(t *testing.T) {
	dir, ctx := t.TempDir(), t.Context()
	path := filepath.Join(dir, "a.xmi")
	must(t, os.WriteFile(path, []byte(shopXMI), 0o666))
	s := withShop(t)
	_, err := s.SaveInPlace(ctx, store.SaveOptions{})
	wantCode(t, err, "bad-output")
	_, err = s.Load(ctx, filepath.Join(dir, "missing.xmi"))
	wantCode(t, err, "unreadable-file")
	_, err = s.Load(ctx, dir)
	wantCode(t, err, "unreadable-file")
	_, err = s.Load(ctx, path)
	must(t, err)

	_, err = s.Save(ctx, dir, store.SaveOptions{})
	wantCode(t, err, "bad-output")
	_, err = s.SaveInPlace(ctx, store.SaveOptions{Roots: store.NewRoots})
	wantCode(t, err, "bad-output")
	_, err = s.Save(ctx, filepath.Join(dir, "no", "a.xmi"), store.SaveOptions{})
	wantCode(t, err, "unwritable-file")
	_, err = s.Space().NewEntity(model.None, model.Root)
	must(t, err)
	_, err = s.Save(ctx, filepath.Join(dir, "new", "deep")+"/", store.SaveOptions{Strict: true})
	wantCode(t, err, "not-saved")
	load(t, s, "b.vtml", "entity(b);")
	_, err = s.SaveInPlace(ctx, store.SaveOptions{})
	wantCode(t, err, "bad-output")

	if entries, _ := os.ReadDir(dir); len(entries) != 1 {
		t.Errorf("failed saves left %v", entries)
	}
}

func TestNoFiles(t *testing.T) {
	dir := t.TempDir()
	source, err := os.ReadFile(filepath.Join("..", "emf", "testdata", "shop.ecore"))
	must(t, err)
	path := filepath.Join(dir, "shop.ecore")
	must(t, os.WriteFile(path, source, 0o666))
	s, err := store.New(store.Options{NoFiles: true, Dirs: []string{dir}})
	must(t, err)

	_, err = s.LoadReader(t.Context(), filepath.Join(dir, "a.xmi"), strings.NewReader(`<s:Shop xmlns:s="urn:shop" xsi:schemaLocation="urn:shop shop.ecore"/>`))
	wantCode(t, err, "no-metamodel")
	_, err = s.Load(t.Context(), path)
	wantCode(t, err, "unreadable-file")
	_, err = s.Save(t.Context(), path, store.SaveOptions{})
	wantCode(t, err, "unwritable-file")
	_, err = store.New(store.Options{NoFiles: true, Metamodels: []string{path}})
	wantCode(t, err, "unreadable-file")
}
