package interp

import (
	"slices"

	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/model"
)

// An EventKind says what has happened in a run.
type EventKind uint8

// The kinds of event. After an error, Leave, Found and Done do not come.
const (
	Statement EventKind = iota + 1 // one is about to run; blocks and let have no event
	Enter                          // Target is called, applied to a match, or fired
	Leave                          // Target has ended
	Search                         // the pattern Target is asked for
	Found                          // that search has ended
	Choice                         // a choose or forall has bound its variables
	Failure                        // a failure starts here
	Output                         // print, println or log has written to a stream
	Change                         // the space changes
	Done                           // the statement at Site has ended
)

// A Site is a place in a script. In one thread each has one address.
type Site struct {
	// Kind is "statement", "rule", "gtrule", "trigger" or "pattern".
	Kind string
	// Name is that of a member, after its machine's unless that is the script's own.
	Name string
	// Pos and End enclose a member's name, or a statement without those inside it.
	Pos, End diag.Position
	// Text is what they enclose, on one line.
	Text string
}

// An Event is one entry of the event stream. It is only valid until the
// observer returns.
type Event struct {
	Kind EventKind
	// Site is where it happens. It is nil for the Enter and Leave of a trigger or
	// of the outermost rule. The changes of a postcondition have its header.
	Site *Site
	// Target is the member of an Enter, Leave, Search or Found.
	Target *Site
	// Depth is the number of rules in progress.
	Depth int

	Matches int          // Found: how many were taken
	Failed  bool         // Leave and Done
	Text    string       // Output
	Change  model.Change // Change; one that takes something away is yet to happen

	frame   frame
	visible *declared
	bound   []*ast.Var
}

// Variables returns those in scope at a Statement, a Choice or a Done, outermost first.
func (e *Event) Variables() []Variable {
	var vars []Variable
	for d := e.visible; d != nil; d = d.outer {
		if !slices.ContainsFunc(vars, func(inner Variable) bool { return inner.Name == d.v.Name }) && d.v.Name != "_" {
			vars = append(vars, Variable{d.v.Name, e.frame[d.v.Slot]})
		}
	}
	slices.Reverse(vars)
	return vars
}

// Bindings returns the quantified variables of a Choice. For an Enter or a Leave
// it returns the parameters, and the match of a gtrule.
func (e *Event) Bindings() []Variable {
	vars := make([]Variable, len(e.bound))
	for i, v := range e.bound {
		vars[i] = Variable{v.Name, e.frame[v.Slot]}
	}
	return vars
}
