package table

import (
	"iter"

	"github.com/vtcl-go/vtcl/internal/bigslice"
	"github.com/vtcl-go/vtcl/matcher"
)

// An Index groups the shown rows of a table by some columns. Each group is a
// ring, in the order in which its rows were shown, so a walk may go on while
// rows are added.
type Index struct {
	table   *Table
	mode    matcher.Mode
	columns []int
	heads   slots
	links   []link // by Row
	key     []Value
	packed  map[Row]*[]Value // by first row
	credit  int
}

type link struct{ next, previous Row }

// Index returns the index on a set of columns, building it on first use.
func (t *Table) Index(mode matcher.Mode) *Index {
	for _, index := range t.indexes {
		if index.mode == mode {
			return index
		}
	}
	index := &Index{table: t, mode: mode, heads: newSlots(minSlots), links: bigslice.Make[link](len(t.shown), len(t.shown))}
	for column := range t.width {
		if mode.Has(column) {
			index.columns = append(index.columns, column)
		}
	}
	index.key = make([]Value, len(index.columns))
	for row := range t.Limit() {
		if t.shown[row] {
			index.link(row)
		}
	}
	t.indexes = append(t.indexes, index)
	return index
}

// First returns the first row whose indexed columns equal key, or NoRow.
func (x *Index) First(key []Value) Row { return x.heads.slots[x.probe(hashOf(key), key)].row }

// Next returns the row after row in its group; after the last comes the first.
func (x *Index) Next(row Row) Row { return x.links[row].next }

// StartAt makes a shown row the first of its group. A walk that has been stopped
// calls it, so that the next one does not pass the same rows again.
func (x *Index) StartAt(row Row) {
	key := x.keyOf(row)
	head := &x.heads.slots[x.probe(hashOf(key), key)]
	x.unpack(head.row)
	head.row = row
}

// Rows yields the group of key, and after a break starts there the next time.
// The loop's body must not hide or remove a row.
func (x *Index) Rows(key []Value) iter.Seq[Row] {
	return func(yield func(Row) bool) {
		first := x.First(key)
		for row := first; row != NoRow; {
			if !yield(row) {
				if row != first {
					x.StartAt(row)
				}
				return
			}
			if row = x.Next(row); row == first {
				return
			}
		}
	}
}

func (x *Index) probe(hash uint32, key []Value) uint32 {
next:
	for i := x.heads.home(hash); ; i = x.heads.after(i) {
		entry := x.heads.slots[i]
		if entry.row == NoRow {
			return i
		}
		if entry.hash != hash {
			continue
		}
		tuple := x.table.Tuple(entry.row)
		for k, column := range x.columns {
			if tuple[column] != key[k] {
				continue next
			}
		}
		return i
	}
}

func (x *Index) keyOf(row Row) []Value {
	tuple := x.table.Tuple(row)
	for k, column := range x.columns {
		x.key[k] = tuple[column]
	}
	return x.key
}

func (x *Index) link(row Row) {
	if int(row) >= len(x.links) {
		x.links = bigslice.Cover(x.links, int(row))
	}
	key := x.keyOf(row)
	hash := hashOf(key)
	i := x.probe(hash, key)
	first := x.heads.slots[i].row
	if first == NoRow {
		x.links[row] = link{row, row}
		x.heads.fill(i, hash, row)
		return
	}
	if packed := x.packed[first]; packed != nil {
		*packed = x.appendRow(*packed, row)
	}
	last := x.links[first].previous
	x.links[row] = link{first, last}
	x.links[last].next, x.links[first].previous = row, row
}

func (x *Index) unlink(row Row) {
	around := x.links[row]
	if len(x.packed) > 0 {
		x.unpack(x.First(x.keyOf(row)))
	}
	i := x.heads.locate(hashOf(x.keyOf(row)), row)
	if around.next == row {
		x.heads.vacate(i)
		return
	}
	x.links[around.previous].next, x.links[around.next].previous = around.next, around.previous
	if head := &x.heads.slots[i]; head.row == row {
		head.row = around.next
	}
}

func (x *Index) reset() {
	x.heads.reset()
	x.packed = nil
	if len(x.links) > mostKeptRows {
		x.links = nil
	}
}
