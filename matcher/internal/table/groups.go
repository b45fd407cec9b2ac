package table

import (
	"runtime"

	"github.com/vtcl-go/vtcl/internal/bigslice"
)

// Groups is a copy of a finished table, sorted by one column whose values are
// dense enough to index an array. A look-up reads two places in little memory,
// where an Index would hash and then chase a link for each row.
type Groups struct {
	width  int
	least  Value
	starts []uint32 // by value - least; one more closes the last group
	cells  []Value
}

// Groups returns those of a column, or nil if they would not pay. From then on
// the table may only be reset.
func (t *Table) Groups(column int) *Groups {
	if t.groups == nil {
		t.groups = make([]*Groups, t.width)
	}
	if t.groups[column] == nil {
		t.groups[column] = t.group(column)
	}
	if g := t.groups[column]; g.starts != nil {
		return g
	}
	return nil
}

func (t *Table) group(column int) *Groups {
	const mostSparse = 16
	g, most := &Groups{width: t.width, least: ^Value(0)}, Value(0)
	cells := t.cells[t.width:]
	for at := column; at < len(cells); at += t.width {
		g.least, most = min(g.least, cells[at]), max(most, cells[at])
	}
	if t.count == 0 || t.count+1 != len(t.shown) || int64(most-g.least) > mostSparse*int64(t.count) {
		return g
	}
	size := int(most-g.least) + 3
	g.starts, g.cells = bigslice.Make[uint32](size, size), bigslice.Make[Value](len(cells), len(cells))
	for at := column; at < len(cells); at += t.width {
		g.starts[cells[at]-g.least+2]++
	}
	for i := 1; i < size; i++ {
		g.starts[i] += g.starts[i-1]
	}
	// Filling a group moves its start up to where the next one's belongs.
	for ; len(cells) > 0; cells = cells[t.width:] {
		next := &g.starts[cells[column]-g.least+1]
		for i, v := range cells[:t.width] {
			g.cells[int(*next)*t.width+i] = v
		}
		*next++
	}
	return g
}

// Of returns the tuples that have a value, one after the other.
func (g *Groups) Of(v Value) []Value {
	if i := int64(v) - int64(g.least); i >= 0 && i+1 < int64(len(g.starts)) {
		return g.cells[int(g.starts[i])*g.width : int(g.starts[i+1])*g.width]
	}
	return nil
}

// All returns all tuples, one after the other.
func (g *Groups) All() []Value { return g.cells }

// Prefetch has the processor fetch, if the column has its groups, those of every
// stride-th value.
func (t *Table) Prefetch(column int, values []Value, stride int) {
	if t.groups == nil || t.groups[column] == nil || t.count <= cachedRows || t.groups[column].starts == nil {
		return
	}
	g := t.groups[column]
	var (
		starts [batchSize]uint32
		count  int
		sum    Value
	)
	for at := 0; at < len(values) && count < len(starts); at, count = at+stride, count+1 {
		starts[count] = g.starts[min(uint64(values[at]-g.least), uint64(len(g.starts)-1))]
	}
	for _, start := range starts[:count] {
		sum += g.cells[min(int(start)*g.width, len(g.cells)-1)]
	}
	runtime.KeepAlive(sum)
}
