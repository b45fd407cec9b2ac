package radix

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSortAndTies(t *testing.T) {
	random, sorter := rand.New(rand.NewPCG(1, 1)), new(Sorter)
	for _, length := range []int{0, 1, 50, 5000, 3000} {
		for _, keys := range []uint64{1, 7, 1 << 13, 1 << 32} {
			entries, counts := make([]uint64, length), map[uint64]int{}
			for i := range entries {
				key := random.Uint64N(keys)
				entries[i] = key<<32 | uint64(i)
				counts[key]++
			}
			want := slices.Sorted(slices.Values(entries))
			if sorter.Sort(entries); !slices.Equal(entries, want) {
				t.Fatalf("%d entries with %d keys are out of order", length, keys)
			}
			for ties := range Ties(entries) {
				counts[ties[0]>>32] -= len(ties)
			}
			for key, left := range counts {
				if left != 0 && left != 1 {
					t.Fatalf("Ties leaves %d of key %d", left, key)
				}
			}
		}
	}
}
