package value

import (
	"fmt"
	"unicode/utf8"
	"unsafe"
)

// MaxText is the most bytes that a String may have.
const MaxText = 256 << 20

// ErrTooLong is returned for a String that would have more than MaxText bytes.
var ErrTooLong = fmt.Errorf("the string would be longer than the limit of %d MiB", MaxText>>20)

// ropeThreshold is the length from which copying a string costs more than the
// spare room of a rope.
const ropeThreshold = 256

// A rope holds strings that grew out of each other, with room on both sides.
// Bytes once written never change, so each of those strings stays valid.
type rope struct {
	bytes      []byte
	start, end int // of what is written
	ascii      bool
}

// Concat joins two Strings. Adding a piece to either end of its last result
// costs only the length of the piece, so goroutines must not share that result.
func Concat(a, b Value) (Value, error) {
	left, right := a.Text(), b.Text()
	size := len(left) + len(right)
	switch {
	case size < ropeThreshold:
		return OfString(left + right), nil
	case size > MaxText:
		return Value{}, ErrTooLong
	}
	if r, at := a.rope(); r != nil && at+len(left) == r.end && r.end+len(right) <= len(r.bytes) {
		r.end += r.write(r.end, right)
		return r.slice(at, size), nil
	}
	if r, at := b.rope(); r != nil && at == r.start && len(left) <= r.start {
		r.start -= r.write(r.start-len(left), left)
		return r.slice(r.start, size), nil
	}
	// Room goes to the end that is growing, and stays where there was some.
	before, after := 0, size/2
	if len(left) < len(right) {
		before, after = size/2, 0
		if r, _ := b.rope(); r != nil {
			after = min(len(r.bytes)-r.end, size/2)
		}
	} else if r, _ := a.rope(); r != nil {
		before = min(r.start, size/2)
	}
	r := &rope{bytes: make([]byte, before+size+after), start: before, end: before + size, ascii: true}
	r.write(before, left)
	r.write(before+len(left), right)
	return r.slice(before, size), nil
}

// rope returns the rope that v lies in, or nil, and where in it.
func (v Value) rope() (*rope, int) {
	if v.kind != String || v.aux == 0 {
		return nil, 0
	}
	return (*rope)(v.ptr), int(v.aux - 1)
}

func (r *rope) write(at int, text string) int {
	r.ascii = r.ascii && isASCII(text)
	return copy(r.bytes[at:], text)
}

func (r *rope) slice(at, size int) Value {
	return Value{kind: String, aux: uint32(at + 1), bits: uint64(size), ptr: unsafe.Pointer(r)}
}

// Len returns the number of characters in a String.
func (v Value) Len() int {
	if r, _ := v.rope(); r != nil && r.ascii {
		return int(v.bits)
	}
	return utf8.RuneCountInString(v.Text())
}

func isASCII(text string) bool {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}
