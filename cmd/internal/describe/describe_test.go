package describe_test

import (
	"testing"

	"github.com/vtcl-go/vtcl/cmd/internal/describe"
	"github.com/vtcl-go/vtcl/interp"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/store"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func add(t *testing.T, space *model.Space, parent model.ID, name string) model.ID {
	e := must(space.NewEntity(model.None, parent))
	if err := space.Rename(e, name); err != nil {
		t.Fatal(err)
	}
	return e
}

func TestNamesCanBeTypedBack(t *testing.T) {
	program := must(interp.CompileSource("p.vtcl", []byte("machine p { pattern node(X) = { nemf.packages.graph1.Node(X); } }"), interp.CompileOptions{}))
	models := must(program.Open(t.Context()))
	thread, space := must(program.Start(models, interp.Options{})), models.Space()
	left, right := add(t, space, model.Root, "left"), add(t, space, model.Root, "right")
	unnamed := must(space.NewEntity(model.None, left))
	want := map[model.ID]string{
		add(t, space, left, "twin"):               "left.twin",
		add(t, space, right, "twin"):              "right.twin",
		add(t, space, right, "Node"):              "Node",
		add(t, space, right, "it's two words"):    `'it\'s two words'`,
		add(t, space, right, space.Name(unnamed)): "right." + space.Name(unnamed),
		space.Lookup("nemf.packages.graph1.Node"): "graph1.Node",
	}
	for _, name := range []string{"true", "undef", "_", "42", "one_to_one", "find", "name", "ref", "in", "xor", "é", "left"} {
		add(t, space, unnamed, name)
	}
	d := describe.New(models)
	for e, name := range want {
		if got := d.Name(e); got != name {
			t.Errorf("%s is called %s, want %s", space.FQN(e), got, name)
		}
	}
	for e := left; e < space.Limit(); e++ {
		query, err := thread.Query("node(" + d.Name(e) + ")")
		if err != nil || query.Args[0].Element(space) != e {
			t.Errorf("%s does not lead back to %s: %v", d.Name(e), space.FQN(e), err)
		}
	}
}

func TestNamesFollowChanges(t *testing.T) {
	models := must(store.New(store.Options{NoFiles: true}))
	space := models.Space()
	first := add(t, space, add(t, space, model.Root, "box"), "x")
	d := describe.New(models)
	defer space.Watch(func(c model.Change) { d.Change(c) })()

	second := add(t, space, model.Root, "x")
	if got := d.Name(first); got != "box.x" {
		t.Errorf("beside a namesake it is %s", got)
	}
	if err := space.Delete(second); err != nil || d.Name(first) != "x" {
		t.Errorf("alone again it is %s: %v", d.Name(first), err)
	}
}
