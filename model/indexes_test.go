package model_test

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"sync"
	"testing"

	"github.com/vtcl-go/vtcl/model"
)

// unindexed returns a space of several pages whose lazy indexes nothing has needed
// yet. It has hubs, and more shapes than a tag can number.
func unindexed(seed uint64) (*model.Space, map[model.ID]*model.Filter) {
	r, s := rand.New(rand.NewPCG(seed, 2)), model.New()
	for range types / 2 {
		e, _ := s.NewEntity(model.None, model.Root)
		_, _ = s.NewRelation(model.None, e, e)
	}
	grow(r, s, 9000)
	return s, map[model.ID]*model.Filter{firstType: s.Filter(firstType), firstType + 1: s.Filter(firstType + 1), firstType + types - 1: s.Filter(firstType + types - 1)}
}

const types = 300

var firstType = model.New().Limit()

// grow makes only changes that read no index.
func grow(r *rand.Rand, s *model.Space, size int) {
	typ := func() model.ID { return firstType + model.ID(r.IntN(pickOf(r, 4, types))) }
	end := func() model.ID { return firstType + model.ID(r.IntN(pickOf(r, 20, int(s.Limit()-firstType)))) }
	for s.Len() < size {
		pickOf(r, // a change that the space refuses is none
			func() { _, _ = s.NewEntity(typ(), end()) },
			func() { _, _ = s.NewRelation(typ(), end(), end()) },
			func() { _ = s.SetTarget(end(), end()) },
			func() { _ = s.AddType(end(), typ()) },
			func() { _ = s.RemoveType(end(), typ()) },
		)()
	}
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

func TestIndexesSurviveALongTimeUnread(t *testing.T) {
	s, filters := unindexed(4)
	r := rand.New(rand.NewPCG(4, 0))
	for round := range 2 {
		for step := range 200 {
			changeAtRandom(r, s, step%2 == 0)
		}
		if checkIndexes(t, s, filters); round == 0 {
			grow(r, s, 4*s.Len()) // past two reviews
		}
	}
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

// TestManyRelationsChangeTargets takes enough relations out of the middle of
// their lists for those to get back links.
func TestManyRelationsChangeTargets(t *testing.T) {
	b, r := newBuilder(t), rand.New(rand.NewPCG(5, 0))
	var nodes, relations []model.ID
	for i := range 100 {
		nodes = append(nodes, b.entity("n"+strconv.Itoa(i), model.None, model.Root))
	}
	node := func() model.ID { return nodes[r.IntN(len(nodes))] }
	for step := range 6000 {
		if step < 1200 {
			relations = append(relations, b.relation("r", node(), node()))
		} else if i := r.IntN(len(relations)); r.IntN(4) > 0 {
			b.ok(b.SetTarget(relations[i], node()))
		} else {
			b.ok(b.Delete(relations[i]))
			b.Recycle()
			relations[i] = b.relation("r", node(), node())
		}
	}
	checkIndexes(t, b.Space, nil)
}
