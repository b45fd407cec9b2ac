package vpml_test

import (
	"strings"
	"testing"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/internal/spacetest"
	"github.com/vtcl-go/vtcl/model/vpml"
)

func document(entities, relations string) string {
	return `<VPM><PROPERTIES><X/></PROPERTIES><MODEL><ROOTENTITY id="0"/><ENTITIES>` + "\n" + entities +
		"</ENTITIES><RELATIONS>" + relations + "</RELATIONS></MODEL></VPM>"
}

func link(tag, id string) string { return "<" + tag + `><ENTITY idref="` + id + `"/></` + tag + ">" }

func entity(id, name, parent, more string) string {
	return `<ENTITY id="` + id + `"><NAME>` + name + "</NAME>" + link("PARENT", parent) + more + "</ENTITY>"
}

func relation(id, name, from, to, more string) string {
	return `<RELATION id="` + id + `"><NAME>` + name + "</NAME>" + link("FROM", from) + link("TO", to) + more + "</RELATION>"
}

// sample points forward, has a relation at a relation, and brings its own datatypes.
var sample = document(
	entity("1", "a", "9", link("TYPE", "7")+"<VALUE> &lt;é </VALUE>")+entity("9", "box", "0", link("SUPERTYPE", "7"))+
		entity("7", "String", "8", "")+entity("8", "datatypes", "0", "<VIEWINFO>x</VIEWINFO>"),
	relation("2", "about", "3", "3", "")+relation("3", "r", "1", "9", "<MULTIPLICITY>ONE_TO_MANY</MULTIPLICITY><ISAGGREGATION>true</ISAGGREGATION>"))

func read(t *testing.T, text string) (*model.Space, diag.List, error) {
	space := model.New()
	warnings, err := vpml.Read(t.Context(), space, "in.vpml", strings.NewReader(text), vpml.ReadOptions{})
	return space, warnings, err
}

func TestRead(t *testing.T) {
	space, warnings, err := read(t, sample)
	if err != nil || len(warnings) > 0 {
		t.Fatal(err, warnings)
	}
	a, r, text := space.Lookup("box.a"), space.Lookup("box.a.r"), space.Lookup("datatypes.String")
	if space.Len() != model.New().Len()+4 || space.Value(a) != " <é " || !space.IsInstance(a, text) || !space.IsSupertype(text, space.Lookup("box")) ||
		space.Target(space.Lookup("box.a.r.about")) != r || space.Multiplicity(r) != model.OneToMany || !space.IsAggregation(r) {
		t.Error(spacetest.Dump(space))
	}
}

func TestProblems(t *testing.T) {
	a := entity("1", "a", "0", "")
	for text, want := range map[string]string{
		`<html/>`:                               "error[vpml-structure]: this is not VPML",
		`<VPM>`:                                 "error[xml-syntax]",
		document(a+a, ""):                       "the id 1 is used on line 2 too",
		document(`<ENTITY id="x"/>`, ""):        "needs an integer",
		document(`<ENTITY id="1"/>`, ""):        "in.vpml:2:1: error[vpml-structure]: this ENTITY has no PARENT",
		document(entity("1", "a", "5", ""), ""): "nothing has the id 5",
		document(entity("1", "a", "0", link("PARENT", "0")), ""):                      "only one PARENT",
		document(entity("1", "a", "0", "<TYPE/>"), ""):                                "needs an element with an idref",
		document(a, relation("2", "r", "1", "1", "<MULTIPLICITY>few</MULTIPLICITY>")): `cannot be "few"`,
		document(a+entity("2", "a", "0", ""), ""):                                     "error[duplicate-name]",
		document(entity("1", "a", "2", "")+entity("2", "b", "1", ""), ""):             "error[bad-declaration]",
		document(entity("1", "a", "0", "<COLOUR/>"), ""):                              "warning[ignored-content]: COLOUR",
	} {
		_, problems, err := read(t, text)
		if problems = append(problems, diag.From(err)...); len(problems) == 0 || !strings.Contains(problems[0].Render(), want) {
			t.Errorf("got %v, want %s", problems, want)
		}
	}
}

// wantItBack fails if space can be written, and then reads back otherwise.
func wantItBack(t *testing.T, space *model.Space) error {
	t.Helper()
	var text strings.Builder
	if err := vpml.Write(t.Context(), &text, space); err != nil {
		return err
	}
	again, _, err := read(t, text.String())
	if got, want := spacetest.Dump(again), spacetest.Dump(space); err != nil || got != want {
		t.Fatalf("%v: got\n%s\nwant\n%s", err, got, want)
	}
	return nil
}

func TestAnySpaceComesBack(t *testing.T) {
	for seed := range uint64(100) {
		if err := wantItBack(t, spacetest.Random(seed, 150)); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func TestACharacterThatXMLCannotHold(t *testing.T) {
	space := model.New()
	if err := space.SetValue(space.Lookup("datatypes"), "bell\a"); err != nil {
		t.Fatal(err)
	}
	if problems := diag.From(wantItBack(t, space)); len(problems) != 1 || problems[0].Code != "bad-character" {
		t.Errorf("got %v", problems)
	}
}

// FuzzVPML checks that a document is either refused with a diagnostic, or can be
// written and read again as the same space.
func FuzzVPML(f *testing.F) {
	f.Add(sample)
	f.Add(document(entity("1", "uN12", "0", "")+entity("2", "", "1", ""), relation("3", "r", "1", "2", link("INVERSE", "3"))))
	f.Fuzz(func(t *testing.T, text string) {
		space, _, err := read(t, text)
		if err == nil {
			err = wantItBack(t, space)
		}
		if err != nil && diag.From(err) == nil {
			t.Fatalf("%v is no diagnostic", err)
		}
	})
}
