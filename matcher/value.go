package matcher

import (
	"math/bits"

	"github.com/vtcl-go/vtcl/model"
)

// A Value is what a variable takes: an element, a number, or an opaque handle.
// Equal values have equal bits.
type Value uint32

const (
	// Free is no value: an argument that the query leaves open.
	Free Value = 0
	// MaxNumber is the largest number that a Value holds.
	MaxNumber = 1<<31 - 1
	// MaxHandle is the largest handle that a Value holds.
	MaxHandle = 1<<30 - 1

	handleTag Value = 1 << 30
	numberTag Value = 1 << 31
)

// ElementValue returns the Value of an element; that of model.None is Free.
func ElementValue(e model.ID) Value { return Value(e) }

// NumberValue returns the Value of a number from 0 to MaxNumber, such as a count.
func NumberValue(n int) Value { return numberTag | Value(n) }

// HandleValue returns the Value that stands for something which only the caller
// and its Funcs understand, such as a string. A handle enters through
// Query.Args alone, and may mean something else once that query has ended.
func HandleValue(handle int) Value { return handleTag | Value(handle) }

// Element returns the element that v is, or model.None.
func (v Value) Element() model.ID {
	if v >= handleTag {
		return model.None
	}
	return model.ID(v)
}

// Number returns the number that v is, if it is one.
func (v Value) Number() (int, bool) { return int(v &^ numberTag), v >= numberTag }

// Handle returns the handle that v is, if it is one.
func (v Value) Handle() (int, bool) { return int(v &^ handleTag), v >= handleTag && v < numberTag }

// A Mode is a set of parameter positions: those that have a value.
type Mode uint64

// MaxParams is the most parameters that a pattern may have.
const MaxParams = 64

// Has reports whether position i is in the set.
func (m Mode) Has(i int) bool { return m>>uint(i)&1 != 0 }

// With returns the set with position i added.
func (m Mode) With(i int) Mode { return m | 1<<uint(i) }

// Len returns the size of the set.
func (m Mode) Len() int { return bits.OnesCount64(uint64(m)) }
