package diff

import (
	"cmp"
	"context"
	"slices"

	"github.com/vtcl-go/vtcl/model/internal/whole"
)

// A partition sorts the nodes into cells so that an isomorphism, if there is
// one, maps each node within its cell. Every cell has as many nodes of A as of
// B; a split that would break this shows that there is no isomorphism.
type partition struct {
	*graph
	ordered bool
	rows    [2][]vertex // the nodes of each side, cell by cell
	places  []int32     // of each node in its row
	cellOf  []int32
	cells   []cell
	queue   []int32 // the cells that others are yet to be split by

	// The nodes that the next split looks at, and what tells them apart.
	touched   []vertex
	isTouched []bool
	keys      []uint64
	steps     int
}

// A cell is the same range of both rows.
type cell struct {
	start, end int32
	parent     int32 // the cell from whose end it was cut
	queued     bool
}

func (c cell) size() int32 { return c.end - c.start }

// newPartition returns the partition with one cell. The sides must be of one size.
func newPartition(g *graph, ordered bool) *partition {
	n := len(g.nodes)
	p := &partition{
		graph: g, ordered: ordered, cells: []cell{{end: g.firstB}},
		places: make([]int32, n), cellOf: make([]int32, n), isTouched: make([]bool, n), keys: make([]uint64, n),
	}
	for v := range vertex(n) {
		row := &p.rows[g.side(v)]
		p.places[v], *row = int32(len(*row)), append(*row, v)
	}
	p.enqueue(0)
	return p
}

// isFixed reports whether v has just one possible partner.
func (p *partition) isFixed(v vertex) bool { return p.cells[p.cellOf[v]].size() == 1 }

func (p *partition) enqueue(c int32) {
	if !p.cells[c].queued {
		p.cells[c].queued, p.queue = true, append(p.queue, c)
	}
}

// touch adds to the key of a node.
func (p *partition) touch(v vertex, key uint64) {
	if !p.isTouched[v] {
		p.isTouched[v], p.keys[v], p.touched = true, 0, append(p.touched, v)
	}
	p.keys[v] += key
}

// refine splits the cells by the keys of the touched nodes, and then until the
// nodes of one cell have the same edges into every cell. It reports false if a
// cell comes out uneven, or ctx has ended.
func (p *partition) refine(ctx context.Context) bool {
	even := p.split()
	for len(p.queue) > 0 {
		last := p.queue[len(p.queue)-1]
		p.queue, p.cells[last].queued = p.queue[:len(p.queue)-1], false
		if p.steps++; !even || whole.Poll(ctx, p.steps) != nil {
			even = false
			continue
		}
		for _, row := range p.rows {
			for _, v := range row[p.cells[last].start:p.cells[last].end] {
				p.neighbours(v, p.ordered, p.touch)
			}
		}
		even = p.split()
	}
	return even
}

func (p *partition) split() (even bool) {
	touched := p.touched
	for _, v := range touched {
		p.isTouched[v] = false
	}
	p.touched = touched[:0]
	slices.SortFunc(touched, func(v, w vertex) int {
		if p.cellOf[v] != p.cellOf[w] {
			return cmp.Compare(p.cellOf[v], p.cellOf[w])
		}
		if p.keys[v] != p.keys[w] {
			return cmp.Compare(p.keys[v], p.keys[w])
		}
		return cmp.Compare(w, v)
	})
	for len(touched) > 0 {
		c, size := p.cellOf[touched[0]], 1
		for size < len(touched) && p.cellOf[touched[size]] == c {
			size++
		}
		if !p.splitCell(c, touched[:size]) {
			return false
		}
		touched = touched[size:]
	}
	return true
}

// splitCell cuts a new cell off c for each key of its touched nodes.
func (p *partition) splitCell(c int32, touched []vertex) (even bool) {
	firstNew := int32(len(p.cells))
	for len(touched) > 0 {
		size, balance := 0, 0
		for ; size < len(touched) && p.keys[touched[size]] == p.keys[touched[0]]; size++ {
			balance += 2*p.side(touched[size]) - 1
		}
		if balance != 0 {
			return false
		}
		if int32(size/2) < p.cells[c].size() {
			p.cut(c, touched[:size])
		}
		touched = touched[size:]
	}
	// The edges into one part follow from those into the whole and the other
	// parts. Leaving out the largest keeps the total work near linear.
	spared := c
	for part := firstNew; part < int32(len(p.cells)) && !p.cells[c].queued; part++ {
		if p.cells[part].size() > p.cells[spared].size() {
			spared = part
		}
	}
	if spared != c {
		p.enqueue(c)
	}
	for part := firstNew; part < int32(len(p.cells)); part++ {
		if part != spared {
			p.enqueue(part)
		}
	}
	return true
}

// cut moves some nodes to the end of their cell, and makes a new one of them.
func (p *partition) cut(c int32, members []vertex) {
	end := p.cells[c].end
	free := [2]int32{end, end}
	for _, v := range members {
		side := p.side(v)
		free[side]--
		row, from, to := p.rows[side], p.places[v], free[side]
		row[from], p.places[row[to]] = row[to], from
		row[to], p.places[v], p.cellOf[v] = v, to, int32(len(p.cells))
	}
	p.cells[c].end = free[sideA]
	p.cells = append(p.cells, cell{start: free[sideA], end: end, parent: c})
}

// undo goes back to the partition that had a number of cells.
func (p *partition) undo(count int) {
	for _, c := range slices.Backward(p.cells[count:]) {
		for _, row := range p.rows {
			for _, v := range row[c.start:c.end] {
				p.cellOf[v] = c.parent
			}
		}
		p.cells[c.parent].end = c.end
	}
	p.cells = p.cells[:count]
}
