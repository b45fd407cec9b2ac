package rows_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/vtcl-go/vtcl/interp/internal/rows"
	"github.com/vtcl-go/vtcl/lang/value"
	"github.com/vtcl-go/vtcl/model"
)

// pool returns elements and numbers. With recycled, the order of the IDs is not that of creation.
func pool(t *testing.T, space *model.Space, recycled bool) []value.Value {
	values := []value.Value{value.OfInt(0), value.OfInt(7)}
	for i := range 5000 {
		e, err := space.NewEntity(model.None, model.Root)
		if err != nil {
			t.Fatal(err)
		}
		if recycled && i%2 == 0 && i < 3000 {
			_ = space.Delete(e)
		} else {
			values = append(values, value.OfElement(space, e))
		}
		if i == 3000 {
			space.Recycle()
		}
	}
	return values
}

func TestSortAndGroups(t *testing.T) {
	random, slots := rand.New(rand.NewPCG(1, 2)), []int{0, 1, 2}
	var all rows.Rows
	for trial := range 12 {
		space := model.New()
		values := pool(t, space, trial%2 == 1)
		if trial%3 == 0 {
			values[2], values[3] = value.OfString("text"), value.OfInt(-1)
		}
		want := make([][]value.Value, []int{1, 50, 5000, 5000}[trial%4])
		all.Reset(space, len(slots))
		for i := range want {
			want[i] = []value.Value{values[random.IntN(5)], values[random.IntN(len(values))], values[random.IntN(len(values))]}
			all.Add(want[i], slots)
		}
		all.Sort()
		slices.SortFunc(want, func(a, b []value.Value) int { return slices.CompareFunc(a, b, value.Compare) })
		got, end := make([]value.Value, len(slots)), 0
		for i, row := range want {
			if !all.Load(i, got, slots) || !slices.EqualFunc(got, row, value.Equal) {
				t.Fatalf("trial %d: row %d is out of order", trial, i)
			}
			if starts := i == 0 || !value.Equal(row[0], want[i-1][0]); starts != (i == end) {
				t.Fatalf("trial %d: row %d starts a group: %v", trial, i, starts)
			} else if starts {
				end = all.GroupEnd(i, 1)
			}
		}
	}
}
