package emf

import (
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf/internal/ecore"
)

// A route says under which feature of a class the relations of a shape are saved.
type route struct {
	slot     int32
	feature  *feature // nil if there is none
	declared *feature // the relation's own type, if that is a feature
	byName   bool
	contains bool
	refers   bool  // to objects elsewhere
	taken    int32 // a class, plus 1, whose objects need no look at all as targets
}

func (l *lister) route(class *classifier, relation model.ID) *route {
	shape := int(l.space.Shape(relation))
	r := l.routes.get(class.index, shape)
	if r == nil {
		r = findRoute(class.all(), l.meaning(relation).features)
		r.contains = r.feature != nil && r.feature.Is(ecore.Containment)
		r.refers = r.feature != nil && r.feature.Is(ecore.Reference) && !r.contains
		l.routes.add(class.index, shape, r)
	}
	return r
}

func findRoute(all *layout, types []*feature) *route {
	for _, f := range types {
		if slot, ok := all.slots[f]; ok {
			return &route{slot: int32(slot), feature: all.features[slot], declared: f}
		}
	}
	for _, f := range types {
		if own := all.byName[f.Name]; own != nil && own.Is(ecore.Reference) == f.Is(ecore.Reference) {
			return &route{slot: int32(all.slots[own]), feature: own, declared: f, byName: true}
		}
	}
	if len(types) > 0 {
		return &route{declared: types[0]}
	}
	return &route{}
}

// admits reports whether an entry of an object is saved, and else tells lost why not.
func (l *lister) admits(r *route, e entry, class *classifier, lost *losses) bool {
	switch f := r.feature; {
	case r.declared == nil:
		lost.add(loss{reason: untypedRelation}, e.relation)
	case f == nil && l.isDefault(r.declared, e.relation, e.target): // of a class that the object once had
	case f == nil:
		lost.add(loss{reason: noSuchFeature, feature: r.declared, class: class}, e.relation)
	case !l.takes(f, e.target):
		if to := l.meaning(e.target).class; to == nil || !to.Abstract { // else survey has reported it
			lost.add(loss{reason: wrongTarget, feature: f}, e.relation)
		}
	case f.Is(ecore.Transient) && !f.isContainer() && !l.keepsTransient(f, e.relation, lost):
	default:
		if r.byName {
			lost.add(loss{reason: savedByName, feature: r.declared, class: class}, e.relation)
		} else if e.number != 0 && !f.Is(ecore.Transient) {
			r.taken = l.group(e.number).class + 1
		}
		return true
	}
	return false
}

// keepsTransient saves only what a file gave. But the other side of a pair says
// it all, and EMF would read a list that is given from both sides twice.
func (l *lister) keepsTransient(f *feature, relation model.ID, lost *losses) bool {
	d := l.documentOf(relation)
	if f.opposite != nil && !f.opposite.Is(ecore.Transient) {
		return d != nil && d.isXMI
	}
	if d == nil {
		lost.add(loss{reason: transientFeature, feature: f}, relation)
	}
	return d != nil
}

// takes reports whether a feature can point at target.
func (l *lister) takes(f *feature, target model.ID) bool {
	if number := l.numbers.get(target); number != 0 {
		return f.Is(ecore.Reference) && l.class(number).conforms(f.typ)
	}
	switch kind := l.meaning(target).kind; {
	case !f.Is(ecore.Reference):
		return kind != Object && kind != Proxy && l.space.IsEntity(target)
	case kind == Proxy:
		return true
	}
	_, metaclass := l.metamodelAddress(target)
	class := l.own.classifiers[metaclass]
	return metaclass != "" && !f.Is(ecore.Containment) && (f.typ.isObjectClass() || class != nil && class.conforms(f.typ))
}
