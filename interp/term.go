package interp

import (
	"errors"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/lang/value"
	"github.com/vtcl-go/vtcl/model"
)

func (s scope) term(n ast.Term) term {
	switch n := n.(type) {
	case *ast.Literal:
		return constant(literal(n))
	case *ast.ElemRef:
		return constant(value.OfElement(s.t.space, s.t.elements[n]))
	case *ast.VarRef:
		if ast.IsWildcard(n) {
			return constant(value.Value{})
		}
		return inSlot(s.slot(n.Var))
	case *ast.Unary:
		return s.unary(n)
	case *ast.Binary:
		return s.binary(n)
	case *ast.PatternCall:
		return s.findTerm(n)
	}
	switch call := n.(*ast.Call); {
	case call.Function != nil:
		return s.readFunction(call)
	case call.Builtin != "":
		return s.builtin(call)
	default:
		return s.native(call)
	}
}

func constant(v value.Value) term { return func(frame) value.Value { return v } }

func inSlot(slot int) term { return func(f frame) value.Value { return f[slot] } }

func (s scope) terms(nodes []ast.Term) []term {
	terms := make([]term, len(nodes))
	for i, n := range nodes {
		terms[i] = s.term(n)
	}
	return terms
}

// tuple compiles terms into a function that returns their values in scratch
// space. A term never runs inside itself, so one such space is enough.
func (s scope) tuple(nodes []ast.Term) func(frame) []value.Value {
	terms, values := s.terms(nodes), make([]value.Value, len(nodes))
	return func(f frame) []value.Value {
		for i, term := range terms {
			values[i] = term(f)
		}
		return values
	}
}

func literal(n *ast.Literal) value.Value {
	switch n.Kind {
	case ast.BoolLit:
		return value.OfBool(n.Bool)
	case ast.IntLit:
		return value.OfInt(n.Int)
	case ast.DoubleLit:
		return value.OfDouble(n.Double)
	case ast.StringLit:
		return value.OfString(n.Str)
	case ast.MultiplicityLit:
		m, _ := model.ParseMultiplicity(n.Str)
		return value.OfMultiplicity(m)
	}
	return value.Value{}
}

// element compiles a term that must give an element.
func (s scope) element(n ast.Term) element {
	t := s.t
	if v := ast.VarOf(n); v != nil {
		slot := s.slot(v)
		return func(f frame) model.ID {
			if e := f[slot].Element(t.space); e != model.None {
				return e
			}
			panic(t.notElement(n, f[slot]))
		}
	}
	compiled := s.term(n)
	if s.check == nil {
		return func(f frame) model.ID { return t.element(n, compiled(f)) }
	}
	// A check's variables are its arguments; any other element is something that it reads.
	return func(f frame) model.ID {
		v := compiled(f)
		t.reads.NoteElement(v.Element(t.space))
		return t.element(n, v)
	}
}

func (t *Thread) element(at ast.Node, v value.Value) model.ID {
	e := v.Element(t.space)
	if e == model.None {
		panic(t.notElement(at, v))
	}
	return e
}

func (t *Thread) notElement(at ast.Node, v value.Value) *abort {
	if v.Kind() == value.Element {
		t.reads.NoteEverything()
		return errorAt(at, codeDeletedElement, "the element %s has been deleted", at.Loc().Text())
	}
	a := t.wrongKind(at, v, "an element")
	if v.Kind() == value.String {
		a.hint = "an attribute leads to an entity, made with new and given its text with setValue; ref(...) finds an element by its full name"
	}
	return a
}

// isGone reports whether v is an element that has been deleted.
func (t *Thread) isGone(v value.Value) bool {
	return v.Kind() == value.Element && v.Element(t.space) == model.None
}

// printed returns a value as println writes it.
func (t *Thread) printed(at ast.Node, v value.Value) string {
	if v.Kind() == value.String {
		return v.Text()
	}
	t.notePrinting(v)
	text, err := value.Print(t.space, v)
	if errors.Is(err, model.ErrDeleted) {
		panic(t.notElement(at, v))
	}
	return text
}

// notePrinting tells the matcher what a check has read by printing a value.
func (t *Thread) notePrinting(v value.Value) {
	if t.reads == nil {
		return
	}
	if v.Kind() == value.Native {
		t.reads.NoteEverything()
	}
	for e := v.Element(t.space); e != model.None; e = t.space.Owner(e) {
		t.reads.NoteElement(e)
	}
}
