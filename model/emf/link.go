package emf

import (
	"github.com/vtcl-go/vtcl/internal/prefetch"
	"github.com/vtcl-go/vtcl/model"
	"github.com/vtcl-go/vtcl/model/emf/internal/ecore"
)

// A linkQueue gathers resolved references, so that their targets are read together.
type linkQueue struct {
	refs   [128]resolved
	length int
	plain  [64]plainLink // a cache, by feature
}

// A resolved reference waits only for its relation.
type resolved struct {
	site
	target  model.ID
	place   *model.ID // where the target is yet to be read from
	feature *feature
}

// A plainLink is a feature with a shape of target that needs no check and no more than a relation.
type plainLink struct {
	feature *feature
	shape   model.Shape
}

func (r *reader) enqueue(from site, f *feature, place *model.ID) {
	q := &r.queue
	ref := &q.refs[q.length]
	ref.site, ref.feature, ref.place = from, f, place
	prefetch.Of(place)
	if q.length++; q.length == len(q.refs) {
		r.linkQueued()
	}
}

func (r *reader) enqueueTarget(from site, f *feature, target model.ID) {
	place := &r.queue.refs[r.queue.length].target
	*place = target
	r.enqueue(from, f, place)
}

// linkQueued first visits all targets in a tight loop. They lie anywhere in
// memory, and so the processor waits for them together instead of in turn.
func (r *reader) linkQueued() {
	q, space := &r.queue, r.space
	refs := q.refs[:q.length]
	var targets [len(q.refs)]model.ID
	var shapes [len(q.refs)]model.Shape
	for i := range refs {
		targets[i] = *refs[i].place
	}
	for i, target := range targets[:len(refs)] {
		shapes[i] = space.Shape(target)
	}
	for i := range refs {
		ref := &refs[i]
		if f := ref.feature; q.plain[f.index%len(q.plain)] == (plainLink{f, shapes[i]}) {
			r.newRelation(f.id, ref.source, targets[i])
		} else {
			r.link(ref.site, f, targets[i])
		}
	}
	q.length = 0
}

func (r *reader) link(ref site, f *feature, target model.ID) {
	class := r.classOf(target)
	if class != nil && !r.fits(ref.at, f, class) {
		return
	}
	if f.opposite == nil && !f.Is(ecore.Containment) {
		r.queue.plain[f.index%len(r.queue.plain)] = plainLink{f, r.space.Shape(target)}
	}
	if parent := r.space.Parent(ref.source); f.isContainer() && parent != r.resourcesFolder {
		// The nesting of the elements has told already, and EMF goes by that.
		if class != nil && target != parent {
			r.doc.flaw(ref.at, codeOpposite, "%s names another object than the one that contains this one, and is ignored", f.Name)
		}
		return
	}
	relation := r.newRelation(f.id, ref.source, target)
	if class != nil {
		r.settle(r.doc, ref.at, relation, f)
	} else if f.Is(ecore.Containment) {
		r.mark(relation, linked)
	}
}

// settle finishes a relation that was read, once its target is an object.
func (s *Set) settle(d *document, at spot, relation model.ID, f *feature) {
	if f.opposite != nil {
		s.unpaired = append(s.unpaired, relation)
	}
	if !f.Is(ecore.Containment) {
		return
	}
	s.mark(relation, linked)
	container, child := s.space.Ends(relation)
	if s.space.Parent(child) != s.resourcesFolder {
		d.flaw(at, codeTwoHolders, "%s holds %s, which has a container already", f.Name, s.describe(child))
	} else if s.space.Move(child, container) != nil {
		d.errorf(at, codeCycle, "%s holds %s, which thereby contains itself", f.Name, s.describe(child))
	}
}
