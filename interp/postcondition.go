package interp

import (
	"slices"

	"github.com/vtcl-go/vtcl/internal/ast"
	"github.com/vtcl-go/vtcl/lang/value"
	"github.com/vtcl-go/vtcl/model"
)

// A postcondition makes the model fit a pattern: see "Postconditions" in docs/language.md.
type postcondition struct {
	t         *Thread
	constants []postConstant
	params    []postParam
	effects   []func(frame)
}

type postConstant struct {
	slot  int
	value value.Value
	at    ast.Term
}

// A postParam joins a variable of the gtrule to one of the postcondition.
type postParam struct {
	transfer
	at     ast.Term
	inBody bool
}

func (p *postcondition) establish(f frame) {
	for _, c := range p.constants {
		p.bind(f, c.slot, c.value, c.at)
	}
	for i := range p.params {
		if param := &p.params[i]; f[param.inner].Kind() == value.Undef {
			f[param.inner] = f[param.outer]
		} else if param.inner != param.outer && f[param.outer].Kind() != value.Undef {
			p.bind(f, param.inner, f[param.outer], param.at)
		}
	}
	for _, effect := range p.effects {
		effect(f)
	}
	// Deleting comes last, when the relations that stay have been moved away.
	for i := range p.params {
		param := &p.params[i]
		if v := f[param.inner]; param.inBody || v.Kind() != value.Element {
			f[param.outer] = v
		} else {
			must(param.at, p.t.space.Dissolve(v.Element(p.t.space)))
			f[param.outer] = value.Value{}
			p.t.recycle()
		}
	}
}

// bind gives a variable its value, which "=" may have given it before.
func (p *postcondition) bind(f frame, slot int, v value.Value, at ast.Term) {
	if old := f[slot]; old.Kind() != value.Undef && !value.Equal(old, v) {
		panic(errorAt(at, codeUnmetPost, "the postcondition makes one variable of %s and %s", p.t.describe(old), p.t.describe(v)))
	}
	f[slot] = v
}

func (p *postcondition) link(n *ast.LinkConstraint, lowerOf, upperOf element) func(frame) {
	space := p.t.space
	return func(f frame) {
		switch lower, upper := lowerOf(f), upperOf(f); {
		case n.Subtype && !space.IsSupertype(upper, lower):
			must(n, space.AddSupertype(lower, upper))
		case !n.Subtype && !space.IsInstance(lower, upper):
			must(n, space.AddType(lower, upper))
		}
	}
}

// A postElement is all that a postcondition says of one variable.
type postElement struct {
	post   *postcondition
	slot   int
	at     ast.Constraint // its first constraint, if it has any
	types  []postType
	places []postPlace // those with "in" first
	ends   []postEnds

	fitting model.Shape // the last that had the types
	typing  uint64      // the TypingVersion then
}

type postType struct {
	at     ast.Constraint
	typ    model.ID
	filter *model.Filter
}

type postPlace struct {
	*ast.Range
	container element
}

type postEnds struct {
	at       ast.Constraint
	from, to element
}

func (pe *postElement) addType(at ast.Constraint, ref *ast.ElemRef) {
	t := pe.post.t
	if pe.at == nil {
		pe.at = at
	}
	typ := t.elements[ref]
	if typ != model.None && !slices.ContainsFunc(pe.types, func(known postType) bool { return known.typ == typ }) {
		pe.types = append(pe.types, postType{at, typ, t.space.Filter(typ)})
	}
}

func (pe *postElement) addPlace(place postPlace) {
	if place.Below {
		pe.places = append(pe.places, place)
	} else {
		pe.places = slices.Insert(pe.places, 0, place)
	}
}

func (pe *postElement) establish(f frame) {
	t, space := pe.post.t, pe.post.t.space
	var e model.ID
	places, ends := pe.places, pe.ends
	switch v := f[pe.slot]; {
	case v.Kind() == value.Undef:
		e, places, ends = pe.create(f)
		f[pe.slot] = value.OfElement(space, e)
	case pe.at == nil: // only others need it, and they check it
		return
	default:
		if e = v.Element(space); e == model.None {
			panic(t.notElement(subjectOf(pe.at), v))
		}
		if space.Shape(e) != pe.fitting || space.TypingVersion() != pe.typing {
			pe.checkTypes(e)
		}
	}
	for _, place := range places {
		if container := place.container(f); !isInRange(space, e, place.Range, container) {
			must(place.Range, space.Move(e, container))
		}
	}
	for i := range ends {
		end := &ends[i]
		if from := end.from(f); space.Source(e) != from {
			must(end.at, space.SetSource(e, from))
		}
		must(end.at, space.SetTarget(e, end.to(f)))
	}
}

func (pe *postElement) checkTypes(e model.ID) {
	space := pe.post.t.space
	for _, wanted := range pe.types {
		if !space.Is(e, wanted.filter) {
			panic(pe.lacksType(e, wanted))
		}
	}
	pe.fitting, pe.typing = space.Shape(e), space.TypingVersion()
}

// create makes the element with all its types, and returns the places and the
// ends that it has not used.
func (pe *postElement) create(f frame) (e model.ID, places []postPlace, ends []postEnds) {
	space, typ := pe.post.t.space, model.None
	if len(pe.types) > 0 {
		typ = pe.types[0].typ
	}
	var err error
	switch places, ends = pe.places, pe.ends; {
	case len(ends) > 0:
		e, err = space.NewRelation(typ, ends[0].from(f), ends[0].to(f))
		ends = ends[1:]
	case len(places) > 0:
		e, err = space.NewEntity(typ, places[0].container(f))
		places = places[1:]
	default:
		e, err = space.NewEntity(typ, model.Root)
	}
	must(pe.at, err)
	for i := 1; i < len(pe.types); i++ {
		must(pe.types[i].at, space.AddType(e, pe.types[i].typ))
	}
	return e, places, ends
}

func subjectOf(c ast.Constraint) *ast.VarRef {
	subject, _ := inlined{Constraint: c}.parts()
	return subject
}

func (pe *postElement) lacksType(e model.ID, wanted postType) *abort {
	space := pe.post.t.space
	if !space.Exists(wanted.typ) {
		return refusedChange(wanted.at, model.ErrDeleted)
	}
	return errorAt(wanted.at, codeUnmetPost, "the postcondition keeps %s, which is %s, but that is no %s",
		subjectOf(wanted.at).Name, space.FQN(e), space.FQN(wanted.typ)).
		withHint("a postcondition does not retype: use new(instanceOf(...)) in the action, or another variable to create a new element")
}
