package ast

import "strings"

// An Ident is one name. If it is written in quotes, its span includes them
// and Name does not.
type Ident struct {
	Span
	Name string
}

// A QName is a name with dots. It has at least one part.
type QName struct {
	Span
	Parts []Ident
}

// String returns the parts joined by dots.
func (q QName) String() string {
	if len(q.Parts) == 1 {
		return q.Parts[0].Name
	}
	return strings.Join(q.Names(), ".")
}

// Names returns the text of each part.
func (q QName) Names() []string {
	names := make([]string, len(q.Parts))
	for i, part := range q.Parts {
		names[i] = part.Name
	}
	return names
}

// Last returns the part after the last dot.
func (q QName) Last() Ident { return q.Parts[len(q.Parts)-1] }

// An ElemRef names a model element: a type, an import, or a constant in a
// term. lang.Bindings gives the element for one model space.
type ElemRef struct {
	QName
}

// A Var declares a variable. Two uses mean the same variable exactly when they
// point at the same Var. A variable that is declared by being used, as in a
// pattern body, has the span of its first use.
type Var struct {
	Ident
	Kind VarKind
	Type *ElemRef // the type after ":" on a parameter or let variable, or nil

	// Resolved: the index in the Vars of the enclosing Rule, GTRule or Body.
	// No two variables there share a slot.
	Slot int
}

// VarKind says how a variable is declared.
type VarKind uint8

// The kinds of variable.
const (
	VarIn         VarKind = iota // parameter of a rule or gtrule; also one with no direction
	VarOut                       // likewise, "out"
	VarInOut                     // likewise, "inout"
	VarLet                       // declared by let
	VarQuantified                // declared by choose or forall
	VarShared                    // of a gtrule: an argument of its precondition or postcondition only
	VarParam                     // parameter of a pattern
	VarLocal                     // of a pattern body, which binds it
	VarInner                     // of a pattern body, only in neg and # calls: existential inside each by itself

	// VarWildcard is an argument that is never bound and matches anything: "_"
	// in a rule or a check, or a variable whose only use is in a check's find.
	// Elsewhere in a pattern body, each "_" is a new VarLocal or VarInner.
	VarWildcard
)

// A VarRef is a use of a variable.
type VarRef struct {
	Ident
	Var *Var // Resolved.
}

// IsWildcard reports whether an argument is known to be a wildcard before the
// program runs. In a rule, so is any unquantified argument of a find whose
// value turns out to be undef.
func IsWildcard(arg Term) bool {
	ref, ok := arg.(*VarRef)
	return ok && ref.Var != nil && ref.Var.Kind == VarWildcard
}
