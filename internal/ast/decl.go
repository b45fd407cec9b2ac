package ast

import "strings"

// A File is one script.
type File struct {
	Span
	Namespace *QName // nil if there is none
	Imports   []*ElemRef
	Machine   *Machine // never nil; its name is empty if the header does not parse
	Comments  []Span   // all of them, in order, with their delimiters
}

// A Fragment is what an interactive session types: imports, members and
// statements in any order, with no machine around them.
type Fragment struct {
	Span
	Imports []*ElemRef
	Members []Member
	Stmts   []Stmt
}

// A Machine is the named set of members in a file.
type Machine struct {
	Span
	Name        Ident
	Annotations Annotations
	Doc         string // the comment just above, without delimiters
	Members     []Member
	File        *File

	Matcher  Matcher // Resolved: from @incremental or @localsearch.
	NewRoots bool    // Resolved: @output(roots="new") is present.
}

// FullName returns the machine's name, after its namespace if it has one.
func (m *Machine) FullName() string {
	if m.File.Namespace == nil {
		return m.Name.Name
	}
	return m.File.Namespace.String() + "." + m.Name.Name
}

// Matcher is the engine that an annotation asks for.
type Matcher uint8

// The engines.
const (
	AnyMatcher Matcher = iota // no annotation
	LocalSearch
	Incremental
)

// An Annotation is "@name" or "@name(key=value, ...)".
type Annotation struct {
	Span
	Name Ident
	Args []*AnnotationArg
}

// An AnnotationArg is "key=value". Value holds the text of a name, string or
// number, without quotes.
type AnnotationArg struct {
	Span
	Key, Value Ident
}

// Arg returns the argument with a key, ignoring case, or nil.
func (a *Annotation) Arg(key string) *AnnotationArg {
	for _, arg := range a.Args {
		if strings.EqualFold(arg.Key.Name, key) {
			return arg
		}
	}
	return nil
}

// Annotations are those of one machine or member, in order.
type Annotations []*Annotation

// Find returns the first annotation with a name, ignoring case, or nil.
func (as Annotations) Find(name string) *Annotation {
	for _, a := range as {
		if strings.EqualFold(a.Name.Name, name) {
			return a
		}
	}
	return nil
}

// A Member is a *Rule, *Pattern, *GTRule or *AsmFunction. Members of one kind
// are told apart by name and arity.
type Member interface {
	Node
	// Declaration returns what all members have.
	Declaration() *Decl
	// Arity returns the number of parameters.
	Arity() int
	// Keyword returns "rule", "pattern", "gtrule" or "asmfunction".
	Keyword() string
}

// Decl holds what all members have. Its span starts at the first annotation.
type Decl struct {
	Span
	Name        Ident
	Annotations Annotations
	Doc         string // the comment just above, without delimiters

	// Broken marks a member with a syntax error. Only its name and, if they
	// parse, its parameters are kept; bodies and conditions are nil.
	Broken bool

	Machine *Machine // Resolved: the machine that it is written in.
}

// Declaration returns d.
func (d *Decl) Declaration() *Decl { return d }

// A Rule is an ASM rule.
type Rule struct {
	Decl
	Params []*Var
	Body   Stmt

	Vars []*Var // Resolved: the frame, by slot. Params come first.
}

// A GTRule is a graph transformation rule. The arguments of Pre and Post are
// *VarRef nodes into the rule's frame, or *ElemRef constants.
type GTRule struct {
	Decl
	Params []*Var
	Pre    *PatternCall
	Post   *PatternCall // nil if there is none
	Action *Block       // a Seq; nil if there is none

	Vars    []*Var   // Resolved: the frame, by slot. Params come first.
	Trigger *Trigger // Resolved: from @Trigger, or nil.
}

// A Trigger holds the settings of a @Trigger annotation. When one fires, its
// parameters come from the match, whatever their direction.
type Trigger struct {
	Priority int  // 0 unless given
	Once     bool // mode=once
	Fall     bool // sensitivity=fall
}

// An AsmFunction is a map that each run has a fresh copy of.
type AsmFunction struct {
	Decl
	NumParams  int
	ParamTypes []*ElemRef // nil in the form "f/2"
	ResultType *ElemRef   // nil if not stated
	Entries    []*Entry
}

// An Entry is an initial value, "(keys) = value;". Its terms hold no variables.
type Entry struct {
	Span
	Keys  []Term
	Value Term
}

// Names returns the name of each variable.
func Names(vars []*Var) []string {
	names := make([]string, len(vars))
	for i, v := range vars {
		names[i] = v.Name
	}
	return names
}

// Params returns the parameters of a member. An asmfunction has none by name.
func Params(m Member) []*Var {
	switch m := m.(type) {
	case *Rule:
		return m.Params
	case *GTRule:
		return m.Params
	case *Pattern:
		return m.Params
	}
	return nil
}

// Arity returns the number of parameters.
func (r *Rule) Arity() int { return len(r.Params) }

// Arity returns the number of parameters.
func (r *GTRule) Arity() int { return len(r.Params) }

// Arity returns the number of keys.
func (f *AsmFunction) Arity() int { return f.NumParams }

// Keyword returns "rule".
func (*Rule) Keyword() string { return "rule" }

// Keyword returns "gtrule".
func (*GTRule) Keyword() string { return "gtrule" }

// Keyword returns "asmfunction".
func (*AsmFunction) Keyword() string { return "asmfunction" }
