package keymap_test

import (
	"math/rand/v2"
	"testing"

	"github.com/vtcl-go/vtcl/interp/internal/keymap"
	"github.com/vtcl-go/vtcl/lang/value"
)

func TestAgainstAGoMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	m, want := keymap.New(2), map[[2]int64]int64{}
	cursor := m.Cursor([]int{0})
	for step := range int64(20_000) {
		plain := [2]int64{random.Int64N(20), random.Int64N(20)}
		key := []value.Value{value.OfInt(plain[0]), value.OfInt(plain[1])}
		switch hash := m.Hash(key); random.IntN(4) {
		case 0:
			m.Set(key, hash, value.OfInt(step+1))
			want[plain] = step + 1
		case 1:
			m.Set(key, hash, value.Value{})
			delete(want, plain)
		case 2:
			if got := m.Get(key, hash).Int(); got != want[plain] || m.Len() != len(want) {
				t.Fatalf("step %d: got %d of %d entries, want %d of %d", step, got, m.Len(), want[plain], len(want))
			}
		default:
			cursor.Each(key[:1], func([]value.Value) bool { return false })
			listed := map[int64]int{}
			cursor.Each(key[:1], func(found []value.Value) bool { listed[found[1].Int()]++; return true })
			for second := range int64(20) {
				if _, stored := want[[2]int64{plain[0], second}]; listed[second] > 1 || stored != (listed[second] == 1) {
					t.Fatalf("step %d: listed (%d, %d) %d times", step, plain[0], second, listed[second])
				}
			}
		}
	}
}
