package vtml

import (
	"strings"

	"github.com/vtcl-go/vtcl/model"
)

// inherit carries out supertypeOf and subtypeOf.
func (r *reader) inherit(f *fact) {
	switch f.kind {
	case subtypeOf:
		r.link(f, f.first, f.second, r.space.AddSupertype)
	case supertypeOf:
		r.link(f, f.second, f.first, r.space.AddSupertype)
	}
}

// state carries out the other facts.
func (r *reader) state(f *fact) {
	switch f.kind {
	case instanceOf:
		r.link(f, f.first, f.second, r.space.AddType)
	case typeOf:
		r.link(f, f.second, f.first, r.space.AddType)
	case inverse:
		r.link(f, f.first, f.second, r.space.SetInverse)
	case multiplicity, isAggregation:
		r.mark(f)
	}
}

func (r *reader) link(f *fact, from, to span, join func(a, b model.ID) error) {
	if a, b := r.need(f.scope, from), r.need(f.scope, to); a != model.None && b != model.None {
		r.check(span{f.first.start, f.second.end}, join(a, b))
	}
}

func (r *reader) mark(f *fact) {
	e, word := r.need(f.scope, f.first), strings.ToLower(r.text(f.second))
	m, isMultiplicity := model.ParseMultiplicity(word)
	switch {
	case f.kind == multiplicity && !isMultiplicity:
		r.errorf(f.second, codeSyntax, "expected one_to_one, one_to_many, many_to_one or many_to_many")
	case f.kind == isAggregation && word != "true" && word != "false":
		r.errorf(f.second, codeSyntax, "expected true or false")
	case e == model.None:
	case f.kind == multiplicity:
		r.check(f.first, r.space.SetMultiplicity(e, m))
	default:
		r.check(f.first, r.space.SetAggregation(e, word == "true"))
	}
}
