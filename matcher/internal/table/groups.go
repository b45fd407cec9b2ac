package table

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/vtcl-go/vtcl/internal/bigslice"
	"github.com/vtcl-go/vtcl/internal/prefetch"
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
	if t.groups != nil && t.groups[column].ready.Load() {
		return t.groups[column].groups
	}
	return t.makeGroups(column)
}

// lazyGroups are those of one column, which a table has in common with its views.
type lazyGroups struct {
	making sync.Once
	ready  atomic.Bool
	groups *Groups
}

func (t *Table) roomForGroups() {
	if t.groups == nil {
		t.groups = make([]lazyGroups, t.width)
	}
}

func (t *Table) makeGroups(column int) *Groups {
	t.roomForGroups()
	lazy := &t.groups[column]
	lazy.making.Do(func() {
		lazy.groups = t.group(column)
		lazy.ready.Store(true)
	})
	return lazy.groups
}

// View returns a table through which another goroutine can read a finished one.
func (t *Table) View() *Table {
	t.roomForGroups()
	view := *t
	view.indexes = nil
	return &view
}

func (t *Table) group(column int) *Groups {
	const mostSparse = 16
	g, most := &Groups{width: t.width, least: ^Value(0)}, Value(0)
	cells := t.cells[t.width:]
	for at := column; at < len(cells); at += t.width {
		g.least, most = min(g.least, cells[at]), max(most, cells[at])
	}
	if t.count == 0 || t.count+1 != len(t.shown) || int64(most-g.least) > mostSparse*int64(t.count) {
		return nil
	}
	size := int(most-g.least) + 3
	g.starts, g.cells = bigslice.Make[uint32](size, size), bigslice.Make[Value](len(cells), len(cells))
	bigslice.Prefault(g.cells)
	g.fill(cells, column)
	return g
}

// fill is a counting sort. It works on a few tuples at a time, in loops so
// short that the processor waits for all their places in memory together.
func (g *Groups) fill(cells []Value, column int) {
	width, least, starts := g.width, g.least, g.starts
	for at := column; at < len(cells); at += width {
		starts[cells[at]-least+2]++
	}
	for i := 1; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	for part := range slices.Chunk(cells, batchSize*width) {
		var places [batchSize]uint32
		count := 0
		for at := column; at < len(part); at, count = at+width, count+1 {
			places[count] = starts[part[at]-least+1]
		}
		for _, place := range places[:count] {
			prefetch.Of(&g.cells[int(place)*width])
		}
		// Filling a group moves its start up to where the next one's belongs.
		for ; len(part) > 0; part = part[width:] {
			next := &starts[part[column]-least+1]
			for i, v := range part[:width] {
				g.cells[int(*next)*width+i] = v
			}
			*next++
		}
	}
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

// Prefetch starts fetching, if the column has its groups, the group of one value
// and the start of that of another, which is to be passed as soon next.
func (t *Table) Prefetch(column int, soon, later Value) {
	if t.groups == nil || t.count <= cachedRows || !t.groups[column].ready.Load() || t.groups[column].groups == nil {
		return
	}
	g := t.groups[column].groups
	prefetch.Of(g.startOf(later))
	prefetch.Of(&g.cells[min(int(*g.startOf(soon))*g.width, len(g.cells)-1)])
}

func (g *Groups) startOf(v Value) *uint32 {
	return &g.starts[min(uint64(v-g.least), uint64(len(g.starts)-1))]
}
