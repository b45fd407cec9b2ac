// Package value defines the values that VTCL terms have, with their equality,
// their order and their printed form.
package value

import (
	"fmt"
	"math"
	"unsafe"

	"github.com/vtcl-go/vtcl/model"
)

// A Kind is the run-time type of a value.
type Kind uint8

// The kinds.
const (
	Undef Kind = iota
	Boolean
	Integer
	Double
	String
	Element
	Multiplicity
	Native // something that only native functions understand, such as a buffer
)

// String returns the kind as a message words it, such as "an Integer".
func (k Kind) String() string {
	return [...]string{"undef", "a Boolean", "an Integer", "a Double", "a String", "an element", "a multiplicity", "a native value"}[k]
}

// A Value is small, and is passed by value. The zero Value is undef. Compare
// values with [Equal], not with ==. A getter for another kind than that of the
// value returns zero.
type Value struct {
	kind Kind
	aux  uint32         // an element's ID; for a String in a rope, 1 + its offset
	bits uint64         // a number; an element's serial; a String's length
	ptr  unsafe.Pointer // a String's bytes or its *rope; a *fmt.Stringer
}

// OfBool returns a Boolean.
func OfBool(b bool) Value {
	if b {
		return Value{kind: Boolean, bits: 1}
	}
	return Value{kind: Boolean}
}

// OfInt returns an Integer.
func OfInt(n int64) Value { return Value{kind: Integer, bits: uint64(n)} }

// OfDouble returns a Double.
func OfDouble(x float64) Value { return Value{kind: Double, bits: math.Float64bits(x)} }

// OfString returns a String.
func OfString(s string) Value {
	return Value{kind: String, bits: uint64(len(s)), ptr: unsafe.Pointer(unsafe.StringData(s))}
}

// OfElement returns an element of a space, or undef for model.None. The value
// goes on meaning that element after it is deleted and its ID used again.
func OfElement(space *model.Space, e model.ID) Value {
	if e == model.None {
		return Value{}
	}
	return Value{kind: Element, aux: uint32(e), bits: space.Serial(e)}
}

// OfMultiplicity returns a multiplicity.
func OfMultiplicity(m model.Multiplicity) Value { return Value{kind: Multiplicity, bits: uint64(m)} }

// OfNative wraps a Go value, which prints as its String method says. The result
// equals only its own copies.
func OfNative(native fmt.Stringer) Value { return Value{kind: Native, ptr: unsafe.Pointer(&native)} }

// Kind returns the kind of v.
func (v Value) Kind() Kind { return v.kind }

// Bool reports whether v is the Boolean true.
func (v Value) Bool() bool { return v.kind == Boolean && v.bits != 0 }

// Int returns the number of an Integer.
func (v Value) Int() int64 {
	if v.kind != Integer {
		return 0
	}
	return int64(v.bits)
}

// IsNumber reports whether v is an Integer or a Double.
func (v Value) IsNumber() bool { return v.kind == Integer || v.kind == Double }

// Double returns the number of a Double, or the nearest to that of an Integer.
func (v Value) Double() float64 {
	if v.kind != Double {
		return float64(v.Int())
	}
	return math.Float64frombits(v.bits)
}

// Text returns the text of a String. See [Print] for the other kinds.
func (v Value) Text() string {
	switch {
	case v.kind != String:
		return ""
	case v.aux != 0:
		return unsafe.String(&(*rope)(v.ptr).bytes[v.aux-1], v.bits)
	}
	return unsafe.String((*byte)(v.ptr), v.bits)
}

// Element returns the element that v is, or model.None if it has been deleted.
func (v Value) Element(space *model.Space) model.ID {
	if e := model.ID(v.aux); v.kind == Element && space.Exists(e) && space.Serial(e) == v.bits {
		return e
	}
	return model.None
}

// Multiplicity returns the multiplicity that v is.
func (v Value) Multiplicity() model.Multiplicity {
	if v.kind != Multiplicity {
		return 0
	}
	return model.Multiplicity(v.bits)
}

// Native returns what [OfNative] was given.
func (v Value) Native() fmt.Stringer {
	if v.kind != Native {
		return nil
	}
	return *(*fmt.Stringer)(v.ptr)
}
