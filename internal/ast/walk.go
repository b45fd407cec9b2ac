package ast

// Inspect calls visit for n and then, if that returns true, for each node below
// it, in source order but for the two ends of a [Link]. It does not follow
// resolved fields. For an inline [PatternCall] it visits the arguments and
// then the pattern, whose parameters have the same spans.
func Inspect(n Node, visit func(Node) bool) {
	walker(visit).node(n)
}

// Path returns the nodes that cover a byte offset or end at it, outermost first.
func Path(root Node, offset int) []Node {
	var path []Node
	Inspect(root, func(n Node) bool {
		span := n.Loc()
		covers := span.Start <= offset && offset <= span.End
		if covers {
			path = append(path, n)
		}
		return covers
	})
	return path
}

// Callee returns the member that a call of any kind refers to, and the name
// that it is called by. The member is nil for other nodes, for native and
// built-in functions, and for a call that did not resolve.
func Callee(n Node) (Member, QName) {
	switch n := n.(type) {
	case *CallRule:
		if n.Rule != nil {
			return n.Rule, n.Name
		}
	case *PatternCall:
		if n.Pattern != nil {
			return n.Pattern, n.Name
		}
	case *Apply:
		if n.Rule != nil {
			return n.Rule, n.Name
		}
	case *Call:
		if n.Function != nil {
			return n.Function, n.Name
		}
	}
	return nil, QName{}
}

type walker func(Node) bool

func each[N Node](w walker, nodes []N) {
	for _, n := range nodes {
		w.node(n)
	}
}

// optional keeps a nil pointer from becoming a Node that is not nil.
func optional[T any, P interface {
	*T
	Node
}](w walker, n P) {
	if n != nil {
		w.node(n)
	}
}

func (w walker) nodes(nodes ...Node) { each(w, nodes) }

// vars visits a type beside its variable, whose span is only the name.
func (w walker) vars(vars ...*Var) {
	for _, v := range vars {
		w.node(v)
		optional(w, v.Type)
	}
}

func (w walker) node(n Node) {
	if n == nil || !w(n) {
		return
	}
	switch n := n.(type) {
	case Term:
		w.term(n)
	case Stmt:
		w.stmt(n)
	case Constraint:
		w.constraint(n)
	case Member:
		w.member(n)
	default:
		w.part(n)
	}
}

func (w walker) part(n Node) {
	switch n := n.(type) {
	case *File:
		each(w, n.Imports)
		w.node(n.Machine)
	case *Fragment:
		each(w, n.Imports)
		each(w, n.Members)
		each(w, n.Stmts)
	case *Machine:
		each(w, n.Annotations)
		each(w, n.Members)
	case *Annotation:
		each(w, n.Args)
	case *Entry:
		each(w, n.Keys)
		w.node(n.Value)
	case *Body:
		each(w, n.Constraints)
	case *Range:
		w.node(n.Container)
	case *LetDef:
		w.vars(n.Var)
		w.node(n.Value)
	case *QuantifiedVar:
		w.node(n.Var)
		optional(w, n.Range)
	}
}

func (w walker) member(m Member) {
	each(w, m.Declaration().Annotations)
	switch m := m.(type) {
	case *Rule:
		w.vars(m.Params...)
		w.node(m.Body)
	case *Pattern:
		w.vars(m.Params...)
		each(w, m.Bodies)
	case *GTRule:
		w.vars(m.Params...)
		optional(w, m.Pre)
		optional(w, m.Post)
		optional(w, m.Action)
	case *AsmFunction:
		each(w, m.ParamTypes)
		optional(w, m.ResultType)
		each(w, m.Entries)
	}
}

func (w walker) constraint(c Constraint) {
	switch c := c.(type) {
	case *EntityConstraint:
		optional(w, c.Type)
		w.node(c.Entity)
		optional(w, c.Range)
	case *RelationConstraint:
		optional(w, c.Type)
		w.nodes(c.Relation, c.From, c.To)
	case *LinkConstraint:
		w.nodes(c.Lower, c.Upper)
	case *FindConstraint:
		w.node(c.Call)
		optional(w, c.Count)
	case *CompareConstraint:
		w.nodes(c.Left, c.Right)
	case *CheckConstraint:
		w.node(c.Cond)
	}
}

func (w walker) stmt(s Stmt) {
	switch s := s.(type) {
	case *Update:
		w.nodes(s.Target, s.Value)
	case *Print:
		w.nodes(s.Buffer, s.Value)
	case *Log:
		w.node(s.Value)
	case *CallRule:
		each(w, s.Args)
	case *CallNative:
		w.node(s.Call)
	case *Block:
		each(w, s.Stmts)
	case *Let:
		each(w, s.Defs)
		w.node(s.Body)
	case *If:
		w.nodes(s.Cond, s.Then, s.Else)
	case *Try:
		w.nodes(s.Body, s.Else)
	case *Iterate:
		w.node(s.Body)
	case *Quantifier:
		each(w, s.Vars)
		w.nodes(s.Cond, s.Body)
	case *NewEntity:
		optional(w, s.Type)
		w.nodes(s.Result, s.Parent)
	case *NewRelation:
		optional(w, s.Type)
		w.nodes(s.Result, s.From, s.To)
	case *SetLink:
		w.nodes(s.Lower, s.Upper)
	case *Delete:
		w.node(s.Target)
	case *Copy:
		w.nodes(s.Original, s.Parent, s.Result)
	case *Set:
		w.nodes(s.Target, s.Value)
	}
}

func (w walker) term(t Term) {
	switch t := t.(type) {
	case *Unary:
		w.node(t.Operand)
	case *Binary:
		w.nodes(t.Left, t.Right)
	case *Call:
		each(w, t.Args)
	case *Apply:
		each(w, t.Args)
	case *PatternCall:
		each(w, t.Args)
		if t.Inline {
			w.node(t.Pattern)
		}
	}
}
