package model_test

import (
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/vtcl-go/vtcl/model"
)

// unindexed returns a space of several pages whose lazy indexes nothing has needed
// yet. It has hubs, and more shapes than a tag can number.
func unindexed(seed uint64) (*model.Space, map[model.ID]*model.Filter) {
	const types = 300
	r, s := rand.New(rand.NewPCG(seed, 2)), model.New()
	first := s.Limit()
	for range types / 2 {
		e, _ := s.NewEntity(model.None, model.Root)
		_, _ = s.NewRelation(model.None, e, e)
	}
	typ := func() model.ID { return first + model.ID(r.IntN(pickOf(r, 4, types))) }
	end := func() model.ID { return first + model.ID(r.IntN(pickOf(r, 20, int(s.Limit()-first)))) }
	for s.Len() < 9000 {
		pickOf(r, // a change that the space refuses is none
			func() { _, _ = s.NewEntity(typ(), end()) },
			func() { _, _ = s.NewRelation(typ(), end(), end()) },
			func() { _ = s.SetTarget(end(), end()) },
			func() { _ = s.AddType(end(), typ()) },
			func() { _ = s.RemoveType(end(), typ()) },
		)()
	}
	return s, map[model.ID]*model.Filter{first: s.Filter(first), first + 1: s.Filter(first + 1), first + types - 1: s.Filter(first + types - 1)}
}

func TestIndexesBuiltLateAreRightAndStaySo(t *testing.T) {
	s, filters := unindexed(1)
	checkIndexes(t, s, filters)
	r := rand.New(rand.NewPCG(1, 0))
	for step := range 600 {
		changeAtRandom(r, s, step%2 == 0)
	}
	checkIndexes(t, s, filters)
}

func TestReadersMayBuildIndexesTogether(t *testing.T) {
	s, filters := unindexed(2)
	var readers sync.WaitGroup
	for range 3 {
		readers.Go(func() { checkIndexes(t, s, filters) })
	}
	readers.Wait()
}

func TestDegreesNeedNoIncomingLists(t *testing.T) {
	s, _ := unindexed(3)
	elements := []model.ID{model.None, 12, 12, 13, 20, 500, 12 + 4096, s.Limit() - 1}
	got := s.Degrees(elements, model.Incoming, s.Relations())
	var want []int
	for _, e := range elements {
		want = append(want, s.Degree(e, model.Incoming, s.Relations()))
	}
	if !slices.Equal(got, want) || slices.Max(want) < 17 {
		t.Errorf("got %v, want %v with a hub among them", got, want)
	}
}
