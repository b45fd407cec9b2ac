package emf

import (
	"cmp"
	"runtime"
	"slices"

	"github.com/vtcl-go/vtcl/internal/bigslice"
	"github.com/vtcl-go/vtcl/model"
)

// An entry is one value of one feature of an object, as it is saved.
type entry struct {
	slot     int32 // the feature's place in the layout of the class
	relation model.ID
	target   model.ID
	number   uint32 // of the target, if that is an object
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
	buffer    model.Buffer
	routes    pairTable[route] // by class and shape
	warm      model.ID         // where the last warmUp started
}

// push returns the entries of an object, by feature and then in list order, and
// tells lost what it leaves out. Without lost, it returns only the containments.
// Call pop when done with them.
func (l *lister) push(object model.ID, class *classifier, lost *losses) []entry {
	space, base := l.space, len(l.stack)
	l.listRelations(object, class)
	stack := bigslice.Reserve(l.stack, len(l.relations))
	sorted, single, slot := true, true, int32(-1)
	var (
		r     *route
		shape model.Shape
	)
	for _, relation := range l.relations {
		if next := space.Shape(relation); next != shape {
			r, shape = l.route(class, relation), next
		}
		if lost == nil && !r.contains || l.dropped.get(relation) {
			continue
		}
		if r.refers && relation-l.warm >= warmWindow {
			l.warmUp(relation)
		}
		e := entry{slot: r.slot, relation: relation, target: space.Target(relation)}
		if e.number = l.numbers.get(e.target); e.number != 0 && l.group(e.number).class+1 == r.taken || l.admits(r, e, class, lost) {
			sorted, single = sorted && slot <= e.slot, single && slot < e.slot
			stack, slot = append(stack, e), e.slot
		}
	}
	if l.stack = stack; len(l.added) > 0 && l.pushAdditions(object, class) {
		sorted, single = false, false
	}
	if !sorted {
		slices.SortStableFunc(l.stack[base:], func(a, b entry) int { return cmp.Compare(a.slot, b.slot) })
	}
	if !single {
		l.stack = l.stack[:base+l.trim(l.stack[base:], class, lost)]
	}
	return l.stack[base:]
}

// listRelations puts those of an object into l.relations: in the order of their
// creation or, if they are many, by slot first.
func (l *lister) listRelations(object model.ID, class *classifier) {
	const many = 256
	space := l.space
	count := space.ScanCost(object, model.Outgoing, space.Relations())
	if count < many {
		l.relations = space.Neighbours(l.relations[:0], object, model.Outgoing)
		return
	}
	slotOf := func(run []model.ID) int32 { return l.route(class, run[0]).slot }
	runs := space.Scan(&l.buffer, object, model.Outgoing, space.Relations())
	runs = slices.SortedStableFunc(slices.Values(runs), func(a, b []model.ID) int { return cmp.Compare(slotOf(a), slotOf(b)) })
	all, start := bigslice.Reserve(l.relations[:0], count), 0
	for i, run := range runs {
		all = appendRun(all, run)
		if i+1 == len(runs) || slotOf(runs[i+1]) != slotOf(run) {
			space.Sort(all[start:])
			start = len(all)
		}
	}
	l.relations = all
}

// warmWindow is how many elements are warmed up together.
const warmWindow = 128

// warmUp visits, in tight loops, the targets of the relations from one on. They
// lie anywhere in memory, and so the processor waits for them together. It only
// does so where relations are met in the order of their IDs.
func (l *lister) warmUp(from model.ID) {
	const cachedObjects = 1 << 15
	inOrder := from-l.warm < 2*warmWindow
	if l.warm = from; !inOrder || len(l.objects) < cachedObjects || from+warmWindow > l.space.Limit() {
		return
	}
	var numbers [warmWindow]uint32
	for i := range numbers {
		numbers[i] = uint32(l.space.Target(from + model.ID(i)))
	}
	for i, target := range numbers {
		numbers[i] = l.numbers.get(model.ID(target))
	}
	var sum uint32
	for _, number := range numbers {
		sum += l.seats[number].group
	}
	runtime.KeepAlive(sum)
	if l.handles != nil {
		fetchTexts(l.handles, numbers[:])
	}
}

func (l *lister) pop(entries []entry) { l.stack = l.stack[:len(l.stack)-len(entries)] }

func (l *lister) pushAdditions(object model.ID, class *classifier) (pushed bool) {
	for _, a := range l.added[object] {
		target := l.space.Source(a.mate)
		if slot, ok := class.all().slots[a.feature]; ok && !l.dropped.get(a.mate) && l.takes(a.feature, target) {
			l.stack, pushed = append(l.stack, entry{int32(slot), a.mate, target, l.numbers.get(target)}), true
		}
	}
	return pushed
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
