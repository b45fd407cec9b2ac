package matcher

import "github.com/vtcl-go/vtcl/model"

// A Func is the computation behind a Check or an Eval. It returns an element or
// a number, or Free for "does not hold". It must change nothing, and must note
// in reads all that it depends on beyond its arguments. No argument is a
// deleted element.
type Func func(args []Value, reads *Reads) (Value, error)

// Holds is what the Func of a Check returns when its condition is true.
const Holds = numberTag | 1

// A Hint says that a Check can only hold if one of its arguments has a certain
// value or name. An engine may use that to find candidates, or ignore it.
type Hint struct {
	Arg    int
	OfName bool
	// Text works out that value or name from the other arguments, if it can.
	Text func(args []Value) (text string, known bool)
}

// A Fact is the caller's number for something outside the space, such as the
// hash of one key of a map. Two things may share a number.
type Fact uint32

// Reads collects what a Func depended on, so that an engine which remembers the
// result knows when to ask again. Its methods do nothing on a nil *Reads.
type Reads struct {
	// Elements are those whose name, value, owner, target, direct types or
	// markers were read. The Func's own arguments need not be listed.
	Elements []model.ID
	Facts    []Fact
	// Everything stands for whatever the lists cannot say, such as a look-up by name.
	Everything bool
}

// NoteElement adds to Elements.
func (r *Reads) NoteElement(e model.ID) {
	if r != nil {
		r.Elements = append(r.Elements, e)
	}
}

// NoteFact adds to Facts.
func (r *Reads) NoteFact(fact Fact) {
	if r != nil {
		r.Facts = append(r.Facts, fact)
	}
}

// NoteEverything sets Everything.
func (r *Reads) NoteEverything() {
	if r != nil {
		r.Everything = true
	}
}
