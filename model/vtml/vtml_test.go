package vtml_test

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/internal/spacetest"
	"github.com/vtcl-go/vtcl/model/vtml"
)

const family = `namespace demo.people;
import demo.people.meta; // declared below
import datatypes;

entity(home) {
	Parent(ann) -> "Änn\n";
	Person('bob jr.');
	Parent.knows(k, ann, 'bob jr.'); /* inherited */
	relation(note, ann.k, String);
}
entity(late) in home.ann;
entity(meta) {
	entity(Person);
	entity(Parent);
	subtypeOf(Parent, Person);
	relation(knows, Person, Person);
	relation(knownBy, Person, Person);
	inverse(Person.knows, Person.knownBy);
	multiplicity(Person.knows, one_to_many);
	isAggregation(Person.knows, true);
}
typeOf(Person, home);
`

func read(tb testing.TB, space *model.Space, text string) error {
	return vtml.Read(tb.Context(), space, "in.vtml", strings.NewReader(text), vtml.ReadOptions{})
}

func mustRead(t *testing.T, text string) *model.Space {
	t.Helper()
	space := model.New()
	if err := read(t, space, text); err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return space
}

func write(t *testing.T, space *model.Space, opts vtml.WriteOptions) string {
	t.Helper()
	var text strings.Builder
	if err := vtml.Write(t.Context(), &text, space, opts); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestRead(t *testing.T) {
	space := mustRead(t, family)
	at := func(path string) model.ID { return space.Lookup("demo.people." + path) }
	knows := at("meta.Person.knows")
	for claim, holds := range map[string]bool{
		"a type may come later":     space.IsInstance(at("home.ann"), at("meta.Person")),
		"a value is unescaped":      space.Value(at("home.ann")) == "Änn\n",
		"a quoted name has any":     space.Name(space.Target(at("home.ann.k"))) == "bob jr.",
		"a relation is inherited":   space.IsInstance(at("home.ann.k"), knows),
		"a relation may be an end":  space.Target(at("home.ann.k.note")) == space.Lookup("datatypes.String"),
		"in gives the parent":       space.IsEntity(at("home.ann.late")),
		"typeOf has the type first": space.IsInstance(at("home"), at("meta.Person")),
		"markers are set": space.Inverse(knows) == at("meta.Person.knownBy") &&
			space.Multiplicity(knows) == model.OneToMany && space.IsAggregation(knows),
	} {
		if !holds {
			t.Errorf("it is not so that %s", claim)
		}
	}
}

func TestTheNearestNameWins(t *testing.T) {
	space := mustRead(t, `entity(T); entity(box) { T(near); .T(far); entity(T); }`)
	if !space.IsInstance(space.Lookup("box.near"), space.Lookup("box.T")) || !space.IsInstance(space.Lookup("box.far"), space.Lookup("T")) {
		t.Error(spacetest.Dump(space))
	}
}

func TestTextAsPeopleSaveIt(t *testing.T) {
	want := spacetest.Dump(mustRead(t, family))
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(family)
	legacy, _ := charmap.Windows1252.NewEncoder().String(family)
	for _, text := range []string{"\uFEFF" + family, strings.ReplaceAll(family, "\n", "\r\n"), strings.ReplaceAll(family, "\n", "\r"), utf16, legacy} {
		if got := spacetest.Dump(mustRead(t, text)); got != want {
			t.Errorf("%.20q gives\n%s", text, got)
		}
	}
}

func TestFilesMerge(t *testing.T) {
	space := mustRead(t, `entity(a) -> "1" { entity(b); relation(r, a, b); }`)
	if err := read(t, space, `entity(a) { entity(c); relation(r, a, b); }`); err != nil || space.Lookup("a.c") == model.None || space.Lookup("a_1") != model.None {
		t.Errorf("%v, with\n%s", err, spacetest.Dump(space))
	}
	for _, text := range []string{`entity(a) -> "2";`, `relation(r, a, a);`, `relation(b, a, a);`} {
		if problems := diag.From(read(t, space, text)); len(problems) != 1 || problems[0].Code != "merge-conflict" {
			t.Errorf("%s: got %v", text, problems)
		}
	}
}

func TestErrors(t *testing.T) {
	for text, want := range map[string][]string{
		"entity(a)\nentity(b);":                {"1:10: error[vtml-syntax]: a ; is missing"},
		`entity(a) { entity(b);`:               {"1:11: error[vtml-syntax]: this { is never closed"},
		`}`:                                    {"closes nothing"},
		`entity("a");`:                         {"single quotes"},
		`entity(a) -> 5;`:                      {"double quotes"},
		`entity(a) -> "x`:                      {"not closed"},
		`entity(a) -> "\q";`:                   {"is not an escape"},
		`entity(a.b);`:                         {"cannot have a dot"},
		`entity(''); /*`:                       {"cannot be empty", "comment is never closed"},
		`entity(a); namespace b;`:              {"one namespace"},
		`entity(a); subtypOf(a, a);`:           {"did you mean subtypeOf?"},
		`relation(a, b, c, d);`:                {"too many arguments"},
		`entity(a); multiplicity(a, few);`:     {"one_to_one"},
		`entity(Person); Persn(a); Dog(b);`:    {"1:17: error[unknown-name]", "did you mean Person?", "Dog"},
		`entity(m) { entity(T); } T(a);`:       {"there is m.T"},
		`import nowhere; T(a);`:                {"1:8: error[unknown-name]"},
		`entity(a); entity(a);`:                {"1:19: error[duplicate-name]"},
		`entity(a); a(r, a, a);`:               {"error[bad-declaration]", "cannot be the type of a relation"},
		`entity(a); subtypeOf(a, a);`:          {"error[bad-declaration]"},
		`entity(a) in b; entity(b) in a;`:      {"error[unknown-name]"},
		strings.Repeat("entity(a) {", 200_002): {"error[vtml-limit]"},
		strings.Repeat("entity(a) -> 1;", 200): {"warning[too-many-problems]"},
		`import x; import y; entity(x) { entity(T); } entity(y) { entity(T); } T(a);`: {"error[ambiguous-name]: T may be x.T or y.T"},
	} {
		var got string
		for _, problem := range diag.From(read(t, model.New(), text)) {
			got += problem.Render()
		}
		for _, part := range want {
			if !strings.Contains(got, part) {
				t.Errorf("%.60s: %q is missing from:\n%.500s", text, part, got)
			}
		}
	}
}

func TestAnySpaceComesBack(t *testing.T) {
	for seed := range uint64(300) {
		space := spacetest.Random(seed, 150)
		text := write(t, space, vtml.WriteOptions{})
		if got, want := spacetest.Dump(mustRead(t, text)), spacetest.Dump(space); got != want {
			t.Fatalf("seed %d: got\n%s\nwant\n%s\nfrom\n%s", seed, got, want, text)
		}
		if tidy := mustRead(t, write(t, space, vtml.WriteOptions{Tidy: true})); tidy.Len() != space.Len() {
			t.Fatalf("seed %d: the tidy text has %d elements of %d", seed, tidy.Len(), space.Len())
		}
	}
}

func TestTidy(t *testing.T) {
	space := mustRead(t, `entity(T); T(_); T(uN90); relation(_, uN90, T);`)
	if got, want := write(t, space, vtml.WriteOptions{Tidy: true}), "entity(T);\nT(t1);\nT(t2);\nrelation(_, t2, T);\n"; got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestDeepNesting(t *testing.T) {
	const depth = 20_000
	space := model.New()
	for parent, typ := model.Root, space.Lookup("datatypes.String"); space.Len() < depth; {
		parent, _ = space.NewEntity(typ, parent)
	}
	text := write(t, space, vtml.WriteOptions{})
	again := mustRead(t, text)
	if last := space.Limit() - 1; len(text) > 100*depth || again.FQN(last) != space.FQN(last) || !again.IsInstance(last, again.Lookup("datatypes.String")) {
		t.Errorf("the space differs, or %d bytes are too many", len(text))
	}
}

func TestWhatCannotBeWritten(t *testing.T) {
	for code, entity := range map[diag.Code]string{"changed-root": "", "bad-character": "a"} {
		space := mustRead(t, "entity(a);")
		if err := space.SetValue(max(model.Root, space.Lookup(entity)), "\xff"); err != nil {
			t.Fatal(err)
		}
		if problems := diag.From(vtml.Write(t.Context(), &strings.Builder{}, space, vtml.WriteOptions{})); len(problems) != 1 || problems[0].Code != code {
			t.Errorf("got %v, want %s", problems, code)
		}
	}
}

// FuzzVTML checks that a text is either refused with a diagnostic, or can be
// written and read again as the same space.
func FuzzVTML(f *testing.F) {
	f.Add(family)
	f.Add(`entity(a) in b.c { _(_); } entity(b) { entity(c); } relation(r, a.s, .); relation(s, a, b);`)
	f.Add(`namespace nemf.resources; entity(uN12) -> "\u00e9"; entity(_); instanceOf(uN12, .datatypes.String);`)
	f.Fuzz(func(t *testing.T, text string) {
		space := model.New()
		err := read(t, space, text)
		var saved strings.Builder
		if err == nil {
			err = vtml.Write(t.Context(), &saved, space, vtml.WriteOptions{})
		}
		if err != nil && diag.From(err) == nil {
			t.Fatalf("%v is no diagnostic", err)
		}
		if err == nil && spacetest.Dump(mustRead(t, saved.String())) != spacetest.Dump(space) {
			t.Fatalf("the space differs after\n%s", &saved)
		}
	})
}
