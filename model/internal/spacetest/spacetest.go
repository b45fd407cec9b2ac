// Package spacetest serves the tests of the formats that hold a whole model space.
package spacetest

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/internal/whole"
)

// Random returns a space after some random changes of every kind. Its names and
// values are awkward ones, and many are the same.
func Random(seed uint64, changes int) *model.Space {
	random, space := rand.New(rand.NewPCG(seed, 0)), model.New()
	texts := []string{"a", "b", "a", "b", "a.b", "_", "entity", "relation", "in", "import", "nemf", "datatypes", "uN14", "1",
		" x ", `"'\`, "<&]]>", "\t\r\n", "é😀", "/*"}
	builtins := space.Limit()
	anyone := func() model.ID { return model.Root + model.ID(random.IntN(int(space.Limit()-model.Root))) }
	made := func() model.ID { return builtins + model.ID(random.IntN(int(space.Limit()-builtins))) }
	text := func() string { return texts[random.IntN(len(texts))] }
	newEntity := func() error { _, err := space.NewEntity(model.None, anyone()); return err }
	newRelation := func() error { _, err := space.NewRelation(model.None, made(), anyone()); return err }
	rename := func() error { return space.Rename(made(), text()) }
	kinds := []func() error{
		newEntity, newEntity, newEntity, newRelation, newRelation, rename, rename, rename,
		func() error { return space.SetValue(made(), text()) },
		func() error { return space.AddType(made(), anyone()) },
		func() error { return space.AddSupertype(made(), anyone()) },
		func() error { return space.Move(made(), anyone()) },
		func() error { return space.SetSource(made(), made()) },
		func() error { return space.SetTarget(made(), made()) },
		func() error { return space.SetInverse(made(), made()) },
		func() error { return space.SetAggregation(made(), true) },
		func() error { return space.SetMultiplicity(made(), model.Multiplicity(random.IntN(4))) },
	}
	_, _ = space.NewEntity(model.None, model.Root) // cannot fail in a new space
	for range changes {
		_ = kinds[random.IntN(len(kinds))]() // a change that the space refuses is none
	}
	return space
}

// Dump words all that a space holds: its entities and then its relations, each
// in the order of creation.
func Dump(space *model.Space) string {
	var entities, relations strings.Builder
	names := func(elements ...model.ID) map[string]bool { // printed in order
		set := map[string]bool{}
		for _, e := range elements {
			set[space.FQN(e)] = true
		}
		return set
	}
	for _, e := range whole.Elements(space) {
		head := fmt.Sprintf("%q in %q: %v < %v", space.Name(e), space.FQN(space.Owner(e)), names(space.Types(e)...), names(space.Supertypes(e)...))
		if space.IsEntity(e) {
			fmt.Fprintf(&entities, "%s = %q\n", head, space.Value(e))
		} else {
			fmt.Fprintf(&relations, "%s to %q, %s, %t, inverse %q\n", head, space.FQN(space.Target(e)),
				space.Multiplicity(e), space.IsAggregation(e), space.FQN(space.Inverse(e)))
		}
	}
	return entities.String() + relations.String()
}
