package matchertest

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/model"
)

// A world is a small random model that keeps changing.
type world struct {
	*rand.Rand
	space         *model.Space
	first         model.ID // the elements before it are built in
	entityTypes   []model.ID
	relationTypes []model.ID
	constants     []model.ID
	wanted        string // a fact outside the space
	touch         func(matcher.Fact)
	log           []string
}

const wantedFact matcher.Fact = 7

func newWorld(seed uint64) *world {
	w := &world{Rand: rand.New(rand.NewPCG(seed, 0)), space: model.New(), wanted: "a", touch: func(matcher.Fact) {}}
	w.first = w.space.Limit()
	for range 2 + w.IntN(2) {
		w.entityTypes = append(w.entityTypes, must(w.space.NewEntity(model.None, model.Root)))
	}
	for range 2 {
		w.relationTypes = append(w.relationTypes, must(w.space.NewRelation(model.None, w.entityTypes[0], w.entityTypes[0])))
	}
	for range 3 + w.IntN(4) {
		w.addEntity()
	}
	for range 3 + w.IntN(8) {
		w.addRelation()
	}
	w.constants = slices.Concat(w.entityTypes, w.relationTypes, []model.ID{model.Root, w.entity(), w.entity()})
	for _, e := range w.constants {
		w.space.Pin(e)
	}
	for range w.IntN(4) {
		w.change()
	}
	return w
}

func must(e model.ID, err error) model.ID {
	if err != nil {
		panic(err)
	}
	return e
}

func pick[T any](r *rand.Rand, options ...T) T { return options[r.IntN(len(options))] }

// favour picks the first option more often than not, so that joins find something.
func (w *world) favour(options []model.ID) model.ID {
	if w.IntN(2) == 0 {
		return options[0]
	}
	return pick(w.Rand, options...)
}

// among picks an element that passes test; seldom a type; Root if there is none.
func (w *world) among(test func(model.ID) bool) model.ID {
	options, first := []model.ID{}, w.first
	if w.IntN(12) > 0 {
		first += model.ID(len(w.entityTypes) + len(w.relationTypes))
	}
	for e := first; e < w.space.Limit(); e++ {
		if test(e) {
			options = append(options, e)
		}
	}
	if len(options) == 0 {
		return model.Root
	}
	return pick(w.Rand, options...)
}

func (w *world) entity() model.ID   { return w.among(w.space.IsEntity) }
func (w *world) relation() model.ID { return w.among(w.space.IsRelation) }
func (w *world) element() model.ID  { return w.among(w.space.Exists) }

func (w *world) end() model.ID {
	if w.IntN(10) == 0 {
		return w.element()
	}
	return w.entity()
}

func (w *world) typeFor(e model.ID) model.ID {
	switch {
	case w.IntN(8) == 0:
		return w.element()
	case w.space.IsRelation(e):
		return w.favour(w.relationTypes)
	}
	return w.favour(w.entityTypes)
}

// do notes a change. Many random ones are refused, which is part of the test.
func (w *world) do(err error, format string, args ...any) {
	if err == nil {
		w.log = append(w.log, fmt.Sprintf(format, args...))
	}
}

func (w *world) addEntity() {
	typ, parent := w.favour(w.entityTypes), pick(w.Rand, model.Root, w.entity())
	e, err := w.space.NewEntity(typ, parent)
	w.do(err, "entity %d: %d in %d", e, typ, parent)
	w.setValue(e)
}

func (w *world) addRelation() {
	typ, from, to := w.favour(w.relationTypes), w.end(), w.end()
	r, err := w.space.NewRelation(typ, from, to)
	w.do(err, "relation %d: %d from %d to %d", r, typ, from, to)
}

func (w *world) setValue(e model.ID) {
	value := pick(w.Rand, "a", "a", "b", "c")
	w.do(w.space.SetValue(e, value), "value of %d = %s", e, value)
}

// change makes one change of any kind.
func (w *world) change() {
	s, e, r, other := w.space, w.entity(), w.relation(), w.end()
	element := pick(w.Rand, e, r)
	typ := w.typeFor(element)
	sub := w.typeFor(typ)
	pick(w.Rand,
		w.addEntity, w.addRelation, w.addRelation, w.addRelation,
		func() { w.do(s.Delete(r), "delete %d", r) },
		func() { w.do(s.Delete(element), "delete %d", element) },
		func() { w.do(s.Dissolve(e), "dissolve %d", e) },
		func() { w.do(s.Move(e, other), "move %d to %d", e, other) },
		func() { w.do(s.SetSource(r, other), "source of %d = %d", r, other) },
		func() { w.do(s.SetTarget(r, other), "target of %d = %d", r, other) },
		func() { w.setValue(e) },
		func() { w.do(s.Rename(element, "a"), "rename %d", element) },
		func() { w.do(s.SetAggregation(r, !s.IsAggregation(r)), "toggle the aggregation of %d", r) },
		func() { w.do(s.AddType(element, typ), "%d gains type %d", element, typ) },
		func() { w.do(s.RemoveType(element, typ), "%d loses type %d", element, typ) },
		func() { w.do(s.AddSupertype(sub, typ), "%d gains supertype %d", sub, typ) },
		func() { w.do(s.RemoveSupertype(sub, typ), "%d loses supertype %d", sub, typ) },
		func() {
			if len(s.Neighbours(nil, e, model.Children)) < 2 && s.Len() < 32 {
				_, err := s.Copy(e, other, w.IntN(2) == 0)
				w.do(err, "copy %d to %d", e, other)
			}
		},
		func() {
			w.wanted = pick(w.Rand, "a", "b", "c")
			w.touch(wantedFact)
			w.do(nil, "wanted = %s", w.wanted)
		},
	)()
}
