package ast

// A Stmt is what VTCL calls a rule when it stands in the body of one.
type Stmt interface {
	Node
	stmt()
}

type (
	// Skip is "skip;".
	Skip struct{ Span }

	// Fail is "fail;".
	Fail struct{ Span }

	// Update is "update V = t;" or "update f(..) = t;".
	Update struct {
		Span
		Target Term // a *VarRef, or a *Call of an asmfunction
		Value  Term
	}

	// Print is print or println.
	Print struct {
		Span
		Newline bool
		Buffer  Term // nil for standard output
		Value   Term // an empty string for "println()"
	}

	// Log is "log(level, t);".
	Log struct {
		Span
		Level string // "debug", "info", "warning", "error" or "fatal"
		Value Term
	}

	// CallRule is "call r(args);". The argument for an out or inout parameter
	// is a *VarRef.
	CallRule struct {
		Span
		Name QName
		Args []Term
		Rule *Rule // Resolved.
	}

	// CallNative is a native function as a statement: `startTrigger("t");`.
	CallNative struct {
		Span
		Call *Call
	}

	// A Block is seq, parallel or random, or the action of a gtrule.
	Block struct {
		Span
		Kind  BlockKind
		Stmts []Stmt
	}

	// Let declares variables for its body. Each value sees those before it.
	Let struct {
		Span
		Defs []*LetDef
		Body Stmt
	}

	// If is "if (cond) then else". In an else-if chain, Else is an *If.
	If struct {
		Span
		Cond       Term
		Then, Else Stmt // Else may be nil
	}

	// Try is "try body else".
	Try struct {
		Span
		Body, Else Stmt // Else may be nil
	}

	// Iterate is "iterate body".
	Iterate struct {
		Span
		Body Stmt
	}

	// A Quantifier is choose or forall. Each of Vars has a Range, or is a whole
	// argument of a find, an apply or an asmfunction somewhere in Cond.
	Quantifier struct {
		Span
		Forall bool
		Vars   []*QuantifiedVar
		Cond   Term // an *Apply, or a term that holds none
		Body   Stmt
	}

	// NewEntity is "new(type(V) in parent);".
	NewEntity struct {
		Span
		Type   *ElemRef // nil for "entity"
		Result *VarRef
		Parent Term // nil for the root
	}

	// NewRelation is "new(type(R, from, to));".
	NewRelation struct {
		Span
		Type     *ElemRef // nil for "relation"
		Result   *VarRef
		From, To Term
	}

	// SetLink is "new(instanceOf(a, b));", "delete(instanceOf(a, b));" and the
	// like.
	SetLink struct {
		Span
		Delete bool
		Link
	}

	// Delete is "delete(t);" or "delete(t, move_content);".
	Delete struct {
		Span
		Target      Term
		MoveContent bool
	}

	// Copy is "copy(original, parent, V, copy_boundary_edges);".
	Copy struct {
		Span
		Original, Parent Term
		Result           *VarRef
		BoundaryEdges    bool // false only for skip_boundary_edges
	}

	// Set is a manipulation of the form "op(target, value);".
	Set struct {
		Span
		Op            SetOp
		Target, Value Term
	}
)

// A LetDef is "V = value" in a let.
type LetDef struct {
	Span
	Var   *Var
	Value Term
}

// A QuantifiedVar is a variable of choose or forall. Its range sees the
// variables before it.
type QuantifiedVar struct {
	Span
	Var   *Var
	Range *Range // nil if there is none
}

// BlockKind tells the blocks apart.
type BlockKind uint8

// The kinds of block.
const (
	Seq BlockKind = iota
	Parallel
	Random
)

// SetOp is the keyword of a [Set] statement.
type SetOp string

// The manipulations that take an element and a value.
const (
	Move            SetOp = "move"
	Rename          SetOp = "rename"
	SetValue        SetOp = "setValue"
	SetFrom         SetOp = "setFrom"
	SetTo           SetOp = "setTo"
	SetMultiplicity SetOp = "setMultiplicity"
	SetAggregation  SetOp = "setAggregation"
	SetInverse      SetOp = "setInverse"
)

func (*Skip) stmt()        {}
func (*Fail) stmt()        {}
func (*Update) stmt()      {}
func (*Print) stmt()       {}
func (*Log) stmt()         {}
func (*CallRule) stmt()    {}
func (*CallNative) stmt()  {}
func (*Block) stmt()       {}
func (*Let) stmt()         {}
func (*If) stmt()          {}
func (*Try) stmt()         {}
func (*Iterate) stmt()     {}
func (*Quantifier) stmt()  {}
func (*NewEntity) stmt()   {}
func (*NewRelation) stmt() {}
func (*SetLink) stmt()     {}
func (*Delete) stmt()      {}
func (*Copy) stmt()        {}
func (*Set) stmt()         {}
