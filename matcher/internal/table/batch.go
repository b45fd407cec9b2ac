package table

import "github.com/vtcl-go/vtcl/internal/prefetch"

const (
	batchSize = 64
	// cachedRows is the size up to which a table stays in the processor's cache.
	cachedRows = 1 << 13
)

// A Batch gathers tuples that are to be looked up in a large table. The
// processor can then fetch the memory for all of them at once, where one
// look-up after the other would each wait for its own.
type Batch struct {
	table   *Table
	tuples  []Value
	count   int
	offered int
	hashes  [batchSize]uint32
	rows    [batchSize]Row
}

// NewBatch returns an empty batch.
func (t *Table) NewBatch() *Batch { return &Batch{table: t, tuples: make([]Value, batchSize*t.width)} }

// Len returns the number of tuples.
func (b *Batch) Len() int { return b.count }

// Pays reports whether the next tuple is worth adding: the table is large, and
// there have been a few since Begin, so that more are likely.
func (b *Batch) Pays() bool {
	const few = 3
	b.offered++
	return b.offered > few && len(b.table.shown) > cachedRows
}

// Begin starts a series of tuples.
func (b *Batch) Begin() { b.offered = 0 }

// Add takes a copy of a tuple, and reports whether the batch is now full.
func (b *Batch) Add(tuple []Value) (full bool) {
	t := b.table
	kept := b.tuples[b.count*len(tuple):][:len(tuple)]
	for i, v := range tuple { //nolint:staticcheck // a few stores beat a call of memmove
		kept[i] = v
	}
	hash := hashOf(tuple[:t.keyWidth])
	b.hashes[b.count] = hash
	b.count++
	prefetch.Of(&t.keys.slots[t.keys.home(hash)])
	return b.count == batchSize
}

// Find returns the row of each tuple, or NoRow.
func (b *Batch) Find() []Row {
	t, rows := b.table, b.rows[:b.count]
	keys, cells, width, keyWidth := t.keys, t.cells, t.width, t.keyWidth
	for i, hash := range b.hashes[:len(rows)] {
		rows[i] = keys.likely(hash)
	}
	// A loop that fetches must not branch on what it gets, for that would make it wait.
	var differences [batchSize]Value
	for column := range keyWidth {
		tuples, cells := b.tuples[column:], cells[column:]
		for i, row := range rows {
			differences[i] |= cells[int(row)*width] ^ tuples[i*width]
		}
	}
	for i, row := range rows {
		if differences[i] != 0 && row != NoRow {
			rows[i] = t.Find(b.Tuple(i)[:keyWidth])
		}
	}
	return rows
}

// Tuple returns a tuple of the batch, counting from 0.
func (b *Batch) Tuple(i int) []Value { return b.tuples[i*b.table.width:][:b.table.width] }

// Reset empties the batch.
func (b *Batch) Reset() { b.count = 0 }

// Insert inserts the tuples of the batch in their order, and empties it.
func (b *Batch) Insert() {
	if b.count == 0 {
		return
	}
	for i, row := range b.Find() {
		if row == NoRow {
			b.table.Insert(b.Tuple(i))
		}
	}
	b.Reset()
}

// Offer inserts a tuple now, or at the latest with the next Insert.
func (b *Batch) Offer(tuple []Value) {
	if !b.Pays() {
		b.table.Insert(tuple)
	} else if b.Add(tuple) {
		b.Insert()
	}
}
