package diff

import (
	"cmp"
	"context"
	"slices"

	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/internal/whole"
)

// A reporter lists all that a pairing of the nodes does not preserve.
type reporter struct {
	*graph
	partners []vertex
	result   *Result
	a, b     vertex // the nodes in hand; one may be noVertex
}

func report(ctx context.Context, g *graph, partners []vertex) (*Result, error) {
	r := &reporter{graph: g, partners: partners, result: &Result{}}
	for side, m := range g.models {
		r.result.counterparts[side] = make([]model.ID, m.Space().Limit())
	}
	for v := range vertex(len(g.nodes)) {
		if err := whole.Poll(ctx, int(v)); err != nil {
			return nil, err
		}
		switch paired := partners[v] != noVertex; {
		case paired && g.side(v) == sideA:
			r.a, r.b = v, partners[v]
			r.comparePair()
		case paired || g.isOutside(v):
		case g.side(v) == sideA:
			r.a, r.b = v, noVertex
			r.add(Difference{Kind: ObjectRemoved, From: g.summary(v)})
		default:
			r.a, r.b = noVertex, v
			r.add(Difference{Kind: ObjectAdded, To: g.summary(v)})
		}
	}
	return r.result, nil
}

// add records a difference of the nodes in hand.
func (r *reporter) add(d Difference) {
	subject, located := r.a, r.b
	if r.a == noVertex {
		subject = r.b
	} else {
		d.A = r.nodes[r.a].element
	}
	if r.b == noVertex {
		located = r.a
	} else {
		d.B = r.nodes[r.b].element
	}
	if pos, ok := r.models[r.side(located)].Position(r.nodes[located].element); ok {
		d.Pos = pos
	}
	d.Subject = r.describe(subject)
	r.result.Differences = append(r.result.Differences, d)
}

func (r *reporter) correspond(a, b model.ID) {
	r.result.counterparts[sideA][a], r.result.counterparts[sideB][b] = b, a
}

func (r *reporter) comparePair() {
	a, b := &r.nodes[r.a], &r.nodes[r.b]
	r.correspond(a.element, b.element)
	if a.class != b.class {
		r.add(Difference{Kind: TypeChanged, From: r.className(r.a), To: r.className(r.b)})
	}
	if a.name != b.name {
		r.add(Difference{Kind: Renamed, From: r.givenName(a.name), To: r.givenName(b.name)})
	}
	r.compareHolders()
	if a.label != b.label {
		byFeature(a.attributes, b.attributes, r.compareValues)
	}
	byFeature(a.out, b.out, r.compareLists)
}

func (r *reporter) compareValues(feature symbol, a, b []attribute) {
	same := func(x, y attribute) bool { return x.value == y.value }
	if slices.EqualFunc(a, b, same) {
		return
	}
	d := Difference{Kind: AttributeChanged, Feature: r.featureName(feature), From: r.values(r.a, feature, a), To: r.values(r.b, feature, b)}
	sorted := func(list []attribute) []attribute {
		return slices.SortedFunc(slices.Values(list), func(x, y attribute) int { return cmp.Compare(x.value, y.value) })
	}
	first := 0
	for first < min(len(a), len(b)) && same(a[first], b[first]) {
		first++
	}
	if slices.EqualFunc(sorted(a), sorted(b), same) {
		d.Kind, d.From, d.To = OrderChanged, quote(a[first].shown), quote(b[first].shown)
	} else if len(a) > 0 && len(b) > 0 {
		d.From, d.To = contrast(a, b, first)
	}
	r.add(d)
}

// An end is an edge in terms that both models share.
type end struct {
	feature, name symbol
	other         vertex // of A, unless it has no partner there
	holds         bool
}

func (r *reporter) end(e edge) end {
	other := e.other
	if r.side(other) == sideB && r.partners[other] != noVertex {
		other = r.partners[other]
	}
	return end{e.feature, e.name, other, e.holds}
}

// sift splits two lists into the edges that both have, and the rest.
func (r *reporter) sift(a, b []edge) (keptA, keptB, gone, fresh []edge) {
	if slices.EqualFunc(a, b, func(x, y edge) bool { return r.end(x) == r.end(y) }) {
		return a, b, nil, nil
	}
	split := func(list, others []edge) (kept, rest []edge) {
		counts := map[end]int{}
		for _, e := range others {
			counts[r.end(e)]++
		}
		for _, e := range list {
			if counts[r.end(e)]--; counts[r.end(e)] >= 0 {
				kept = append(kept, e)
			} else {
				rest = append(rest, e)
			}
		}
		return kept, rest
	}
	keptA, gone = split(a, b)
	keptB, fresh = split(b, a)
	return keptA, keptB, gone, fresh
}

func (r *reporter) compareHolders() {
	holders := func(dst []edge, v vertex) []edge {
		for _, e := range r.nodes[v].in {
			if e.holds {
				dst = append(dst, e)
			}
		}
		return dst
	}
	var roomA, roomB [1]edge
	_, _, gone, fresh := r.sift(holders(roomA[:0], r.a), holders(roomB[:0], r.b))
	if len(gone)+len(fresh) == 0 {
		return
	}
	d := Difference{Kind: ObjectMoved, From: "nowhere", To: "nowhere"}
	if len(gone) > 0 {
		d.RelationA, d.From = gone[0].relation, r.place(gone[0])
	}
	if len(fresh) > 0 {
		d.RelationB, d.To = fresh[0].relation, r.place(fresh[0])
	}
	r.add(d)
}

func (r *reporter) compareLists(feature symbol, a, b []edge) {
	keptA, keptB, gone, fresh := r.sift(a, b)
	// What is no longer held, or newly held, is reported as removed, added or moved.
	holds := func(e edge) bool { return e.holds }
	r.compareReferences(feature, slices.DeleteFunc(gone, holds), slices.DeleteFunc(fresh, holds))
	for i, x := range keptA {
		y := keptB[i]
		if r.end(x) == r.end(y) {
			r.correspond(x.relation, y.relation)
			continue
		}
		if r.ordered && x.place > 0 {
			y.other = r.end(y).other // a path in B could be the very one that x has in A
			r.add(Difference{Kind: OrderChanged, RelationA: x.relation, RelationB: y.relation,
				Feature: r.featureName(feature), From: r.member(x), To: r.member(y)})
		}
		r.correspondUnordered(keptA[i:], keptB[i:])
		return
	}
}

func (r *reporter) correspondUnordered(a, b []edge) {
	waiting := map[end][]model.ID{}
	for _, e := range b {
		waiting[r.end(e)] = append(waiting[r.end(e)], e.relation)
	}
	for _, e := range a {
		relations := waiting[r.end(e)]
		r.correspond(e.relation, relations[0])
		waiting[r.end(e)] = relations[1:]
	}
}

func (r *reporter) compareReferences(feature symbol, gone, fresh []edge) {
	if len(gone)+len(fresh) == 0 {
		return
	}
	name := r.featureName(feature)
	if len(gone) == 1 && len(fresh) == 1 {
		x, y := gone[0], fresh[0]
		d := Difference{Kind: ReferenceRepointed, RelationA: x.relation, RelationB: y.relation, Feature: name, From: r.member(x), To: r.member(y)}
		if r.end(x).other == r.end(y).other {
			d.Kind, d.From, d.To = Renamed, r.givenName(x.name), r.givenName(y.name)
		}
		r.correspond(x.relation, y.relation)
		r.add(d)
		return
	}
	for _, e := range gone {
		r.add(Difference{Kind: ReferenceRemoved, RelationA: e.relation, Feature: name, From: r.member(e)})
	}
	for _, e := range fresh {
		r.add(Difference{Kind: ReferenceAdded, RelationB: e.relation, Feature: name, To: r.member(e)})
	}
}
