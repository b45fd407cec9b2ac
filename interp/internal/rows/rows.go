// Package rows holds the tuples that a forall has collected, at four bytes a
// value, and puts them in model order.
package rows

import (
	"github.com/vtcl-go/vtcl/internal/bigslice"
	"github.com/vtcl-go/vtcl/internal/prefetch"
	"github.com/vtcl-go/vtcl/lang/value"
	"github.com/vtcl-go/vtcl/matcher"
	"github.com/vtcl-go/vtcl/model"
)

// Rows is a list of tuples. Fill it while the space stands still, then Sort it;
// after that it can be read whatever happens to the space.
type Rows struct {
	space  *model.Space
	clock  uint64 // an element with a later serial has taken over an ID
	width  int
	count  int
	cells  []matcher.Value
	others []value.Value // what the handles among the cells stand for
	order  []uint64      // once sorted, the low half of each is a row
}

// Reset empties the list, for tuples of some width.
func (r *Rows) Reset(space *model.Space, width int) {
	const mostKept = 1 << 16
	if cap(r.cells) > mostKept {
		*r = Rows{}
	}
	clear(r.others)
	r.space, r.clock, r.width, r.count = space, space.Clock(), width, 0
	r.cells, r.others, r.order = r.cells[:0], r.others[:0], r.order[:0]
}

// Len returns the number of tuples.
func (r *Rows) Len() int { return r.count }

// Add appends the tuple that some slots of a frame hold. An element that is
// deleted already counts as any other value, and does not spoil the tuple.
func (r *Rows) Add(frame []value.Value, slots []int) {
	r.cells = bigslice.Grow(r.cells, len(slots))
	for _, slot := range slots {
		r.cells = append(r.cells, r.encode(frame[slot]))
	}
	r.count++
}

// AddMatch appends the tuple that a match has at some positions. It must hold no handle.
func (r *Rows) AddMatch(match []matcher.Value, positions []int) {
	r.cells = bigslice.Grow(r.cells, len(positions))
	for _, position := range positions {
		r.cells = append(r.cells, match[position])
	}
	r.count++
}

func (r *Rows) encode(v value.Value) matcher.Value {
	switch n := v.Int(); {
	case v.Kind() == value.Element:
		if e := v.Element(r.space); e != model.None {
			return matcher.ElementValue(e)
		}
	case v.Kind() == value.Integer && n >= 0 && n <= matcher.MaxNumber:
		return matcher.NumberValue(int(n))
	}
	r.others = append(r.others, v)
	return matcher.HandleValue(len(r.others) - 1)
}

func (r *Rows) decode(cell matcher.Value) value.Value {
	if e := cell.Element(); e != model.None {
		return value.OfElement(r.space, e)
	}
	if n, ok := cell.Number(); ok {
		return value.OfInt(int64(n))
	}
	handle, _ := cell.Handle()
	return r.others[handle]
}

func (r *Rows) row(i int) []matcher.Value {
	return r.cells[int(uint32(r.order[i]))*r.width:][:r.width]
}

// Load writes tuple i to some slots of a frame. It returns false if the tuple
// holds an element that has been deleted since.
func (r *Rows) Load(i int, frame []value.Value, slots []int) bool {
	for column, cell := range r.row(i) {
		if e := cell.Element(); e != model.None && r.isGone(e) {
			return false
		}
		frame[slots[column]] = r.decode(cell)
	}
	return true
}

// Prefetch starts fetching the elements of a tuple a little after i, unless they
// lie beside those of the tuple before.
func (r *Rows) Prefetch(i int) {
	const ahead, beside, few = 4, 32, 64
	if i += ahead; i >= r.count || r.count < few {
		return
	}
	if later := i + ahead; later < r.count {
		prefetch.Of(&r.row(later)[0])
	}
	before := r.row(i - 1)
	for column, cell := range r.row(i) {
		if cell-before[column] > beside {
			r.space.Prefetch(cell.Element())
		}
	}
}

// At returns one value of tuple i, or undef for an element that has been deleted since.
func (r *Rows) At(i, column int) value.Value {
	cell := r.row(i)[column]
	if e := cell.Element(); e != model.None && r.isGone(e) {
		return value.Value{}
	}
	return r.decode(cell)
}

func (r *Rows) isGone(e model.ID) bool { return !r.space.Exists(e) || r.space.Serial(e) >= r.clock }

// GroupEnd returns the first tuple after i that differs from it in the first
// columns, or Len.
func (r *Rows) GroupEnd(i, columns int) int {
	key := r.row(i)[:columns]
	for i++; i < r.count; i++ {
		for column, cell := range r.row(i)[:columns] {
			if cell != key[column] && !r.sameOthers(cell, key[column]) {
				return i
			}
		}
	}
	return i
}

func (r *Rows) sameOthers(a, b matcher.Value) bool {
	return len(r.others) > 0 && a.Element() == model.None && b.Element() == model.None && value.Equal(r.decode(a), r.decode(b))
}
