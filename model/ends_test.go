package model_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/vtcl-go/vtcl/model"
)

func TestAllHeldByIsSound(t *testing.T) {
	yeses := 0
	for seed := range uint64(40) {
		r, s := rand.New(rand.NewPCG(seed, 1)), model.New()
		type claim struct {
			relations, holders *model.Filter
			side               model.Side
		}
		var claims []claim
		version := s.TypingVersion()
		for range 600 {
			typ := changeAtRandom(r, s, false)
			if version != s.TypingVersion() {
				claims = slices.DeleteFunc(claims, func(c claim) bool { return !s.AllHeldBy(c.relations, c.side, c.holders) })
			}
			if c := (claim{s.Filter(typ), s.Filter(model.ID(10 + r.IntN(4))), pickOf(r, model.Outgoing, model.Incoming)}); s.IsRelation(typ) && s.AllHeldBy(c.relations, c.side, c.holders) {
				claims = append(claims, c)
			}
			version = s.TypingVersion()
			for _, c := range claims {
				for _, relation := range slices.Concat(s.Extent(new(model.Buffer), c.relations)...) {
					holder := map[model.Side]model.ID{model.Outgoing: s.Source(relation), model.Incoming: s.Target(relation)}[c.side]
					if relation != model.None && !s.Is(holder, c.holders) {
						t.Fatalf("seed %d: %d is held by %d", seed, relation, holder)
					}
					yeses++
				}
			}
		}
	}
	if yeses == 0 {
		t.Error("it never said yes to a type with instances")
	}
}

func TestSortMergesRuns(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for runs := 1; runs < 12; runs++ {
		var list []model.ID
		for range runs {
			start := len(list)
			for range 1 + r.IntN(100) {
				list = append(list, model.ID(r.IntN(500)))
			}
			slices.Sort(list[start:])
		}
		want := slices.Sorted(slices.Values(list))
		if model.New().Sort(list); !slices.Equal(list, want) {
			t.Errorf("%d runs: got %v", runs, list)
		}
	}
}
