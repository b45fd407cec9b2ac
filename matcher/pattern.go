package matcher

import (
	"github.com/vtcl-go/vtcl/diag"
	"github.com/vtcl-go/vtcl/model"
)

// A Pattern is a set of tuples, given by constraints on the elements of one
// space. It must not be changed once it has been normalized. If the space is
// ever recycled, pin the elements that it names.
type Pattern struct {
	Name   string
	Params []string
	// Shareable lets the variables of a body take the same element. Otherwise
	// they all differ, except those that occur only under Neg, Count or Exists,
	// and those that are no parameter and have a Constant or are a Result.
	Shareable bool
	Bodies    []Body // alternatives
	// Pos says where the pattern was written, if known.
	Pos diag.Position

	form *form
}

// A Var is a variable of one body. The parameters come first, then the locals.
type Var int

// A Body is a conjunction of constraints, whose order does not matter.
type Body struct {
	Locals      []string // the names of the variables that are not parameters
	Constraints []Constraint
}

// A Kind says what a Constraint demands of its Vars.
type Kind uint8

// The kinds of constraint.
const (
	Entity      Kind = iota + 1 // (entity): an instance of Element, if that is not None
	Relation                    // (relation, source, target): likewise
	InstanceOf                  // (instance, type), through inheritance
	SupertypeOf                 // (super, sub), transitive and not reflexive
	In                          // (child, parent)
	Below                       // (descendant, ancestor)
	Constant                    // (v): v is Element, and that exists
	Equal                       // (a, b): they are one variable
	Unequal                     // (a, b): their values differ
	Apart                       // (a, b): they are not the same element
	Call                        // (args...): Pattern has this match
	Neg                         // (args...): Pattern has no such match
	Count                       // (args...): Result is the number of such matches
	Exists                      // (args...): Result is 1 if there is such a match, else 0
	Check                       // (args...): Func does not return Free
	Eval                        // (args...): Result is what Func returns, and not Free
)

// A Constraint is one demand on the variables of a body. A local variable that
// occurs only among the Vars of Neg, Count and Exists ranges over the callee's
// matches, in each of them separately.
type Constraint struct {
	Kind    Kind
	Vars    []Var
	Result  Var // for Count, Exists and Eval
	Element model.ID
	Pattern *Pattern
	Func    Func
	Hints   []Hint // for Check

	// Pos and Text say where the constraint was written and how, if known.
	Pos  diag.Position
	Text string
}

// HasResult reports whether the kind uses Constraint.Result.
func (k Kind) HasResult() bool { return k == Count || k == Exists || k == Eval }

// Aggregates reports whether the kind looks at all the matches of a callee at
// once, which rules out recursion through it.
func (k Kind) Aggregates() bool { return k == Neg || k == Count || k == Exists }

// Structural reports whether the kind reads the space directly, and so can give
// values to all of its Vars.
func (k Kind) Structural() bool { return k >= Entity && k <= Constant }

// A Clause is a body in normal form: it has no Equal, and injectivity is
// spelled out as Apart constraints.
type Clause struct {
	Head        []Var    // the variable of each parameter; one may occur twice
	Names       []string // by Var; some variables may be unused
	Inner       []bool   // by Var: it ranges inside each Neg, Count or Exists that has it
	Constraints []Constraint
}

// form is what Normalize works out.
type form struct {
	clauses []Clause
	needs   []Mode // a query must bind at least one parameter of each
	cycle   []*Pattern
	sorts   []sort // by parameter; filled on first use
}

// Clauses returns the bodies of a normalized pattern in normal form.
func (p *Pattern) Clauses() []Clause { return p.form.clauses }

// Cycle returns the patterns that are mutually recursive with a normalized
// pattern, itself included, or nil if it is not recursive. All of them return
// the same slice.
func (p *Pattern) Cycle() []*Pattern { return p.form.cycle }

// Answers reports whether a normalized pattern can bind all the parameters that
// are not in bound.
func (p *Pattern) Answers(bound Mode) bool {
	_, missing := p.missing(bound)
	return !missing
}

func (p *Pattern) missing(bound Mode) (param int, missing bool) {
	for _, need := range p.form.needs {
		if need&bound == 0 {
			for !need.Has(param) {
				param++
			}
			return param, true
		}
	}
	return 0, false
}

// ModeOf returns the positions of the Vars of c that are bound, by Var.
func (c *Constraint) ModeOf(bound []bool) Mode {
	var mode Mode
	for i, v := range c.Vars {
		if bound[v] {
			mode = mode.With(i)
		}
	}
	return mode
}

// Ready reports whether constraint c of the clause can be evaluated when the
// variables marked in bound have values.
func (cl *Clause) Ready(c *Constraint, bound []bool) bool {
	if c.Kind.Structural() {
		return true
	}
	if c.Kind != Call {
		for _, v := range c.Vars {
			if !bound[v] && !cl.Inner[v] {
				return false
			}
		}
	}
	return c.Pattern == nil || c.Pattern.Answers(c.ModeOf(bound))
}

// Bind marks in bound the variables to which c gives values.
func (c *Constraint) Bind(bound []bool) {
	if c.Kind.HasResult() {
		bound[c.Result] = true
	}
	if c.Kind.Structural() || c.Kind == Call {
		for _, v := range c.Vars {
			bound[v] = true
		}
	}
}
