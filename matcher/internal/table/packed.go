package table

import "slices"

// LongGroup is the number of rows from which a group is worth packing.
const LongGroup = 32

// Each use of an array earns one credit, and each that is dropped costs some.
const unpackCost, mostCredit = 4, 256

// Packed returns the group of a first row as one array, if [Index.Pack] has made
// one: each row's number, and then its tuple. Reading that moves through memory
// in order, where the ring leads anywhere. It lasts until a row leaves the group.
func (x *Index) Packed(first Row) []Value {
	if packed := x.packed[first]; packed != nil {
		x.credit = min(x.credit+1, mostCredit)
		return *packed
	}
	return nil
}

// Pack makes the array for the group of a first row. Unless forced, it leaves a
// small table as it is, and one whose packed groups have mostly gone to waste.
func (x *Index) Pack(first Row, force bool) {
	if x.credit < 0 {
		x.credit++
	}
	if !force && (len(x.links) <= cachedRows || len(x.columns) == 0 || x.credit < 0) {
		return
	}
	if x.First(x.keyOf(first)) != first { // a walk inside the caller's has moved the start
		return
	}
	var packed []Value
	for row := first; len(packed) == 0 || row != first; row = x.Next(row) {
		packed = x.appendRow(packed, row)
	}
	if x.packed == nil {
		x.packed = map[Row]*[]Value{}
	}
	x.packed[first] = &packed
}

// unpack drops the array of a group, if it has one.
func (x *Index) unpack(first Row) {
	if x.packed[first] != nil {
		delete(x.packed, first)
		x.credit -= unpackCost
	}
}

func (x *Index) appendRow(packed []Value, row Row) []Value {
	return append(append(slices.Grow(packed, 1+x.table.width), Value(row)), x.table.Tuple(row)...)
}
