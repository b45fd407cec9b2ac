package table

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// TestTableAgreesWithAList compares a table and an index with a plain list of
// the shown tuples, in the order of their showing, as the table grows and shrinks.
func TestTableAgreesWithAList(t *testing.T) {
	r, table := rand.New(rand.NewPCG(1, 0)), New(2)
	index := table.Index(0b10)
	var shown [][2]Value
	for step := range 20000 {
		tuple := [2]Value{Value(r.IntN(40)), Value(r.IntN(40))}
		place := slices.Index(shown, tuple)
		switch row := table.Find(tuple[:]); {
		case table.Shown(row) != (place >= 0):
			t.Fatalf("step %d: %v is shown: %t", step, tuple, table.Shown(row))
		case step%7001 == 0:
			table.Reset()
			shown = nil
		case place >= 0 && r.IntN(2) == 0:
			table.Hide(row)
			shown = slices.Delete(shown, place, place+1)
		case place >= 0:
			table.Remove(row)
			shown = slices.Delete(shown, place, place+1)
		case step/3000%2 == 0:
			row, _ = table.Add(tuple[:])
			table.Show(row)
			shown = append(shown, tuple)
		}
		var got [][2]Value
		for row := range index.Rows(tuple[1:]) {
			got = append(got, [2]Value(table.Tuple(row)))
		}
		want := slices.DeleteFunc(slices.Clone(shown), func(other [2]Value) bool { return other[1] != tuple[1] })
		if !slices.Equal(got, want) || table.Len() != len(shown) {
			t.Fatalf("step %d: got %v, want %v; Len is %d of %d", step, got, want, table.Len(), len(shown))
		}
	}
}

func TestSpreadTellsHubsFromKeys(t *testing.T) {
	const size = 100000
	table := New(2)
	for i := range size {
		table.Insert([]Value{Value(i), Value(i % 10)})
	}
	if key, hub := table.Spread(0b01), table.Spread(0b10); key != 1 || hub < size/20 || hub > size/5 {
		t.Errorf("got %g for a key and %g for groups of %d", key, hub, size/10)
	}
}
