// Package table holds sets of tuples as packed integers, with hash indexes.
package table

import (
	"math/bits"

	"github.com/vtcl-go/vtcl/internal/bigslice"
	"github.com/vtcl-go/vtcl/matcher"
)

// Value is the type of a cell.
type Value = matcher.Value

// A Row numbers a tuple of one table, from 1. A removed row's number is used again.
type Row uint32

// NoRow is no row.
const NoRow Row = 0

// Reset keeps the memory of a small table, and that of a larger one up to a
// limit if much of it was in use.
const keptRows, mostKeptRows = 256, 1 << 14

// A Table is a set of tuples of one width. A row is hidden when it is added:
// Find knows it, but the indexes list only the rows that are shown.
type Table struct {
	width    int
	keyWidth int
	cells    []Value // row 0 is padding
	shown    []bool
	keys     slots
	free     []Row
	count    int // of shown rows
	indexes  []*Index
	groups   []lazyGroups // by column
}

// New returns an empty table.
func New(width int) *Table { return NewKeyed(width, width) }

// NewKeyed returns an empty table whose first keyWidth columns identify a row.
func NewKeyed(width, keyWidth int) *Table {
	return &Table{
		width: width, keyWidth: keyWidth,
		cells: make([]Value, width), shown: make([]bool, 1), keys: newSlots(minSlots),
	}
}

// Width returns the number of columns.
func (t *Table) Width() int { return t.width }

// KeyWidth returns the number of leading columns that identify a row.
func (t *Table) KeyWidth() int { return t.keyWidth }

// Len returns the number of rows that are shown.
func (t *Table) Len() int { return t.count }

// Limit returns a number above that of every row.
func (t *Table) Limit() Row { return Row(len(t.shown)) }

// Tuple returns the cells of a row. They are valid until the row is removed.
func (t *Table) Tuple(row Row) []Value {
	start := int(row) * t.width
	return t.cells[start : start+t.width]
}

// Shown reports whether a row is shown. NoRow is not.
func (t *Table) Shown(row Row) bool { return t.shown[row] }

// Find returns the row, shown or hidden, that has the key columns, or NoRow.
func (t *Table) Find(key []Value) Row {
	return t.keys.slots[t.probe(hashOf(key), key)].row
}

// probe returns the slot of the key, or the empty one where it would go.
func (t *Table) probe(hash uint32, key []Value) uint32 {
next:
	for i := t.keys.home(hash); ; i = t.keys.after(i) {
		entry := t.keys.slots[i]
		if entry.row == NoRow {
			return i
		}
		if entry.hash != hash {
			continue
		}
		cells := t.cells[int(entry.row)*t.width:][:len(key)]
		for column, v := range key {
			if cells[column] != v {
				continue next
			}
		}
		return i
	}
}

// Add returns the row that has the key of tuple, adding a hidden one if need be.
func (t *Table) Add(tuple []Value) (row Row, added bool) {
	key := tuple[:t.keyWidth]
	hash := hashOf(key)
	i := t.probe(hash, key)
	if row = t.keys.slots[i].row; row != NoRow {
		return row, false
	}
	if n := len(t.free); n > 0 {
		row, t.free = t.free[n-1], t.free[:n-1]
		copy(t.Tuple(row), tuple)
	} else {
		row = t.Limit()
		t.cells = append(bigslice.Grow(t.cells, t.width), tuple...)
		t.shown = append(bigslice.Grow(t.shown, 1), false)
	}
	t.keys.fill(i, hash, row)
	return row, true
}

// Reserve readies a table for about so many rows, which spares a large one its growth.
func (t *Table) Reserve(rows int) {
	if rows > mostKeptRows && len(t.shown) == 1 {
		t.cells, t.shown = bigslice.Reserve(t.cells, rows*t.width*9/8), bigslice.Reserve(t.shown, rows*9/8)
		t.keys = newSlots(1 << bits.Len(uint(rows*4/3)))
		t.keys.most = len(t.keys.slots) * 4 / 5 // a little crowding costs less than twice the memory
		bigslice.Prefault(t.keys.slots)
	}
}

// Insert adds and shows a tuple, and reports whether it is new.
func (t *Table) Insert(tuple []Value) bool {
	row, added := t.Add(tuple)
	if added {
		t.Show(row)
	}
	return added
}

// Show enters a hidden row at the end of every index.
func (t *Table) Show(row Row) {
	t.shown[row] = true
	t.count++
	for _, index := range t.indexes {
		index.link(row)
	}
}

// Hide takes a shown row out of every index.
func (t *Table) Hide(row Row) {
	t.shown[row] = false
	t.count--
	for _, index := range t.indexes {
		index.unlink(row)
	}
}

// Remove drops a row, shown or hidden.
func (t *Table) Remove(row Row) {
	if t.shown[row] {
		t.Hide(row)
	}
	t.keys.vacate(t.keys.locate(hashOf(t.Tuple(row)[:t.keyWidth]), row))
	t.free = append(t.free, row)
}

// Reset drops every row. The indexes stay.
func (t *Table) Reset() {
	if len(t.shown) == 1 {
		return
	}
	if len(t.shown) > mostKeptRows {
		t.cells, t.shown, t.free = make([]Value, t.width), make([]bool, 1), nil
	}
	t.cells, t.shown, t.free, t.count = t.cells[:t.width], t.shown[:1], t.free[:0], 0
	t.groups = nil
	t.keys.reset()
	for _, index := range t.indexes {
		index.reset()
	}
}
