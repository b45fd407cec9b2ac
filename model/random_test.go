package model_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/vtcl-go/vtcl/model"
)

// TestIndexesAgreeWithTheElements changes a space at random, with few enough
// holders that hubs form and dissolve, and compares every index with what the
// elements themselves say.
func TestIndexesAgreeWithTheElements(t *testing.T) {
	for seed := range uint64(12) {
		r, s := rand.New(rand.NewPCG(seed, 0)), model.New()
		filters := map[model.ID]*model.Filter{}
		for step := range 2500 {
			typ := changeAtRandom(r, s, step/500%2 == 1)
			if s.Exists(typ) && len(filters) < 8 && r.IntN(50) == 0 {
				filters[typ] = s.Filter(typ)
			}
			if step%100 == 0 {
				checkIndexes(t, s, filters)
			}
			if t.Failed() {
				t.Fatalf("seed %d, step %d", seed, step)
			}
		}
	}
}

// changeAtRandom tries one change, which may be refused, and returns the element
// that it would use as a type.
func changeAtRandom(r *rand.Rand, s *model.Space, shrink bool) model.ID {
	anyID := func() model.ID { return model.ID(r.IntN(int(s.Limit()))) }
	popular := func() model.ID { return min(anyID(), model.ID(10+r.IntN(pickOf(r, 4, 30, 1000)))) }
	e, holder, typ := anyID(), popular(), popular()
	grow := func() {
		_, _ = s.NewEntity(pickOf(r, typ, model.None), holder)
		_, _ = s.NewRelation(pickOf(r, typ, model.None), holder, popular())
	}
	if shrink {
		grow = func() { _ = s.Delete(max(e, 40)) }
	}
	pickOf(r, grow, grow, grow, s.Recycle,
		func() { _ = s.Dissolve(e) },
		func() { _ = s.Move(e, holder) },
		func() { _ = s.SetSource(e, holder) },
		func() { _ = s.SetTarget(e, holder) },
		func() { _ = s.Rename(e, pickOf(r, "a", "b", "a_1", "uN50", "uN900")) },
		func() { _ = s.AddType(e, typ) },
		func() { _ = s.RemoveType(e, typ) },
		func() { _ = s.AddSupertype(holder, typ) },
		func() { _ = s.RemoveSupertype(holder, typ) },
	)()
	return typ
}

func pickOf[T any](r *rand.Rand, options ...T) T { return options[r.IntN(len(options))] }

func checkIndexes(t *testing.T, s *model.Space, filters map[model.ID]*model.Filter) {
	t.Helper()
	var all []model.ID
	for e := range s.Limit() {
		if s.Exists(e) {
			all = append(all, e)
		}
	}
	s.Sort(all)
	same := func(what string, e model.ID, got, want []model.ID) {
		if !slices.Equal(got, want) {
			t.Errorf("%s of %d: got %v, want %v", what, e, got, want)
		}
	}
	flat := func(runs [][]model.ID) []model.ID {
		elements := slices.DeleteFunc(slices.Concat(runs...), func(e model.ID) bool { return e == model.None })
		s.Sort(elements)
		return elements
	}
	instances := func(elements []model.ID, typ model.ID) []model.ID {
		return slices.DeleteFunc(slices.Clone(elements), func(e model.ID) bool { return !slices.Contains(s.AllTypes(e), typ) })
	}
	var buf model.Buffer
	same("extent", model.None, flat(s.Extent(&buf, s.Elements())), all)
	for typ, filter := range filters {
		same("extent", typ, flat(s.Extent(&buf, filter)), instances(all, typ))
		same("instances", typ, s.Instances(typ), instances(all, typ))
	}
	for side, holderOf := range []func(model.ID) model.ID{s.Parent, s.Source, s.Target} {
		held := map[model.ID][]model.ID{}
		for _, e := range all {
			held[holderOf(e)] = append(held[holderOf(e)], e)
		}
		for _, e := range all {
			same("neighbours", e, s.Neighbours(nil, e, model.Side(side)), held[e])
			for typ, filter := range filters {
				want := instances(held[e], typ)
				same("scan", e, flat(s.Scan(&buf, e, model.Side(side), filter)), want)
				if degree := s.Degree(e, model.Side(side), filter); degree != len(want) {
					t.Errorf("degree of %d: got %d, want %d", e, degree, len(want))
				}
			}
		}
	}
	for _, e := range all[1:] {
		if found := s.Lookup(s.FQN(e)); found != e || !s.Exists(s.Owner(e)) || s.Len() != len(all) {
			t.Errorf("%s is %d, but a look-up gives %d; Len is %d of %d", s.FQN(e), e, found, s.Len(), len(all))
		}
	}
}
