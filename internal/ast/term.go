package ast

// A Term is an expression: a *Literal, *VarRef, *ElemRef, *Unary, *Binary,
// *Call, *PatternCall or *Apply. Parentheses leave no node.
type Term interface {
	Node
	term()
}

type (
	// A Literal is a constant. Kind says which field holds it. A minus sign
	// directly before a number is part of it.
	Literal struct {
		Span
		Kind   LiteralKind
		Bool   bool
		Int    int64
		Double float64
		Str    string // a string, or a multiplicity such as "one_to_many"
	}

	// Unary is "!x" or "-x".
	Unary struct {
		Span
		Op      Op // Not or Neg
		Operand Term
	}

	// Binary is "left op right".
	Binary struct {
		Span
		Op          Op
		OpSpan      Span
		Left, Right Term
	}

	// A Call applies a function. The resolver sets exactly one of Function,
	// Builtin and Native, in that order of preference, and checks the arity.
	Call struct {
		Span
		Name QName
		Args []Term

		Function *AsmFunction // Resolved.
		Builtin  Builtin      // Resolved.
		Native   string       // Resolved: the name given in lang.Options.
	}

	// Apply is "apply r(args)", the whole condition of a choose or forall. The
	// argument for an out or inout parameter is a *VarRef.
	Apply struct {
		Span
		Name QName
		Args []Term
		Rule *GTRule // Resolved.
	}
)

func (*Literal) term()     {}
func (*VarRef) term()      {}
func (*ElemRef) term()     {}
func (*Unary) term()       {}
func (*Binary) term()      {}
func (*Call) term()        {}
func (*PatternCall) term() {}
func (*Apply) term()       {}

// LiteralKind is the type of a [Literal].
type LiteralKind uint8

// The kinds of literal.
const (
	UndefLit LiteralKind = iota
	BoolLit
	IntLit
	DoubleLit
	StringLit
	MultiplicityLit
)

// Op is an operator.
type Op uint8

// The operators, loosest first.
const (
	Or Op = iota
	Xor
	And
	Eq
	Ne
	Lt
	Le
	Gt
	Ge
	Add
	Sub
	Mul
	Div
	Mod
	Not
	Neg
)

// String returns the operator as it is written.
func (op Op) String() string {
	return [...]string{"||", "xor", "&&", "==", "!=", "<", "<=", ">", ">=", "+", "-", "*", "/", "%", "!", "-"}[op]
}

// Precedence returns how tightly the operator binds, from 1 for the loosest.
func (op Op) Precedence() int {
	return [...]int{1, 1, 2, 3, 3, 4, 4, 4, 4, 5, 5, 6, 6, 6, 7, 7}[op]
}

// Builtin is the name of a function of the language itself. Each takes one
// argument.
type Builtin string

// The built-in functions.
const (
	FnName           Builtin = "name"
	FnValue          Builtin = "value"
	FnFQN            Builtin = "fqn"
	FnRef            Builtin = "ref"
	FnSource         Builtin = "source"
	FnTarget         Builtin = "target"
	FnMultiplicity   Builtin = "multiplicity"
	FnAggregation    Builtin = "aggregation"
	FnInverse        Builtin = "inverse"
	FnToString       Builtin = "toString"
	FnToInteger      Builtin = "toInteger"
	FnToDouble       Builtin = "toDouble"
	FnToBoolean      Builtin = "toBoolean"
	FnToMultiplicity Builtin = "toMultiplicity"
)

// Builtins returns all built-in functions.
func Builtins() []Builtin {
	return []Builtin{
		FnName, FnValue, FnFQN, FnRef, FnSource, FnTarget, FnMultiplicity, FnAggregation, FnInverse,
		FnToString, FnToInteger, FnToDouble, FnToBoolean, FnToMultiplicity,
	}
}

// VarOf returns the variable that a term is, or nil.
func VarOf(t Term) *Var {
	if ref, ok := t.(*VarRef); ok {
		return ref.Var
	}
	return nil
}
