package incremental

import "github.com/vtcl-go/vtcl/matcher/internal/table"

// A cycle is the stage of mutually recursive nodes. Their rows can support each
// other in a ring, so a count above zero proves nothing after a loss. It uses
// delete-and-rederive: first hide each row that has lost a derivation, unless it
// has one that is not recursive, and so on from those; then show each hidden row
// that still has a derivation, and so on from those.
type cycle struct {
	nodes []*node
	seen  [][]table.Row // by node: the rows that the present phase has looked at
}

func newCycle(nodes []*node) *cycle {
	return &cycle{nodes: nodes, seen: make([][]table.Row, len(nodes))}
}

func (c *cycle) settle(net *network) bool {
	hide := func(n *node, row table.Row) bool {
		s := n.support[row]
		return !n.Shown(row) || !s.weakened || s.grounded > 0 || net.flip(n, row, -1)
	}
	show := func(n *node, row table.Row) bool {
		return n.Shown(row) || n.support[row].total == 0 || net.flip(n, row, +1)
	}
	if !c.exhaust(hide) || !c.exhaust(show) {
		return false
	}
	for _, n := range c.nodes {
		n.settled()
	}
	return true
}

// exhaust applies step to each pending row, and again whenever that makes a row
// pending. Afterwards all those rows are pending once more.
func (c *cycle) exhaust(step func(*node, table.Row) bool) bool {
	for progress := true; progress; {
		progress = false
		for i, n := range c.nodes {
			for k := 0; k < len(n.pending); k++ {
				row := n.pending[k]
				n.support[row].pending = false
				c.seen[i], progress = append(c.seen[i], row), true
				if !step(n, row) {
					return false
				}
			}
			n.pending = n.pending[:0]
		}
	}
	for i, n := range c.nodes {
		for _, row := range c.seen[i] {
			n.enqueue(row)
		}
		c.seen[i] = c.seen[i][:0]
	}
	return true
}
