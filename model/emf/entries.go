package emf

import (
	"cmp"
	"slices"

	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf/internal/ecore"
)

// An entry is one value of one feature of an object, as it is saved.
type entry struct {
	slot     int32 // the feature's place in the layout of the class
	relation model.ID
	target   model.ID
}

// cutList splits off the entries of the first feature.
func cutList(entries []entry) (list, rest []entry) {
	size := 1
	for size < len(entries) && entries[size].slot == entries[0].slot {
		size++
	}
	return entries[:size], entries[size:]
}

// A lister works out the entries of objects. They form a stack, so that those
// of a container last while its contents are written.
type lister struct {
	*plan
	stack     []entry
	relations []model.ID
	routes    pairTable[route] // by class and shape
}

// A route says under which feature of a class the relations of a shape are saved.
type route struct {
	slot     int32
	feature  *feature // nil if there is none
	declared *feature // the relation's own type, if that is a feature
	byName   bool
}

func (l *lister) route(class *classifier, relation model.ID) *route {
	shape := int(l.space.Shape(relation))
	r := l.routes.get(class.index, shape)
	if r == nil {
		r = findRoute(class.all(), l.meaning(relation).features)
		l.routes.add(class.index, shape, r)
	}
	return r
}

func findRoute(all *layout, types []*feature) *route {
	for _, f := range types {
		if slot, ok := all.slots[f]; ok {
			return &route{int32(slot), all.features[slot], f, false}
		}
	}
	for _, f := range types {
		if own := all.byName[f.Name]; own != nil && own.Is(ecore.Reference) == f.Is(ecore.Reference) {
			return &route{int32(all.slots[own]), own, f, true}
		}
	}
	if len(types) > 0 {
		return &route{declared: types[0]}
	}
	return &route{}
}

// push returns the entries of an object, by feature and then in list order, and
// tells lost what it leaves out. Without lost, it returns only the containments.
// Call pop when done with them.
func (l *lister) push(object model.ID, class *classifier, lost *losses) []entry {
	base, sorted := len(l.stack), true
	l.relations = l.space.Neighbours(l.relations[:0], object, model.Outgoing)
	l.stack = slices.Grow(l.stack, len(l.relations))
	for _, relation := range l.relations {
		r, target := l.route(class, relation), l.space.Target(relation)
		switch {
		case lost == nil && (r.feature == nil || !r.feature.Is(ecore.Containment)), l.dropped.get(relation):
		case r.declared == nil:
			lost.add(loss{reason: untypedRelation}, relation)
		case r.feature == nil && l.isDefault(r.declared, relation, target): // of a class that the object once had
		case r.feature == nil:
			lost.add(loss{reason: noSuchFeature, feature: r.declared, class: class}, relation)
		case !l.takes(r.feature, target):
			if to := l.meaning(target).class; to == nil || !to.Abstract { // else survey has reported it
				lost.add(loss{reason: wrongTarget, feature: r.feature}, relation)
			}
		case r.feature.Is(ecore.Transient) && !r.feature.isContainer() && !l.keepsTransient(r.feature, relation, lost):
		default:
			if r.byName {
				lost.add(loss{reason: savedByName, feature: r.declared, class: class}, relation)
			}
			sorted = sorted && (len(l.stack) == base || l.stack[len(l.stack)-1].slot <= r.slot)
			l.stack = append(l.stack, entry{r.slot, relation, target})
		}
	}
	if len(l.added) > 0 {
		sorted = !l.pushAdditions(object, class) && sorted
	}
	if !sorted {
		sortBySlot(l.stack[base:], len(class.all().features))
	}
	l.stack = l.stack[:base+l.trim(l.stack[base:], class, lost)]
	return l.stack[base:]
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

func (l *lister) pop(entries []entry) { l.stack = l.stack[:len(l.stack)-len(entries)] }

func (l *lister) pushAdditions(object model.ID, class *classifier) (pushed bool) {
	for _, a := range l.added[object] {
		target := l.space.Source(a.mate)
		if slot, ok := class.all().slots[a.feature]; ok && !l.dropped.get(a.mate) && l.takes(a.feature, target) {
			l.stack, pushed = append(l.stack, entry{int32(slot), a.mate, target}), true
		}
	}
	return pushed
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

// sortBySlot is stable. A long list is sorted by counting.
func sortBySlot(entries []entry, slots int) {
	const shortList = 64
	if len(entries) <= shortList {
		slices.SortStableFunc(entries, func(a, b entry) int { return cmp.Compare(a.slot, b.slot) })
		return
	}
	starts := make([]int, slots+1)
	for _, e := range entries {
		starts[e.slot+1]++
	}
	for slot := range slots {
		starts[slot+1] += starts[slot]
	}
	for _, e := range slices.Clone(entries) {
		entries[starts[e.slot]] = e
		starts[e.slot]++
	}
}

// trim leaves one value to each single feature, and puts each list in the order
// of its links. It returns how many entries are left.
func (l *lister) trim(entries []entry, class *classifier, lost *losses) (kept int) {
	for rest := entries; len(rest) > 0; {
		var list []entry
		if list, rest = cutList(rest); len(list) > 1 {
			if f := class.all().features[list[0].slot]; !f.many {
				list = l.pickOne(list, f, lost)
			} else if l.links != nil {
				followLinks(l.space, l.links, list, func(e entry) model.ID { return e.relation })
			}
		}
		if &entries[kept] != &list[0] {
			copy(entries[kept:], list)
		}
		kept += len(list)
	}
	return kept
}

// pickOne keeps the first value. But a default yields to any other, and of two
// that a file gave the last counts, as it does in EMF.
func (l *lister) pickOne(list []entry, f *feature, lost *losses) []entry {
	chosen := 0
	for i := 1; i < len(list); i++ {
		switch old := list[chosen]; {
		case l.isDefault(f, old.relation, old.target):
			chosen = i
		case f.isContainer(): // findHolders has reported it
		case l.documentOf(list[i].relation) != nil && l.documentOf(list[i].relation).isXMI:
			lost.add(loss{reason: secondValue, feature: f}, old.relation)
			chosen = i
		default:
			lost.add(loss{reason: secondValue, feature: f}, list[i].relation)
		}
	}
	return list[chosen : chosen+1]
}
