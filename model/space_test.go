package model_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/vtcl-go/vtcl/model"
)

// builder makes elements for a test, which fails on any error.
type builder struct {
	*testing.T
	*model.Space
}

func newBuilder(t *testing.T) builder { return builder{t, model.New()} }

func (b builder) ok(err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}

func (b builder) entity(name string, typ, parent model.ID) model.ID {
	b.Helper()
	e, err := b.NewEntity(typ, parent)
	b.ok(err)
	b.ok(b.Rename(e, name))
	return e
}

func (b builder) relation(name string, from, to model.ID) model.ID {
	b.Helper()
	r, err := b.NewRelation(model.None, from, to)
	b.ok(err)
	b.ok(b.Rename(r, name))
	return r
}

func (b builder) expect(elements []model.ID, want string) {
	b.Helper()
	var names []string
	for _, e := range elements {
		names = append(names, b.FQN(e))
	}
	if got := strings.Join(names, " "); got != want {
		b.Errorf("got %q, want %q", got, want)
	}
}

func TestBuiltinsAreAlwaysPresent(t *testing.T) {
	b := newBuilder(t)
	other := b.entity("other", model.None, model.Root)
	for _, fqn := range []string{"datatypes.String", "datatypes.MultiplicityKind", "nemf.ecore", "nemf.packages", "nemf.resources"} {
		e := b.Lookup(fqn)
		if b.Delete(e) == nil || b.Dissolve(e) == nil || b.Move(e, other) == nil || b.Rename(e, "x") == nil || b.FQN(e) != fqn {
			t.Errorf("%s is missing or could be changed", fqn)
		}
	}
}

func TestNamesAreUniqueAmongChildrenAndRelations(t *testing.T) {
	b := newBuilder(t)
	a := b.entity("a", model.None, model.Root)
	first, second := b.entity("x", model.None, a), b.relation("x", a, a)
	moved := b.entity("x", model.None, model.Root)
	b.ok(b.Move(moved, a))
	b.expect([]model.ID{first, second, moved}, "a.x a.x_1 a.x_2")
}

func TestGivenAndGeneratedNamesDoNotClash(t *testing.T) {
	b := newBuilder(t)
	unnamed, _ := b.NewEntity(model.None, model.Root)
	if got := b.Lookup(b.Name(unnamed)); got != unnamed {
		t.Errorf("looking up a generated name gave %d", got)
	}
	late := b.entity(b.Name(unnamed), model.None, model.Root)
	early := b.entity("uN15", model.None, model.Root)
	next, _ := b.NewEntity(model.None, model.Root)
	b.expect([]model.ID{unnamed, late, early, next}, "uN12 uN12_1 uN15 uN15_1")
}

func TestLookupFindsNamesWithDots(t *testing.T) {
	b := newBuilder(t)
	b.entity("lang", model.None, b.entity("java", model.None, model.Root))
	length := b.entity("length", model.None, b.entity("java.lang.String", model.None, model.Root))
	if got := b.Lookup("java.lang.String.length"); got != length {
		t.Errorf("got %d, want %d", got, length)
	}
	for _, fqn := range []string{"", ".", "java.", "java.lang.String.size"} {
		if got := b.Lookup(fqn); got != model.None {
			t.Errorf("Lookup(%q) = %d", fqn, got)
		}
	}
}

func TestCyclesAreRefused(t *testing.T) {
	b := newBuilder(t)
	outer := b.entity("outer", model.None, model.Root)
	inner := b.entity("inner", model.None, outer)
	r := b.relation("r", outer, inner)
	note := b.relation("note", r, inner)
	b.ok(b.AddSupertype(inner, outer))
	for what, err := range map[string]error{
		"containment": b.Move(outer, inner), "self-containment": b.Move(outer, outer),
		"inheritance": b.AddSupertype(outer, inner), "sources": b.SetSource(r, note),
		"an entity typed by a relation": b.AddType(outer, r), "a value on a relation": b.SetValue(r, "v"),
	} {
		if err == nil {
			t.Errorf("%s: no error", what)
		}
	}
}

func TestDeleteTakesDependantsButNotInstances(t *testing.T) {
	b := newBuilder(t)
	typ := b.entity("T", model.None, model.Root)
	child, instance := b.entity("child", model.None, typ), b.entity("i", typ, model.Root)
	r := b.relation("r", instance, child)
	note := b.relation("note", instance, r)
	var deleted []string
	b.Watch(func(c model.Change) {
		if c.Kind == model.Deleted {
			deleted = append(deleted, b.FQN(c.Element))
		}
	})
	b.ok(b.Delete(typ))
	b.ok(b.Delete(typ))
	if want := []string{"T", "T.child", "i.r", "i.note"}; !slices.Equal(deleted, want) {
		t.Errorf("deleted %v, want %v", deleted, want)
	}
	if !b.Exists(instance) || len(b.Types(instance)) > 0 || !errors.Is(b.SetTarget(note, instance), model.ErrDeleted) {
		t.Error("the instance should stay, untyped, and the note should be gone")
	}
}

func TestDissolveLetsAChildTakeTheName(t *testing.T) {
	b := newBuilder(t)
	box := b.entity("box", model.None, model.Root)
	children := []model.ID{b.entity("box", model.None, box), b.entity("nemf", model.None, box)}
	b.ok(b.Dissolve(box))
	b.expect(children, "box nemf_1")
}

func TestCopy(t *testing.T) {
	for boundary, want := range map[bool]string{false: "a_1.i.inside", true: "a_1.i.leaves a_1.i.inside"} {
		b := newBuilder(t)
		a, outside := b.entity("a", model.None, model.Root), b.entity("outside", model.None, model.Root)
		typ := b.entity("T", outside, a)
		instance := b.entity("i", typ, a)
		b.ok(b.SetValue(instance, "v"))
		b.relation("leaves", instance, outside)
		b.ok(b.SetMultiplicity(b.relation("inside", instance, typ), model.OneToMany))
		_, err := b.Copy(a, model.Root, boundary)
		b.ok(err)
		duplicate, inside := b.Lookup("a_1.i"), b.Lookup("a_1.i.inside")
		b.expect(b.Neighbours(nil, duplicate, model.Outgoing), want)
		b.expect(slices.Concat(b.Types(duplicate), b.Types(b.Target(inside))), "a_1.T outside")
		if b.Value(duplicate) != "v" || b.Multiplicity(inside) != model.OneToMany {
			t.Error("the value or the multiplicity was not copied")
		}
	}
}

func TestInversesComeInPairs(t *testing.T) {
	b := newBuilder(t)
	r, s, u := b.relation("r", model.Root, model.Root), b.relation("s", model.Root, model.Root), b.relation("u", model.Root, model.Root)
	b.ok(b.SetInverse(r, s))
	b.ok(b.SetInverse(u, s))
	if b.Inverse(r) != model.None || b.Inverse(s) != u || b.Inverse(u) != s {
		t.Errorf("got inverses %d, %d, %d", b.Inverse(r), b.Inverse(s), b.Inverse(u))
	}
	b.ok(b.Delete(u))
	if b.Inverse(s) != model.None {
		t.Error("the inverse outlived its deletion")
	}
}

func TestRecyclingKeepsTheSpaceSmallAndTheOrderRight(t *testing.T) {
	b := newBuilder(t)
	pinned, churn := b.entity("pinned", model.None, model.Root), b.entity("churn", model.None, model.Root)
	old := b.entity("old", model.None, model.Root)
	b.Pin(pinned)
	b.ok(b.Delete(pinned))
	limit := b.Limit()
	for range 10000 {
		b.ok(b.Delete(churn))
		b.Recycle()
		churn = b.entity("churn", model.None, model.Root)
	}
	if b.Limit() != limit || b.Exists(pinned) || b.Serial(churn) <= b.Serial(old) {
		t.Errorf("limit %d (was %d), pinned ID in use: %t", b.Limit(), limit, b.Exists(pinned))
	}
	b.expect(b.Neighbours(nil, model.Root, model.Children), "datatypes nemf old churn")
}

func TestRenameIfFreePassesOverWhatIsTaken(t *testing.T) {
	b := newBuilder(t)
	parent := b.entity("p", model.None, model.Root)
	var namings []model.Naming
	for _, name := range []string{"a", "a", "", "b"} {
		e, err := b.NewEntity(model.None, parent)
		b.ok(err)
		namings = append(namings, model.Naming{Element: e, Name: name})
	}
	want := "p.a " + b.FQN(namings[1].Element) + " " + b.FQN(namings[2].Element) + " p.b"
	b.ok(b.RenameIfFree(namings...))
	b.expect(b.Neighbours(nil, parent, model.Children), want)
	for e := range b.Limit() {
		if got := string(b.AppendName([]byte("x"), e)); got != "x"+b.Name(e) {
			t.Errorf("AppendName gives %q for %q", got, b.Name(e))
		}
	}
	if err := b.RenameIfFree(model.Naming{Element: b.Limit(), Name: "c"}); !errors.Is(err, model.ErrDeleted) {
		t.Errorf("got %v", err)
	}
}
