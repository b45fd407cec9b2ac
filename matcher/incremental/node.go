package incremental

import (
	"runtime"
	"slices"

	"github.com/vtcl-go/vtcl/internal/bigslice"
	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/matcher/internal/table"
)

// A node is one table of the network. Its readers see only its shown rows, and
// these flip one at a time, each flip being joined with everything else as it
// is shown at that moment. So every derivation is counted exactly once.
type node struct {
	*table.Table
	readers []*delta
	inputs  []*node
	feeds   []*feed
	// doubts counts what rests on a failed Func. Search has to answer then, for
	// only it can tell whether the query meets the failure.
	doubts int

	// In a derived node:
	support []support // by Row
	pending []table.Row

	spreads    map[matcher.Mode]float64
	plannedFor int // the size that the present plans assume
}

// support counts the derivations of one row.
type support struct {
	total    int64
	grounded uint32 // in a recursive node, those from clauses that are not recursive
	pending  bool
	weakened bool // it has lost a derivation since it was last settled
}

func (n *node) removeFeed(f *feed) {
	n.feeds = slices.DeleteFunc(n.feeds, func(other *feed) bool { return other == f })
}

// derive counts a derivation of a tuple in or out.
func (n *node) derive(tuple []matcher.Value, sign int, grounded bool) {
	row, added := n.Add(tuple)
	if added {
		n.support = bigslice.Cover(n.support, int(row))
	}
	n.count(row, sign, grounded)
}

func (n *node) count(row table.Row, sign int, grounded bool) {
	s := &n.support[row]
	s.total += int64(sign)
	if grounded {
		s.grounded += uint32(sign)
	}
	s.weakened = s.weakened || sign < 0
	if sign < 0 || !n.Shown(row) { // a gauge shows no rows, so it sees every change
		n.enqueue(row)
	}
}

// deriveBatch calls derive for each tuple of a batch, and empties it.
func (n *node) deriveBatch(batch *table.Batch, sign int, grounded bool) {
	var sum int64
	rows := batch.Find()
	for _, row := range rows {
		sum += n.support[row].total
	}
	runtime.KeepAlive(sum)
	for i, row := range rows {
		if row == table.NoRow {
			n.derive(batch.Tuple(i), sign, grounded)
		} else {
			n.count(row, sign, grounded)
		}
	}
	batch.Reset()
}

func (n *node) enqueue(row table.Row) {
	if s := &n.support[row]; !s.pending {
		s.pending = true
		n.pending = append(n.pending, row)
	}
}

// settled forgets the pending rows, and removes those that nothing derives.
func (n *node) settled() {
	for _, row := range n.pending {
		s := &n.support[row]
		s.pending, s.weakened = false, false
		if s.total == 0 {
			n.Remove(row)
		}
	}
	n.pending = n.pending[:0]
}

// flip shows (sign +1) or hides (sign -1) a row, and passes that on. It returns
// false if the run has been stopped.
func (net *network) flip(n *node, row table.Row, sign int) bool {
	if sign > 0 {
		n.Show(row)
		net.grown(n)
	}
	for _, f := range n.feeds {
		f.note(n.Tuple(row))
	}
	done := net.propagate(n, row, matcher.Free, sign)
	if sign < 0 {
		n.Hide(row)
	}
	return done
}

// propagate joins one row, with the value that it has in a gauge or a verdict,
// in each rule that reads the node.
func (net *network) propagate(n *node, row table.Row, value matcher.Value, sign int) bool {
	net.sign, net.flipping = sign, row
	for _, d := range n.readers {
		if !d.run(n.Tuple(row), value) {
			return false
		}
	}
	return net.run.Tick()
}

// grown has everything planned again when a table has outgrown the plans.
func (net *network) grown(n *node) {
	const negligible = 16
	if n.Len() > 2*n.plannedFor+negligible {
		n.plannedFor, n.spreads = n.Len(), nil
		net.planEpoch++
	}
}

// spread estimates how many rows agree on some columns.
func (n *node) spread(mode matcher.Mode) float64 {
	spread, ok := n.spreads[mode]
	if !ok {
		if n.spreads == nil {
			n.spreads = map[matcher.Mode]float64{}
		}
		spread = n.Spread(mode)
		n.spreads[mode] = spread
	}
	return spread
}
