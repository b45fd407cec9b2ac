package ast

// A Pattern is a graph pattern: a member of a machine, or written inline after
// neg, precondition or postcondition (see [PatternCall]).
type Pattern struct {
	Decl
	Shareable bool
	Params    []*Var // slots 0 to len-1 of every body
	Bodies    []*Body

	// Resolved: for each parameter, whether some body cannot bind it, so that
	// a caller must give it, or another parameter that "=" makes one with it.
	// It means nothing where the pattern is a postcondition.
	Inputs []bool
	// Resolved: whether the pattern calls itself, directly or through others.
	Recursive bool
	// Resolved: from the pattern's annotation, or else from that of the nearest
	// pattern, gtrule or machine that it is written in.
	Matcher Matcher
	// Resolved: @random is on the pattern, or on the gtrule that it is written in.
	Random bool
}

// Arity returns the number of parameters.
func (p *Pattern) Arity() int { return len(p.Params) }

// Keyword returns "pattern".
func (*Pattern) Keyword() string { return "pattern" }

// A Body is one alternative of a pattern.
type Body struct {
	Span
	Constraints []Constraint

	Vars []*Var // Resolved: by slot. The pattern's Params come first.
}

// A PatternCall is "find name(args)", or an inline pattern.
//
// For an inline pattern the parser sets Pattern, and makes Name and Args from
// its name and parameters, with the same spans: each argument is a *VarRef to
// the outer variable of that name.
//
// In a pattern body and in a gtrule's conditions each argument is an operand.
// As a term, the call is true if there is a match, and takes any terms.
type PatternCall struct {
	Span
	Name   QName
	Args   []Term
	Inline bool

	Pattern *Pattern // Resolved.
}

// A Constraint is one item of a pattern body. A field that is called an
// operand is a *VarRef or an *ElemRef in a program without errors.
type Constraint interface {
	Node
	constraint()
}

type (
	// An EntityConstraint is "type(V)", with an optional container.
	EntityConstraint struct {
		Span
		Type   *ElemRef // nil for "entity"
		Entity *VarRef
		Range  *Range // nil if there is none
	}

	// A RelationConstraint is "type(R, From, To)".
	RelationConstraint struct {
		Span
		Type     *ElemRef // nil for "relation"
		Relation *VarRef
		From, To Term // operands
	}

	// A LinkConstraint is instanceOf, typeOf, supertypeOf or subtypeOf. Both
	// ends are operands.
	LinkConstraint struct {
		Span
		Link
	}

	// A FindConstraint is "find p(..)", "neg find p(..)", "neg pattern ..." or
	// "find p(..) # N". Negated and Count exclude each other.
	FindConstraint struct {
		Span
		Negated bool
		Call    *PatternCall
		Count   *VarRef // nil if there is none
	}

	// A CompareConstraint is "A = B" or "A =/= B".
	CompareConstraint struct {
		Span
		Equal       bool
		Left, Right Term // operands
	}

	// A CheckConstraint is "check(term)".
	CheckConstraint struct {
		Span
		Cond Term
	}
)

func (*EntityConstraint) constraint()   {}
func (*RelationConstraint) constraint() {}
func (*LinkConstraint) constraint()     {}
func (*FindConstraint) constraint()     {}
func (*CompareConstraint) constraint()  {}
func (*CheckConstraint) constraint()    {}

// A Range is "in term" or "below term". In a pattern, a container that is a
// lone *VarRef may be unbound; the variables of any other term are bound by
// the rest of the body, like those of a check.
type Range struct {
	Span
	Below     bool
	Container Term
}

// A Link is one of the four typing relationships, in one direction whichever
// way it is written: instanceOf(Lower, Upper) is typeOf(Upper, Lower), and
// subtypeOf(Lower, Upper) is supertypeOf(Upper, Lower).
type Link struct {
	Subtype      bool // subtypeOf or supertypeOf
	Lower, Upper Term
}
