package join

import (
	"slices"

	"github.com/vtcl-go/vtcl/matcher"
)

// A Frame holds the values of the variables of one compiled body.
type Frame []matcher.Value

// A Slot is one use of a variable: it either binds it or tests it.
type Slot struct {
	Value *matcher.Value
	Binds bool
}

// Put offers v to the slot, and reports whether it fits.
func (s Slot) Put(v matcher.Value) bool {
	if s.Binds {
		*s.Value = v
		return true
	}
	return *s.Value == v
}

// A Port connects a producer of tuples to the variables of a consumer. The
// producer reads the Given positions, and puts values into the others from
// left to right.
type Port struct {
	Slots []Slot
	Given matcher.Mode
}

// Port returns the port for some variables, of which bound marks those that
// have values. A nil bound marks none.
func (f Frame) Port(vars []matcher.Var, bound []bool) Port {
	port := Port{Slots: make([]Slot, len(vars))}
	for i, v := range vars {
		given := bound != nil && bound[v]
		port.Slots[i] = Slot{Value: &f[v], Binds: !given && !slices.Contains(vars[:i], v)}
		if given {
			port.Given = port.Given.With(i)
		}
	}
	return port
}

// WholePort returns the port for all the variables of a frame.
func (f Frame) WholePort(given matcher.Mode) Port {
	port := Port{Slots: make([]Slot, len(f)), Given: given}
	for i := range f {
		port.Slots[i] = Slot{Value: &f[i], Binds: !given.Has(i)}
	}
	return port
}

// Put offers a whole tuple to the port, and reports whether it fits.
func (p Port) Put(tuple []matcher.Value) bool {
	for i, slot := range p.Slots {
		if !slot.Put(tuple[i]) {
			return false
		}
	}
	return true
}

// A Gather copies some variables into a tuple of its own.
type Gather struct {
	from  []*matcher.Value
	tuple []matcher.Value
}

// Gather returns the Gather for some variables.
func (f Frame) Gather(vars []matcher.Var) Gather {
	return f.Port(vars, nil).Gather(^matcher.Mode(0))
}

// Gather returns the Gather for some positions of the port.
func (p Port) Gather(positions matcher.Mode) Gather {
	var g Gather
	for i, slot := range p.Slots {
		// A Func may take more arguments than a Mode has positions.
		if positions.Has(i % matcher.MaxParams) {
			g.from = append(g.from, slot.Value)
		}
	}
	g.tuple = make([]matcher.Value, len(g.from))
	return g
}

// Tuple returns the present values. The next call overwrites them.
func (g *Gather) Tuple() []matcher.Value {
	tuple := g.tuple[:len(g.from)]
	for i, from := range g.from {
		tuple[i] = *from
	}
	return tuple
}

// Leading returns the mode of the first n positions.
func Leading(n int) matcher.Mode { return 1<<uint(n) - 1 }
