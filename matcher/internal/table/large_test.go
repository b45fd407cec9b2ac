package table_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/vtcl-go/vtcl/matcher/internal/table"
)

// large returns a table that is too large for a cache, filled through a batch,
// and its tuples by their first column.
func large(t *testing.T, r *rand.Rand) (*table.Table, map[table.Value][]table.Value) {
	filled, want := table.New(2), map[table.Value][]table.Value{}
	batch, count := filled.NewBatch(), 0
	for range 40_000 {
		tuple := []table.Value{table.Value(100 + r.IntN(200)), table.Value(1 + r.IntN(200))}
		if batch.Offer(tuple); !slices.Contains(want[tuple[0]], tuple[1]) {
			want[tuple[0]], count = append(want[tuple[0]], tuple[1]), count+1
		}
	}
	if batch.Insert(); filled.Len() != count {
		t.Fatalf("got %d rows, want %d", filled.Len(), count)
	}
	return filled, want
}

func lastCells(cells []table.Value, stride int) (last []table.Value) {
	for row := range slices.Chunk(cells, stride) {
		last = append(last, row[stride-1])
	}
	return last
}

func TestGroupsOfABatchedTable(t *testing.T) {
	filled, want := large(t, rand.New(rand.NewPCG(1, 2)))
	for key := range table.Value(400) {
		if got := lastCells(filled.Groups(0).Of(key), 2); !slices.Equal(got, want[key]) {
			t.Fatalf("group %d: got %v, want %v", key, got, want[key])
		}
	}
}

func TestPackedGroupsFollowTheRing(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	filled, _ := large(t, r)
	index, compared := filled.Index(0b01), 0
	for range 20_000 {
		tuple := []table.Value{table.Value(100 + r.IntN(5)), table.Value(1 + r.IntN(400))}
		switch row := filled.Find(tuple); {
		case row == table.NoRow:
			filled.Insert(tuple)
		case r.IntN(8) == 0:
			filled.Remove(row)
		case r.IntN(16) == 0:
			index.StartAt(row)
		default:
			index.Pack(row, true) // mostly not the first row, and then to no effect
			index.Pack(index.First(tuple[:1]), true)
		}
		var ring []table.Value
		for row := range index.Rows(tuple[:1]) {
			ring = append(ring, filled.Tuple(row)[1])
		}
		if packed := index.Packed(index.First(tuple[:1])); packed != nil {
			if compared++; !slices.Equal(lastCells(packed, 3), ring) {
				t.Fatalf("the array has %v, and the ring %v", lastCells(packed, 3), ring)
			}
		}
	}
	if compared == 0 {
		t.Error("no group was packed")
	}
}
