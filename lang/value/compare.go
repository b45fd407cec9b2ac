package value

import (
	"cmp"
	"hash/maphash"
	"math"
	"strings"
)

// Equal is VTCL's ==. Values of different kinds are unequal, except that an
// Integer can equal a Double.
func Equal(a, b Value) bool {
	switch {
	case a.kind == Double || b.kind == Double:
		return a.IsNumber() && b.IsNumber() && !math.IsNaN(a.Double()) && compareNumbers(a, b) == 0
	case a.kind != b.kind || a.bits != b.bits:
		return false
	case a.kind == String:
		return a.Text() == b.Text()
	}
	return a.ptr == b.ptr
}

// Compare puts values in order: numbers by size with NaN first, strings by code
// point, elements as they were created, and the rest by kind. It returns 0 for
// equal values, for two NaNs, and for any two native values.
func Compare(a, b Value) int {
	switch {
	case a.IsNumber() && b.IsNumber():
		return compareNumbers(a, b)
	case a.kind != b.kind:
		return cmp.Compare(a.kind, b.kind)
	case a.kind == String:
		return strings.Compare(a.Text(), b.Text())
	}
	return cmp.Compare(a.bits, b.bits)
}

// compareNumbers is exact, also for Integers that no Double can hold.
func compareNumbers(a, b Value) int {
	if a.kind == Integer && b.kind == Integer {
		return cmp.Compare(a.Int(), b.Int())
	}
	if order := cmp.Compare(a.Double(), b.Double()); order != 0 || a.kind == b.kind {
		return order
	}
	if a.kind == Double {
		return -compareNumbers(b, a)
	}
	if whole, ok := Whole(b.Double()); ok {
		return cmp.Compare(a.Int(), whole)
	}
	return -1 // b is 2⁶³
}

// Whole returns x rounded towards zero, if an Integer can hold that.
func Whole(x float64) (int64, bool) {
	if x >= -(1<<63) && x < 1<<63 {
		return int64(x), true
	}
	return 0, false
}

// Hash returns the same number for equal values.
func Hash(seed maphash.Seed, v Value) uint64 {
	switch v.kind {
	case String:
		return maphash.String(seed, v.Text())
	case Double:
		if whole, ok := Whole(v.Double()); ok && float64(whole) == v.Double() {
			v = OfInt(whole)
		}
	case Native:
		v.bits = uint64(uintptr(v.ptr))
	}
	return maphash.Comparable(seed, v.bits^uint64(v.kind)<<56)
}
