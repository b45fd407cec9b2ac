package table

import (
	"math/rand/v2"

	"github.com/vtcl-go/vtcl/matcher"
)

// Spread estimates, without an index, how many shown rows agree with a typical
// one in a set of columns. Large groups weigh more, as they do in a join.
func (t *Table) Spread(mode matcher.Mode) float64 {
	const samples = 256
	groups := map[uint64]int{}
	taken, collisions := 0, 0
	// One row from each stretch of the table: no row is drawn twice.
	stretch := max(1, int(t.Limit())/samples)
	random := rand.NewPCG(1, 1)
	for start := 1; start < int(t.Limit()); start += stretch {
		row := Row(start + int(random.Uint64()%uint64(stretch)))
		if row >= t.Limit() || !t.shown[row] {
			continue
		}
		var hash uint64
		for column, v := range t.Tuple(row) {
			if mode.Has(column) {
				hash = mix(hash, v)
			}
		}
		collisions += groups[hash]
		groups[hash]++
		taken++
	}
	if taken < 2 {
		return 1
	}
	return 1 + float64(t.count-1)*float64(2*collisions)/float64(taken*(taken-1))
}
